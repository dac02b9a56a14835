"""Parts, and the one score of a program."""

import copy
import os
from collections.abc import Iterable, Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Any, Self

from runtime_lib import io, pickling
from runtime_lib.dialects.beethoven.labels import labels_for, variable_holding
from runtime_lib.dialects.beethoven.meter import Meter as Meter  # pickled as here
from runtime_lib.dialects.beethoven.notes import (
    DEFAULT_TEMPO,
    Chord,
    Material,
    Note,
    in_beats,
    items_of,
    passage_in,
    sounds_of,
)
from runtime_lib.dialects.beethoven.pitches import (
    InheritedKey,
    Pitch,
    Tonality,
    settled,
    signature_of,
)
from runtime_lib.dialects.beethoven.sequences import Seq
from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.instruments import PIANO, find_instrument
from runtime_lib.music import Music
from runtime_lib.semantics import not_null
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import Sound, Track, check_tempo
from runtime_lib.voices import voiced


class Instrument(StrEnum):
    """The instruments that need no declaring. A part takes any General MIDI name."""

    piano = "piano"
    violin = "violin"
    flute = "flute"
    clarinet = "clarinet"
    trumpet = "trumpet"
    guitar = "guitar"


@pickling.stored(
    seq="_seq",
    part="_part",
    time_signature="time_signature",
    start="_start",
    measure="_measure",
    follows="_follows",
)
class Sequence:
    """A copy of a sequence in a part, `start_time` whole notes in or at a `measure`."""

    def __init__(
        self,
        seq: Material = (),
        start_time: float | Fraction = 0,
        time_signature: Meter | None = None,
        *,
        measure: int | None = None,
    ) -> None:
        if measure is not None and measure < 1:
            raise MusicError(f"there is no measure {measure}: they are numbered from 1")
        self._seq = Seq(seq)
        self._part: Part | None = None
        self.time_signature = time_signature or Meter()
        self._start_at(start_time)
        self._measure = measure

    @property
    def seq(self) -> Seq:
        """Its degrees are in its part's key, if that has one."""
        if self._part and self._part._tonality:
            self._seq.follow(self._part._tonality)
        return self._seq

    @seq.setter
    def seq(self, seq: Seq) -> None:
        self._seq = not_null(seq)

    @property
    def start_time(self) -> float:
        self._settle()
        return float(self._start)

    @start_time.setter
    def start_time(self, start: float) -> None:
        self._start_at(start)

    def _start_at(self, start: float | Fraction) -> None:
        if start < 0:
            raise MusicError(
                f"a sequence cannot start before the piece, at {float(start):g}"
            )
        self._start, self._measure, self._follows = Fraction(exact(start)), None, False

    def _settle(self) -> None:
        if self._part:
            self._part._lay_out((self._part._score or Score()).time_signature)

    def copy(self) -> Self:
        """One that belongs to no part, but starts and sounds as this does."""
        self._settle()
        return self._twin()

    def _twin(self) -> Self:
        twin = copy.copy(self)
        twin._seq, twin.time_signature = self.seq.copy(), self.time_signature.copy()
        twin._part = None
        return twin

    def become(self, other: "Sequence") -> None:
        """Take on all but the part of `other`, in place."""
        self._take_on(other.copy())

    def _take_on(self, twin: "Sequence") -> None:
        self._seq.become(twin._seq)
        self.time_signature.become(twin.time_signature)
        self._start, self._measure = twin._start, twin._measure
        self._follows = twin._follows

    def __eq__(self, other: object) -> bool:
        def content(placed: Sequence) -> object:
            return placed.seq, placed.start_time, placed.time_signature

        return isinstance(other, Sequence) and content(self) == content(other)

    def __repr__(self) -> str:
        return f"Sequence({self.seq!r}, {self.start_time:g})"


