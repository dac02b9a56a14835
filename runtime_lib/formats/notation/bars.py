"""Where the bar lines stand on the page, which is not always where measures end."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from runtime_lib.durations import Beats, exact
from runtime_lib.signatures import COMMON_TIME, Key, Meter, fitting_meter
from runtime_lib.timeline import Bar, Timeline, regular_bars

_UNITS = (1, 2, 4, 8, 16, 32, 64)
_LONGEST_BAR = 16
_LONGEST_IMPLIED_BAR = Fraction(15, 2)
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
        bars = list(_join_fragments(timeline)) or [Bar(0, 4, COMMON_TIME)]
        pieces = [piece for bar in bars for piece in _split_long(bar)]
        self.bars = list(_written(_extended(pieces, timeline.end)))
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


def _has_own_meter(bar: Bar) -> bool:
    """Whether the meter says more than the bar's length does."""
    meter = bar.meter
    return (
        meter is not None
        and meter != fitting_meter(bar.duration)
        and meter.denominator in _UNITS
        and 0 < meter.duration <= _LONGEST_BAR
    )


def _join_fragments(timeline: Timeline) -> Iterator[Bar]:
    """Join runs of one-note measures, as `note + note + note` makes, and bar them."""
    onsets = [sound.start for sound in timeline.sounds]

    def is_fragment(bar: Bar) -> bool:
        later = bisect_right(onsets, bar.start)
        is_one_note = later == len(onsets) or onsets[later] >= bar.start + bar.duration
        return not _has_own_meter(bar) and (is_one_note or bar.duration <= 1)

    meter = COMMON_TIME
    for (fragments, key), group in groupby(
        timeline.bars, lambda bar: (is_fragment(bar), bar.key)
    ):
        run = list(group)
        if fragments and sum(bar.duration <= 1 or not bar.meter for bar in run) > 1:
            yield Bar(run[0].start, sum(bar.duration for bar in run), meter, key)
        else:
            yield from run
            if 2 <= run[-1].duration <= _LONGEST_IMPLIED_BAR:
                meter = run[-1].meter or meter


def _split_long(bar: Bar) -> list[Bar]:
    """The bar as one or more bars, each with a meter that can be printed."""
    implied = fitting_meter(bar.duration)
    if bar.meter and _has_own_meter(bar):
        meter = bar.meter
    elif bar.duration > _LONGEST_IMPLIED_BAR:
        meter = Meter(next((n for n in (4, 3, 5) if bar.duration % n == 0), 4))
    else:
        meter = implied or Meter(math.ceil(bar.duration))
    return regular_bars(bar.duration, meter, bar.key, bar.start)


def _extended(bars: list[Bar], end: Beats) -> list[Bar]:
    """`bars`, with full bars at the end for whatever rings past the last."""
    last = bars[-1]
    if end <= last.start + last.duration:
        return bars
    meter = last.meter or COMMON_TIME
    length = math.ceil((end - last.start) / meter.duration) * meter.duration
    return bars[:-1] + regular_bars(length, meter, last.key, last.start)


def _written(bars: Sequence[Bar]) -> Iterator[WrittenBar]:
    """A short first bar is a pickup; a short inner bar gets a meter of its own."""
    start: Beats = 0
    for index, bar in enumerate(bars):
        duration, meter = bar.duration, bar.meter or COMMON_TIME
        if duration.denominator not in _WRITABLE_DIVISIONS:
            duration = min(Fraction(math.ceil(duration * 2), 2), meter.duration)
        is_scrap = duration < 2 and not _has_own_meter(bar)
        lead: Beats = 0
        if index == len(bars) - 1:
            if is_scrap and index and bars[-2].duration > duration:
                meter = bars[-2].meter or meter
        elif index == 0:
            if is_scrap and bars[1].duration > duration:
                meter = bars[1].meter or meter
            lead = meter.duration - duration
        elif duration != meter.duration:
            meter = fitting_meter(duration) or meter
        yield WrittenBar(exact(start), exact(duration), meter, bar.key, bar.start, lead)
        start += duration
