"""A pitch or a rest, with a duration; and its place in a measure."""

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, overload

from runtime_lib import origins, pickling
from runtime_lib.durations import Beats, BeatsLike, literal, positive
from runtime_lib.errors import MusicError
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.music import Music, sheet_of
from runtime_lib.origins import Origin
from runtime_lib.pitch import MIDDLE_C, REACH, Pitch, Spelling
from runtime_lib.signatures import Key
from runtime_lib.timeline import DEFAULT_VELOCITY, Track

if TYPE_CHECKING:
    from runtime_lib.sheet import Sheet


class Note(Music):
    """An immutable note: `Note("Eb4", 2)`, `Note(pitch=3)` or `Note(freq=240.0)`.

    A whole-number pitch counts semitones from middle C. With no pitch, or a frequency
    of 0, the note is a rest. `note + 4` transposes, `note + 40.0` adds hertz,
    `note * 2` lengthens, and `note + other_music` gives a sheet.
    """

    __slots__ = ("_pitch", "_duration", "_origin", "_voice")
    _pitch: Pitch | None
    _duration: Beats
    _origin: Origin | None
    _voice: int

    def __init__(
        self,
        pitch: Pitch | str | int | None = None,
        duration: BeatsLike = 1,
        *,
        freq: float | None = None,
    ) -> None:
        if freq is not None and pitch is not None:
            raise MusicError("give a note a pitch or a frequency, not both")
        self._pitch = Pitch.from_hertz(freq) if freq else _as_pitch(pitch)
        self._duration = positive(duration, "a note")
        self._origin, self._voice = origins.next_word(), 0

    @property
    def pitch(self) -> Pitch | None:
        """None for a rest."""
        return self._pitch

    @property
    def duration(self) -> Beats:
        return self._duration

    @property
    def origin(self) -> Origin | None:
        """Where a traced score wrote it."""
        return self._origin

    @property
    def voice(self) -> int:
        """Its line in the measure that it is from, or 0. Equality does not see it."""
        return self._voice

    @property
    def freq(self) -> float:
        """Hertz: to 0.01 for a tempered pitch, exact for a free one, 0 for a rest."""
        if self._pitch is None:
            return 0.0
        return self._pitch.hertz if self._pitch.is_free else round(self._pitch.hertz, 2)

    def transposed(self, semitones: int) -> "Note":
        if self._pitch is None:
            return self
        pitch = _as_pitch(self._pitch.transposed(semitones))
        return marked_note(pitch, self._duration, self._origin)

    def to_sheet(self) -> "Sheet":
        return sheet_of(self)

    @overload
    def __add__(self, other: float) -> "Note": ...

    @overload
    def __add__(self, other: Music) -> "Sheet": ...

    def __add__(self, other: float | Music) -> "Note | Sheet":
        if isinstance(other, int):
            return self.transposed(other)
        if not isinstance(other, float):
            return sheet_of(self, other)
        if self._pitch is None:
            return self
        pitch = Note(freq=self.freq + other).pitch
        return marked_note(pitch, self._duration, self._origin)

    def __radd__(self, other: float) -> "Note":
        return self + other if isinstance(other, int | float) else NotImplemented

    def __sub__(self, other: float) -> "Note":
        return self + -other

    def __mul__(self, factor: int | Fraction) -> "Note":
        duration = positive(self._duration * factor, "a note")
        return marked_note(self._pitch, duration, self._origin)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Note):
            return NotImplemented
        return self._pitch == other._pitch and self._duration == other._duration

    def __hash__(self) -> int:
        return hash((self._pitch, self._duration))

    def __getstate__(self) -> pickling.State:
        return pickling.pack(
            pitch=self._pitch,
            duration=self._duration,
            origin=self._origin,
            voice=self._voice,
        )

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        self._pitch, self._duration = fields["pitch"], fields["duration"]
        self._origin, self._voice = fields["origin"], fields.get("voice", 0)

    def __str__(self) -> str:
        return f"({self._pitch or 'rest'}, {self._duration})"

    def __repr__(self) -> str:
        duration = literal(self._duration)
        if self._pitch and self._pitch.is_free:
            return f"Note(freq={self.freq!r}, duration={duration})"
        return f"Note({self._pitch and self._pitch.name!r}, {duration})"


class Placement(NamedTuple):
    """A note in a measure, `at` so many beats from the measure's start."""

    at: Beats
    note: Note
    instrument: Instrument = PIANO
    velocity: int = DEFAULT_VELOCITY
    track: Track | None = None

    @property
    def voice(self) -> int:
        return self.note.voice

    def in_voice(self, voice: int) -> "Placement":
        """A note that has a track is told apart by that already, and stays as it is."""
        at, note, instrument, velocity, track = self
        if track:
            return self
        note = marked_note(note.pitch, note.duration, note.origin, voice)
        return Placement(at, note, instrument, velocity)

    def transposed(self, semitones: int, key: Key | None = None) -> "Placement":
        """In a key, a spelt note keeps its degree: E♭ in E♭ major is F♯ in F♯ major."""
        at, note, instrument, velocity, track = self
        if note.pitch and not instrument.is_drums:
            pitch = note.transposed(semitones).pitch
            if pitch and note.pitch.is_spelt and (key := (track and track.key) or key):
                fifths = key.transposed(semitones).sharps - key.sharps
                spelling = Spelling.from_fifths(note.pitch.spelling.fifths + fifths)
                pitch = Pitch.from_midi(pitch.midi, spelling)
            note = marked_note(pitch, note.duration, note.origin, note.voice)
        track = track and track.transposed(semitones)
        return Placement(at, note, instrument, velocity, track)

    def as_python(self) -> str:
        """Shorter than `repr`, with no field that has its default."""
        arguments = [repr(self.at), repr(self.note)]
        for name, default in self._field_defaults.items():
            if getattr(self, name) != default:
                arguments.append(f"{name}={getattr(self, name)!r}")
        return f"Placement({', '.join(arguments)})"


def placed(note: Note, voice: int = 0) -> Note:
    """In that voice, and marked with the running line of the score if that is traced."""
    here = origins.current()
    if not here and note.voice == voice:
        return note
    origin = origins.placed(note.origin, here)
    return marked_note(note.pitch, note.duration, origin, voice)


def marked_note(
    pitch: Pitch | None, duration: Beats, origin: Origin | None, voice: int = 0
) -> Note:
    """A note of values that are already checked."""
    note = Note.__new__(Note)
    note._pitch, note._duration = pitch, duration
    note._origin, note._voice = origin, voice
    return note


def _as_pitch(value: Pitch | str | int | None) -> Pitch | None:
    if value is None:
        return None
    if isinstance(value, int):
        value = Pitch.from_midi(MIDDLE_C + value)
    elif isinstance(value, str):
        value = Pitch(value)
    elif not isinstance(value, Pitch):
        raise MusicError(
            f"{value} is not a pitch",
            help="give whole semitones from middle C, a name such as 'F#4', or freq=",
        )
    if abs(value.midi - MIDDLE_C) > REACH and not value.is_free:
        raise MusicError(
            f"a pitch must be from -{REACH} to {REACH} semitones from middle C,"
            f" not {value.midi - MIDDLE_C}"
        )
    return value
