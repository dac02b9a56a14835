"""Pitches, absolute or relative to a key, and keys."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, total_ordering
from typing import Any, TypeAlias, overload

from runtime_lib import origins, pickling
from runtime_lib.errors import MusicError
from runtime_lib.origins import Origin
from runtime_lib.pitch import SEMITONES, Pitch as Absolute, Spelling
from runtime_lib.signatures import Key

Scale: TypeAlias = tuple[Absolute, ...]

_TEXT = re.compile(r"(?:([A-G])([#b]?)(\d?)([#b]?)|(\d+))([\^_]*)")
_ALTERATIONS = {"": 0, "#": 1, "b": -1}
_LETTERS = list(SEMITONES)
_MAJOR, _MINOR = (0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10)


@pickling.stored(pitches="pitches")
class Tonality:
    """The key of a score, which its degrees look up whenever they sound."""

    _scale: Scale = ()
    _scale_source: Sequence["Pitch"] = ()

    def __init__(self) -> None:
        self.pitches = [Pitch(Absolute(f"{letter}4")) for letter in _LETTERS]

    @property
    def scale(self) -> Scale:
        """Worked out again only when `pitches` has changed."""
        if list(map(id, self.pitches)) != list(map(id, self._scale_source)):
            self._scale, self._scale_source = scale_of(self.pitches), list(self.pitches)
        return self._scale


@pickling.stored(
    absolute="_absolute",
    degree="_degree",
    offset="_offset",
    letters="_letters",
    tonality="_tonality",
    origin="origin",
)
@total_ordering
class Pitch:
    """`Pitch("F4#")`; a degree of the key, `Pitch(4)` or `Pitch("4^")`; or 0, a rest.

    It never changes. `pitch + 2` moves it by semitones, and `a - b` counts them. A
    degree stays a degree, in C major unless a part or `Score.degree` gives it a key.
    """

    __slots__ = ("_absolute", "_degree", "_offset", "_letters", "_tonality", "origin")

    def __init__(self, pitch: Absolute | str | int = "C") -> None:
        self._tonality: Tonality | None = None
        self._letters = 0  # how many letters its offset spans, if that is known
        self._absolute: Absolute | None
        self.origin: Origin | None  # its word, if it is a literal of a traced score
        if isinstance(pitch, Absolute):
            self._absolute, self._degree, self._offset = pitch, 0, 0
            self.origin = None
        else:
            self._absolute, self._degree, self._offset = _parse(pitch)
            self.origin = origins.next_word()

    @classmethod
    def run(cls, names: str) -> list["Pitch"]:
        """An array of pitches: `Pitch.run("D E F4#")`."""
        return [cls(name) for name in names.split()]

    def sounding(self, scale: Scale | None = None) -> Absolute | None:
        """In `scale`, or else in its own key. None for a rest."""
        if not self._degree:
            return self._absolute
        scale = scale or (self._tonality or _C_MAJOR).scale
        pitch = scale[self._degree - 1]
        if self._letters:
            return Pitch(pitch).above(self._letters, self._offset).sounding()
        return pitch.transposed(self._offset) if self._offset else pitch

    def within(self, tonality: Tonality) -> "Pitch":
        if not self._degree or self._tonality is tonality:
            return self
        bound = self + 0
        bound._tonality = tonality
        return bound

    def above(self, steps: int, semitones: int) -> "Pitch":
        """So many letters and semitones higher, and spelt accordingly."""
        if self._absolute is None:
            moved = self + semitones
            is_spelt = self._letters or self._offset % 12 == 0
            moved._letters = self._letters + steps if is_spelt else 0
            return moved
        letter = _LETTERS[(_LETTERS.index(self._absolute.spelling.letter) + steps) % 7]
        number = self._absolute.midi + semitones
        alteration = (number - SEMITONES[letter] + 6) % 12 - 6
        spelling = Spelling(letter, alteration) if abs(alteration) <= 2 else None
        return self._moved(Absolute.from_midi(number, spelling))

    def _moved(self, absolute: Absolute | None) -> "Pitch":
        """A pitch that comes from the same word."""
        moved = Pitch.__new__(Pitch)
        moved._absolute, moved._degree, moved.origin = (
            absolute,
            self._degree,
            self.origin,
        )
        moved._offset, moved._letters, moved._tonality = 0, 0, self._tonality
        return moved

    def _number(self) -> int:
        pitch = self.sounding()
        if pitch is None:
            raise MusicError("a rest is neither high nor low, so it cannot be measured")
        return pitch.midi

    def __add__(self, semitones: int) -> "Pitch":
        if self._absolute:
            return self._moved(self._absolute.transposed(semitones))
        moved = self._moved(None)
        moved._offset = self._offset + semitones
        moved._letters = 0 if semitones % 12 else self._letters
        return moved

    __radd__ = __add__

    @overload
    def __sub__(self, other: int) -> "Pitch": ...

    @overload
    def __sub__(self, other: "Pitch") -> int: ...

    def __sub__(self, other: "int | Pitch") -> "Pitch | int":
        return (
            self + -other
            if isinstance(other, int)
            else self._number() - other._number()
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pitch) and self.sounding() == other.sounding()

    def __lt__(self, other: "Pitch") -> bool:
        return self - other < 0

    def __hash__(self) -> int:
        return hash(self.sounding())

    def __str__(self) -> str:
        pitch = self.sounding()
        if pitch is None:
            return "0"
        return f"{pitch.spelling.letter}{pitch.octave}{pitch.spelling.accidental}"

    def __repr__(self) -> str:
        if not self._degree:
            return f"Pitch({str(self)!r})"
        return f"Pitch({self._degree})" + (f" + {self._offset}" if self._offset else "")


@lru_cache(maxsize=1024)
def _parse(text: str | int) -> tuple[Absolute | None, int, int]:
    """An absolute pitch, or a degree and its offset in semitones."""
    degree, offset = text, 0
    if isinstance(degree, str):
        match = _TEXT.fullmatch(degree)
        if not match:
            raise MusicError(
                f"{text!r} is not a pitch", help="write C, F4#, Bb3, or a degree"
            )
        letter, before, octave, after, digits, marks = match.groups()
        octaves = marks.count("^") - marks.count("_")
        if letter:
            spelling = Spelling(letter, _ALTERATIONS[before or after])
            return Absolute.spelt(spelling, int(octave or 4) + octaves), 0, 0
        degree, offset = int(digits), 12 * octaves
    if not 0 <= degree <= 7:
        raise MusicError(
            f"a degree must be from 1 to 7, or 0 for a rest, not {degree}",
            help="for the octave above, write `^` after a degree: `1^`",
        )
    return None, degree, offset


class InheritedKey(list[Pitch]):
    """The score's key as a part sees it. Setting an item has the part `adopt` it."""

    def __init__(
        self, pitches: Iterable[Pitch], adopt: Callable[[list[Pitch]], None]
    ) -> None:
        super().__init__(pitches)
        self._adopt = adopt

    def __setitem__(self, index: Any, value: Any) -> None:
        super().__setitem__(index, value)
        self._adopt(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def key_major(tonic: Pitch) -> list[Pitch]:
    """The seven pitches of the major key."""
    return _key(tonic, _MAJOR)


def key_minor(tonic: Pitch) -> list[Pitch]:
    """The seven pitches of the natural minor key."""
    return _key(tonic, _MINOR)


def _key(tonic: Pitch, steps: Iterable[int]) -> list[Pitch]:
    root = Pitch(_in_key(tonic))
    return [root.above(letters, semitones) for letters, semitones in enumerate(steps)]


def settled(key: Iterable[Pitch]) -> list[Pitch]:
    """A key whose own degrees are resolved, each the nearest above the one before."""
    return [Pitch(pitch) for pitch in scale_of(list(key))]


def scale_of(key: Sequence[Pitch]) -> Scale:
    if len(key) != 7:
        raise MusicError(
            f"a key has seven pitches, but this has {len(key)}",
            help="KeyMajor(G) and KeyMinor(E) give all seven",
        )
    scale = [_in_key(key[0])]
    for pitch in map(_in_key, key[1:]):
        octaves = (scale[-1].midi - pitch.midi) // 12 + 1
        scale.append(pitch.transposed(12 * octaves) if octaves else pitch)
    return tuple(scale)


def _in_key(pitch: Pitch) -> Absolute:
    # A degree that was put into the very key that it looks up cannot ask that key.
    own_key = pitch._tonality.pitches if pitch._tonality else ()
    is_circular = any(each is pitch for each in own_key)
    sounding = pitch.sounding(_C_MAJOR.scale if is_circular else None)
    if sounding is None:
        raise MusicError("a rest cannot be part of a key")
    return sounding


def signature_of(scale: Scale) -> Key:
    """The key signature that shares most pitches with `scale`, spelt as it is."""
    classes = {pitch.midi % 12 for pitch in scale}
    written = sum(pitch.spelling.alteration for pitch in scale)

    minor = scale[2].midi - scale[0].midi == 3

    def home(sharps: int) -> int:
        return (7 * sharps + (9 if minor else 0)) % 12

    def misfit(sharps: int) -> tuple[int, bool, int]:
        diatonic = {(7 * sharps + step) % 12 for step in _MAJOR}
        return (
            len(classes - diatonic),
            scale[0].midi % 12 != home(sharps),
            abs(sharps - written),
        )

    sharps = min(range(-7, 8), key=misfit)
    return Key(sharps, minor and scale[0].midi % 12 == home(sharps))


_C_MAJOR = Tonality()
