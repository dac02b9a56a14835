"""Durations, notes and chords."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any, Protocol, Self, TypeAlias, overload, runtime_checkable

from runtime_lib import origins, pickling
from runtime_lib.dialects.beethoven.pitches import Pitch, Scale, Tonality
from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError, PositionError
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.origins import Origin
from runtime_lib.semantics import not_null
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import DEFAULT_VELOCITY, USUAL_TEMPO, Sound, Track

WHOLE, HALF, QUARTER = Fraction(1), Fraction(1, 2), Fraction(1, 4)
EIGHTH, SIXTEENTH = Fraction(1, 8), Fraction(1, 16)
_LETTERS = {"w": WHOLE, "h": HALF, "q": QUARTER, "e": EIGHTH, "s": SIXTEENTH}
_MIDDLE_C = Pitch("C")

DurationLike: TypeAlias = Fraction | str | int


def scaled(duration: Fraction, factor: float) -> Fraction:
    """A duration times a double, kept exact."""
    return duration * exact(factor)


def as_duration(value: DurationLike) -> Fraction:
    duration = value if isinstance(value, Fraction) else _parse_duration(value)
    if duration.numerator < 0:
        raise MusicError(
            f"a note's duration cannot be negative, but this is {duration}"
        )
    return duration


@lru_cache(maxsize=1024)
def _parse_duration(value: str | int) -> Fraction:
    return _LETTERS.get(str(value)) or Fraction(exact(value))


def in_beats(duration: Fraction) -> Beats:
    return _in_beats(duration.numerator, duration.denominator)


@lru_cache(maxsize=1024)
def _in_beats(numerator: int, denominator: int) -> Beats:
    return exact(Fraction(4 * numerator, denominator))


@pickling.stored(pitch="_pitch", duration="_duration", origin="_origin")
class Note(Music):
    """`Note("F4#", "1/16")`, or `Note(5, HALF)` for a degree. Both fields can be set."""

    __slots__ = ("_pitch", "_duration", "_origin")

    def __init__(
        self, pitch: Pitch | str | int = "C", duration: DurationLike = QUARTER
    ) -> None:
        self._pitch = pitch if isinstance(pitch, Pitch) else Pitch(pitch)
        self._duration = as_duration(duration)
        self._origin: Origin | None = None

    @property
    def pitch(self) -> Pitch:
        return self._pitch

    @pitch.setter
    def pitch(self, pitch: Pitch) -> None:
        self._pitch = pitch
        self.place(origins.current(), anew=True)

    @property
    def duration(self) -> Fraction:
        return self._duration

    @duration.setter
    def duration(self, duration: Fraction) -> None:
        self._duration = as_duration(duration)

    @property
    def notes(self) -> list["Note"]:
        """The single notes that it is made of."""
        return [self]

    def place(self, here: Origin | None, anew: bool = False) -> None:
        """Mark it with the line of a traced score that first puts it in a sequence."""
        for note in self.notes:
            if anew or not note._origin:
                note._origin = origins.placed(note._pitch.origin, here)

    def within(self, tonality: Tonality) -> Self:
        """A copy whose degrees follow that key."""
        twin = self.copy()
        twin.follow(tonality)
        return twin

    def follow(self, tonality: Tonality) -> None:
        for note in self.notes:
            note._pitch = note._pitch.within(tonality)

    def lasting(self, duration: DurationLike) -> Self:
        """A copy of that duration."""
        twin = self.copy()
        twin.duration = as_duration(duration)
        return twin

    def copy(self) -> Self:
        twin = type(self).__new__(type(self))
        twin._take_on(self)
        return twin

    def _take_on(self, other: "Note") -> None:
        self._pitch, self._duration = other._pitch, other._duration
        self._origin = other._origin

    def sound(
        self, start: Beats, scale: Scale | None, player: Instrument, track: Track | None
    ) -> Sound | None:
        """Of a single note. A rest has none, nor has a note of no length."""
        if not (self._duration and (pitch := self._pitch.sounding(scale))):
            return None
        beats, origin = in_beats(self._duration), self._origin or self._pitch.origin
        return Sound(start, beats, pitch, player, DEFAULT_VELOCITY, track, origin, 1)

    def to_sheet(self) -> Sheet:
        return sheet_of([self])

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return passage_in(score, self)

    def __add__(self, semitones: int) -> Self:
        twin = self.copy()
        for note in twin.notes:
            note._pitch += semitones
        return twin

    def __sub__(self, semitones: int) -> Self:
        return self + -semitones

    def __eq__(self, other: object) -> bool:
        def content(note: Note) -> list[tuple[Pitch, Fraction]]:
            return [(each._pitch, each._duration) for each in note.notes]

        return isinstance(other, Note) and content(self) == content(other)

    def __str__(self) -> str:
        return f"{self._pitch}:{self._duration.numerator}/{self._duration.denominator}"

    def __repr__(self) -> str:
        return f"Note({self._pitch!r}, '{self._duration}')"


@pickling.stored(notes="_notes")
class Chord(Note):
    """Notes that start together: `Chord("C E G")`. It indexes as a list of them.

    A chord can stand wherever a note can. It lasts as long as its longest note, and its
    pitch is that of its first; setting either reaches all its notes.
    """

    __slots__ = ("_notes",)

    def __init__(self, *parts: "Material") -> None:
        self._notes = [note.copy() for item in items_of(parts) for note in item.notes]
        check_size(len(self._notes))

    @classmethod
    def around(cls, item: Note) -> "Chord":
        """An item of a sequence as a chord, through which the item itself is changed."""
        if isinstance(item, Chord):
            return item
        chord = _Lone()
        chord._notes = [item]
        return chord

    @classmethod
    def major(cls, base: Pitch, inversion: int = 0) -> Self:
        return cls._stacked(base, (0, 4, 7), inversion)

    @classmethod
    def minor(cls, base: Pitch, inversion: int = 0) -> Self:
        return cls._stacked(base, (0, 3, 7), inversion)

    @classmethod
    def diminished(cls, base: Pitch, inversion: int = 0) -> Self:
        return cls._stacked(base, (0, 3, 6), inversion)

    @classmethod
    def augmented(cls, base: Pitch, inversion: int = 0) -> Self:
        return cls._stacked(base, (0, 4, 8), inversion)

    @classmethod
    def dominant7(cls, base: Pitch, inversion: int = 0) -> Self:
        return cls._stacked(base, (0, 4, 7, 10), inversion)

    @classmethod
    def _stacked(cls, base: Pitch, semitones: tuple[int, ...], inversion: int) -> Self:
        """Thirds on `base`. Each inversion lifts the lowest note an octave."""
        if inversion < 0:
            raise MusicError(f"an inversion must be 0 or more, not {inversion}")
        pitches = [base.above(2 * third, size) for third, size in enumerate(semitones)]
        places = (divmod(inversion + n, len(pitches)) for n in range(len(pitches)))
        return cls(*(pitches[index] + 12 * octaves for octaves, index in places))

    @property
    def pitch(self) -> Pitch:
        return self[0].pitch

    @pitch.setter
    def pitch(self, pitch: Pitch) -> None:
        root = self.pitch
        for note in self._notes:
            note.pitch = pitch + (note.pitch - root)

    @property
    def duration(self) -> Fraction:
        return max((note.duration for note in self._notes), default=Fraction(0))

    @duration.setter
    def duration(self, duration: Fraction) -> None:
        for note in self._notes:
            note.duration = duration

    @property
    def notes(self) -> list[Note]:
        return self._notes

    def pitches(self) -> list[Pitch]:
        return [note.pitch for note in self._notes]

    def copy(self) -> Self:
        return type(self)(self)

    def become(self, other: "Chord") -> None:
        """Take on copies of the notes of `other`, in place."""
        self[:] = other.copy()

    def __len__(self) -> int:
        return len(self._notes)

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes[:])

    @overload
    def __getitem__(self, index: int) -> Note: ...

    @overload
    def __getitem__(self, index: slice) -> "Chord": ...

    def __getitem__(self, index: int | slice) -> Note:
        if isinstance(index, slice):
            return Chord(self._notes[index])
        return self._notes[checked(index, len(self), "chord")]

    def __setitem__(self, index: int | slice, value: Note) -> None:
        if isinstance(index, int):
            position = checked(index, len(self), "chord")
            index = slice(position, position + 1)
        self._notes[index] = value.notes

    def __str__(self) -> str:
        return " & ".join(map(str, self._notes))

    def __repr__(self) -> str:
        return f"Chord({' '.join(map(str, self._notes))!r})"


class _Lone(Chord):
    """A single note that is seen as a chord. What is assigned goes into that note."""

    __slots__ = ()

    def __setitem__(self, index: int | slice, value: Note) -> None:
        chord = Chord(self)
        chord[index] = value
        if len(chord) != 1:
            raise MusicError(
                "this item is a single note, so it cannot take other notes in",
                help="assign a chord to the item of the sequence itself",
            )
        self._notes[0]._take_on(chord[0])

    def copy(self) -> Any:
        return Chord(self)


Material: TypeAlias = "Note | Pitch | Fraction | str | int | Iterable[Material]"


def items_of(parts: Iterable[Material]) -> Iterator[Note]:
    """The notes and chords that `parts` stand for, flattened but not yet copied.

    A string holds items as a score writes them: `"1 5:3/8 F4#:h"`.
    """
    for part in parts:
        if isinstance(part, Note):
            yield part
        elif isinstance(part, str):
            yield from map(_parse_note, part.split())
        elif isinstance(part, Pitch | int):
            yield Note(part)
        elif isinstance(part, Fraction):
            yield Note(_MIDDLE_C, part)
        else:
            yield from items_of(not_null(part))


def _parse_note(word: str) -> Note:
    pitch, _, duration = word.partition(":")
    return Note(pitch or "C", duration or QUARTER)


def checked(index: int, count: int, holder: str) -> int:
    """The position of an index among `count` items. Negative ones count from the end."""
    if not -count <= index < count:
        raise PositionError(f"this {holder} has no item {index}: it has {count}")
    return index % count


def sounds_of(
    items: Iterable[Note],
    start: Beats = 0,
    scale: Scale | None = None,
    player: Instrument = PIANO,
    track: Track | None = None,
) -> tuple[list[Sound], Beats]:
    """The items one after another from beat `start`, and the beat where they end."""
    sounds = []
    for item in items:
        for note in item.notes:
            if sound := note.sound(start, scale, player, track):
                sounds.append(sound)
        start += in_beats(item.duration)
    return sounds, start


def sheet_of(items: Iterable[Note]) -> Sheet:
    return Sheet.from_sounds(*sounds_of(items), USUAL_TEMPO)


@runtime_checkable
class _Score(Protocol):
    def passage(self, music: Any) -> Sheet: ...


def passage_in(variables: Mapping[str, Any], music: Music) -> Sheet:
    """In the key, meter and tempo of the score among `variables`, if one is."""
    for each in variables.values():
        if isinstance(each, Music) and isinstance(each, _Score):
            return each.passage(music)
    return music.to_sheet()
