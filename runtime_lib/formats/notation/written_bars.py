"""The bars as they are written."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.notation.bars import barred
from runtime_lib.signatures import COMMON_TIME, Key, Meter, fitting_meter
from runtime_lib.timeline import Bar, Timeline

_WRITABLE_DIVISIONS = (1, 2, 3, 4, 5, 6, 7, 8, 12, 16)


class WrittenBar(NamedTuple):
    """`start` is its place on the page, and `source` its place in the timeline.

    The two differ after a bar whose length had to be rounded. `lead` is the part of
    the meter that a pickup leaves out.
    """

    start: Beats
    duration: Beats
    meter: Meter
    key: Key | None
    source: Beats
    lead: Beats = 0

    @property
    def end(self) -> Beats:
        return self.start + self.duration


class Barring:
    """The bars of the page: at least one, and enough for every sound to end in."""

    def __init__(self, timeline: Timeline) -> None:
        page = barred(timeline)
        self.bars = list(_written(page.bars, page.first_bar))
        self._starts = [bar.start for bar in self.bars]
        self._sources = [bar.source for bar in self.bars]

    def place(self, beat: Beats) -> Beats:
        """Where a moment of the timeline lies on the page."""
        bar = self.bars[bisect_right(self._sources, beat) - 1]
        return beat if bar.start == bar.source else beat - bar.source + bar.start

    def index_at(self, position: Beats) -> int:
        return bisect_right(self._starts, position) - 1

    def bar_at(self, position: Beats) -> WrittenBar:
        return self.bars[self.index_at(position)]


def _written(bars: Sequence[Bar], first: int) -> Iterator[WrittenBar]:
    """A short bar that is neither a pickup nor the last gets a meter of its own."""
    start: Beats = 0
    for index, bar in enumerate(bars):
        duration, meter = bar.duration, bar.meter or COMMON_TIME
        if duration.denominator not in _WRITABLE_DIVISIONS:
            duration = min(Fraction(math.ceil(duration * 2), 2), meter.duration)
        lead: Beats = 0
        if first + index == 0:
            lead = meter.duration - duration
        elif duration != meter.duration and index < len(bars) - 1:
            meter = fitting_meter(duration) or meter
        yield WrittenBar(exact(start), exact(duration), meter, bar.key, bar.start, lead)
        start += duration
