"""Measures one after another: a whole piece."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, Self, overload

from runtime_lib import barring, formats, origins, pickling
from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError, check_index
from runtime_lib.files import Source
from runtime_lib.measure import Measure
from runtime_lib.music import Music, not_music, outlet
from runtime_lib.note import Note
from runtime_lib.shaping import Shaper
from runtime_lib.signatures import COMMON_TIME, Key, Meter
from runtime_lib.storage import Storage
from runtime_lib.timeline import Sound, Tempo, Timeline, check_tempo, regular_bars

if TYPE_CHECKING:
    from music21.stream import Stream


class _Background(NamedTuple):
    """What a timeline knows that its measures do not. A join has its first piece's."""

    first_bar: int | None = None
    is_drawn: bool = False
    name: str | None = None


class Sheet(Music):
    """A list of measures: `Sheet(verse, chorus)`, `verse + chorus` or `2 * verse`.

    Joining copies, and a note counts as a measure of its own length. `sheet[i]` is the
    sheet's own measure, so changing it changes the sheet; `sheet[4:8]` is a copy.
    `heading` is the one that has shaped all of it, if any.
    """

    __slots__ = ("_storage", "_background", "title", "composer", "heading")

    def __init__(
        self, *music: Music, title: str | None = None, composer: str | None = None
    ) -> None:
        self._storage = _stored(())
        self._background = _Background()
        self.title, self.composer = title, composer
        self.heading: Shaper | None = None
        for piece in music:
            self += piece

    @classmethod
    def load(
        cls, path: Source, *, tune: int | None = None, encoding: str | None = None
    ) -> Self:
        """Read MIDI, MusicXML or ABC, with repeats played out.

        `tune` is the one with that `X:` number in a book, or else that position from 1.
        """
        return cls._read(path, partial(formats.load, tune=tune, encoding=encoding))

    @classmethod
    def from_midi(cls, path: Source, encoding: str | None = None) -> Self:
        """Read a MIDI file, by its path or open in binary, a measure to each bar."""
        from runtime_lib.formats.midi import reader

        return cls._read(path, partial(reader.read, encoding=encoding))

    @classmethod
    def _read(cls, source: Source, reader: Callable[[Source], Timeline]) -> Self:
        if isinstance(source, str | os.PathLike):
            return cls.from_timeline(outlet().read(source, reader))
        return cls.from_timeline(reader(source))

    @classmethod
    def from_music21(cls, score: "Stream[Any]") -> Self:
        """Convert a music21 score, part or other stream."""
        from runtime_lib.formats.importing import streams

        return cls.from_timeline(streams.convert(score))

    @classmethod
    def from_timeline(cls, timeline: Timeline) -> Self:
        if here := origins.current():
            sounds = [s._replace(origin=s.origin or here) for s in timeline.sounds]
            timeline = timeline.replace(sounds=sounds)
        sheet = cls(title=timeline.title, composer=timeline.composer)
        sheet._storage = _stored(barring.settled(timeline) if timeline.bars else ())
        sheet._background = _Background(
            timeline.stated_first_bar, timeline.is_drawn, timeline.name
        )
        return sheet

    @classmethod
    def from_sounds(
        cls,
        sounds: Iterable[Sound],
        duration: Beats,
        tempo: float,
        meter: Meter = COMMON_TIME,
        key: Key | None = None,
    ) -> Self:
        """Draw bar lines through `duration` beats of sounds, given in any order."""
        bars = regular_bars(duration, meter, key)
        in_order = sorted(sounds, key=lambda s: s.start.numerator / s.start.denominator)
        tempos = [Tempo(0, check_tempo(tempo))]
        return cls.from_timeline(Timeline(bars, in_order, tempos, is_drawn=True))

    @property
    def duration(self) -> Beats:
        """The length of all its measures, in beats."""
        if self._storage.is_laid_out:
            return exact(self._storage.timeline().duration)
        return exact(sum(measure.duration for measure in self._storage.measures()))

    @property
    def seconds(self) -> float:
        """How long it plays."""
        timeline = self.timeline()
        return timeline.seconds_at(timeline.end)

    def timeline(self) -> Timeline:
        """Every bar, sound and tempo, timed from the start of the piece."""
        return self._storage.timeline().replace(
            title=self.title, composer=self.composer, **self._background._asdict()
        )

    def opening(self, seconds: float) -> "Sheet":
        """The first `seconds` of it, at a cost that does not depend on the rest."""
        count = 256
        while True:
            whole = count >= len(self) or self._storage.is_laid_out
            if whole:
                head = self.copy()
            else:
                head = self._holding(islice(self._storage.measures(), count))
            timeline = head.timeline()
            end = timeline.end if whole else timeline.duration
            if timeline.seconds_at(end) > seconds:
                head = self.from_timeline(timeline.until(timeline.beat_at(seconds)))
                head.heading = self.heading
                return head
            if whole:
                return head
            count *= 8

    def with_heading(self, heading: Shaper) -> Self:
        """A copy shaped by a `Heading`. Giving it the same one again changes nothing."""
        if heading == self.heading:
            return self.copy()
        if not isinstance(heading, Shaper):
            raise not_music(heading, "a Heading")
        sheet = self.from_timeline(heading.shape(self.timeline()))
        sheet.heading = heading
        return sheet

    def named(self, name: str | None) -> Self:
        """A copy whose pages take `name`, and not their own file's, if it has no title."""
        sheet = self.copy()
        sheet._background = self._background._replace(name=name)
        return sheet

    def excerpt(self, first: int, last: int | None = None) -> Self:
        """Bars `first` to `last`, or to the end, as the page numbers them."""
        from runtime_lib import extracts

        return self.from_timeline(extracts.excerpt(self.timeline(), first, last))

    def part(self, name: str | int, *others: str | int) -> Self:
        """Only these parts, each by its name, its instrument, or its number from 1."""
        from runtime_lib import extracts

        return self.from_timeline(extracts.part(self.timeline(), [name, *others]))

    def apply_to_all_notes(self, change: Callable[[Note], Note]) -> None:
        """Replace each note but rests and drums, keeping its place and instrument."""
        for measure in self:
            measure.apply_to_all_notes(change)

    def transposed(self, semitones: int) -> Self:
        """A copy with its notes and its key signatures moved. Drums stay."""
        return self._holding(m.transposed(semitones) for m in self._storage.measures())

    def copy(self) -> Self:
        return type(self)(self)

    __copy__ = copy  # the default would share what must not be shared

    def become(self, other: "Sheet") -> None:
        """Take on a copy of `other`, for everything that holds this sheet."""
        if not isinstance(other, Sheet):
            raise not_music(other, "a sheet")
        if other is not self:
            self._storage, self.title, self.composer = _stored(()), None, None
            self += other

    def to_sheet(self) -> "Sheet":
        return self.copy()

    def _holding(self, measures: Iterable[Measure]) -> Self:
        """A sheet like this one, of `measures`, which nothing may change afterwards."""
        sheet = type(self)(title=self.title, composer=self.composer)
        sheet._storage = _stored(measures)
        sheet._background, sheet.heading = self._background, self.heading
        return sheet

    def _slice(self, span: slice) -> Self:
        whole, indices = self._storage.measures(), range(len(self))[span]
        measures = [whole[index] for index in indices]
        if measures:
            measures[0] = _following(measures[0], islice(whole, indices[0]))
        sheet = self._holding(measures)
        sheet._background, sheet.heading = _Background(name=self._background.name), None
        return sheet

    def __iadd__(self, other: Music) -> Self:
        if isinstance(other, Note | Measure):
            self._storage.extend(_stored([_as_measure(other)]))
            self.heading = None
            return self
        if not isinstance(other, Music):
            raise not_music(other)
        sheet = other if isinstance(other, Sheet) else other.to_sheet()
        if not self:
            self._background, self.heading = sheet._background, sheet.heading
        elif sheet and sheet.heading != self.heading:
            self.heading = None
        self._storage.extend(sheet._storage)
        self.title = self.title or sheet.title
        self.composer = self.composer or sheet.composer
        return self

    def __add__(self, other: Music) -> Self:
        return type(self)(self, other)

    def __imul__(self, times: int) -> Self:
        if times < 0:
            raise MusicError(f"music can be repeated 0 times or more, not {times}")
        self._storage.repeat(times)
        return self

    def __mul__(self, times: int) -> Self:
        return self.copy().__imul__(times)

    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self._storage)

    def __iter__(self) -> Iterator[Measure]:
        return map(self._storage.lend, range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Measure: ...

    @overload
    def __getitem__(self, index: slice) -> Self: ...

    def __getitem__(self, index: int | slice) -> Measure | Self:
        if isinstance(index, slice):
            return self._slice(index)
        check_index(index, len(self), "measure", "sheet")
        return self._storage.lend(index)

    def __setitem__(self, index: int, measure: Measure) -> None:
        if isinstance(index, slice):
            raise MusicError(
                "a slice of a sheet is a copy, and cannot be assigned to",
                help="join the pieces: sheet[:4] + new + sheet[8:]",
            )
        if measure is not self[index]:
            self._storage.put(index, _as_measure(measure))
            if index == 0:
                self._background = self._background._replace(is_drawn=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sheet):
            return NotImplemented
        return self._storage.measures() == other._storage.measures()

    def __getstate__(self) -> pickling.State:
        return pickling.pack(
            measures=list(self._storage.measures()),
            lent=self._storage.lent(),
            title=self.title,
            composer=self.composer,
            heading=self.heading,
            **self._background._asdict(),
        )

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        # Release 0.1 had a `series` of measures, a timeline `laid_out`, or both.
        music = fields.get("measures") or fields.get("series") or fields.get("laid_out")
        self._storage = _stored(music or ())
        for index, measure in fields["lent"].items():
            self._storage.put(index, measure)
        self.title, self.composer = fields["title"], fields.get("composer")
        self.heading = fields.get("heading")
        known = fields.keys() & _Background._fields
        self._background = _Background(**{name: fields[name] for name in known})

    def __str__(self) -> str:
        return "\n".join(map(str, self._storage.measures()))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook stores this text beside the picture, so it must stay short."""
        is_short = len(self) + self._storage.note_count <= 100
        printer.text(repr(self) if is_short else f"<Sheet of {len(self):,} measures>")

    def __repr__(self) -> str:
        arguments = [repr(measure) for measure in self._storage.measures()]
        names = {"title": self.title, "composer": self.composer}
        arguments += [f"{field}={name!r}" for field, name in names.items() if name]
        return f"Sheet({', '.join(arguments)})"


def _stored(music: Timeline | Iterable[Measure]) -> Storage[Measure]:
    return Storage(Measure.from_section, music)


def _following(measure: Measure, earlier: Iterable[Measure]) -> Measure:
    """A copy that names the tempo and the key which it would continue."""
    tempo, key = None, None
    for each in earlier:
        changes = each.tempo_changes
        tempo = changes[-1].bpm if changes else each.tempo or tempo
        key = each.key or key
    first = measure.copy()
    first.tempo, first.key = measure.tempo or tempo, measure.key or key
    return first


def _as_measure(music: Note | Measure) -> Measure:
    """A measure that nothing else holds."""
    if isinstance(music, Measure):
        return music.copy()
    if not isinstance(music, Note):
        raise not_music(music, "a measure")
    measure = Measure(music.duration)
    measure.add(music)
    return measure