@pickling.stored(
    instrument="instrument",
    seqs="_seqs",
    tonality="_tonality",
    score="_score",
    name="_name",
)
class Part(Music):
    """What one instrument plays. With no key of its own, it is in its score's."""

    _inherited: InheritedKey | None = None  # kept, so that two references agree

    def __init__(self, *sequences: "Sequence | Material") -> None:
        self.instrument: str = Instrument.piano
        self._seqs: list[Sequence] = []
        self._tonality: Tonality | None = None
        self._score: Score | None = None
        self._name: str | None = None
        for each in sequences:
            if isinstance(each, Sequence):
                self._take(each.copy())
            else:
                self.add(each)

    @property
    def seqs(self) -> list[Sequence]:
        return self._seqs

    @seqs.setter
    def seqs(self, sequences: list[Sequence]) -> None:
        self._seqs = []
        for placed in sequences:
            self._take(placed)

    @property
    def key_signature(self) -> list[Pitch]:
        if self._tonality:
            return self._tonality.pitches
        key = (self._score or Score()).key_signature
        if self._inherited is None or repr(self._inherited) != repr(key):
            self._inherited = InheritedKey(key, self._adopt)
        return self._inherited

    @key_signature.setter
    def key_signature(self, key: Iterable[Pitch]) -> None:
        pitches, self._tonality = settled(key), Tonality()
        self._tonality.pitches = pitches

    def _adopt(self, key: list[Pitch]) -> None:
        self._tonality, self._inherited = self._tonality or Tonality(), None
        self._tonality.pitches = key

    def _take(self, placed: Sequence) -> None:
        placed._part = self
        self._seqs.append(placed)

    def add(self, seq: Material, start: float | Fraction | None = None) -> Self:
        """Add a copy of `seq` at the part's end, or `start` whole notes in."""
        placed = Sequence(seq, start or 0)
        placed._follows = start is None
        self._take(placed)
        return self

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.seqs = [placed._twin() for placed in self._seqs]
        if self._tonality:
            twin.key_signature = self._tonality.pitches
        return twin

    def become(self, other: "Part") -> None:
        """Take on a copy of `other`, in place. It stays in its score."""
        twin = other.copy()
        for placed, new in zip(self._seqs, twin._seqs, strict=False):
            placed._take_on(new)
        kept = self._seqs[: len(twin._seqs)]
        self.instrument, self.seqs = twin.instrument, kept + twin._seqs[len(kept) :]
        self._tonality, self._score = twin._tonality, self._score or twin._score

    def to_sheet(self) -> Sheet:
        return (self._score or Score())._sheet([self])

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return self.to_sheet() if self._score else passage_in(score, self)

    def _lay_out(self, meter: Meter) -> None:
        """Settle the starts that depend on the meter or on what comes before."""
        end = Fraction(0)
        for placed in self._seqs:
            if placed._measure is not None:
                placed._start = (placed._measure - 1) * meter.n * meter.d
            elif placed._follows:
                placed._start = end
            end = max(end, placed._start + placed._seq.duration)

    def __eq__(self, other: object) -> bool:
        def content(part: Part) -> object:
            return part.instrument, part.seqs, part.key_signature

        return isinstance(other, Part) and content(self) == content(other)

    def __repr__(self) -> str:
        return (
            f"<Part for {self.instrument}: {' '.join(str(s.seq) for s in self._seqs)}>"
        )


