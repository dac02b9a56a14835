"""A fixed stretch of time that holds notes at positions."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from runtime_lib.durations import Beats, BeatsLike, exact, in_words, literal, positive
from runtime_lib.errors import MusicError, check_index
from runtime_lib.grid import draw_grid
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.note import Note
from runtime_lib.series import Series
from runtime_lib.signatures import Key, Meter
from runtime_lib.timeline import DEFAULT_VELOCITY, Event, Tempo, Track, check_tempo

if TYPE_CHECKING:
    from runtime_lib.sheet import Sheet


class Placement(NamedTuple):
    """A note in a measure, `at` so many beats from the measure's start."""

    at: Beats
    note: Note
    instrument: Instrument = PIANO
    velocity: int = DEFAULT_VELOCITY
    track: Track | None = None


class Measure(Music):
    """`Measure(4)` is four beats of silence, to which notes are added.

    `measure[i]` is a note, in time order. `a & b` superimposes two measures of one
    length; `a + b` and `3 * a` give sheets. With no tempo or key of its own, a measure
    continues those of the one before it.
    """

    __slots__ = (
        "_duration",
        "_placements",
        "_in_order",
        "_tempo_changes",
        "_events",
        "tempo",
        "meter",
        "key",
    )

    def __init__(
        self,
        duration: BeatsLike,
        placements: Iterable[Placement] = (),
        *,
        tempo: float | None = None,
        meter: Meter | None = None,
        key: Key | None = None,
        tempo_changes: Iterable[Tempo] = (),
        events: Iterable[Event] = (),
    ) -> None:
        """Unlike `add`, this lets `placements` ring past the bar line."""
        self._duration = positive(duration, "a measure")
        self._placements = Series(placements)
        self._in_order = len(self._placements) < 2
        self._tempo_changes = tuple(tempo_changes)
        self._events = tuple(events)
        self.tempo = tempo if tempo is None else check_tempo(tempo)
        self.meter = meter
        self.key = key

    @property
    def duration(self) -> Beats:
        return self._duration

    @property
    def placements(self) -> Series[Placement]:
        """In time order; notes that start together are in the order of their adding."""
        if not self._in_order:
            self._placements = Series(sorted(self._placements, key=lambda p: p.at))
            self._in_order = True
        return self._placements

    @property
    def tempo_changes(self) -> tuple[Tempo, ...]:
        """Tempos that start within the measure, timed from its start."""
        return self._tempo_changes

    @property
    def events(self) -> tuple[Event, ...]:
        """Pedal, lyrics and the like from a MIDI file, timed from the measure's start."""
        return self._events

    def add(
        self,
        note: Note,
        at: BeatsLike = 0,
        instrument: Instrument | str = PIANO,
        velocity: int = DEFAULT_VELOCITY,
    ) -> None:
        """Place a note `at` so many beats in. It must end within the measure."""
        position = exact(at)
        self._check_fit(note, position)
        if not 1 <= velocity <= 127:
            raise MusicError(f"a velocity must be from 1 to 127, not {velocity}")
        if isinstance(instrument, str):
            instrument = Instrument.named(instrument)
        self._include([Placement(position, note._placed(), instrument, velocity)])

    def append_blank(self, beats: BeatsLike) -> None:
        """Lengthen the measure with silence at its end."""
        blank = exact(beats)
        if blank < 0:
            raise MusicError(f"a blank must last 0 beats or more, not {blank}")
        self._duration = exact(self._duration + blank)

    def prepend_blank(self, beats: BeatsLike) -> None:
        """Lengthen the measure with silence at its start."""
        self.append_blank(beats)
        blank = exact(beats)
        self._placements = Series(p._replace(at=p.at + blank) for p in self._placements)
        self._events = tuple(e._replace(start=e.start + blank) for e in self._events)
        self._tempo_changes = tuple(
            Tempo(start + blank, bpm) for start, bpm in self._tempo_changes
        )

    def apply_to_all_notes(self, change: Callable[[Note], Note]) -> None:
        """Replace each note but rests and drums, keeping its place and instrument."""

        def changed(placement: Placement) -> Placement:
            old = placement.note
            if old.pitch is None or placement.instrument.is_drums:
                return placement
            new = change(old)
            if not isinstance(new, Note) or new.duration > old.duration:
                self._check_fit(new, placement.at)
            note = Note._unchecked(new.pitch, new.duration, old._origin)
            return placement._replace(note=note)

        self._placements = Series(map(changed, self.placements))

    def transposed(self, semitones: int) -> Self:
        """A copy with its notes and its key signature moved. Drums stay."""
        measure = self.copy()
        measure.apply_to_all_notes(lambda note: note.transposed(semitones))
        measure.key = self.key and self.key.transposed(semitones)
        measure._placements = Series(_rekeyed(p, semitones) for p in measure.placements)
        measure._events = tuple(_rekeyed(event, semitones) for event in self._events)
        return measure

    def copy(self) -> Self:
        twin = type(self).__new__(type(self))
        twin._duration, twin._placements = self._duration, self._placements
        twin._in_order, twin._events = self._in_order, self._events
        twin._tempo_changes = self._tempo_changes
        twin.tempo, twin.meter, twin.key = self.tempo, self.meter, self.key
        return twin

    def to_sheet(self) -> "Sheet":
        return self._sheet_class(self)

    def _check_fit(self, note: Note, at: Beats) -> None:
        if not isinstance(note, Note):
            raise not_music(note, "a note")
        if not 0 <= at < self._duration:
            raise MusicError(
                f"position {at} is outside this measure of {in_words(self._duration)}",
                help=f"positions count from 0 and stay below {self._duration}",
            )
        if at + note.duration > self._duration:
            raise MusicError(
                f"a note of {in_words(note.duration)} at position {at} overflows"
                f" this measure of {in_words(self._duration)}",
                help="shorten the note, add it earlier, or make the measure longer",
            )

    def _include(self, placements: list[Placement]) -> None:
        """Add placements that are in time order among themselves."""
        earlier = self._placements
        check_size(len(earlier) + len(placements))
        if earlier and placements and placements[0].at < earlier[-1].at:
            self._in_order = False
        self._placements = earlier.extended(placements)

    def __iand__(self, other: "Measure") -> Self:
        if not isinstance(other, Measure):
            raise not_music(other, "a measure")
        if other.duration != self._duration:
            raise MusicError(
                f"cannot superimpose a measure of {in_words(self._duration)}"
                f" and one of {in_words(other.duration)}",
                help="lengthen the shorter one with append_blank or prepend_blank",
            )
        self._include(list(other.placements))
        if other is not self and other.events:
            self._events = tuple(
                sorted(self._events + other.events, key=lambda e: e[0])
            )
        if self.tempo is None:
            self.tempo, self._tempo_changes = other.tempo, other.tempo_changes
        self.meter = self.meter or other.meter
        self.key = self.key or other.key
        return self

    def __and__(self, other: "Measure") -> Self:
        return self.copy().__iand__(other)

    def __add__(self, other: Music) -> "Sheet":
        return self._sheet_class(self, other)

    def __mul__(self, times: int) -> "Sheet":
        return self.to_sheet() * times

    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self._placements)

    def __iter__(self) -> Iterator[Note]:
        return (placement.note for placement in self.placements)

    def __getitem__(self, index: int) -> Note:
        check_index(index, len(self), "note", "measure")
        return self.placements[index].note

    def __setitem__(self, index: int, note: Note) -> None:
        check_index(index, len(self), "note", "measure")
        placements = list(self.placements)
        old = placements[index]
        if not isinstance(note, Note) or note.duration > old.note.duration:
            self._check_fit(note, old.at)
        placements[index] = old._replace(note=note._placed())
        self._placements = Series(placements)

    def _settings(self) -> dict[str, object]:
        return {
            "tempo": self.tempo,
            "meter": self.meter,
            "key": self.key,
            "tempo_changes": self._tempo_changes,
            "events": self._events,
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Measure):
            return NotImplemented
        if self._duration != other._duration or self._settings() != other._settings():
            return False
        if self._placements is other._placements:
            return True
        return Counter(self._placements) == Counter(other._placements)

    def __str__(self) -> str:
        notes = [(p.at, p.note.duration, p.note.pitch) for p in self.placements]
        return draw_grid(self._duration, notes)

    def __repr__(self) -> str:
        arguments = [literal(self._duration)]
        if self._placements:
            arguments.append(f"[{', '.join(map(_placement_text, self.placements))}]")
        arguments += [f"{name}={v!r}" for name, v in self._settings().items() if v]
        return f"Measure({', '.join(arguments)})"


OnTrack = TypeVar("OnTrack", Placement, Event)


def _rekeyed(item: OnTrack, semitones: int) -> OnTrack:
    """With the key signature of its track transposed, if that has one of its own."""
    if not (item.track and item.track.key):
        return item
    key = item.track.key.transposed(semitones)
    return item._replace(track=item.track._replace(key=key))


def _placement_text(placement: Placement) -> str:
    arguments = [repr(placement.at), repr(placement.note)]
    for name, default in Placement._field_defaults.items():
        if getattr(placement, name) != default:
            arguments.append(f"{name}={getattr(placement, name)!r}")
    return f"Placement({', '.join(arguments)})"


def not_music(value: object, wanted: str = "music") -> MusicError:
    if value is None:
        return MusicError(
            f"this is null, where {wanted} is needed", help="give it a value first"
        )
    return MusicError(f"{value!r} is not {wanted}")
