"""Exact time, counted in beats (quarter notes)."""

from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from runtime_lib.errors import MusicError

# Whole numbers stay `int`, which is many times cheaper than `Fraction`.
Beats: TypeAlias = int | Fraction
BeatsLike: TypeAlias = int | Fraction | float | str

GRACE_NOTE = Fraction(1, 8)  # the longest, in beats


def exact(value: BeatsLike) -> Beats:
    """`value` as exact beats: 2, `Fraction(1, 3)`, "1/3" and 0.5 will all do."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    return _parse(value)


def positive(value: BeatsLike, subject: str) -> Beats:
    """`value` as exact beats, refused unless it is more than zero."""
    beats = exact(value)
    if beats.numerator <= 0:
        raise MusicError(f"{subject} must last more than 0 beats, not {beats}")
    return beats


def in_words(beats: Beats) -> str:
    return f"{beats} beat" if 0 < beats <= 1 else f"{beats} beats"


def literal(beats: Beats) -> str:
    """Python text that `exact` reads back as `beats`."""
    return str(beats) if beats.denominator == 1 else f"'{beats}'"


@lru_cache(maxsize=1024)
def _parse(value: float | str) -> Beats:
    try:
        beats = Fraction(value)
    except (ValueError, TypeError, ArithmeticError):
        raise MusicError(f"{value!r} is not a number of beats") from None
    return exact(beats.limit_denominator() if isinstance(value, float) else beats)
