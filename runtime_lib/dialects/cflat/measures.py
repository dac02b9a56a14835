"""Measures, their voices, and the carrying of accidentals."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import dropwhile, islice
from typing import Self, overload

from runtime_lib import origins, pickling
from runtime_lib.dialects.cflat.notes import Note, sounds_of
from runtime_lib.durations import Beats, in_words
from runtime_lib.errors import MusicError, check_index
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.sheet import Sheet
from runtime_lib.signatures import fitting_meter
from runtime_lib.timeline import USUAL_TEMPO, Bar, Sound, Tempo, Timeline, check_tempo


class _Voice:
    """Notes one after another, which may never last longer than `room`."""

    def __init__(self, room: int, settled: Iterable[Note] = ()) -> None:
        self.room = room
        self.used: Beats = 0
        self.notes = [self._adopt(note) for note in settled]
        self.resize(sum(note.beats for note in self.notes))

    def resize(self, change: Beats) -> None:
        if self.used + change > self.room:
            raise MusicError(
                f"these notes last {in_words(self.used + change)},"
                f" but the measure holds only {self.room}",
                help="shorten or remove a note, or give the measure more beats",
            )
        self.used += change

    def before(self, note: Note) -> Iterator[Note]:
        """The notes that come before that very one, the nearest first."""
        earlier = dropwhile(lambda each: each is not note, reversed(self.notes))
        return islice(earlier, 1, None)

    def append(self, note: Note) -> None:
        """Add a copy, with any accidental that carries to it. Its room is made already."""
        own = self._adopt(note)
        own.origin = origins.placed(note.origin, origins.current())
        own.carry_accidental(reversed(self.notes))
        self.notes.append(own)

    def _adopt(self, note: Note) -> Note:
        own = note.copy()
        own.voice = self
        return own


class Measure(Music):
    """`Measure(3, [a, b])` has three beats; what its notes leave over is silence.

    Its notes may be text, as for `Note.run`. Given another measure, it takes that one's
    voices. Indexing and `len` concern the first voice; iterating visits the notes of
    all. Both give the notes themselves.
    """

    __slots__ = ("_voices",)
    _voices: list[_Voice]

    def __init__(
        self, beats: int = 4, content: "Sequence[Note] | str | Measure" = ()
    ) -> None:
        if beats <= 0:
            raise MusicError(f"a measure must have more than 0 beats, not {beats}")
        if isinstance(content, Measure):
            self._voices = [_Voice(beats, voice.notes) for voice in content._voices]
            return
        self._voices = [first := _Voice(beats)]
        notes = Note.run(content) if isinstance(content, str) else content
        first.resize(sum(note.beats for note in notes))
        for note in notes:
            first.append(note)

    @property
    def beats(self) -> int:
        return self._voices[0].room

    @property
    def voice_count(self) -> int:
        return len(self._voices)

    def get_voice(self, index: int) -> "Measure":
        """A copy of one voice, as a measure."""
        check_index(index, len(self._voices), "voice", "measure")
        voice = Measure(self.beats)
        voice._voices = [_Voice(self.beats, self._voices[index].notes)]
        return voice

    def set_voice(self, index: int, other: "Measure") -> None:
        """Replace a voice by those of `other`. One past the last adds them."""
        if index != len(self._voices):
            check_index(index, len(self._voices), "voice", "measure")
        check_size(sum(len(voice.notes) + 1 for voice in self._voices + other._voices))
        self._voices[index : index + 1] = Measure(self.beats, other)._voices

    def add_voice(self, other: "Measure") -> None:
        self.set_voice(len(self._voices), other)

    def add_note(self, note: Note) -> None:
        first = self._voices[0]
        first.resize(note.beats)
        first.append(note)

    def remove_note(self, index: int) -> None:
        note = self[index]
        self._voices[0].resize(-note.beats)
        note.voice = None
        del self._voices[0].notes[index]

    def copy(self) -> Self:
        return type(self)(self.beats, self)

    __copy__ = copy  # a note can be in only one measure

    def to_sheet(self) -> Sheet:
        return sheet_of([self], USUAL_TEMPO)

    def __len__(self) -> int:
        return len(self._voices[0].notes)

    def __iter__(self) -> Iterator[Note]:
        return iter([note for voice in self._voices for note in voice.notes])

    @overload
    def __getitem__(self, index: int) -> Note: ...

    @overload
    def __getitem__(self, index: slice) -> list[Note]: ...

    def __getitem__(self, index: int | slice) -> Note | list[Note]:
        if isinstance(index, slice):
            return self._voices[0].notes[index]
        check_index(index, len(self), "note", "measure")
        return self._voices[0].notes[index]

    def __setitem__(self, index: int, note: Note) -> None:
        self[index].become(note)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Measure) or self.beats != other.beats:
            return False
        return [v.notes for v in self._voices] == [v.notes for v in other._voices]

    def __getstate__(self) -> pickling.State:
        return pickling.pack(beats=self.beats, notes=[v.notes for v in self._voices])

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        # Release 0.1 stored the voices themselves.
        self._voices = fields.get("voices") or [
            _Voice(fields["beats"]) for _ in fields["notes"]
        ]
        for voice, notes in zip(self._voices, fields.get("notes", ()), strict=False):
            voice.notes, voice.used = notes, sum(note.beats for note in notes)
        for voice in self._voices:
            for note in voice.notes:
                note.voice = voice

    def __str__(self) -> str:
        return " & ".join(f"[{', '.join(map(str, v.notes))}]" for v in self._voices)

    def __repr__(self) -> str:
        return f"<Measure of {in_words(self.beats)}: {self}>"


def sheet_of(measures: Iterable[Measure], tempo: float) -> Sheet:
    bars: list[Bar] = []
    sounds: list[Sound] = []
    start = 0
    for measure in measures:
        bars.append(Bar(start, measure.beats, fitting_meter(measure.beats)))
        together = [
            sound
            for number, voice in enumerate(measure._voices, 1)
            for sound in sounds_of(voice.notes, start, number)
        ]
        sounds += sorted(together, key=lambda sound: sound.start)
        start += measure.beats
    return Sheet.from_timeline(Timeline(bars, sounds, [Tempo(0, check_tempo(tempo))]))
