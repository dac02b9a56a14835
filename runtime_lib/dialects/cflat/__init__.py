"""C♭'s words: notes that can change, measures with voices, and the performance."""

from runtime_lib.dialects.cflat.library import index_of, show, show_slashed, sized
from runtime_lib.dialects.cflat.measures import Measure
from runtime_lib.dialects.cflat.notes import Char, Note
from runtime_lib.dialects.cflat.performing import performance, play, write_midi

__all__ = [
    "Char",
    "Measure",
    "Note",
    "index_of",
    "performance",
    "play",
    "show",
    "show_slashed",
    "sized",
    "write_midi",
]
