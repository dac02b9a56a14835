"""Choosing a `@unit`, for the languages that count time in whole ticks."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction

from runtime_lib.durations import Beats
from transpile.transcription.plan import Plan

_REFINEMENTS = (1, 2, 3, 4, 6, 8)


def choose_tick(
    plan: Plan,
    usual: Beats,
    cost: Callable[[int], float],
    whole_beats: Iterable[Beats] = (),
) -> Fraction:
    """The beats that a language's least length is to last: `usual`, if that will do.

    `cost` says how awkward a length of so many ticks is, and is infinite for one that
    cannot be written. Each of `whole_beats` must come to a number of written beats.
    """
    lengths = Counter(step.length for step in plan.steps())
    bounds = [length * usual for length in whole_beats]

    def total(tick: Fraction) -> float:
        if any(length % tick for length in (*lengths, *bounds)):
            return math.inf
        return sum(cost(length // tick) * count for length, count in lengths.items())

    if total(Fraction(usual)) < math.inf:
        return Fraction(usual)
    division = math.lcm(*(length.denominator for length in (*lengths, *bounds)))
    ticks = (Fraction(1, division * each) for each in _REFINEMENTS)
    return min((tick for tick in ticks if tick < usual), key=total)


def spelling(
    tick: Fraction, spell: Callable[[int], str | None]
) -> Callable[[Beats], str | None]:
    """`spell` for beats and not ticks. It gives None for a length between two ticks."""
    return lambda beats: None if beats % tick else spell(beats // tick)


def unit_of(tick: Fraction, usual: Beats) -> Fraction:
    """The note value of a written beat, when a tick lasts that long."""
    return tick / usual / 4
