"""From a timeline to finished samples, by whichever synthesiser is chosen."""

import os
from collections.abc import Generator
from contextlib import closing

from runtime_lib.errors import warn
from runtime_lib.formats.audio.limiter import limit
from runtime_lib.formats.audio.progress import ProgressBar
from runtime_lib.formats.audio.samples import Pcm, Signal, frame_count, to_pcm
from runtime_lib.formats.audio.synthesiser import synthesise
from runtime_lib.timeline import Timeline


def render(timeline: Timeline) -> Generator[Pcm, None, None]:
    """Blocks of `frame_count(timeline)` frames in all, each made when it is asked for.

    Close it when stopping early, since a FluidSynth process may stand behind it.
    """
    with closing(_unlimited(timeline)) as blocks:
        yield from map(to_pcm, limit(blocks))


def render_showing_progress(timeline: Timeline) -> Generator[Pcm, None, None]:
    """As `render`, with a progress bar if it turns out to be slow."""
    total = frame_count(timeline)
    with closing(render(timeline)) as blocks, ProgressBar("rendering", total) as bar:
        for block in blocks:
            yield block
            bar.advance(len(block))


def _unlimited(timeline: Timeline) -> Generator[Signal, None, None]:
    if setting := os.environ.get("BPM2PY_SOUNDFONT"):
        from runtime_lib.formats.audio import fluidsynth

        font = fluidsynth.find_font(setting)
        if program := fluidsynth.find_program():
            return fluidsynth.synthesise(timeline, program, font)
        warn(
            "BPM2PY_SOUNDFONT is set but FluidSynth is not installed, so the built-in"
            " instruments are used: install the package `fluidsynth`"
        )
    return synthesise(timeline)
