"""Measures one after another: a whole piece."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, Self

from runtime_lib import barring, origins
from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError, check_index
from runtime_lib.files import PathLike
from runtime_lib.limits import check_size
from runtime_lib.measure import Measure, not_music
from runtime_lib.music import Music
from runtime_lib.note import Note
from runtime_lib.series import Series
from runtime_lib.signatures import COMMON_TIME, Key, Meter
from runtime_lib.stages import stage
from runtime_lib.timeline import Sound, Tempo, Timeline, check_tempo, regular_bars

if TYPE_CHECKING:
    from music21.stream import Stream


class Sheet(Music):
    """A list of measures: `Sheet(verse, chorus)`, `verse + chorus` or `2 * verse`.

    Joining copies, and a note counts as a measure of its own length. `sheet[i]` is the
    sheet's own measure, so changing it changes the sheet.
    """

    __slots__ = ("_series", "_laid_out", "_lent", "_note_count", "title")

    def __init__(self, *music: Music, title: str | None = None) -> None:
        # Sheets share the measures in `_shared`, so those never change. Indexing lends
        # out a copy, which from then on overrides the shared one.
        self._series: Series[Measure] | None = Series()
        # Most sheets of `from_sounds` are only written out, and never need measures.
        self._laid_out: Timeline | None = None
        self._lent: dict[int, Measure] = {}
        self._note_count = 0
        self.title = title
        for piece in music:
            self += piece

    @classmethod
    def from_midi(cls, path: PathLike) -> Self:
        """Read a MIDI file, a measure to each bar."""
        return cls.from_timeline(stage.current().read_midi(path))

    @classmethod
    def from_music21(cls, score: "Stream[Any]") -> Self:
        """Convert a music21 score, part or other stream."""
        from runtime_lib.formats.notation import from_music21

        return cls.from_timeline(from_music21.convert(score))

    @classmethod
    def from_timeline(cls, timeline: Timeline) -> Self:
        return cls._of(barring.divide(timeline), timeline.title)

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
        in_order = sorted(sounds, key=lambda sound: float(sound.start))
        timeline = Timeline(bars, in_order, [Tempo(0, check_tempo(tempo))])
        if origins.current():  # those of its notes that have no origin get this line
            return cls.from_timeline(timeline)
        sheet = cls()
        sheet._series, sheet._laid_out, sheet._note_count = (
            None,
            timeline,
            len(in_order),
        )
        return sheet

    @classmethod
    def _of(cls, measures: Iterable[Measure], title: str | None) -> Self:
        """A sheet that takes over `measures`, which nothing else may hold."""
        sheet = cls(title=title)
        sheet._shared = Series(measures)
        sheet._note_count = sum(map(len, sheet._shared))
        return sheet

    @property
    def _shared(self) -> Series[Measure]:
        if self._series is None:
            self._series = Series(
                barring.divide(self._laid_out) if self._laid_out else ()
            )
        return self._series

    @_shared.setter
    def _shared(self, measures: Series[Measure]) -> None:
        self._series, self._laid_out = measures, None

    @property
    def duration(self) -> Beats:
        """The length of all its measures, in beats."""
        return exact(sum(measure.duration for measure in self._measures()))

    @property
    def seconds(self) -> float:
        """How long it plays."""
        timeline = self.timeline()
        return timeline.seconds_at(timeline.end)

    def timeline(self) -> Timeline:
        """Every bar, sound and tempo, timed from the start of the piece."""
        if self._laid_out and not self._lent and not self.title:
            return self._laid_out
        return barring.lay_out(self._measures(), self.title)

    def opening(self, seconds: float) -> "Sheet":
        """The first `seconds` of it, at a cost that does not depend on the rest."""
        count = 256
        while True:
            whole = count >= len(self) or self._series is None
            head = (
                self.copy()
                if whole
                else self._of(islice(self._measures(), count), self.title)
            )
            timeline = head.timeline()
            end = timeline.end if whole else timeline.duration
            if timeline.seconds_at(end) > seconds:
                return self.from_timeline(timeline.until(timeline.beat_at(seconds)))
            if whole:
                return head
            count *= 8

    def apply_to_all_notes(self, change: Callable[[Note], Note]) -> None:
        """Replace each note but rests and drums, keeping its place and instrument."""
        for measure in self:
            measure.apply_to_all_notes(change)

    def transposed(self, semitones: int) -> Self:
        """A copy with its notes and its key signatures moved. Drums stay."""
        return self._of((m.transposed(semitones) for m in self._measures()), self.title)

    def copy(self) -> Self:
        if self._series is not None or self._lent:
            return type(self)(self)
        twin = type(self)(title=self.title)
        twin._series, twin._laid_out = None, self._laid_out
        twin._note_count = self._note_count
        return twin

    __copy__ = copy  # the default would share what must not be shared

    def to_sheet(self) -> "Sheet":
        return self.copy()

    def _measures(self) -> Series[Measure]:
        """The measures as they are now, safe to share."""
        changed = {i: m for i, m in self._lent.items() if m != self._shared[i]}
        if changed:
            measures = list(self._shared)
            for index, measure in changed.items():
                self._note_count += len(measure) - len(measures[index])
                measures[index] = measure.copy()
            self._shared = Series(measures)
        return self._shared

    def __iadd__(self, other: Music) -> Self:
        if isinstance(other, Note | Measure):
            measure = _as_measure(other)
            self._append(Series([measure]), len(measure))
        elif isinstance(other, Music):
            sheet = other if isinstance(other, Sheet) else other.to_sheet()
            self._append(sheet._measures(), sheet._note_count)
            self.title = self.title or sheet.title
        else:
            raise not_music(other)
        return self

    def _append(self, measures: Series[Measure], note_count: int) -> None:
        check_size(len(self) + len(measures), "measures")
        check_size(self._note_count + note_count)
        self._shared = self._shared.extended(measures) if self._shared else measures
        self._note_count += note_count

    def __add__(self, other: Music) -> Self:
        return type(self)(self, other)

    def __imul__(self, times: int) -> Self:
        if times < 0:
            raise MusicError(f"music can be repeated 0 times or more, not {times}")
        measures = self._measures()
        check_size(len(measures) * times, "measures")
        check_size(self._note_count * times)
        self._shared = Series(list(measures) * times if measures else ())
        self._note_count *= times
        if not times:
            self._lent = {}
        return self

    def __mul__(self, times: int) -> Self:
        return self.copy().__imul__(times)

    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self._laid_out.bars if self._laid_out else self._shared)

    def __iter__(self) -> Iterator[Measure]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Measure:
        check_index(index, len(self), "measure", "sheet")
        if index not in self._lent:
            self._lent[index] = self._shared[index].copy()
        return self._lent[index]

    def __setitem__(self, index: int, measure: Measure) -> None:
        check_index(index, len(self), "measure", "sheet")
        if index not in self._lent or measure is not self._lent[index]:
            self._lent[index] = _as_measure(measure)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sheet):
            return NotImplemented
        return self._measures() == other._measures()

    def __str__(self) -> str:
        return "\n".join(map(str, self._measures()))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """A notebook stores this text beside the picture, so it must stay short."""
        is_short = len(self) + self._note_count <= 100
        printer.text(repr(self) if is_short else f"<Sheet of {len(self):,} measures>")

    def __repr__(self) -> str:
        arguments = [repr(measure) for measure in self._measures()]
        if self.title:
            arguments.append(f"title={self.title!r}")
        return f"Sheet({', '.join(arguments)})"


def _as_measure(music: Note | Measure) -> Measure:
    """A measure that nothing else holds."""
    if isinstance(music, Measure):
        return music.copy()
    if not isinstance(music, Note):
        raise not_music(music, "a measure")
    measure = Measure(music.duration)
    measure.add(music)
    return measure


Music._sheet_class = Sheet
