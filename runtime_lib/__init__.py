"""Notes, measures and sheets, and their way to speakers, files and the page."""

from runtime_lib import io, printing, std
from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError, MusicWarning
from runtime_lib.heading import Heading
from runtime_lib.instruments import Instrument
from runtime_lib.measure import Measure
from runtime_lib.note import Note, Placement
from runtime_lib.pitch import Pitch
from runtime_lib.sheet import Sheet
from runtime_lib.signatures import Key, Meter
from runtime_lib.stages.recording import record

__all__ = [
    "Beats",
    "Heading",
    "Instrument",
    "Key",
    "Measure",
    "Meter",
    "MusicError",
    "MusicWarning",
    "Note",
    "Pitch",
    "Placement",
    "Sheet",
    "io",
    "record",
    "std",
]

printing.tolerate_for_scores()
