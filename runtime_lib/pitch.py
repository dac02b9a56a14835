"""Pitches: spelt, numbered, or any frequency."""

import math
import re
from functools import lru_cache
from typing import NamedTuple, Self

from runtime_lib import pickling
from runtime_lib.errors import MusicError

MIDDLE_C = 60
REACH = 100  # the farthest that a note may lie from middle C, in semitones
SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
FIFTHS = "FCGDAEB"  # the order of sharps

_NAME = r"([A-G])([#♯]*|[b♭]*)(-?\d+)"


class Spelling(NamedTuple):
    """A letter, and how many semitones its accidental raises it."""

    letter: str
    alteration: int = 0

    @classmethod
    def from_fifths(cls, fifths: int) -> Self:
        alteration, index = divmod(fifths + 1, 7)
        return cls(FIFTHS[index], alteration)

    @property
    def fifths(self) -> int:
        """Its place on the line of fifths: ... B♭ = -2, F = -1, C = 0, G = 1 ..."""
        return FIFTHS.index(self.letter) - 1 + 7 * self.alteration

    @property
    def accidental(self) -> str:
        return "#" * self.alteration + "b" * -self.alteration

    @property
    def semitones(self) -> int:
        """The distance from the C of the same octave."""
        return SEMITONES[self.letter] + self.alteration

    def __str__(self) -> str:
        return self.letter + self.accidental


def _spellings(alteration: int) -> dict[int, Spelling]:
    altered = [Spelling(letter, alteration) for letter in SEMITONES]
    natural = [Spelling(letter) for letter in SEMITONES]
    return {spelling.semitones % 12: spelling for spelling in altered + natural}


_WITH_SHARPS = _spellings(1)
_WITH_FLATS = _spellings(-1)


@pickling.stored(midi="_midi", spelling="_spelling", free_hertz="_free_hertz")
class Pitch:
    """How high a note sounds: `Pitch("Eb4")`, or `Pitch.from_hertz(240.0)`.

    Pitches are equal when they sound alike. E♭ and D♯ differ only on the page.
    """

    __slots__ = ("_midi", "_spelling", "_free_hertz")
    _midi: int
    _spelling: Spelling | None
    _free_hertz: float | None

    def __init__(self, name: str) -> None:
        self._midi, self._spelling = _parse(name)
        self._free_hertz = None

    @classmethod
    def from_midi(cls, number: int, spelling: Spelling | None = None) -> Self:
        """The tempered pitch with this MIDI number; middle C is 60."""
        pitch = cls.__new__(cls)
        pitch._midi, pitch._spelling, pitch._free_hertz = number, spelling, None
        return pitch

    @classmethod
    def spelt(cls, spelling: Spelling, octave: int) -> Self:
        return cls.from_midi(12 * (octave + 1) + spelling.semitones, spelling)

    @classmethod
    def from_hertz(cls, hertz: float) -> Self:
        """The tempered pitch that matches to 0.01 Hz, or else this very frequency."""
        if not 0 < hertz < math.inf:
            raise MusicError(f"a frequency must be more than 0 Hz, not {hertz:g}")
        pitch = cls.from_midi(round(69 + 12 * math.log2(hertz / 440)))
        in_reach = abs(pitch._midi - MIDDLE_C) <= REACH
        if not (in_reach and round(pitch.hertz, 2) == round(hertz, 2)):
            pitch._free_hertz = float(hertz)
        return pitch

    @property
    def midi(self) -> int:
        """The number of the nearest MIDI key."""
        return self._midi

    @property
    def hertz(self) -> float:
        return self._free_hertz or 440 * 2 ** ((self._midi - 69) / 12)

    @property
    def is_free(self) -> bool:
        """Whether it lies between the keys of a piano."""
        return self._free_hertz is not None

    @property
    def bend(self) -> float:
        """The distance from the nearest key, in semitones."""
        if self._free_hertz is None:
            return 0.0
        return 69 + 12 * math.log2(self._free_hertz / 440) - self._midi

    @property
    def is_spelt(self) -> bool:
        """Whether its author chose the spelling. If not, an engraver may."""
        return self._spelling is not None

    @property
    def spelling(self) -> Spelling:
        return self._spelling or _WITH_SHARPS[self._midi % 12]

    @property
    def octave(self) -> int:
        """The octave of its letter, so that C♭4 is in octave 4 and sounds as B3."""
        return (self._midi - self.spelling.semitones) // 12 - 1

    @property
    def name(self) -> str:
        """The name of the nearest key, such as `F#5`."""
        return f"{self.spelling}{self.octave}"

    def transposed(self, semitones: int) -> "Pitch":
        """Octaves keep the spelling, and a flat stays among the flats."""
        if self._free_hertz is not None:
            return Pitch.from_hertz(self._free_hertz * 2 ** (semitones / 12))
        number, spelling = self._midi + semitones, self._spelling
        if spelling and semitones % 12:
            spelling = _WITH_FLATS[number % 12] if spelling.alteration < 0 else None
        return Pitch.from_midi(number, spelling)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pitch):
            return NotImplemented
        return self._midi == other._midi and self._free_hertz == other._free_hertz

    def __lt__(self, other: "Pitch") -> bool:
        return self.hertz < other.hertz

    def __hash__(self) -> int:
        return hash((self._midi, self._free_hertz))

    def __str__(self) -> str:
        return f"{self.hertz:g}Hz" if self.is_free else self.name

    def __repr__(self) -> str:
        if self.is_free:
            return f"Pitch.from_hertz({self.hertz!r})"
        return f"Pitch({self.name!r})"


@lru_cache(maxsize=1024)
def _parse(name: str) -> tuple[int, Spelling]:
    match = re.fullmatch(_NAME, name)
    if not match:
        raise MusicError(
            f"{name!r} is not the name of a pitch",
            help="write a letter, an accidental if any, and an octave: C4, F#5, Eb3",
        )
    letter, signs, octave = match.groups()
    spelling = Spelling(letter, len(signs) if signs[:1] in "#♯" else -len(signs))
    return 12 * (int(octave) + 1) + spelling.semitones, spelling
