"""Chords, arpeggios and transposition."""

from itertools import cycle
from typing import TypeVar

from runtime_lib.errors import MusicError
from runtime_lib.limits import check_size
from runtime_lib.measure import Measure
from runtime_lib.note import Note
from runtime_lib.sheet import Sheet

__all__ = ["arpeggiate", "chordify", "transpose"]

Transposable = TypeVar("Transposable", Note, Measure, Sheet)

# Each kind's name, and its notes in semitones above the root.
CHORD_KINDS = {
    1: ("major", (0, 4, 7)),
    2: ("minor", (0, 3, 7)),
    3: ("dominant 7th", (0, 4, 7, 10)),
    4: ("major 7th", (0, 4, 7, 11)),
    5: ("minor 7th", (0, 3, 7, 10)),
    6: ("diminished", (0, 3, 6)),
    7: ("augmented", (0, 4, 8)),
    8: ("sus2", (0, 2, 7)),
    9: ("sus4", (0, 5, 7)),
}


def chordify(root: Note, kind: int = 1) -> Measure:
    """A measure as long as `root`, holding the chord of that kind on it."""
    measure = Measure(root.duration)
    for step in _steps(kind):
        measure.add(root + step)
    return measure


def arpeggiate(measure: Measure, root: Note, kind: int = 1) -> Measure:
    """A copy of `measure`, filled with the chord's notes up to the octave and back."""
    rising = _steps(kind)
    up_and_down = (*rising, 12, *rising[:0:-1])
    count = measure.duration // root.duration
    check_size(count)
    filled = measure.copy()
    for number, step in zip(range(count), cycle(up_and_down)):
        filled.add(root + step, at=number * root.duration)
    return filled


def transpose(music: Transposable, semitones: int) -> Transposable:
    """A copy that is so many semitones higher. Rests and drums stay."""
    return music.transposed(semitones)


def _steps(kind: int) -> tuple[int, ...]:
    if kind not in CHORD_KINDS:
        kinds = ", ".join(f"{n} {name}" for n, (name, _) in CHORD_KINDS.items())
        raise MusicError(f"there is no chord of kind {kind}", f"the kinds are {kinds}")
    return CHORD_KINDS[kind][1]
