"""Sick Beets' words. Notes and durations are spelt as in the score: `eb(-1)`, `qi`."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, total_ordering
from typing import NamedTuple, TypeVar

from runtime_lib import io, origins
from runtime_lib.durations import Beats, in_words
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.origins import Origin
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.semantics import as_text
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import DEFAULT_VELOCITY, Sound, check_tempo

__all__ = [
    "Duration",
    "Note",
    "Phrase",
    "Tune",
    "check_tempo",
    "play",
    "render",
    "show",
]

DEFAULT_TEMPO = 120

# Every duration is a whole number of thirty-second notes, so time is kept in those.
_TICKS = {"w": 32, "h": 16, "q": 8, "i": 4, "t": 1}
_NOTE = re.compile(r"([a-g])([b#]?)(?:\(([-+]?\d+)\))?")
_ALTERATIONS = {"": 0, "#": 1, "b": -1}


class Note(Music):
    """A pitch with no duration, or the rest `r`. `note + 2` transposes it."""

    __slots__ = ("pitch",)

    def __init__(self, name: str | Pitch) -> None:
        self.pitch = _pitch(name) if isinstance(name, str) else name

    @classmethod
    def run(cls, names: str) -> list["Note"]:
        """An array of notes: `Note.run("c d eb")`."""
        return [cls(name) for name in names.split()]

    def to_sheet(self) -> Sheet:
        return Tune(self, "q").to_sheet()

    def __add__(self, semitones: int) -> "Note":
        return Note(self.pitch.transposed(semitones)) if self.pitch else self

    def __sub__(self, semitones: int) -> "Note":
        return self + -semitones

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and self.pitch == other.pitch

    def __hash__(self) -> int:
        return hash(self.pitch)

    def __str__(self) -> str:
        return _name(self.pitch)

    def __repr__(self) -> str:
        return f"Note({str(self)!r})"


@total_ordering
class Duration:
    """A run of the letters `w h q i t`, added up."""

    __slots__ = ("ticks",)

    def __init__(self, letters: str) -> None:
        self.ticks = _ticks(letters)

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
        return _letters(self.ticks)

    def __repr__(self) -> str:
        return f"Duration({str(self)!r})"


class _Step(NamedTuple):
    """A note or a rest of a tune, timed in ticks."""

    start: int
    length: int
    pitch: Pitch | None
    instrument: Instrument
    origin: Origin | None


class Tune(Music):
    """Notes with durations, one or many of each: `Tune("c d e", "q")`.

    It never changes. `a + b` joins two, `a + 12` transposes, and `a.on("violin")`
    chooses the instrument. Phrases and tracks are tunes too.
    """

    # Joining only notes which tunes start where, so that it takes no time. Their steps
    # are gathered when someone asks for them.
    __slots__ = ("_own", "_parts", "_count", "_ticks")
    _own: list[_Step]
    _parts: Sequence[tuple[int, "Tune"]]

    def __init__(
        self,
        notes: str | Note | Sequence[Note],
        durations: str | Duration | Sequence[Duration],
    ) -> None:
        pitches = [_pitch(n) if isinstance(n, str) else n.pitch for n in _items(notes)]
        lengths = [
            _ticks(d) if isinstance(d, str) else d.ticks for d in _items(durations)
        ]
        if len(lengths) == 1 and not isinstance(durations, list):
            lengths *= len(pitches)
        elif len(pitches) == 1 and not isinstance(notes, list):
            pitches *= len(lengths)
        if len(pitches) != len(lengths):
            raise MusicError(
                f"there are {len(pitches)} notes, but {len(lengths)} durations",
                help="give each note its own duration, or one duration to them all",
            )
        steps, now, origin = [], 0, origins.current()
        for pitch, length in zip(pitches, lengths, strict=True):
            steps.append(_Step(now, length, pitch, PIANO, origin))
            now += length
        self._own, self._parts, self._count, self._ticks = steps, (), len(steps), now

    def _combine(self, parts: Sequence[tuple[int, "Tune"]], ticks: int) -> None:
        self._own, self._parts = [], [part for part in parts if part[1]]
        self._count, self._ticks = sum(len(tune) for _, tune in parts), ticks
        check_size(self._count)

    @property
    def _steps(self) -> list[_Step]:
        pending = list(reversed(self._parts))
        while pending:
            start, tune = pending.pop()
            pending += [(start + later, part) for later, part in reversed(tune._parts)]
            self._own += [_Step(start + step[0], *step[1:]) for step in tune._own]
        self._parts = ()
        return self._own

    @property
    def duration(self) -> Beats:
        return _beats(self._ticks)

    def on(self, instrument: str) -> "Tune":
        """A copy played by that instrument."""
        player = Instrument.named(instrument)
        return _tune(
            [step._replace(instrument=player) for step in self._steps], self._ticks
        )

    def to_sheet(self, tempo: float = DEFAULT_TEMPO) -> Sheet:
        beats = cache(_beats)  # there are few lengths, and a Fraction is slow to make
        sounds = [
            Sound(
                _beats(start),
                beats(length),
                pitch,
                player,
                DEFAULT_VELOCITY,
                None,
                origin,
            )
            for start, length, pitch, player, origin in self._steps
            if pitch
        ]
        return Sheet.from_sounds(sounds, self.duration, tempo)

    def transposed(self, semitones: int) -> "Tune":
        moved = (
            (
                step._replace(pitch=step.pitch.transposed(semitones))
                if step.pitch
                else step
            )
            for step in self._steps
        )
        return _tune(list(moved), self._ticks)

    def __add__(self, other: "Tune | int") -> "Tune":
        if isinstance(other, int):
            return self.transposed(other)
        both = Tune.__new__(Tune)
        both._combine([(0, self), (self._ticks, other)], self._ticks + other._ticks)
        return both

    def __sub__(self, semitones: int) -> "Tune":
        return self + -semitones

    def __len__(self) -> int:
        return self._count

    def __reduce__(self) -> tuple[object, ...]:
        return _tune, (self._steps, self._ticks)

    def __eq__(self, other: object) -> bool:
        def heard(tune: Tune) -> list[tuple[object, ...]]:
            return sorted(
                (s.start, s.length, s.pitch, s.instrument)
                for s in tune._steps
                if s.pitch
            )

        return (
            isinstance(other, Tune)
            and self._ticks == other._ticks
            and heard(self) == heard(other)
        )

    def __str__(self) -> str:
        """Each note as `duration:note`. Those that start together stand in braces."""
        moments: dict[int, list[str]] = {}
        for step in sorted(self._steps, key=lambda step: step.start):
            player = "" if step.instrument == PIANO else f" ${step.instrument.name}"
            text = f"{_letters(step.length)}:{_name(step.pitch)}{player}"
            moments.setdefault(step.start, []).append(text)
        return " . ".join(
            m[0] if len(m) == 1 else f"{{{', '.join(m)}}}" for m in moments.values()
        )

    def __repr__(self) -> str:
        return f"<Tune {self}>"


class Phrase(Tune):
    """Tunes that sound together. All must last equally long."""

    __slots__ = ()

    def __init__(self, *voices: Tune) -> None:
        self._ticks = voices[0]._ticks if voices else 0
        for number, voice in enumerate(voices, 1):
            if voice._ticks != self._ticks:
                raise MusicError(
                    f"item {number} of this phrase lasts {in_words(voice.duration)},"
                    f" but the first lasts {in_words(self.duration)}",
                    help="fill the shorter one out with rests, such as `. q : r`",
                )
        self._combine([(0, voice) for voice in voices], self._ticks)


def play(tune: Tune, tempo: float = DEFAULT_TEMPO) -> None:
    """Play a tune, and wait until it ends."""
    tune.to_sheet(tempo).play()


def render(tune: Tune, path: PathLike, tempo: float = DEFAULT_TEMPO) -> None:
    """Write a MIDI file, with a track for each instrument."""
    io.to_midi(tune.to_sheet(tempo), path)


def show(value: object) -> None:
    """Print a value as a score would write it."""
    print(as_text(value, separator=" "))


T = TypeVar("T", Note, Duration)


def _items(value: str | T | Sequence[T]) -> Sequence[str | T]:
    if isinstance(value, str):
        return value.split()
    return value if isinstance(value, Sequence) else [value]


def _tune(steps: list[_Step], ticks: int) -> Tune:
    tune = Tune.__new__(Tune)
    tune._own, tune._parts, tune._count, tune._ticks = steps, (), len(steps), ticks
    return tune


def _beats(ticks: int) -> Beats:
    return Fraction(ticks, _TICKS["q"]) if ticks % _TICKS["q"] else ticks // _TICKS["q"]


@cache
def _pitch(name: str) -> Pitch | None:
    if name == "r":
        return None
    if not (match := _NOTE.fullmatch(name)):
        raise MusicError(f"{name!r} is not a note", help="write c, f#, eb(-1), or r")
    spelling = Spelling(match[1].upper(), _ALTERATIONS[match[2]])
    return Pitch.spelt(spelling, 4 + int(match[3] or 0))


def _name(pitch: Pitch | None) -> str:
    if pitch is None:
        return "r"
    octave = f"({pitch.octave - 4})" if pitch.octave != 4 else ""
    return f"{str(pitch.spelling).lower()}{octave}"


@cache
def _ticks(letters: str) -> int:
    if not letters or not set(letters) <= _TICKS.keys():
        raise MusicError(
            f"{letters!r} is not a duration", help="use the letters w h q i t"
        )
    return sum(_TICKS[letter] for letter in letters)


def _letters(ticks: int) -> str:
    text = ""
    for letter, size in _TICKS.items():
        count, ticks = divmod(ticks, size)
        text += letter * count
    return text
