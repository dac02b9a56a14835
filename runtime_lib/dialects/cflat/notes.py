"""Tones, rhythms and notes."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Protocol, Self

from runtime_lib import origins, pickling
from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.music import Music
from runtime_lib.origins import Origin
from runtime_lib.pitch import SEMITONES, Pitch, Spelling
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import USUAL_TEMPO, Sound

MIDDLE_OCTAVE = 5  # as the slashed spelling numbers it

_ALTERATIONS = {"": 0, ".": 0, "+": 1, "-": -1}
_TONES = {
    letter + sign: Spelling(letter, alteration) if letter != "R" else None
    for letter in (*SEMITONES, "R")
    for sign, alteration in _ALTERATIONS.items()
}
_CHROMATIC = ("A", "A+", "B", "C", "C+", "D", "D+", "E", "F", "F+", "G", "G+")
_PLAIN_RHYTHMS: dict[str, Beats] = {
    "s": Fraction(1, 4),
    "e": Fraction(1, 2),
    "q": 1,
    "h": 2,
    "w": 4,
}
RHYTHMS = {
    letter + dot: exact(beats * factor)
    for letter, beats in _PLAIN_RHYTHMS.items()
    for dot, factor in (("", Fraction(1)), (".", Fraction(3, 2)))
}


class Char(str):
    """A tone or a rhythm. Tones are equal when they sound alike: `Char("B-") == "A+"`."""

    __slots__ = ()

    @classmethod
    def run(cls, texts: str) -> list["Char"]:
        """An array of chars: `Char.run("C D E-")`."""
        return [cls(text) for text in texts.split()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, str) and _sound(self) == _sound(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(_sound(self))


def _sound(char: str) -> int | str:
    text = str(char)
    if text not in _TONES:
        return text
    spelling = _TONES[text]
    return spelling.semitones % 12 if spelling else "R"


class Holder(Protocol):
    """The voice of a measure that a note is in."""

    def resize(self, change: Beats) -> None: ...

    def before(self, note: "Note") -> Iterable["Note"]: ...


class Note(Music):
    """`Note("C+", 1, "q")`: a tone, its octave from middle C's, and a rhythm."""

    __slots__ = ("_tone", "_octave", "_rhythm", "_beats", "origin", "voice")

    def __init__(self, tone: str = "C-", octave: int = 0, rhythm: str = "q") -> None:
        self.origin: Origin | None = origins.next_word()
        self.voice: Holder | None = None  # set by its measure
        self._beats: Beats = 0
        self.set_rhythm(rhythm)
        self.set_tone(tone)
        self.set_octave(octave)

    @classmethod
    def run(cls, text: str) -> list[Self]:
        """An array of notes: `Note.run("C 0 q, F+ -1 e.")`."""
        notes = []
        for written in text.split(",") if text else ():
            match written.split():
                case [tone, octave, rhythm] if octave.lstrip("+-").isdecimal():
                    notes.append(cls(tone, int(octave), rhythm))
                case _:
                    raise MusicError(
                        f"`{written.strip()}` is not a note",
                        help="a note is a tone, an octave and a rhythm: `F+ 0 q`",
                    )
        return notes

    @classmethod
    def blank(cls) -> Self:
        """A place in an array that was never assigned: silent, and of no length."""
        note = cls("R")
        note._beats = 0
        return note

    @property
    def tone(self) -> Char:
        return Char(self._tone)

    @property
    def octave(self) -> int:
        return self._octave

    @property
    def rhythm(self) -> Char:
        return Char(self._rhythm)

    @property
    def beats(self) -> Beats:
        return self._beats

    @property
    def pitch(self) -> Pitch | None:
        spelling = _TONES[self._tone]
        return spelling and Pitch.spelt(spelling, 4 + self._octave)

    def set_tone(self, tone: str | int) -> None:
        """A number counts steps of the chromatic scale from A. The octave stays."""
        text = _CHROMATIC[tone % 12] if isinstance(tone, int) else str(tone)
        if text not in _TONES:
            raise MusicError(
                f"`{text}` is not a tone", "tones are A to G, and R for a rest"
            )
        self.set_rhythm(self._rhythm)  # a blank becomes a real note
        self._tone = text

    def set_octave(self, octave: int) -> None:
        self._octave = octave

    def set_rhythm(self, rhythm: str) -> None:
        text = str(rhythm)
        if text not in RHYTHMS:
            raise MusicError(
                f"`{text}` is not a rhythm", "rhythms are s, e, q, h and w"
            )
        self._resize(RHYTHMS[text])
        self._rhythm = text

    def become(self, other: "Note") -> None:
        """Take on the tone, octave and rhythm of `other`, in place.

        In a measure, it then gets any accidental that carries to it.
        """
        self._resize(other._beats)
        self._tone, self._octave, self._rhythm = (
            other._tone,
            other._octave,
            other._rhythm,
        )
        self.origin = origins.placed(other.origin, origins.current())
        if self.voice:
            self.carry_accidental(self.voice.before(self))

    def carry_accidental(self, earlier: Iterable["Note"]) -> None:
        """A bare letter takes the sign of the first of these on its line of the staff."""
        if len(self._tone) == 1:
            for note in earlier:
                if note._tone[0] == self._tone and note._octave == self._octave:
                    self._tone = note._tone.rstrip(".")
                    return

    def raise_octave(self, octaves: int) -> Self:
        self._octave += octaves
        return self

    def lower_octave(self, octaves: int) -> Self:
        return self.raise_octave(-octaves)

    def raise_tone(self, semitones: int) -> Self:
        if semitones and (pitch := self.pitch):
            moved = pitch.transposed(semitones)
            self._tone = str(moved.spelling).replace("#", "+").replace("b", "-")
            self._octave = moved.octave - 4
        return self

    def copy(self) -> Self:
        """A note of its own, in no measure."""
        twin = type(self).__new__(type(self))
        twin._tone, twin._octave, twin._rhythm = self._tone, self._octave, self._rhythm
        twin._beats, twin.origin, twin.voice = self._beats, self.origin, None
        return twin

    def to_sheet(self) -> Sheet:
        return loose_sheet([self], USUAL_TEMPO)

    def _resize(self, beats: Beats) -> None:
        if self.voice:
            self.voice.resize(beats - self._beats)
        self._beats = beats

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and (self.pitch, self.beats) == (
            other.pitch,
            other.beats,
        )

    def __getstate__(self) -> pickling.State:
        return pickling.pack(
            tone=self._tone,
            octave=self._octave,
            rhythm=self._rhythm,
            beats=self._beats,
            origin=self.origin,
        )

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        self._tone, self._octave = fields["tone"], fields["octave"]
        self._rhythm, self._beats = fields["rhythm"], fields["beats"]
        self.origin = fields["origin"]
        self.voice = None  # until its measure is restored

    def __str__(self) -> str:
        return f"({self._tone} {self._octave} {self._rhythm})"

    def __repr__(self) -> str:
        return f"Note({self._tone!r}, {self._octave}, {self._rhythm!r})"


def sounds_of(notes: list[Note], start: Beats, voice: int) -> list[Sound]:
    """The notes one after another, from `start`."""
    sounds = []
    for note in notes:
        if (beats := note.beats) and (pitch := note.pitch):
            sounds.append(Sound(start, beats, pitch, origin=note.origin, voice=voice))
        start += beats
    return sounds


def loose_sheet(notes: list[Note], tempo: float) -> Sheet:
    """Notes that are in no measure, and so are placed only now."""
    sounds = sounds_of(notes, 0, voice=1)
    if here := origins.current():
        sounds = [s._replace(origin=origins.placed(s.origin, here)) for s in sounds]
    return Sheet.from_sounds(sounds, sum(note.beats for note in notes), tempo)
