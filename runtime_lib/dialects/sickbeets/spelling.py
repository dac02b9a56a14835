"""Pitches and durations, as a score spells them."""

import re
from fractions import Fraction
from functools import cache, total_ordering

from runtime_lib import pickling
from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.pitch import Pitch, Spelling

# Every duration is a whole number of thirty-second notes, so time is kept in those.
_TICKS = {"w": 32, "h": 16, "q": 8, "i": 4, "t": 1}
_NOTE = re.compile(r"([a-g])([b#]?)(?:\(([-+]?\d+)\))?")
_ALTERATIONS = {"": 0, "#": 1, "b": -1}


@pickling.stored(ticks="ticks")
@total_ordering
class Duration:
    """A run of the letters `w h q i t`, added up."""

    __slots__ = ("ticks",)

    def __init__(self, letters: str) -> None:
        self.ticks = ticks_in(letters)

    @classmethod
    def run(cls, words: str) -> list["Duration"]:
        """An array of durations: `Duration.run("q q h")`."""
        return [cls(letters) for letters in words.split()]

    def __add__(self, other: "Duration") -> "Duration":
        total = Duration("t")
        total.ticks = self.ticks + other.ticks
        return total

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Duration) and self.ticks == other.ticks

    def __lt__(self, other: "Duration") -> bool:
        return self.ticks < other.ticks

    def __hash__(self) -> int:
        return hash(self.ticks)

    def __str__(self) -> str:
        return letters_of(self.ticks)

    def __repr__(self) -> str:
        return f"Duration({str(self)!r})"


def in_beats(ticks: int) -> Beats:
    return Fraction(ticks, _TICKS["q"]) if ticks % _TICKS["q"] else ticks // _TICKS["q"]


@cache
def pitch_named(name: str) -> Pitch | None:
    if name == "r":
        return None
    if not (match := _NOTE.fullmatch(name)):
        raise MusicError(f"{name!r} is not a note", help="write c, f#, eb(-1), or r")
    spelling = Spelling(match[1].upper(), _ALTERATIONS[match[2]])
    return Pitch.spelt(spelling, 4 + int(match[3] or 0))


def name_of(pitch: Pitch | None) -> str:
    if pitch is None:
        return "r"
    octave = f"({pitch.octave - 4})" if pitch.octave != 4 else ""
    return f"{str(pitch.spelling).lower()}{octave}"


@cache
def ticks_in(letters: str) -> int:
    if not letters or not set(letters) <= _TICKS.keys():
        raise MusicError(
            f"{letters!r} is not a duration", help="use the letters w h q i t"
        )
    return sum(_TICKS[letter] for letter in letters)


def letters_of(ticks: int) -> str:
    text = ""
    for letter, size in _TICKS.items():
        count, ticks = divmod(ticks, size)
        text += letter * count
    return text
