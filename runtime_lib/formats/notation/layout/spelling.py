"""Names for pitches whose author gave none, and the accidentals that names need.

A spelling is a place on the line of fifths: ... B♭ = -2, F = -1, C = 0, G = 1 ...
A key of `n` sharps holds the places from `n - 1` to `n + 5`.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

from runtime_lib.formats.notation.layout.chords import by_onset
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import LEADING_NOTE, Key

_EVERYDAY = range(-6, 11)  # from G♭ to A♯
_OCTAVES = range(10)  # all that MusicXML has


def spell(tones: Sequence[Tone], key_at: Callable[[int], Key]) -> dict[int, Pitch]:
    """A tempered pitch that is spelt and can be printed, by each tone's number."""
    spelt = {}
    for chord, following in pairwise([*by_onset(tones).values(), []]):
        key = key_at(chord[0].start)
        places = [_settled_place(tone.sound.pitch, key) for tone in chord]
        for index, tone in enumerate(chord):
            place = places[index]
            if place is None:
                others = [other for other in places if other is not None]
                goals = {goal.key for goal in following}
                place = places[index] = _chromatic(tone.key, key, others, goals)
            spelt[tone.number] = _printable(tone.key, place)
    return spelt


class Accidentals:
    """What a reader remembers within one bar of one staff."""

    def __init__(self, key: Key) -> None:
        self._signature = _signature(key.sharps)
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
        return pitch.spelling.fifths
    degree = (7 * pitch.midi - key.sharps + 1) % 12 - 1
    if degree <= 5 or (key.minor and degree == LEADING_NOTE):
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


@lru_cache(maxsize=1024)
def _printable(midi: int, place: int) -> Pitch:
    pitch = Pitch.from_midi(midi, Spelling.from_fifths(place))
    if pitch.octave in _OCTAVES:
        return pitch
    return Pitch.spelt(pitch.spelling, _OCTAVES[0 if pitch.octave < 0 else -1])


@lru_cache(maxsize=16)
def _signature(sharps: int) -> dict[str, int]:
    return dict(map(Spelling.from_fifths, range(sharps - 1, sharps + 6)))
