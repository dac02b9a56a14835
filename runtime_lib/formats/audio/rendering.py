"""From a timeline to finished samples, by whichever synthesiser is chosen."""

import os
from collections.abc import Generator
from contextlib import closing

from runtime_lib.errors import MusicError, warn
from runtime_lib.formats.audio.limiter import limit
from runtime_lib.formats.audio.progress import ProgressBar
from runtime_lib.formats.audio.samples import RATE, Pcm, Signal, frame_count, to_pcm
from runtime_lib.formats.audio.synthesiser import synthesise
from runtime_lib.timeline import Timeline

_MOST_FRAMES = 2**31 - 22  # what the sizes in a WAV file's header can count
_HOUR = 3600 * RATE


def render(timeline: Timeline) -> Generator[Pcm, None, None]:
    """Blocks of `frame_count(timeline)` frames in all, each made when it is asked for.

    Close it when stopping early, since a FluidSynth process may stand behind it.
    """
    with closing(_unlimited(timeline)) as blocks:
        yield from map(to_pcm, limit(blocks))


def render_for_file(timeline: Timeline) -> Generator[Pcm, None, None]:
    """As `render`, with a progress bar if it is slow. A length too great is refused."""
    total = frame_count(timeline)
    if total > _MOST_FRAMES:
        raise MusicError(
            f"this music lasts {total / _HOUR:,.6g} hours,"
            f" and a sound file holds {_MOST_FRAMES / _HOUR:.1f} at most",
            help="check its tempo, split it into several files, or write MIDI",
        )
    return _with_progress(timeline, total)


def _with_progress(timeline: Timeline, total: int) -> Generator[Pcm, None, None]:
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
