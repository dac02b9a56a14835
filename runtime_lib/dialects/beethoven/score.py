"""Parts, and the one score of a program."""

import copy
import os
from collections.abc import Iterable, Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Any, Self

from runtime_lib import instruments, io, pickling
from runtime_lib.dialects.beethoven.labels import labels_for, variable_holding
from runtime_lib.dialects.beethoven.meter import Meter as Meter  # pickled as here
from runtime_lib.dialects.beethoven.notes import (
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
    Scale,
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
from runtime_lib.timeline import USUAL_TEMPO, Sound, Track, check_tempo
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
    part="part",
    time_signature="time_signature",
    start="_start",
    measure="_measure",
    follows="follows",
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
        self.part: Part | None = None
        self.time_signature = time_signature or Meter()
        self._start_at(start_time)
        self._measure = measure

    @property
    def seq(self) -> Seq:
        """Its degrees are in its part's key, if that has one."""
        if self.part and self.part.tonality:
            self._seq.follow(self.part.tonality)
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
        self._start, self._measure, self.follows = Fraction(exact(start)), None, False

    def _settle(self) -> None:
        if self.part:
            self.part.lay_out((self.part.score or Score()).time_signature)

    def lay_out(self, meter: Meter, after: Fraction) -> Fraction:
        """Settle its start, given where the earlier ones end, and give its own end."""
        if self._measure is not None:
            self._start = (self._measure - 1) * meter.n * meter.d
        elif self.follows:
            self._start = after
        return self._start + self._seq.duration

    def sounds(
        self, scale: Scale, player: instruments.Instrument, track: Track
    ) -> tuple[list[Sound], Beats]:
        return sounds_of(self._seq.items(), in_beats(self._start), scale, player, track)

    def copy(self) -> Self:
        """One that belongs to no part, but starts and sounds as this does."""
        self._settle()
        return self.twin()

    def twin(self) -> Self:
        """As `copy`, with its start as it was last settled."""
        twin = copy.copy(self)
        twin._seq, twin.time_signature = self.seq.copy(), self.time_signature.copy()
        twin.part = None
        return twin

    def become(self, other: "Sequence") -> None:
        """Take on all but the part of `other`, in place."""
        self.take_on(other.copy())

    def take_on(self, twin: "Sequence") -> None:
        self._seq.become(twin._seq)
        self.time_signature.become(twin.time_signature)
        self._start, self._measure = twin._start, twin._measure
        self.follows = twin.follows

    def __eq__(self, other: object) -> bool:
        def content(placed: Sequence) -> object:
            return placed.seq, placed.start_time, placed.time_signature

        return isinstance(other, Sequence) and content(self) == content(other)

    def __repr__(self) -> str:
        return f"Sequence({self.seq!r}, {self.start_time:g})"


@pickling.stored(
    instrument="instrument",
    seqs="_seqs",
    tonality="tonality",
    score="score",
    name="name",
)
class Part(Music):
    """What one instrument plays. With no key of its own, it is in its score's."""

    _inherited: InheritedKey | None = None  # kept, so that two references agree

    def __init__(self, *sequences: "Sequence | Material") -> None:
        self.instrument: str = Instrument.piano
        self._seqs: list[Sequence] = []
        self.tonality: Tonality | None = None
        self.score: Score | None = None
        self.name: str | None = None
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
        if self.tonality:
            return self.tonality.pitches
        key = (self.score or Score()).key_signature
        if self._inherited is None or repr(self._inherited) != repr(key):
            self._inherited = InheritedKey(key, self._adopt)
        return self._inherited

    @key_signature.setter
    def key_signature(self, key: Iterable[Pitch]) -> None:
        pitches, self.tonality = settled(key), Tonality()
        self.tonality.pitches = pitches

    def _adopt(self, key: list[Pitch]) -> None:
        self.tonality, self._inherited = self.tonality or Tonality(), None
        self.tonality.pitches = key

    def _take(self, placed: Sequence) -> None:
        placed.part = self
        self._seqs.append(placed)

    def add(self, seq: Material, start: float | Fraction | None = None) -> Self:
        """Add a copy of `seq` at the part's end, or `start` whole notes in."""
        placed = Sequence(seq, start or 0)
        placed.follows = start is None
        self._take(placed)
        return self

    def copy(self) -> Self:
        twin = copy.copy(self)
        twin.seqs = [placed.twin() for placed in self._seqs]
        if self.tonality:
            twin.key_signature = self.tonality.pitches
        return twin

    def become(self, other: "Part") -> None:
        """Take on a copy of `other`, in place. It stays in its score."""
        twin = other.copy()
        for placed, new in zip(self._seqs, twin._seqs, strict=False):
            placed.take_on(new)
        kept = self._seqs[: len(twin._seqs)]
        self.instrument, self.seqs = twin.instrument, kept + twin._seqs[len(kept) :]
        self.tonality, self.score = twin.tonality, self.score or twin.score

    def to_sheet(self) -> Sheet:
        return (self.score or Score()).sheet_of([self])

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return self.to_sheet() if self.score else passage_in(score, self)

    def lay_out(self, meter: Meter) -> None:
        """Settle the starts that depend on the meter or on what comes before."""
        end = Fraction(0)
        for placed in self._seqs:
            end = max(end, placed.lay_out(meter, end))

    def __eq__(self, other: object) -> bool:
        def content(part: Part) -> object:
            return part.instrument, part.seqs, part.key_signature

        return isinstance(other, Part) and content(self) == content(other)

    def __repr__(self) -> str:
        music = " ".join(str(placed.seq) for placed in self._seqs)
        return f"<Part for {self.instrument}: {music}>"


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
        self._tempo, self._meter, self._tonality = USUAL_TEMPO, Meter(), Tonality()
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
            part.score, part.name = self, variable_holding(part)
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
        part.score = self
        return part

    def chord(self, *parts: Material) -> Chord:
        """A chord whose degrees follow this score's key."""
        return Chord(self.seq(*parts))

    def render_midi(self, path: PathLike, seqs: list[Seq] | None = None) -> str:
        """Write the parts, or else `seqs` sounding together, and give the path."""
        sheet = self.to_sheet() if seqs is None else self.sheet_of([*map(Part, seqs)])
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
        return self.sheet_of(self.parts)

    def passage(self, music: "Part | Material") -> Sheet:
        """Music that is not among its parts, in this key, meter and tempo."""
        return self.sheet_of([music.copy() if isinstance(music, Part) else Part(music)])

    def _repr_html_(self) -> str:
        return super()._repr_html_() if self.parts else Sheet()._repr_html_()

    def sheet_of(self, parts: list[Part]) -> Sheet:
        # With no key given, the page chooses one to suit the notes.
        is_open = self._is_keyless and self._tonality.scale == Tonality().scale
        key = None if is_open else signature_of(self._tonality.scale)
        meter = self._meter.signature()
        sounds: list[Sound] = []
        end: Beats = 0
        labels = labels_for([part.name or "" for part in parts])
        for number, part in enumerate(parts):
            scale = (part.tonality or self._tonality).scale
            own_key = signature_of(scale) if part.tonality else key
            track = Track(
                str(part.instrument).replace("_", " ").capitalize(),
                number,
                key=None if own_key == key else own_key,
                label=labels[number],
            )
            player = find_instrument(str(part.instrument)) or PIANO
            part.lay_out(self._meter)
            lines = [each.sounds(scale, player, track) for each in part.seqs]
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
