"""The clef of a part, or the two staves between which its notes are shared."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import MIDDLE_C
from runtime_lib.timeline import Sound


class Clef(NamedTuple):
    """`middle` is the MIDI number of the note on the middle line."""

    sign: str
    line: int
    middle: int
    octaves: int = 0


TREBLE = Clef("G", 2, 71)
BASS = Clef("F", 4, 50)
ALTO = Clef("C", 3, 60)
HIGH_TREBLE = Clef("G", 2, 83, octaves=1)
LOW_TREBLE = Clef("G", 2, 59, octaves=-1)
LOW_BASS = Clef("F", 4, 38, octaves=-1)
PERCUSSION = Clef("percussion", 3, 71)

# By General MIDI program. The first of equally good clefs is taken.
_CUSTOMARY_CLEFS = {
    **dict.fromkeys(range(24, 32), (LOW_TREBLE, TREBLE)),  # guitars
    **dict.fromkeys((*range(32, 40), 43), (LOW_BASS, BASS, TREBLE)),  # basses
    72: (HIGH_TREBLE, TREBLE),  # piccolo
    41: (ALTO, TREBLE),  # viola
    **dict.fromkeys((42, 47, 57, 58, 70), (BASS, TREBLE)),  # cello, low winds
}
_KEYBOARDS = frozenset((*range(22), 46))

# Distances from the middle line, in semitones.
_ON_THE_STAFF = 11
_KEYBOARD_REACH = 16  # three ledger lines
_REACH = 21
_STRAY_SHARE = 0.04
_HAND = 12


def share_out(
    sounds: Sequence[Sound], instrument: Instrument
) -> list[tuple[Clef, Sequence[Sound]]]:
    """One staff, or an upper and a lower one if no clef can hold the range."""
    if instrument.is_drums:
        return [(PERCUSSION, sounds)]
    clef = _best_clef(sounds, _CUSTOMARY_CLEFS.get(instrument.program, (TREBLE, BASS)))
    reach = _KEYBOARD_REACH if instrument.program in _KEYBOARDS else _REACH
    strays = sum(abs(sound.pitch.midi - clef.middle) > reach for sound in sounds)
    if strays > _STRAY_SHARE * len(sounds):
        upper, lower = _hands(sounds)
        if upper and lower:
            return [
                (_best_clef(upper, [TREBLE]), upper),
                (_best_clef(lower, [BASS]), lower),
            ]
    return [(clef, sounds)]


def _best_clef(sounds: Sequence[Sound], customary: Sequence[Clef]) -> Clef:
    def awkwardness(clef: Clef) -> float:
        distances = (abs(sound.pitch.midi - clef.middle) for sound in sounds)
        ledgers = sum(max(distance - _ON_THE_STAFF, 0) for distance in distances)
        surprise = 0 if clef == customary[0] else 0.5 if clef in customary else 6
        return ledgers + surprise * len(sounds)

    return min((*customary, BASS, HIGH_TREBLE, LOW_BASS), key=awkwardness)


def _hands(sounds: Sequence[Sound]) -> tuple[list[Sound], list[Sound]]:
    """Divide at middle C, but keep whole a chord that one hand can take."""
    chords: dict[tuple[Beats, Beats], list[int]] = defaultdict(list)
    for sound in sounds:
        chords[sound.start, sound.duration].append(sound.pitch.midi)
    upper: list[Sound] = []
    lower: list[Sound] = []
    for sound in sounds:
        keys = chords[sound.start, sound.duration]
        low, high = min(keys), max(keys)
        height = (low + high) / 2 if high - low <= _HAND else sound.pitch.midi
        (upper if height >= MIDDLE_C else lower).append(sound)
    return upper, lower
