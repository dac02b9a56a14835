"""Names for pitches whose author gave none, and the accidentals that names need.

A spelling is a place on the line of fifths: ... B♭ = -2, F = -1, C = 0, G = 1 ...
A key of `n` sharps holds the places from `n - 1` to `n + 5`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from runtime_lib.durations import Beats
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import Key
from runtime_lib.timeline import Sound

_LETTERS = "FCGDAEB"
_EVERYDAY = range(-6, 11)  # from G♭ to A♯
_LEADING_NOTE = 8  # of a minor key, counted from its signature
_OCTAVES = range(10)  # all that MusicXML has


def likely_key(sounds: Iterable[Sound]) -> Key:
    """The signature that would leave the fewest accidentals."""
    pitches = [sound.pitch for sound in sounds if not sound.instrument.is_drums]
    spelt = Counter(_place(pitch.spelling) for pitch in pitches if pitch.is_spelt)
    unspelt = Counter(pitch.midi % 12 for pitch in pitches if not pitch.is_spelt)

    def fit(sharps: int) -> tuple[int, int]:
        scale = range(sharps - 1, sharps + 6)
        return sum(spelt[n] + unspelt[7 * n % 12] for n in scale), -abs(sharps)

    return Key(max(range(6, -7, -1), key=fit))


def spell(sounds: Sequence[Sound], key_at: Callable[[Beats], Key]) -> list[Sound]:
    """`sounds`, each with a tempered pitch that is spelt and can be printed."""
    chords = [list(chord) for _, chord in groupby(sounds, lambda sound: sound.start)]
    spelt = []
    for chord, following in zip(chords, [*chords[1:], []], strict=False):
        key = key_at(chord[0].start)
        goals = {sound.pitch.midi for sound in following}
        places = [_settled_place(sound.pitch, key) for sound in chord]
        for index, sound in enumerate(chord):
            place = places[index]
            if place is None:
                others = [other for other in places if other is not None]
                place = places[index] = _chromatic(sound.pitch.midi, key, others, goals)
            spelt.append(sound._replace(pitch=_printable(sound.pitch.midi, place)))
    return spelt


class Accidentals:
    """What a reader remembers within one bar of one staff."""

    def __init__(self, key: Key | None) -> None:
        first = (key.sharps if key else 0) - 1
        self._signature = dict(map(_spelling, range(first, first + 7)))
        self._in_force: dict[tuple[str, int], int | None] = {}

    def needs_sign(self, pitch: Pitch, is_tied_to: bool) -> bool:
        """Whether the next note read must show its accidental."""
        letter, alteration = pitch.spelling
        line = letter, pitch.octave
        if self._in_force.get(line, self._signature[letter]) == alteration:
            return False
        # A tie carries an accidental over the bar line for that one note only.
        self._in_force[line] = None if is_tied_to else alteration
        return not is_tied_to


def _settled_place(pitch: Pitch, key: Key) -> int | None:
    """The author's spelling, or else the key's."""
    if pitch.is_spelt and abs(pitch.spelling.alteration) <= 2:
        return _place(pitch.spelling)
    degree = (7 * pitch.midi - key.sharps + 1) % 12 - 1
    if degree <= 5 or (key.minor and degree == _LEADING_NOTE):
        return key.sharps + degree
    return None


def _chromatic(midi: int, key: Key, chord: Sequence[int], goals: set[int]) -> int:
    """A note outside the key agrees with its chord, or leans to where it goes."""
    raised = key.sharps + (7 * midi - key.sharps) % 12
    lowered = raised - 12
    if (raised in _EVERYDAY) != (lowered in _EVERYDAY):
        return raised if raised in _EVERYDAY else lowered
    centre = key.sharps + (3.0 if key.minor else 2.4)
    if chord:
        centre = (centre + 2 * sum(chord)) / (1 + 2 * len(chord))
    elif (midi + 1 in goals) != (midi - 1 in goals):
        centre += 3 if midi + 1 in goals else -3
    return min(lowered, raised, key=lambda place: abs(place - centre))


def _printable(midi: int, place: int) -> Pitch:
    pitch = Pitch.from_midi(midi, _spelling(place))
    if pitch.octave in _OCTAVES:
        return pitch
    return Pitch.spelt(pitch.spelling, _OCTAVES[0 if pitch.octave < 0 else -1])


def _place(spelling: Spelling) -> int:
    return _LETTERS.index(spelling.letter) - 1 + 7 * spelling.alteration


def _spelling(place: int) -> Spelling:
    alteration, index = divmod(place + 1, 7)
    return Spelling(_LETTERS[index], alteration)
