"""How sound is counted: one channel, 44,100 frames a second, in blocks."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.timeline import Timeline

RATE = 44_100
NYQUIST = RATE / 2
BLOCK = 16_384  # few enough frames that a block's arrays stay in the processor's cache
TAIL = RATE // 4  # the frames after the music, in which its last notes die away

Signal: TypeAlias = NDArray[np.float32]  # full scale is 1
Pcm: TypeAlias = NDArray[np.int16]


def frame_at(timeline: Timeline, beat: Beats) -> int:
    try:
        return round(timeline.seconds_at(beat) * RATE)
    except OverflowError:
        raise MusicError(
            "this music is too long to be turned into sound",
            help="check its durations and its tempo",
        ) from None


def frame_count(timeline: Timeline) -> int:
    """The length of its sound, tail included."""
    return frame_at(timeline, timeline.end) + TAIL


def fade_out(frames: int) -> Signal:
    """A gain that goes from 1 to 0 with no corner at either end, and so no click."""
    return np.cos(np.linspace(0, np.pi / 2, frames, dtype=np.float32)) ** 2


def to_pcm(signal: Signal) -> Pcm:
    """16-bit little-endian samples of a signal that is within full scale."""
    return np.rint(signal * 32767).astype("<i2")
