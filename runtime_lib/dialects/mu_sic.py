"""μ-sic's words: chords, and a song with a clock."""

from collections.abc import Mapping
from itertools import groupby, pairwise, zip_longest
from typing import Any

from runtime_lib import origins, pickling
from runtime_lib.durations import Beats, BeatsLike, exact
from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.origins import Origin
from runtime_lib.pitch import Pitch
from runtime_lib.shaping import Shaper
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import USUAL_TEMPO, Sound, check_tempo
from runtime_lib.voices import voiced_chains

__all__ = ["Chord", "Song"]


@pickling.stored(pitches="pitches", origins="origins")
class Chord(Music):
    """Pitches that sound together: `Chord("C4", "Eb4")`. It never changes."""

    __slots__ = ("pitches", "origins")

    def __init__(self, *parts: "Chord | Pitch | str") -> None:
        notes = [note for part in parts for note in _notes(part)]
        self.pitches = tuple(pitch for pitch, _ in notes)
        self.origins = tuple(origin for _, origin in notes)

    def shifted(self, semitones: int) -> "Chord":
        moved = Chord(*(pitch.transposed(semitones) for pitch in self.pitches))
        moved.origins = self.origins
        return moved

    def to_sheet(self) -> Sheet:
        return self.sheet_in({})

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        song = Song(tempo=score.get("tempo", USUAL_TEMPO))
        song.play(self, 4)
        return song.to_sheet()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Chord) and self.pitches == other.pitches

    def __hash__(self) -> int:
        return hash(self.pitches)

    def __repr__(self) -> str:
        return f"Chord({', '.join(repr(pitch.name) for pitch in self.pitches)})"


class Song(Music):
    """Sounds placed at a clock, which only `wait` and `then` move.

    A `play` and the `then`s that follow it are a chain. It stays in one voice,
    unless it hops between the hands or holds both.
    """

    def __init__(self, tempo: float) -> None:
        self.tempo = check_tempo(tempo)
        self.clock: Beats = 0
        self._sounds: list[Sound] = []
        self._chains: list[int] = []  # where in the sounds each begins
        self._last_length: Beats = 0
        self._heading: Shaper | None = None

    def play(self, sound: Chord | str | None = None, length: BeatsLike = 1) -> None:
        """Start `sound` at the clock. With no sound, play the song itself."""
        if sound is None:
            super().play()
        else:
            self._chains.append(len(self._sounds))
            self._add(sound, length)

    def _add(self, sound: Chord | str, length: BeatsLike) -> None:
        self._last_length = beats = _length(length)
        if beats:
            here = origins.current()
            self._sounds += [
                Sound(
                    self.clock,
                    beats,
                    _within_midi(pitch),
                    origin=origins.placed(word, here),
                    voice=1,
                )
                for pitch, word in _notes(sound)
            ]
            check_size(len(self._sounds))

    def then(self, sound: Chord | str, length: BeatsLike, after: BeatsLike = 0) -> None:
        """Move the clock past the last sound and `after` more, and play there."""
        self.clock += self._last_length
        if after:
            self.wait(after)
        self._add(sound, length)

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
        bounds = pairwise([0, *self._chains, len(self._sounds)])
        sounds = voiced_chains([self._sounds[first:last] for first, last in bounds])
        sheet = Sheet.from_sounds(sounds, max([self.clock, *ends]), self.tempo)
        return sheet.with_heading(self._heading) if self._heading else sheet

    def composed_under(self, heading: Shaper) -> None:
        self._heading = heading

    def __eq__(self, other: object) -> bool:
        def content(song: Song) -> object:
            sounds = [(s.start, s.duration, s.pitch) for s in song._sounds]
            return song.tempo, song.clock, sounds, song._last_length

        return isinstance(other, Song) and content(self) == content(other)

    def __getstate__(self) -> pickling.State:
        return pickling.pack(
            tempo=self.tempo,
            clock=self.clock,
            sounds=self._sounds,
            chains=self._chains,
            last_length=self._last_length,
            heading=self._heading,
        )

    def __setstate__(self, state: pickling.State) -> None:
        fields = pickling.unpack(state)
        self.tempo, self.clock = fields["tempo"], fields["clock"]
        self._sounds, self._last_length = fields["sounds"], fields["last_length"]
        self._chains = fields.get("chains", list(range(len(self._sounds))))
        self._heading = fields.get("heading")

    def __repr__(self) -> str:
        notes = " ".join(sound.pitch.name for sound in self._sounds[:12])
        more = f" and {len(self._sounds) - 12} more" if len(self._sounds) > 12 else ""
        return f"<Song at tempo {self.tempo:g}: {notes or 'no notes'}{more}>"


def _notes(sound: Chord | Pitch | str) -> list[tuple[Pitch, Origin | None]]:
    if isinstance(sound, Chord):
        return list(zip_longest(sound.pitches, sound.origins or ()))
    return [
        (Pitch(sound), origins.next_word()) if isinstance(sound, str) else (sound, None)
    ]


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