@pickling.stored(
    parts="parts",
    tempo="_tempo",
    meter="_meter",
    tonality="_tonality",
    keyless="_is_keyless",
)
class Score(Music):
    """Parts that sound together, in one tempo, meter and key."""

    def __init__(self) -> None:
        self.parts: list[Part] = []
        self._tempo, self._meter, self._tonality = DEFAULT_TEMPO, Meter(), Tonality()
        self._is_keyless = True

    @property
    def tempo(self) -> int:
        return self._tempo

    @tempo.setter
    def tempo(self, tempo: int) -> None:
        self._tempo = check_tempo(tempo)

    @property
    def time_signature(self) -> Meter:
        return self._meter

    @time_signature.setter
    def time_signature(self, meter: Meter) -> None:
        own = Meter(meter.n, meter.d)
        own.signature()  # refuses one that cannot be written
        self._meter = own

    @property
    def key_signature(self) -> list[Pitch]:
        return self._tonality.pitches

    @key_signature.setter
    def key_signature(self, key: Iterable[Pitch]) -> None:
        self._tonality.pitches, self._is_keyless = settled(key), False

    def add(self, *parts: Part) -> Self:
        """Add the parts themselves, so that later changes to them are heard.

        Each is labelled after the caller's variable that holds it.
        """
        for part in parts:
            part._score, part._name = self, variable_holding(part)
            self.parts.append(part)
        return self

    def degree(self, degree: str | int) -> Pitch:
        """A pitch that follows this score's key, whenever that is set."""
        return Pitch(degree).within(self._tonality)

    def degrees(self, names: str) -> list[Pitch]:
        """An array of such pitches: `score.degrees("1 3 5_")`."""
        return [self.degree(name) for name in names.split()]

    def seq(self, *parts: Material) -> Seq:
        """A sequence whose degrees follow this score's key."""
        return Seq(
            *(p if isinstance(p, Seq) else _in_key(p, self._tonality) for p in parts)
        )

    def part(self, *sequences: "Sequence | Material") -> Part:
        """A part in this score's key and meter, which is not yet added to it."""
        part = Part(*sequences)
        part._score = self
        return part

    def chord(self, *parts: Material) -> Chord:
        """A chord whose degrees follow this score's key."""
        return Chord(self.seq(*parts))

    def render_midi(self, path: PathLike, seqs: list[Seq] | None = None) -> str:
        """Write the parts, or else `seqs` sounding together, and give the path."""
        sheet = self.to_sheet() if seqs is None else self._sheet(list(map(Part, seqs)))
        name = _ending_in(path, ".mid")
        io.to_midi(sheet, name)
        return name

    def render_musicxml(self, path: PathLike) -> str:
        """Write the parts as notation, and give the path."""
        name = _ending_in(path, ".musicxml")
        io.to_sheet(self, name)
        return name

    def to_sheet(self) -> Sheet:
        if not self.parts:
            raise MusicError(
                "the score has no parts", help="add one: `Score.parts < part;`"
            )
        return self._sheet(self.parts)

    def passage(self, music: "Part | Material") -> Sheet:
        """Music that is not among its parts, in this key, meter and tempo."""
        return self._sheet([music.copy() if isinstance(music, Part) else Part(music)])

    def _repr_html_(self) -> str:
        return super()._repr_html_() if self.parts else Sheet()._repr_html_()

    def _sheet(self, parts: list[Part]) -> Sheet:
        # With no key given, the page chooses one to suit the notes.
        is_open = self._is_keyless and self._tonality.scale == Tonality().scale
        key = None if is_open else signature_of(self._tonality.scale)
        meter = self._meter.signature()
        sounds: list[Sound] = []
        end: Beats = 0
        labels = labels_for([part._name or "" for part in parts])
        for number, part in enumerate(parts):
            scale = (part._tonality or self._tonality).scale
            own_key = signature_of(scale) if part._tonality else key
            track = Track(
                str(part.instrument).replace("_", " ").capitalize(),
                number,
                key=None if own_key == key else own_key,
                label=labels[number],
            )
            player = find_instrument(str(part.instrument)) or PIANO
            part._lay_out(self._meter)
            lines = [
                sounds_of(
                    each._seq.items(), in_beats(each._start), scale, player, track
                )
                for each in part._seqs
            ]
            sounds += voiced([played for played, _ in lines])
            end = max([end, *(finish for _, finish in lines)])
        return Sheet.from_sounds(sounds, end, self._tempo, meter, key)

    def __repr__(self) -> str:
        players = ", ".join(part.instrument for part in self.parts) or "no parts"
        return f"<Score in {self._meter} at {self._tempo}: {players}>"


def _in_key(material: Material, tonality: Tonality) -> list[Note]:
    return [item.within(tonality) for item in items_of([material])]


def _ending_in(path: PathLike, ending: str) -> str:
    """A name with no ending gains this one."""
    name = os.path.basename(path)
    return os.fspath(path) + (ending if name and "." not in name else "")
