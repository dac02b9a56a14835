"""The layout's time: whole numbers, which are many times quicker than fractions."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from runtime_lib.durations import Beats, exact
from runtime_lib.timeline import Sound

# Every note value that is written, in every tuplet, is a whole number of ticks.
BEAT = 256 * 9 * 5 * 7


class Tone(NamedTuple):
    """A sound at its place on the page. `number` is its index in the timeline."""

    start: int
    end: int
    key: int
    number: int
    sound: Sound

    def moved(self, start: int, end: int) -> "Tone":
        return Tone(start, end, self.key, self.number, self.sound)


def to_ticks(beats: Beats) -> int:
    """The nearest tick."""
    numerator, denominator = beats.as_integer_ratio()
    return (2 * BEAT * numerator + denominator) // (2 * denominator)


def to_beats(ticks: int) -> Beats:
    return exact(Fraction(ticks, BEAT))


def nearest(ticks: int, step: int) -> int:
    """The nearest multiple of `step`."""
    return (2 * ticks + step) // (2 * step) * step


def nearest_of(moments: Sequence[int], position: int) -> int:
    """Of two that are as near, the earlier."""
    index = bisect_left(moments, position)
    return min(moments[max(index - 1, 0) : index + 1], key=lambda m: abs(m - position))
