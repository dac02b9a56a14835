"""A MIDI file of type 0, 1 or 2 as a timeline."""

import os
from fractions import Fraction

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError, warn
from runtime_lib.files import PathLike
from runtime_lib.formats.midi import performance
from runtime_lib.formats.midi.chunks import Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.credits import Credits
from runtime_lib.limits import MAX_MIDI_BYTES
from runtime_lib.timeline import Timeline

# Sequencers often end a track a few ticks after the last bar line. That is no new bar.
_OVERRUN = Fraction(1, 16)
_LOSSES_TOLD = 3


def read(path: PathLike) -> Timeline:
    """Damage that a player would tolerate gets one warning, if anything is lost."""
    name = os.fspath(path)
    try:
        contents = Contents(_load(name))
        timeline = _timeline(contents)
    except MusicError as error:
        shown = name if name and name.isprintable() else repr(name)
        raise MusicError(f"cannot read {shown}: {error}", error.help) from error
    if losses := list(dict.fromkeys(contents.losses)):
        more = ["and more"] if len(losses) > _LOSSES_TOLD else []
        warn(f"{name} is damaged: {'; '.join(losses[:_LOSSES_TOLD] + more)}")
    return timeline


def _load(name: str) -> bytes:
    if os.path.isdir(name):
        raise MusicError("it is a folder", help="name a MIDI file within it")
    try:
        with open(name, "rb") as file:
            # A pipe or a device has no size, so the reading has a limit too.
            size = os.fstat(file.fileno()).st_size
            data = file.read(MAX_MIDI_BYTES + 1) if size <= MAX_MIDI_BYTES else b""
    except FileNotFoundError as error:
        advice = "a path is relative to the folder in which the program runs"
        raise MusicError(
            "there is no such file", None if os.path.isabs(name) else advice
        ) from error
    except OSError as error:
        raise MusicError((error.strerror or str(error)).lower()) from error
    except ValueError as error:
        raise MusicError("that is not a file name") from error
    if max(size, len(data)) > MAX_MIDI_BYTES:
        raise MusicError(
            f"it is over the limit of {MAX_MIDI_BYTES >> 20} MiB for a MIDI file",
            help="split the piece into shorter files",
        )
    return data


def _timeline(contents: Contents) -> Timeline:
    clock = Clock(contents)
    credits = Credits(contents, clock)
    sounds = performance.sounds(contents, clock, credits.tracks)
    words = list(credits.events())
    changes = performance.events(contents, clock, credits.tracks)
    # The bars hold the start of every sound; an event may stand at their very end.
    ends: list[Beats] = [clock.beats(max(contents.track_ends, default=0)) - _OVERRUN]
    ends += [items[-1].start for items in (words, changes, clock.tempos) if items]
    if sounds or words or changes:
        ends.append((sounds[-1].start if sounds else 0) + clock.instant)
    bars = clock.bars(max(ends))
    restated = performance.restatements(contents, clock, credits.tracks, bars)
    events = sorted([*restated, *words, *changes], key=lambda event: float(event.start))
    return Timeline(bars, sounds, clock.tempos, events, credits.title or None)
