"""μ-sic's words: chords, and a song with a clock."""

from itertools import groupby

from runtime_lib import origins
from runtime_lib.durations import Beats, BeatsLike, exact
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.instruments import PIANO
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.pitch import Pitch
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import DEFAULT_VELOCITY, Sound, check_tempo

__all__ = ["Chord", "Song"]


class Chord(Music):
    """Pitches that sound together: `Chord("C4", "Eb4")`. It never changes."""

    __slots__ = ("pitches",)

    def __init__(self, *parts: "Chord | Pitch | str") -> None:
        self.pitches: tuple[Pitch, ...] = tuple(
            p for part in parts for p in _pitches(part)
        )

    def shifted(self, semitones: int) -> "Chord":
        return Chord(*(pitch.transposed(semitones) for pitch in self.pitches))

    def to_sheet(self) -> Sheet:
        song = Song(tempo=120)
        song.play(self, 4)
        return song.to_sheet()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chord) and self.pitches == other.pitches

    def __hash__(self) -> int:
        return hash(self.pitches)

    def __repr__(self) -> str:
        return f"Chord({', '.join(repr(pitch.name) for pitch in self.pitches)})"


class Song(Music):
    """Sounds placed at a clock, which only `wait` and `then` move."""

    def __init__(self, tempo: float) -> None:
        self.tempo = check_tempo(tempo)
        self.clock: Beats = 0
        self._sounds: list[Sound] = []
        self._last_length: Beats = 0

    def play(self, sound: Chord | str | None = None, length: BeatsLike = 1) -> None:
        """Start `sound` at the clock. With no sound, play the song itself."""
        if sound is None:
            super().play()
            return
        self._last_length = beats = _length(length)
        if beats:
            origin = origins.current()
            self._sounds += [
                Sound(self.clock, beats, pitch, PIANO, DEFAULT_VELOCITY, None, origin)
                for pitch in map(_within_midi, _pitches(sound))
            ]
            check_size(len(self._sounds))

    def then(self, sound: Chord | str, length: BeatsLike, after: BeatsLike = 0) -> None:
        """Move the clock past the last sound and `after` more, and play there."""
        self.clock += self._last_length
        if after:
            self.wait(after)
        self.play(sound, length)

    def wait(self, length: BeatsLike) -> None:
        self.clock += _length(length)

    def perform(self, path: PathLike) -> None:
        """Print the notes, a line for each moment; write `path`; and play."""
        sheet = self.to_sheet()
        for _, sounds in groupby(self._sounds, key=lambda sound: sound.start):
            print(" ".join(_plain_name(sound.pitch) for sound in sounds))
        sheet.save(path)
        sheet.play()

    def to_sheet(self) -> Sheet:
        ends = (sound.start + sound.duration for sound in self._sounds)
        return Sheet.from_sounds(self._sounds, max([self.clock, *ends]), self.tempo)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Song) and vars(self) == vars(other)

    def __repr__(self) -> str:
        notes = " ".join(sound.pitch.name for sound in self._sounds[:12])
        more = f" and {len(self._sounds) - 12} more" if len(self._sounds) > 12 else ""
        return f"<Song at tempo {self.tempo:g}: {notes or 'no notes'}{more}>"


def _pitches(sound: Chord | Pitch | str) -> tuple[Pitch, ...]:
    if isinstance(sound, Chord):
        return sound.pitches
    return (Pitch(sound) if isinstance(sound, str) else sound,)


def _within_midi(pitch: Pitch) -> Pitch:
    """A song is always written as MIDI, and only now is the note's line known."""
    if not 0 <= pitch.midi <= 127:
        raise MusicError(
            f"the note {pitch.name} is outside MIDI's range, C-1 to G9",
            help="shift its chord less far",
        )
    return pitch


def _length(length: BeatsLike) -> Beats:
    beats = exact(length)
    if beats.numerator < 0:
        raise MusicError(f"a length cannot be negative, but this is {beats}")
    return beats


def _plain_name(pitch: Pitch) -> str:
    """B♯4 is printed as the white key that it is, C5."""
    plain = Pitch.from_midi(pitch.midi)
    return pitch.name if plain.spelling.alteration else plain.name
