"""A fixed stretch of time that holds notes at positions."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Self, overload

from runtime_lib import pickling
from runtime_lib.barring import Section
from runtime_lib.durations import Beats, BeatsLike, exact, in_words, literal, positive
from runtime_lib.errors import MusicError, check_index
from runtime_lib.grid import draw_grid
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.music import Music, not_music, sheet_of
from runtime_lib.note import (
    Note,
    Placement as Placement,  # where release 0.1 had it
    marked_note,
    placed,
)
from runtime_lib.series import Series
from runtime_lib.signatures import Key, Meter, as_key, as_meter
from runtime_lib.timeline import (
    DEFAULT_VELOCITY,
    Bar,
    Event,
    Sound,
    Tempo,
    check_tempo,
    check_velocity,
)

if TYPE_CHECKING:
    from runtime_lib.sheet import Sheet


class Measure(Music):
    """`Measure(4)` is four beats of silence, to which notes are added.

    `measure[i]` is a note, in time order. `a & b` superimposes two measures of one
    length; `a + b` and `3 * a` give sheets. With no tempo or key of its own, a measure
    continues those of the one before it.
    """

    __slots__ = (
        *("_duration", "_placements", "_in_order", "_voices", "_events"),
        *("tempo", "_tempo_changes", "_meter", "_key", "click"),
    )

    def __init__(
        self,
        duration: BeatsLike,
        placements: Iterable[Placement] = (),
        *,
        tempo: float | None = None,
        meter: Meter | str | None = None,
        key: Key | str | None = None,
        tempo_changes: Iterable[Tempo] = (),
        events: Iterable[Event] = (),
        click: Beats | None = None,
    ) -> None:
        """Unlike `add`, this lets `placements` ring past the bar line."""
        self._duration = positive(duration, "a measure")
        self._placements = Series(placements)
        self._in_order = len(self._placements) < 2
        self._tempo_changes = tuple(tempo_changes)
        self._events = tuple(events)
        self.tempo = tempo if tempo is None else check_tempo(tempo)
        self.meter, self.key, self.click = meter, key, click
        self._voices = max([p.note.voice for p in self._placements], default=0)

    @classmethod
    def from_section(cls, section: Section) -> Self:
        bar, sounds, tempos, events = section
        zero = bar.start
        measure = cls(
            bar.duration,
            [
                Placement(
                    at - zero,
                    marked_note(pitch, beats, origin, voice),
                    player,
                    velocity,
                    track,
                )
                for at, beats, pitch, player, velocity, track, origin, voice in sounds
            ],
            tempo=next((t.bpm for t in reversed(tempos) if t.start == zero), None),
            meter=bar.meter,
            key=bar.key,
            tempo_changes=[Tempo(at - zero, bpm) for at, bpm in tempos if at > zero],
            events=[Event(event.start - zero, *event[1:]) for event in events],
            click=bar.click,
        )
        measure._in_order = True
        return measure

    def to_section(self, start: Beats) -> Section:
        """As the bar that lies `start` beats into a piece."""
        opening = [Tempo(start, self.tempo)] if self.tempo else []
        return Section(
            Bar(start, self._duration, self.meter, self.key, self.click),
            [
                # With the fraction first, the sum skips a slow check of its types.
                Sound(
                    at + start,
                    note.duration,
                    pitch,
                    player,
                    velocity,
                    track,
                    note.origin,
                    note.voice,
                )
                for at, note, player, velocity, track in self.placements
                if (pitch := note.pitch) is not None
            ],
            opening + [Tempo(at + start, bpm) for at, bpm in self._tempo_changes],
            [Event(event.start + start, *event[1:]) for event in self._events],
        )

    @property
    def duration(self) -> Beats:
        return self._duration

    @property
    def meter(self) -> Meter | None:
        return self._meter

    @meter.setter
    def meter(self, meter: Meter | str | None) -> None:
        self._meter = None if meter is None else as_meter(meter)

    @property
    def key(self) -> Key | None:
        return self._key

    @key.setter
    def key(self, key: Key | str | None) -> None:
        self._key = None if key is None else as_key(key)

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
        check_velocity(velocity)
        if isinstance(instrument, str):
            instrument = Instrument.named(instrument)
        self._include([Placement(position, placed(note), instrument, velocity)])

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
            note = marked_note(
                new.pitch, new.duration, new.origin or old.origin, old.voice
            )
            return placement._replace(note=note)

        self._placements = Series(map(changed, self.placements))

    def transposed(self, semitones: int) -> Self:
        """A copy with its notes and its key signature moved. Drums stay."""
        measure = self.copy()
        moved = (p.transposed(semitones, self.key) for p in self.placements)
        measure._placements, measure._in_order = Series(moved), True
        measure.key = self.key and self.key.transposed(semitones)
        measure._events = tuple(
            event._replace(track=event.track and event.track.transposed(semitones))
            for event in self._events
        )
        return measure

    def copy(self) -> Self:
        twin = type(self).__new__(type(self))
        twin.become(self)
        return twin

    def become(self, other: "Measure") -> None:
        """Take on a copy of `other`, for everything that holds this measure."""
        if not isinstance(other, Measure):
            raise not_music(other, "a measure")
        self._duration, self._placements = other._duration, other._placements
        self._in_order, self._events = other._in_order, other._events
        self._tempo_changes, self._voices = other._tempo_changes, other._voices
        self.tempo, self._meter, self._key = other.tempo, other._meter, other._key
        self.click = other.click

    def is_copy_of(self, other: Self) -> bool:
        """Whether neither has changed since the copy, even in what `==` overlooks."""
        return self._placements is other._placements and (
            self._duration == other._duration
            and self._voices == other._voices
            and self._settings() == other._settings()
        )

    def to_sheet(self) -> "Sheet":
        return sheet_of(self)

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
        self._placements = earlier + Series(placements)

    def _include_voices(self, other: "Measure") -> None:
        """Each side keeps its own voices. A silent side counts, so that numbers hold."""
        own, more, added = self._voices or 1, other._voices or 1, other.placements
        if not self._voices:
            self._placements = Series(p.in_voice(1) for p in self._placements)
        self._include([p.in_voice(own + (p.voice or 1)) for p in added])
        self._voices = own + more

    def __iand__(self, other: "Measure") -> Self:
        if not isinstance(other, Measure):
            raise not_music(other, "a measure")
        if other.duration != self._duration:
            raise MusicError(
                f"cannot superimpose a measure of {in_words(self._duration)}"
                f" and one of {in_words(other.duration)}",
                help="lengthen the shorter one with append_blank or prepend_blank",
            )
        self._include_voices(other)
        if other is not self and other.events:
            self._events = tuple(
                sorted(self._events + other.events, key=lambda e: e[0])
            )
        if self.tempo is None:
            self.tempo, self._tempo_changes = other.tempo, other.tempo_changes
        self.meter = self.meter or other.meter
        self.key = self.key or other.key
        self.click = self.click or other.click
        return self

    def __and__(self, other: "Measure") -> Self:
        return self.copy().__iand__(other)

    def __add__(self, other: Music) -> "Sheet":
        return sheet_of(self, other)

    def __mul__(self, times: int) -> "Sheet":
        return self.to_sheet() * times

    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self._placements)

    def __iter__(self) -> Iterator[Note]:
        return (placement.note for placement in self.placements)

    @overload
    def __getitem__(self, index: int) -> Note: ...

    @overload
    def __getitem__(self, index: slice) -> list[Note]: ...

    def __getitem__(self, index: int | slice) -> Note | list[Note]:
        if isinstance(index, slice):
            return list(self)[index]
        check_index(index, len(self), "note", "measure")
        return self.placements[index].note

    def __setitem__(self, index: int, note: Note) -> None:
        check_index(index, len(self), "note", "measure")
        old = self.placements[index]
        if not isinstance(note, Note) or note.duration > old.note.duration:
            self._check_fit(note, old.at)
        new = old._replace(note=placed(note, old.voice))
        self._placements = self._placements.replaced(index, new)

    def _settings(self) -> dict[str, object]:
        return {
            "tempo": self.tempo,
            "meter": self.meter,
            "key": self.key,
            "tempo_changes": self._tempo_changes,
            "events": self._events,
            "click": self.click,
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Measure):
            return NotImplemented
        if self._duration != other._duration or self._settings() != other._settings():
            return False
        if self._placements is other._placements:
            return True
        return Counter(self._placements) == Counter(other._placements)

    def __getstate__(self) -> pickling.State:
        return pickling.pack(
            duration=self._duration,
            placements=list(self.placements),
            voices=self._voices,
            **self._settings(),
        )

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        fields.pop("in_order", None)  # of release 0.1
        voices = fields.pop("voices", 0)
        Measure.__init__(self, **fields)
        self._voices = voices

    def __str__(self) -> str:
        notes = [(p.at, p.note.duration, p.note.pitch) for p in self.placements]
        return draw_grid(self._duration, notes)

    def __repr__(self) -> str:
        arguments = [literal(self._duration)]
        if self._placements:
            arguments.append(
                f"[{', '.join(map(Placement.as_python, self.placements))}]"
            )
        arguments += [f"{name}={v!r}" for name, v in self._settings().items() if v]
        return f"Measure({', '.join(arguments)})"
