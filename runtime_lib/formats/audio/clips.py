"""Cutting a long sound into clips, since no output takes an endless stream."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from runtime_lib.formats.audio.samples import RATE, TAIL, Pcm, fade_out

CLIP = 60 * RATE
CROSSFADE = RATE // 20


class Clip(NamedTuple):
    """Samples to be played. Whatever follows begins `cue` frames in, overlapping them."""

    samples: Pcm
    cue: int
    is_last: bool


def cut(blocks: Iterable[Pcm]) -> Iterator[Clip]:
    """Clips that add up to the sound. Each is made only when it is asked for."""
    pending: list[Pcm] = []
    frames = 0
    for block in blocks:
        pending.append(block)
        frames += len(block)
        if frames > CLIP + CROSSFADE + TAIL:
            samples = np.concatenate(pending)
            rest, samples = samples[CLIP:].copy(), samples[: CLIP + CROSSFADE]
            samples[CLIP:] = samples[CLIP:] * fade_out(CROSSFADE)
            rest[:CROSSFADE] -= samples[CLIP:]
            pending, frames = [rest], len(rest)
            yield Clip(samples, CLIP, is_last=False)
    yield Clip(np.concatenate(pending), frames - TAIL, is_last=True)
