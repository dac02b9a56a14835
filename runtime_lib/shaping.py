"""What a heading can do to a piece, a function for each line."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Protocol, runtime_checkable

from runtime_lib.durations import Beats, exact, in_words
from runtime_lib.errors import warn
from runtime_lib.instruments import PIANO, Instrument, find_instrument
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import (
    COMMON_TIME,
    LEADING_NOTE,
    NOTE_VALUES,
    Key,
    Meter,
    fitting_meter,
)
from runtime_lib.timeline import Bar, Event, Tempo, Timeline, Track, regular_bars


@runtime_checkable
class Shaper(Protocol):
    """All that the model knows of a heading."""

    def shape(self, timeline: Timeline) -> Timeline: ...

    def bar(self, timeline: Timeline) -> Timeline: ...

    def for_passage(self, duration: Beats) -> "Shaper": ...


def in_unit(timeline: Timeline, unit: Beats) -> Timeline:
    """With each beat written as that part of a whole note. It sounds the same."""
    factor = Fraction(4 * unit)

    @cache
    def scaled(beats: Beats) -> Beats:
        return exact(beats * factor)

    written = timeline.replace(
        bars=[
            Bar(scaled(b.start), scaled(b.duration), _meter_in(b.meter, factor), b.key)
            for b in timeline.bars
        ],
        sounds=[
            sound._replace(start=scaled(sound.start), duration=scaled(sound.duration))
            for sound in timeline.sounds
        ],
        tempos=[
            Tempo(scaled(start), _times(bpm, factor))
            for start, bpm in timeline.tempo_map
        ],
        events=[event._replace(start=scaled(event.start)) for event in timeline.events],
    )
    return barred_anew(written, COMMON_TIME, None) if lacks_meter(timeline) else written


def lacks_meter(timeline: Timeline) -> bool:
    """Whether it is in common time for want of a meter, and so in any unit."""
    return timeline.is_drawn and all(bar.meter == COMMON_TIME for bar in timeline.bars)


def _meter_in(meter: Meter | None, factor: Fraction) -> Meter | None:
    """Six eighths are 6/8, but eight are 4/4."""
    if meter is None:
        return None
    value = meter.denominator / factor
    if value in NOTE_VALUES and (meter.numerator % 3 == 0 or factor >= 1):
        return meter._replace(denominator=int(value))
    return fitting_meter(meter.duration * factor)


def paced(timeline: Timeline, factor: Fraction) -> Timeline:
    """With every tempo so many times as fast."""
    tempos = [Tempo(start, _times(bpm, factor)) for start, bpm in timeline.tempo_map]
    return timeline.replace(tempos=tempos)


def _times(bpm: float, factor: Fraction) -> float:
    product = Fraction(bpm) * factor
    return product.numerator if product.denominator == 1 else float(product)


def barred_anew(
    timeline: Timeline, meter: Meter | None, pickup: Beats | None
) -> Timeline:
    """Whichever of the two is not given stays as the music has it."""
    old = timeline.bars
    if not old:
        return timeline
    if meter is None and _opens_with(timeline, pickup):
        first = old[0]._replace(meter=old[1].meter)
        return timeline.replace(bars=[first, *old[1:]], first_bar=0)
    meter = meter or _usual_meter(timeline)
    if pickup and meter.duration <= pickup < timeline.duration:
        warn(
            f"a pickup of {in_words(pickup)} is no shorter than this music's bars of"
            f" {meter}, so it has no effect; give less than {meter.duration}, or give"
            " the meter too"
        )
        pickup = None
    if pickup is None:
        pickup = _own_pickup(timeline) % meter.duration
    pickup = min(pickup, timeline.duration)
    bars = [Bar(0, pickup, meter)] if pickup else []
    bars += regular_bars(timeline.duration - pickup, meter, start=pickup)
    if any(bar.key for bar in old):
        starts = [bar.start for bar in old]
        for index, bar in enumerate(bars):
            # A change of key moves to the nearest bar line.
            middle = bar.start + Fraction(bar.duration, 2)
            bars[index] = bar._replace(key=old[bisect_right(starts, middle) - 1].key)
    return timeline.replace(bars=bars, first_bar=0 if pickup else 1)


def _own_pickup(timeline: Timeline) -> Beats:
    first = timeline.stated_first_bar if timeline.is_drawn else timeline.first_bar
    return timeline.bars[0].duration if first == 0 else 0


def _opens_with(timeline: Timeline, pickup: Beats | None) -> bool:
    """Whether its first bar is that pickup already, and full bars follow."""
    first, *others = timeline.bars
    return (
        bool(others)
        and pickup == first.duration < others[0].duration
        and all(
            bar.meter and bar.meter.duration == bar.duration > 1 for bar in others[:-1]
        )
    )


def _usual_meter(timeline: Timeline) -> Meter:
    """That of most of the page, where loose notes are gathered into bars."""
    from runtime_lib.formats.notation.bars import barred

    beats: dict[Meter, Beats] = defaultdict(int)
    for bar in reversed(barred(timeline.replace(first_bar=None, is_drawn=False)).bars):
        beats[bar.meter or COMMON_TIME] += bar.duration
    return max(beats, key=beats.__getitem__)


def in_key(timeline: Timeline, key: Key) -> Timeline:
    """With this one signature, and the notes that belong to it spelt as it has them."""
    fifths = [*range(-1, 6), *[LEADING_NOTE] * key.minor]
    spellings = (Spelling.from_fifths(key.sharps + fifth) for fifth in fifths)
    scale = {spelling.semitones % 12: spelling for spelling in spellings}

    def spelt(pitch: Pitch) -> Pitch:
        spelling = None if pitch.is_free else scale.get(pitch.midi % 12)
        return Pitch.from_midi(pitch.midi, spelling) if spelling else pitch

    keyed = timeline.replace(
        bars=[bar._replace(key=key) for bar in timeline.bars],
        sounds=[
            s if s.instrument.is_drums else s._replace(pitch=spelt(s.pitch))
            for s in timeline.sounds
        ],
    )
    return _retracked(keyed, lambda track: track._replace(key=None))


def played_on(timeline: Timeline, instrument: Instrument) -> Timeline:
    """With `instrument` for the piano, also where a part is named after it."""
    pianos = {sound.track for sound in timeline.sounds if sound.instrument == PIANO}

    def renamed(track: Track) -> Track:
        if track in pianos and find_instrument(track.name) == PIANO:
            return track._replace(name=instrument.name.capitalize())
        return track

    def reprogrammed(event: Event) -> Event:
        if event[1:3] == ("program", (PIANO.program,)) and event.track in pianos:
            return event._replace(data=(instrument.program,))
        return event

    played = timeline.replace(
        sounds=[
            (
                sound._replace(instrument=instrument)
                if sound.instrument == PIANO
                else sound
            )
            for sound in timeline.sounds
        ],
        events=[reprogrammed(event) for event in timeline.events],
    )
    return _retracked(played, renamed)


def _retracked(timeline: Timeline, change: Callable[[Track], Track]) -> Timeline:
    changed = cache(change)
    return timeline.replace(
        sounds=[
            sound._replace(track=changed(sound.track)) if sound.track else sound
            for sound in timeline.sounds
        ],
        events=[
            event._replace(track=changed(event.track)) if event.track else event
            for event in timeline.events
        ],
    )
