"""Between measures, where time starts anew in each, and one absolute timeline."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from runtime_lib import origins
from runtime_lib.durations import Beats
from runtime_lib.measure import Measure, Placement
from runtime_lib.note import Note
from runtime_lib.signatures import fitting_meter
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Timeline

Timed = TypeVar("Timed", Sound, Event, Tempo)


def lay_out(measures: Iterable[Measure], title: str | None) -> Timeline:
    """The measures one after another. Those before the first tempo take that tempo."""
    bars: list[Bar] = []
    sounds: list[Sound] = []
    tempos: list[Tempo] = []
    events: list[Event] = []
    start: Beats = 0
    key = None
    for measure in measures:
        key = measure.key or key
        meter = measure.meter or fitting_meter(measure.duration)
        bars.append(Bar(start, measure.duration, meter, key))
        for at, note, instrument, velocity, track in measure.placements:
            if (pitch := note._pitch) is not None:
                length, origin = note._duration, note._origin
                # With the fraction first, the sum skips a slow check of its types.
                sounds.append(
                    Sound(
                        at + start, length, pitch, instrument, velocity, track, origin
                    )
                )
        opening = [Tempo(0, measure.tempo)] if measure.tempo else []
        for at, bpm in (*opening, *measure.tempo_changes):
            if not tempos or tempos[-1].bpm != bpm:
                tempos.append(Tempo(start + at if tempos else 0, bpm))
        events += [
            Event(at + start, kind, data, track, restated)
            for at, kind, data, track, restated in measure.events
        ]
        start += measure.duration
    return Timeline(bars, sounds, tempos, events, title)


def divide(timeline: Timeline) -> Iterator[Measure]:
    """A measure for each bar. Each names its tempo, so that it can stand alone."""
    bars, here = timeline.bars, origins.current()
    tempo = None
    for bar, sounds, tempos, events in zip(
        bars,
        _by_bar(timeline.sounds, bars),
        _by_bar(timeline.tempos, bars),
        _by_bar(timeline.events, bars),
        strict=True,
    ):
        zero = bar.start
        tempo = next((t.bpm for t in reversed(tempos) if t.start == zero), tempo)
        measure = Measure(
            bar.duration,
            tempo=tempo,
            meter=bar.meter,
            key=bar.key,
            tempo_changes=[
                Tempo(t.start - zero, t.bpm) for t in tempos if t.start > zero
            ],
            events=[
                Event(at - zero, kind, data, track, restated)
                for at, kind, data, track, restated in events
            ],
        )
        measure._include(
            [
                Placement(
                    start - zero,
                    Note._unchecked(pitch, length, origin or here),
                    instrument,
                    velocity,
                    track,
                )
                for start, length, pitch, instrument, velocity, track, origin, _ in sounds
            ]
        )
        yield measure
        tempo = tempos[-1].bpm if tempos else tempo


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
