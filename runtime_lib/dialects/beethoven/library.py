"""Printing, assignment by reference, and the functions that grow sequences."""

from enum import Enum
from fractions import Fraction
from itertools import cycle
from typing import Literal, TypeVar

from runtime_lib import semantics
from runtime_lib.dialects.beethoven.sequences import Seq
from runtime_lib.errors import MusicError

T = TypeVar("T")

_SEMITONES = {"semitone": 1, "tone": 2}
_SIGNS = {"higher": 1, "up": 1, "equal": 0, "lower": -1, "down": -1}


def text(value: object) -> str:
    """A value as `print` shows it."""
    match value:
        case bool():
            return str(int(value))
        case float():
            return f"{value:.6f}"
        case Fraction():
            return f"{value.numerator}/{value.denominator}"
        case Enum():
            return str(value.value)
        case list():
            return f"[{', '.join(map(text, value))}]"
    return "null" if value is None else str(value)


def write(*values: object) -> None:
    """Print the values with nothing between them, and no newline after."""
    print("".join(map(text, values)), end="")


def overwrite(target: T, value: T) -> None:
    """Make a chord or a struct a copy of `value`, for everything that holds it."""
    if target is None or value is None:
        raise MusicError("null cannot be assigned through a parameter, nor overwritten")
    semantics.overwrite(target, value)


def rhythm(beats: Seq, melody: Seq) -> Seq:
    """Give the items of `melody` the durations of `beats`, over and over. Returns it."""
    if not beats:
        raise MusicError("empty beats", help="give Rhythm at least one duration")
    for item, duration in zip(melody, cycle([beat.duration for beat in beats])):
        item.duration = duration
    return melody


def add_note(
    seq: Seq,
    interval: Literal["semitone", "tone"],
    direction: Literal["higher", "lower", "equal", "up", "down"],
) -> Seq:
    """Append a note that far from the last, and as long. Returns `seq`."""
    if not seq:
        raise MusicError("this sequence is empty, so it has no last note to go on from")
    seq.extend(seq[-1] + _SEMITONES[interval] * _SIGNS[direction])
    return seq


def contrary_motion(first: Seq, second: Seq, direction: Literal["up", "down"]) -> None:
    """Move `first` on by a tone in that direction, and `second` in the other."""
    add_note(first, "tone", direction)
    add_note(second, "tone", "down" if direction == "up" else "up")
