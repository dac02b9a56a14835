"""A MIDI file of type 0, 1 or 2 as a timeline."""

from fractions import Fraction

from runtime_lib.durations import Beats
from runtime_lib.files import Source
from runtime_lib.formats import inputs
from runtime_lib.formats.midi import changes, performance
from runtime_lib.formats.midi.chunks import Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.credits import Credits
from runtime_lib.timeline import Timeline

# Sequencers often end a track a few ticks after the last bar line. That is no new bar.
_OVERRUN = Fraction(1, 16)


def read(source: Source, encoding: str | None = None) -> Timeline:
    """Read a MIDI file, whatever its name."""
    return inputs.read(source, parse, encoding)


def parse(given: inputs.Input) -> Timeline:
    contents = Contents(given.data, given.losses)
    clock = Clock(contents)
    credits = Credits(contents, clock, given.encoding)
    sounds = performance.sounds(contents, clock, credits.tracks)
    words = list(credits.events())
    played = changes.events(contents, clock, credits.tracks)
    # The bars hold the start of every sound; an event may stand at their very end.
    ends: list[Beats] = [clock.beats(max(contents.track_ends, default=0)) - _OVERRUN]
    ends += [items[-1].start for items in (words, played, clock.tempos) if items]
    if sounds or words or played:
        ends.append((sounds[-1].start if sounds else 0) + clock.instant)
    bars = clock.bars(max(ends))
    restated = changes.restatements(contents, clock, credits.tracks, bars)
    events = sorted([*restated, *words, *played], key=lambda event: float(event.start))
    return Timeline(
        bars, sounds, clock.tempos, events, credits.title or None, credits.composer
    )
