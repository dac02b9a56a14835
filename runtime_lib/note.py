"""A pitch or a rest, with a duration."""

from fractions import Fraction
from typing import TYPE_CHECKING, Self, overload

from runtime_lib import origins
from runtime_lib.durations import Beats, BeatsLike, literal, positive
from runtime_lib.errors import MusicError
from runtime_lib.music import Music
from runtime_lib.origins import Origin
from runtime_lib.pitch import MIDDLE_C, REACH, Pitch

if TYPE_CHECKING:
    from runtime_lib.sheet import Sheet


class Note(Music):
    """An immutable note: `Note("Eb4", 2)`, `Note(pitch=3)` or `Note(freq=240.0)`.

    A whole-number pitch counts semitones from middle C. With no pitch, or a frequency
    of 0, the note is a rest. `note + 4` transposes, `note + 40.0` adds hertz,
    `note * 2` lengthens, and `note + other_music` gives a sheet.
    """

    __slots__ = ("_pitch", "_duration", "_origin")
    _pitch: Pitch | None
    _duration: Beats
    _origin: Origin | None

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
        self._origin = None

    @classmethod
    def _unchecked(
        cls, pitch: Pitch | None, duration: Beats, origin: Origin | None
    ) -> Self:
        note = cls.__new__(cls)
        note._pitch, note._duration, note._origin = pitch, duration, origin
        return note

    @property
    def pitch(self) -> Pitch | None:
        """None for a rest."""
        return self._pitch

    @property
    def duration(self) -> Beats:
        return self._duration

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
        return self._unchecked(pitch, self._duration, self._origin)

    def to_sheet(self) -> "Sheet":
        return self._sheet_class(self)

    def _placed(self) -> "Note":
        """This note, marked with the running line of the score if that is traced."""
        origin = origins.current()
        return self._unchecked(self._pitch, self._duration, origin) if origin else self

    @overload
    def __add__(self, other: float) -> "Note": ...

    @overload
    def __add__(self, other: Music) -> "Sheet": ...

    def __add__(self, other: float | Music) -> "Note | Sheet":
        if isinstance(other, int):
            return self.transposed(other)
        if not isinstance(other, float):
            return self._sheet_class(self, other)
        if self._pitch is None:
            return self
        return Note(freq=self.freq + other, duration=self._duration)

    def __radd__(self, other: float) -> "Note":
        return self + other if isinstance(other, int | float) else NotImplemented

    def __sub__(self, other: float) -> "Note":
        return self + -other

    def __mul__(self, factor: int | Fraction) -> "Note":
        return Note(self._pitch, self._duration * factor)

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Note):
            return NotImplemented
        return self._pitch == other._pitch and self._duration == other._duration

    def __hash__(self) -> int:
        return hash((self._pitch, self._duration))

    def __str__(self) -> str:
        return f"({self._pitch or 'rest'}, {self._duration})"

    def __repr__(self) -> str:
        duration = literal(self._duration)
        if self._pitch and self._pitch.is_free:
            return f"Note(freq={self.freq!r}, duration={duration})"
        return f"Note({self._pitch and self._pitch.name!r}, {duration})"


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
