"""Time signatures and key signatures."""

from fractions import Fraction
from typing import NamedTuple

from runtime_lib.durations import Beats, exact


class Meter(NamedTuple):
    """A time signature: `Meter(6, 8)` is six eighth notes to the bar."""

    numerator: int = 4
    denominator: int = 4

    @property
    def duration(self) -> Beats:
        """The length of a full bar, in beats."""
        return exact(Fraction(4 * self.numerator, self.denominator))

    def __str__(self) -> str:
        return f"{self.numerator}/{self.denominator}"


COMMON_TIME = Meter(4, 4)


class Key(NamedTuple):
    """A key signature: its number of sharps, negative for flats, and its mode."""

    sharps: int = 0
    minor: bool = False

    def transposed(self, semitones: int) -> "Key":
        if semitones % 12 == 0:
            return self
        return Key((self.sharps + 7 * semitones + 5) % 12 - 5, self.minor)


def within_seven(key: Key) -> Key:
    """A key that can be written and sounds the same: A♭ major for G♯ major."""
    return key if abs(key.sharps) <= 7 else Key((key.sharps + 5) % 12 - 5, key.minor)


def fitting_meter(duration: Beats) -> Meter | None:
    """The plainest signature whose bars last `duration`, if one can be written."""
    count, unit = duration.numerator, 4 * duration.denominator
    return Meter(count, unit) if count < 256 and unit in (4, 8, 16, 32, 64) else None
