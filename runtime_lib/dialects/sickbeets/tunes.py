"""Notes, tunes and phrases."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, TypeVar

from runtime_lib import origins, pickling
from runtime_lib.dialects.sickbeets.spelling import (
    Duration,
    in_beats,
    letters_of,
    name_of,
    pitch_named,
    ticks_in,
)
from runtime_lib.dialects.sickbeets.steps import ONE_LINE, Step, Steps
from runtime_lib.durations import Beats, in_words
from runtime_lib.errors import MusicError
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.music import Music
from runtime_lib.pitch import Pitch
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import DEFAULT_VELOCITY, USUAL_TEMPO, Sound


@pickling.stored(pitch="pitch", origin="origin")
class Note(Music):
    """A pitch with no duration, or the rest `r`. `note + 2` transposes it."""

    __slots__ = ("pitch", "origin")

    def __init__(self, name: str | Pitch) -> None:
        self.pitch = pitch_named(name) if isinstance(name, str) else name
        self.origin = origins.next_word()

    @classmethod
    def run(cls, names: str) -> list["Note"]:
        """An array of notes: `Note.run("c d eb")`."""
        return [cls(name) for name in names.split()]

    def to_sheet(self) -> Sheet:
        return Tune(self, "q").to_sheet()

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return Tune(self, "q").sheet_in(score)

    def __add__(self, semitones: int) -> "Note":
        if not self.pitch:
            return self
        moved = Note(self.pitch.transposed(semitones))
        moved.origin = self.origin
        return moved

    def __sub__(self, semitones: int) -> "Note":
        return self + -semitones

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Note) and self.pitch == other.pitch

    def __hash__(self) -> int:
        return hash(self.pitch)

    def __str__(self) -> str:
        return name_of(self.pitch)

    def __repr__(self) -> str:
        return f"Note({str(self)!r})"


class Tune(Music):
    """Notes with durations, one or many of each: `Tune("c d e", "q")`.

    It never changes. `a + b` joins two, `a + 12` transposes, and `a.on("violin")`
    chooses the instrument. Phrases and tracks are tunes too.
    """

    __slots__ = ("_steps",)

    def __init__(
        self,
        notes: str | Note | Sequence[Note],
        durations: str | Duration | Sequence[Duration],
    ) -> None:
        pitches = [
            (
                (pitch_named(n), origins.next_word())
                if isinstance(n, str)
                else (n.pitch, n.origin)
            )
            for n in _items(notes)
        ]
        lengths = [
            ticks_in(d) if isinstance(d, str) else d.ticks for d in _items(durations)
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
        steps, now, here = [], 0, origins.current()
        for (pitch, word), length in zip(pitches, lengths, strict=True):
            origin = origins.placed(word, here) if here else word
            steps.append(Step(now, length, pitch, PIANO, origin, 1, 1))
            now += length
        self._steps = Steps(steps, now, ONE_LINE)

    @property
    def duration(self) -> Beats:
        return in_beats(self._steps.ticks)

    def on(self, instrument: str) -> "Tune":
        """A copy played by that instrument."""
        player = Instrument.named(instrument)
        played = [
            step._replace(instrument=player, voice=step.line)
            for step in self._steps.gathered()
        ]
        return tune_of(played, self._steps.ticks)

    def to_sheet(self, tempo: float = USUAL_TEMPO) -> Sheet:
        beats = cache(in_beats)  # there are few lengths, and a Fraction is slow to make
        sounds = [
            Sound(
                in_beats(start),
                beats(length),
                pitch,
                player,
                DEFAULT_VELOCITY,
                None,
                origin,
                voice,
            )
            for start, length, pitch, player, origin, voice, _ in self._steps.gathered()
            if pitch
        ]
        return Sheet.from_sounds(sounds, self.duration, tempo)

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return self.to_sheet(score.get("tempo", USUAL_TEMPO))

    def transposed(self, semitones: int) -> "Tune":
        moved = [
            step._replace(pitch=step.pitch and step.pitch.transposed(semitones))
            for step in self._steps.gathered()
        ]
        return tune_of(moved, self._steps.ticks)

    def __add__(self, other: "Tune | int") -> "Tune":
        if isinstance(other, int):
            return self.transposed(other)
        return _tune(self._steps + other._steps)

    def __sub__(self, semitones: int) -> "Tune":
        return self + -semitones

    def __len__(self) -> int:
        return self._steps.count

    def __getstate__(self) -> pickling.State:
        steps = list(map(tuple, self._steps.gathered()))
        return pickling.pack(steps=steps, ticks=self._steps.ticks)

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        self._steps = Steps([Step(*step) for step in fields["steps"]], fields["ticks"])

    def __eq__(self, other: object) -> bool:
        def heard(tune: Tune) -> list[tuple[object, ...]]:
            return sorted(
                (s.start, s.length, s.pitch, s.instrument)
                for s in tune._steps.gathered()
                if s.pitch
            )

        return (
            isinstance(other, Tune)
            and self._steps.ticks == other._steps.ticks
            and heard(self) == heard(other)
        )

    def __str__(self) -> str:
        """Each note as `duration:note`. Those that start together stand in braces."""
        moments: dict[int, list[str]] = {}
        for step in sorted(self._steps.gathered(), key=lambda step: step.start):
            player = "" if step.instrument == PIANO else f" ${step.instrument.name}"
            text = f"{letters_of(step.length)}:{name_of(step.pitch)}{player}"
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
        for number, voice in enumerate(voices, 1):
            if voice._steps.ticks != voices[0]._steps.ticks:
                gap = letters_of(abs(voice._steps.ticks - voices[0]._steps.ticks))
                rest = f"a rest: `. {gap} : r`" if len(gap) < 12 else "rests"
                raise MusicError(
                    f"item {number} of this phrase lasts {in_words(voice.duration)},"
                    f" but the first lasts {in_words(voices[0].duration)}",
                    help=f"fill the shorter one out with {rest}",
                )
        self._steps = Steps.together([voice._steps for voice in voices])


T = TypeVar("T", Note, Duration)


def _items(value: str | T | Sequence[T]) -> Sequence[str | T]:
    if isinstance(value, str):
        return value.split()
    return value if isinstance(value, Sequence) else [value]


def tune_of(steps: list[Step], ticks: int) -> Tune:
    return _tune(Steps(steps, ticks))


def _tune(steps: Steps) -> Tune:
    tune = Tune.__new__(Tune)
    tune._steps = steps
    return tune
