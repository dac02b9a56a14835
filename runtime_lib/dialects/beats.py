"""Beats++'s conversions. Its music is the shared model itself."""

import sys
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError, check_index
from runtime_lib.note import Note
from runtime_lib.semantics import copied

__all__ = [
    "as_freq",
    "character",
    "code_at",
    "freq_of",
    "inclusive_range",
    "mismatch",
    "sparing",
    "transpose_freq",
    "whole",
    "with_code",
]

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_SURROGATES = range(0xD800, 0xE000)


def freq_of(pitch: int) -> float:
    """The frequency of a pitch, to 0.01 Hz."""
    return Note(pitch).freq


def as_freq(hertz: float) -> float:
    """Refuse a number that cannot be a frequency."""
    if hertz < 0:
        raise MusicError(f"a freq cannot be negative, but this is {hertz:g}")
    return float(hertz)


def transpose_freq(freq: float, semitones: int) -> float:
    """Move a frequency by semitones. A tempered one stays exactly tempered."""
    return Note(freq=freq).transposed(semitones).freq


def whole(duration: Beats) -> int:
    """A duration as an integer, which that of an imported note may not be."""
    if duration.denominator != 1:
        raise MusicError(
            f"the duration {duration} is not a whole number",
            help="keep it in a `duration` variable",
        )
    return duration.numerator


def inclusive_range(first: int, last: int, step: int) -> range:
    """The numbers from `first` to `last`, for a step of either sign."""
    if step == 0:
        raise MusicError("the step of a range cannot be 0")
    return range(first, last + (1 if step > 0 else -1), step)


def mismatch(left: str, right: str) -> bool:
    """Stand for a comparison of two types, which is an error only if it is reached."""
    raise MusicError(
        f"cannot compare {left} with {right}",
        help="put a dot before the operator to compare their values: `.=:=`",
    )


def sparing(
    function: Callable[Arguments, Result], constant: object, name: str
) -> Callable[Arguments, Result]:
    """`function`, made to fail if it changes the constant of that name."""

    def call(*arguments: Arguments.args, **named: Arguments.kwargs) -> Result:
        before = copied(constant)
        result = function(*arguments, **named)
        if constant != before:
            raise MusicError(
                f"`{name}` is a constant, but this call changes it",
                help="copy it to a new variable, and pass that",
            )
        return result

    return call


def character(code: int) -> str:
    """The string of the one character that has this code."""
    if not 0 <= code <= sys.maxunicode or code in _SURROGATES:
        raise MusicError(f"{code} is not the code of a character")
    return chr(code)


def code_at(text: str, index: int) -> int:
    """The code of a string's character."""
    check_index(index, len(text), "character", "string")
    return ord(text[index])


def with_code(text: str, index: int, code: int) -> str:
    """A string with one character replaced."""
    check_index(index, len(text), "character", "string")
    return text[:index] + character(code) + text[index + 1 :]
