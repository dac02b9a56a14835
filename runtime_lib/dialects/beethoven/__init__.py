"""Beethoven's words. Durations are fractions of a whole note, as in the language."""

from runtime_lib.dialects.beethoven.library import (
    add_note,
    contrary_motion,
    overwrite,
    rhythm,
    text,
    write,
)
from runtime_lib.dialects.beethoven.meter import Meter
from runtime_lib.dialects.beethoven.notes import (
    EIGHTH,
    HALF,
    QUARTER,
    SIXTEENTH,
    WHOLE,
    Chord,
    Note,
    scaled,
)
from runtime_lib.dialects.beethoven.pitches import Pitch, key_major, key_minor
from runtime_lib.dialects.beethoven.places import ChordAt
from runtime_lib.dialects.beethoven.score import Instrument, Part, Score, Sequence
from runtime_lib.dialects.beethoven.sequences import Seq

__all__ = [
    "EIGHTH",
    "HALF",
    "QUARTER",
    "SIXTEENTH",
    "WHOLE",
    "Chord",
    "ChordAt",
    "Instrument",
    "Meter",
    "Note",
    "Part",
    "Pitch",
    "Score",
    "Seq",
    "Sequence",
    "add_note",
    "contrary_motion",
    "key_major",
    "key_minor",
    "overwrite",
    "rhythm",
    "scaled",
    "text",
    "write",
]
