"""Playing, which in C♭ adds to one WAV file."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import TypeAlias

from runtime_lib import formats
from runtime_lib.dialects.cflat.measures import Measure, sheet_of
from runtime_lib.dialects.cflat.notes import Note, loose_sheet
from runtime_lib.errors import EndOfProgram
from runtime_lib.files import PathLike
from runtime_lib.sheet import Sheet
from runtime_lib.stages import notebook, stage
from runtime_lib.stages.tape import Tape
from runtime_lib.timeline import USUAL_TEMPO

Playable: TypeAlias = Note | Measure | Sequence[Note] | Sequence[Measure]

_INTERRUPTED = 130  # the exit status of a program that Ctrl-C ended


def play(music: Playable, tempo: float = USUAL_TEMPO) -> None:
    """Add to the performance or, outside one, play at once."""
    _sheet(music, tempo).play()


def write_midi(music: Playable, name: str, tempo: float = USUAL_TEMPO) -> None:
    """Write `name.mid`."""
    _sheet(music, tempo).save(name if name.lower().endswith(".mid") else f"{name}.mid")


def _sheet(music: Playable, tempo: float) -> Sheet:
    items = music if isinstance(music, Sequence) else [music]
    if measures := [item for item in items if isinstance(item, Measure)]:
        return sheet_of(measures, tempo)
    return loose_sheet([item for item in items if isinstance(item, Note)], tempo)


class _Performance(stage.Relay):
    def __init__(self) -> None:
        super().__init__()
        self.keeps_plays = True
        self.tape = Tape()

    def play(self, sheet: Sheet) -> None:
        self.tape.add(sheet)


def performance(path: PathLike) -> Callable[[Callable[[], object]], Callable[[], None]]:
    """Have all that a function plays written to `path` when it ends, however it ends."""

    def decorate(main: Callable[[], object]) -> Callable[[], None]:
        @wraps(main)
        def perform() -> None:
            if stage.current().keeps_plays:
                main()
            else:
                _perform(main, path)

        return perform

    return decorate


def _perform(main: Callable[[], object], path: PathLike) -> None:
    formats.check_path(path)
    concert = _Performance()
    try:
        try:
            with stage.using(concert):
                main()
        except EndOfProgram:
            pass  # the tape is full, and has said so
        finally:
            if sheet := concert.tape.sheet:
                with _finishing(path):
                    sheet.save(path)
                if notebook.is_running():
                    sheet.play()
    except KeyboardInterrupt:
        if notebook.is_running():
            raise
        sys.exit(_INTERRUPTED)


@contextmanager
def _finishing(path: PathLike) -> Iterator[None]:
    """Let the block outlast one Ctrl-C, which would otherwise lose the whole file."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def announce(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        print(f"\nfinishing {path}; press Ctrl-C again to give it up", file=sys.stderr)

    previous = signal.signal(signal.SIGINT, announce)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
