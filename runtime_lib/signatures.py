"""Time signatures and key signatures."""

import re
from fractions import Fraction
from numbers import Integral
from typing import NamedTuple, Self

from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.pitch import Spelling

NOTE_VALUES = (1, 2, 4, 8, 16, 32, 64)  # that a time signature can count in
LEADING_NOTE = 8  # of a minor key, in fifths from its signature
# Each mode's signature, in fifths from that of the major key on the same note.
MODES = {"lyd": 1, "ion": 0, "mix": -1, "dor": -2, "aeo": -3, "phr": -4, "loc": -5}

_METER = r"\s*(\d{1,3})\s*/\s*(\d{1,3})\s*"
# A dash is a flat, as in C♭ and music21, unless it joins a word: B-flat, A-minor.
_KEY = (
    r"(?i)\s*([a-g])(?: |-(?=[#♯b♭]|[a-z]{3}))?(#|♯|\+|sharp|b|♭|-|flat)?"
    r"\s*(major|maj|minor|min|m)?\s*"
)
_ALTERATIONS = {
    "": 0,
    **dict.fromkeys(("#", "♯", "+", "sharp"), 1),
    **dict.fromkeys(("b", "♭", "-", "flat"), -1),
}
_RELATIVE_MINOR = 3  # fifths above the major key of the same signature
_MOST_SHARPS = 14  # with every letter doubly sharp


class _MeterFields(NamedTuple):
    numerator: int
    denominator: int


class Meter(_MeterFields):
    """A time signature: `Meter("6/8")` or `Meter(6, 8)` is six eighths to the bar."""

    __slots__ = ()

    def __new__(cls, numerator: int | str = 4, denominator: int | None = None) -> Self:
        if not isinstance(numerator, str):
            unit = 4 if denominator is None else denominator
            return super().__new__(cls, numerator, unit)
        if denominator is not None:
            raise MusicError(
                f"{numerator!r} and {denominator!r} are not a meter",
                help='give one text, Meter("6/8"), or two numbers, Meter(6, 8)',
            )
        return super().__new__(cls, *_parse_meter(numerator))

    def __init__(
        self, numerator: int | str = 4, denominator: int | None = None
    ) -> None:
        # A pickle does not come this way, and may hold any meter that a file stated.
        if not (all(map(_is_whole, self)) and self.can_be_written):
            raise _no_meter(f"{self.numerator!r}/{self.denominator!r}")

    @property
    def can_be_written(self) -> bool:
        """Whether a MIDI file can hold it, as it can all but a `stated_meter`."""
        return 0 < self.numerator < 256 and self.denominator in (*NOTE_VALUES, 128)

    @property
    def duration(self) -> Beats:
        """The length of a full bar, in beats."""
        return exact(Fraction(4 * self.numerator, self.denominator))

    def __str__(self) -> str:
        return f"{self.numerator}/{self.denominator}"


class _KeyFields(NamedTuple):
    sharps: int
    minor: bool


class Key(_KeyFields):
    """A key signature: `Key("Bb major")`, or by its sharps, `Key(-2, minor=False)`."""

    __slots__ = ()

    def __new__(cls, sharps: int | str = 0, minor: bool = False) -> Self:
        if minor not in (False, True):
            raise MusicError(
                f"minor must be True or False, not {minor!r}",
                help='to give a key by name, write one text: Key("F# minor")',
            )
        if isinstance(sharps, str):
            sharps, minor = _parse_key(sharps, minor)
        if not _is_whole(sharps) or abs(sharps) > _MOST_SHARPS:
            raise MusicError(
                f"{sharps!r} is not a key",
                help='give a name, such as "Bb major", or count its sharps: 2 for D major,'
                " -2 for Bb major",
            )
        return super().__new__(cls, sharps, minor)

    @property
    def name(self) -> str:
        """Such as `F# minor`."""
        tonic = Spelling.from_fifths(self.sharps + _RELATIVE_MINOR * self.minor)
        return f"{tonic} {'minor' if self.minor else 'major'}"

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
    return Meter._make((count, unit)) if count < 256 and unit in NOTE_VALUES else None


def stated_meter(count: int, unit: int) -> Meter:
    """As a file has it, though it be one that we cannot write, such as 4/3."""
    if count < 1 or unit < 1:
        raise _no_meter(f"{count}/{unit}")
    return Meter._make((count, unit))


def as_meter(value: Meter | str) -> Meter:
    if not isinstance(value, Meter | str):
        raise _no_meter(repr(value))
    return Meter(value) if isinstance(value, str) else value


def as_key(value: Key | str) -> Key:
    return value if isinstance(value, Key) else Key(value)


def _is_whole(number: object) -> bool:
    return type(number) is int or (
        isinstance(number, Integral) and not isinstance(number, bool)
    )


def _parse_meter(text: str) -> tuple[int, int]:
    match = re.fullmatch(_METER, text)
    if not (match and 0 < int(match[1]) < 256 and int(match[2]) in NOTE_VALUES):
        raise _no_meter(repr(text))
    return int(match[1]), int(match[2])


def _no_meter(shown: str) -> MusicError:
    return MusicError(
        f"{shown} is not a meter",
        help="write a count below 256 over 1, 2, 4, 8, 16, 32 or 64, such as 3/4 or 6/8",
    )


def _parse_key(text: str, minor: bool) -> tuple[int, bool]:
    match = re.fullmatch(_KEY, text, re.ASCII)
    if not match:
        raise MusicError(
            f"{text!r} is not a key",
            help=_modal_advice(text)
            or "write a letter, # or b if any, and major or minor: G, Bb major,"
            " F# minor",
        )
    letter, sign, mode = match.groups("")
    is_minor = mode == "m" or mode.lower().startswith("min")
    if minor and mode and not is_minor:
        raise MusicError(f"{text!r} is not a minor key", help="leave out minor=True")
    minor = minor or is_minor
    tonic = Spelling(letter.upper(), _ALTERATIONS[sign.lower()])
    key = Key(tonic.fifths - _RELATIVE_MINOR * minor, minor)
    if key != within_seven(key):
        raise MusicError(
            f"{key.name} has no key signature: it would need {abs(key.sharps)}"
            f" {'sharps' if key.sharps > 0 else 'flats'}",
            help=f"write {within_seven(key).name}, which sounds the same",
        )
    return key


def _modal_advice(text: str) -> str | None:
    match = re.fullmatch(
        rf"(?i)\s*([a-g])([#b+]|-(?=\s)|)[\s-]*({'|'.join(MODES)})[a-z]*\s*",
        text,
        re.ASCII,
    )
    if not match:
        return None
    tonic = Spelling(match[1].upper(), _ALTERATIONS[match[2].lower()])
    key = within_seven(Key(tonic.fifths + MODES[match[3].lower()]))
    return f"for a mode, name the major key of its signature: {key.name}"


COMMON_TIME = Meter(4, 4)
