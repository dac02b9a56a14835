"""The bars as they are written, and the way from a timeline's beats to their ticks."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.notation.bars import barred
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone, to_beats, to_ticks
from runtime_lib.signatures import COMMON_TIME, Key, Meter, fitting_meter
from runtime_lib.timeline import Timeline

_WRITABLE_DIVISIONS = (1, 2, 3, 4, 5, 6, 7, 8, 12, 16)


class WrittenBar(NamedTuple):
    """`start` is its place on the page, and `source` its place in the timeline.

    The two differ after a bar whose length had to be rounded. `lead` is the part of
    the meter that a pickup leaves out.
    """

    number: int
    start: int
    end: int
    meter: Meter
    key: Key | None
    source: int
    lead: int

    @property
    def zero(self) -> int:
        """Where its first beat lies. In a pickup, that is before the music begins."""
        return self.start - self.lead

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def is_full(self) -> bool:
        return self.length * self.meter.denominator == 4 * BEAT * self.meter.numerator


class Barring:
    """The bars of the page: at least one, and enough for every sound to end in."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = barred(timeline)
        self.bars = list(_written(self.timeline))
        self._given = to_ticks(timeline.duration)
        self._starts = [bar.start for bar in self.bars]
        self._sources = [bar.source for bar in self.bars]
        self._is_shifted = self._starts != self._sources

    @property
    def end(self) -> int:
        return self.bars[-1].end

    def drop_spare_bars(self, last_release: int) -> None:
        """Drop those that were added for a ringing note that is written shorter."""
        while (
            self.bars[-1].start >= last_release
            and self.bars[-1].source >= self._given > 0
        ):
            del self.bars[-1], self._starts[-1], self._sources[-1]

    def tones(self, numbers: Iterable[int]) -> list[Tone]:
        """The timeline's sounds with these indices, placed but not yet rounded."""
        tones = []
        for number in numbers:
            sound = self.timeline.sounds[number]
            start = to_ticks(sound.start)
            end = self._shifted(start + to_ticks(sound.duration))
            tones.append(
                Tone(self._shifted(start), end, sound.pitch.midi, number, sound)
            )
        return tones

    def place(self, beat: Beats) -> int:
        """Where a moment of the timeline lies on the page."""
        return self._shifted(to_ticks(beat))

    def source_of(self, position: int) -> Beats:
        """The moment of the timeline that lies at a place on the page."""
        index = self.index_at(position)
        offset = to_beats(position - self.bars[index].start)
        return self.timeline.bars[index].start + offset

    def index_at(self, position: int) -> int:
        return bisect_right(self._starts, position) - 1

    def bar_at(self, position: int) -> WrittenBar:
        return self.bars[bisect_right(self._starts, position) - 1]

    def _shifted(self, moment: int) -> int:
        if not self._is_shifted:
            return moment
        bar = self.bars[bisect_right(self._sources, moment) - 1]
        return moment - bar.source + bar.start


def _written(timeline: Timeline) -> Iterator[WrittenBar]:
    """A short bar that is no pickup gets a meter of its own.

    The last is only unfinished, unless the one before it was just as short.
    """
    start = 0
    short = None  # the length and the stated meter of the bar before, if it was short
    last = timeline.first_bar + len(timeline.bars) - 1
    for number, bar in enumerate(timeline.bars, timeline.first_bar):
        meter = bar.meter or COMMON_TIME
        length, full = to_ticks(bar.duration), to_ticks(meter.duration)
        if bar.duration.denominator not in _WRITABLE_DIVISIONS:
            length = min(math.ceil(bar.duration * 2) * BEAT // 2, full)
        is_short = length != full and (0 < number < last or short == (length, meter))
        short = (length, meter) if is_short else None
        if is_short:
            meter = fitting_meter(to_beats(length)) or meter
        lead = 0 if number else full - length
        source = to_ticks(bar.start)
        yield WrittenBar(number, start, start + length, meter, bar.key, source, lead)
        start += length
