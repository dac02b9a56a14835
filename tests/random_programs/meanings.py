"""What the operations do. Every value is immutable, so no copy can be forgotten.

A pitch is its semitones from middle C, and a note is `(pitch, duration)`. Arrays,
strings, chords, sequences, sheets, parts and structs are tuples of what they hold.
"""

import re
from typing import NamedTuple

NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"]
LONGEST = 12


class Unsettled(Exception):
    """The program is wrong, or does too much, or no rule says what it means."""

    statement = None  # the innermost one that was running


class Degree(NamedTuple):
    """A pitch that follows the key."""

    above_tonic: int


def require(condition, why):
    if not condition:
        raise Unsettled(why)


def quotient(a, b):
    require(b, "division by zero")
    if isinstance(a, float) or isinstance(b, float):
        return a / b
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def remainder(a, b):
    return a - quotient(a, b) * b


def together(*items):
    return items


def itself(value):
    return value


def appended(items, item):
    return (*items, item)


def twice(items):
    return items * 2


def moved(pitch, semitones):
    if isinstance(pitch, Degree):
        return Degree(moved(pitch.above_tonic, semitones))
    require(abs(pitch + semitones) <= 36, "an extreme pitch")
    return pitch + semitones


def transposed(note, semitones):
    return moved(note[0], semitones), note[1]


def all_transposed(notes, semitones):
    return tuple(transposed(note, semitones) for note in notes)


def name_and_octave(pitch):
    """`("F#", 0)` for the F sharp above middle C."""
    return NAMES[pitch % 12], pitch // 12


def respeller(pattern, octave_of_middle_c, written):
    """A function that writes each pitch in a text anew, since spellings are free."""

    def anew(found):
        signs = found["signs"]
        octave = int(found["octave"] or 0) - octave_of_middle_c
        letter = NAMES.index(found["letter"].upper())
        return written(12 * octave + letter + signs.count("#") - signs.count("b"))

    return lambda text: re.sub(pattern, anew, text)
