"""Between a whole timeline and its bars, each with all that starts in it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from runtime_lib.signatures import fitting_meter
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Timeline, tempo_changes

Timed = TypeVar("Timed", Sound, Event, Tempo)


class Section(NamedTuple):
    """One bar of a timeline. Times still count from the start of the piece."""

    bar: Bar
    sounds: Sequence[Sound]
    tempos: Sequence[Tempo]
    events: Sequence[Event]


def join(sections: Iterable[Section]) -> Timeline:
    """A key lasts until the next. What comes before the first tempo takes that tempo."""
    bars: list[Bar] = []
    sounds: list[Sound] = []
    tempos: list[Tempo] = []
    events: list[Event] = []
    for section in sections:
        bars.append(section.bar)
        sounds += section.sounds
        tempos += section.tempos
        events += section.events
    return settled(Timeline(bars, sounds, tempos, events))


def settled(timeline: Timeline) -> Timeline:
    """With each bar's meter and key filled in, and no tempo that changes nothing."""
    bars: list[Bar] = []
    key = None
    for bar in timeline.bars:
        key = bar.key or key
        if bar.key is not key or not bar.meter:
            meter = bar.meter or fitting_meter(bar.duration)
            bar = Bar(bar.start, bar.duration, meter, key, bar.click)
        bars.append(bar)
    return timeline.replace(bars=bars, tempos=tempo_changes(timeline.tempos))


def divide(timeline: Timeline) -> Iterator[Section]:
    """Each section begins with the tempo in force, so that it can stand alone."""
    bars = timeline.bars
    bpm = None
    for bar, sounds, tempos, events in zip(
        bars,
        _by_bar(timeline.sounds, bars),
        _by_bar(timeline.tempos, bars),
        _by_bar(timeline.events, bars),
        strict=True,
    ):
        if bpm and not (tempos and tempos[0].start == bar.start):
            tempos = [Tempo(bar.start, bpm), *tempos]
        yield Section(bar, sounds, tempos, events)
        bpm = tempos[-1].bpm if tempos else None


def _by_bar(items: Sequence[Timed], bars: Sequence[Bar]) -> Iterator[Sequence[Timed]]:
    """The items that start in each bar. The last bar takes all that remain."""
    first = 0
    for following in bars[1:]:
        last = first
        while last < len(items) and items[last].start < following.start:
            last += 1
        yield items[first:last]
        first = last
    if bars:
        yield items[first:]
