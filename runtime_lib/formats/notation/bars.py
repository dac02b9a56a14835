"""Where the bar lines stand on the page, which is not always where measures end."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from runtime_lib.durations import Beats
from runtime_lib.signatures import COMMON_TIME, NOTE_VALUES, Meter, fitting_meter
from runtime_lib.timeline import Bar, Timeline, regular_bars

_LONGEST_BAR = 16
_LONGEST_IMPLIED_BAR = Fraction(15, 2)


def barred(timeline: Timeline) -> Timeline:
    """The same sounds in the bars of the page, from which all bar numbers come.

    There is at least one bar, and enough for every sound to end in. Each has a meter
    that can be printed, and is no longer than that. Bars whose numbers are stated, as
    those of the result are, are never joined.
    """
    is_numbered = timeline.stated_first_bar is not None
    bars = list(timeline.bars if is_numbered else _join_fragments(timeline))
    bars = [piece for bar in bars for piece in _split_long(bar)]
    bars = _extended(bars or [Bar(0, 4, COMMON_TIME)], timeline.end)
    if not is_numbered:
        bars = _join_halves(bars, may_have_pickup=not timeline.is_drawn)
        bars = _with_outer_meters(bars)
    unnumbered = timeline.replace(bars=bars)
    return unnumbered.replace(first_bar=unnumbered.first_bar)


def _has_own_meter(bar: Bar) -> bool:
    """Whether the meter says more than the bar's length does."""
    meter = bar.meter
    return (
        meter is not None
        and meter != fitting_meter(bar.duration)
        and meter.denominator in NOTE_VALUES
        and 0 < meter.duration <= _LONGEST_BAR
    )


def _join_fragments(timeline: Timeline) -> Iterator[Bar]:
    """Join runs of one-note measures, as `note + note + note` makes, and bar them."""

    def is_loose(bar: Bar) -> bool:
        return bar.duration <= 1 or not bar.meter or is_unfinished(bar)

    def is_unfinished(bar: Bar) -> bool:
        return timeline.is_drawn and bar.duration < (bar.meter or COMMON_TIME).duration

    def is_fragment(bar: Bar) -> bool:
        sounds, end = timeline.sounds, bar.start + bar.duration
        if _has_own_meter(bar) and not is_unfinished(bar):
            return False
        later = bisect_right(sounds, bar.start, key=lambda sound: sound.start)
        return bar.duration <= 1 or later == len(sounds) or sounds[later].start >= end

    if sum(map(is_loose, timeline.bars)) < 2:
        yield from timeline.bars
        return
    meter = COMMON_TIME
    for (fragments, key), group in groupby(
        timeline.bars, lambda bar: (is_fragment(bar), bar.key)
    ):
        run = list(group)
        if fragments and sum(map(is_loose, run)) > 1:
            own = next((bar.meter for bar in run if _has_own_meter(bar)), meter)
            yield Bar(run[0].start, sum(bar.duration for bar in run), own, key)
        else:
            yield from run
            if 2 <= run[-1].duration <= _LONGEST_IMPLIED_BAR:
                meter = run[-1].meter or meter


def _split_long(bar: Bar) -> list[Bar]:
    """The bar as one or more bars, each with a meter that can be printed."""
    if bar.meter and _has_own_meter(bar):
        meter = bar.meter
    elif bar.duration > _LONGEST_IMPLIED_BAR:
        meter = Meter(next((n for n in (4, 3, 5) if bar.duration % n == 0), 4))
    else:
        meter = fitting_meter(bar.duration) or Meter(math.ceil(bar.duration))
    if meter == bar.meter and 0 < bar.duration <= meter.duration:
        return [bar]
    return regular_bars(bar.duration, meter, bar.key, bar.start)


def _extended(bars: list[Bar], end: Beats) -> list[Bar]:
    """`bars`, with full bars at the end for whatever rings past the last."""
    last = bars[-1]
    if end <= last.start + last.duration:
        return bars
    meter = last.meter or COMMON_TIME
    length = math.ceil((end - last.start) / meter.duration) * meter.duration
    return bars[:-1] + regular_bars(length, meter, last.key, last.start)


def _join_halves(bars: Sequence[Bar], may_have_pickup: bool) -> list[Bar]:
    """Make one bar of the two short ones that stood either side of a repeat sign."""
    joined = list(bars[: 1 + may_have_pickup])
    for bar in bars[len(joined) :]:
        last = joined[-1]
        both = last.duration + bar.duration
        is_alike = (last.meter, last.key) == (bar.meter, bar.key)
        if is_alike and bar.meter and both == bar.meter.duration:
            joined[-1] = last._replace(duration=both)
        else:
            joined.append(bar)
    return joined


def _with_outer_meters(bars: list[Bar]) -> list[Bar]:
    """A scrap at either end takes its neighbour's meter: the first is a pickup.

    So does an unfinished bar of common time, which loose notes are given unasked.
    """
    for outer, inner in ((0, 1), (-1, -2)) if len(bars) > 1 else ():
        bar, neighbour = bars[outer], bars[inner]
        is_scrap = bar.duration < min(2, neighbour.duration) and not _has_own_meter(bar)
        is_unfinished = bar.meter == COMMON_TIME and bar.duration < COMMON_TIME.duration
        if is_scrap or (is_unfinished and bar.duration <= neighbour.duration):
            bars[outer] = bar._replace(meter=neighbour.meter)
    return bars
