"""Running a program to get its music, with nothing reaching speakers or disk."""

import os
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType

from runtime_lib import generated
from runtime_lib.errors import EndOfProgram, MusicError
from runtime_lib.files import PathLike
from runtime_lib.music import Reader
from runtime_lib.sheet import Sheet
from runtime_lib.stages import stage
from runtime_lib.stages.tape import Tape
from runtime_lib.timeline import Timeline


class Recording(stage.Stage):
    """A stage that keeps what is played and written."""

    keeps_plays = True

    def __init__(self) -> None:
        self.tape = Tape()
        self.written: dict[str, Sheet] = {}
        self._last_written: Sheet | None = None

    def play(self, sheet: Sheet) -> None:
        self.tape.add(sheet)

    def write(self, sheet: Sheet, path: PathLike) -> None:
        self._last_written = self.written[os.path.abspath(path)] = sheet
        self.tape.stand_still()

    def read(self, path: PathLike, reader: Reader) -> Timeline:
        """A program may read back a file that it believes it wrote."""
        sheet = self.written.get(os.path.abspath(path))
        return reader(path) if sheet is None else self.read_back(sheet, path, reader)

    def read_back(self, sheet: Sheet, path: PathLike, reader: Reader) -> Timeline:
        return sheet.timeline()

    @property
    def music(self) -> Sheet | None:
        """All that was played or, if nothing was, the last thing written."""
        return self.tape.sheet or self._last_written

    def run(self, program: Callable[[], object]) -> None:
        from runtime_lib.stages.watchdog import stopping_when_idle

        with (
            suppress(EndOfProgram),
            stopping_when_idle(lambda: self.tape.seconds),
            stage.using(self),
        ):
            program()


def record(program: ModuleType | Callable[[], object]) -> Sheet:
    """Run a generated module, or a function, and give its music as one sheet.

    That is all that it played, each at its own tempo, or else the last thing that it
    wrote. It is stopped, with a warning, after an hour of music.
    """
    recording = Recording()
    function = entry_point(program) if isinstance(program, ModuleType) else program
    recording.run(function)
    if recording.music is None:
        raise nothing_recorded()
    plain = getattr(function, "__wrapped__", function)  # without its heading
    variables = getattr(plain, "__globals__", {})
    return recording.music.named(generated.score_name(variables))


def nothing_recorded() -> MusicError:
    return MusicError(
        "the program neither played nor wrote any music",
        help="add a call that plays the piece or writes it: `io.play` in Beats++,"
        " `RenderMIDI` in Beethoven, `play` in the others",
    )


def entry_point(module: ModuleType) -> Callable[[], object]:
    for name in ("main", "start"):
        function: object = getattr(module, name, None)
        if callable(function):
            return function
    raise MusicError(
        f"{module.__name__} has no start() or main() to run",
        help="record one of its functions instead",
    )
