"""Playing, writing and printing."""

from runtime_lib import io
from runtime_lib.dialects.sickbeets.tunes import Tune
from runtime_lib.files import PathLike
from runtime_lib.semantics import as_text
from runtime_lib.timeline import USUAL_TEMPO


def play(tune: Tune, tempo: float = USUAL_TEMPO) -> None:
    """Play a tune, and wait until it ends."""
    tune.to_sheet(tempo).play()


def render(tune: Tune, path: PathLike, tempo: float = USUAL_TEMPO) -> None:
    """Write a MIDI file, with a track for each instrument."""
    io.to_midi(tune.to_sheet(tempo), path)


def show(value: object) -> None:
    """Print a value as a score would write it."""
    print(as_text(value, separator=" "))
