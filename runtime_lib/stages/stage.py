"""Where music goes when a program plays or writes it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from runtime_lib import formats, music
from runtime_lib.files import PathLike
from runtime_lib.music import Reader
from runtime_lib.sheet import Sheet
from runtime_lib.stages import notebook
from runtime_lib.timeline import Timeline


class Stage:
    """The real world: speakers and disk. Another stage may stand in for it."""

    keeps_plays = False  # on a tape, in place of sounding them

    def play(self, sheet: Sheet) -> None:
        if notebook.is_running():
            notebook.play(sheet)
        elif os.environ.get("BPM2PY_AUDIO", "").lower() != "off":
            from runtime_lib.formats.audio import speakers

            speakers.play(sheet.timeline())

    def write(self, sheet: Sheet, path: PathLike) -> None:
        formats.save(sheet.timeline(), path)

    def read(self, path: PathLike, reader: Reader) -> Timeline:
        return reader(path)

    def read_back(self, sheet: Sheet, path: PathLike, reader: Reader) -> Timeline:
        """What reading `path` would give if `sheet` had been written there."""
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as folder:
            scrap = os.path.join(folder, os.path.basename(path))
            formats.save(sheet.timeline(), scrap)
            return reader(scrap)


class Relay(Stage):
    """Passes everything on to the stage that was current when it was made."""

    def __init__(self) -> None:
        self.outer = current()
        self.keeps_plays = self.outer.keeps_plays

    def play(self, sheet: Sheet) -> None:
        self.outer.play(sheet)

    def write(self, sheet: Sheet, path: PathLike) -> None:
        self.outer.write(sheet, path)

    def read(self, path: PathLike, reader: Reader) -> Timeline:
        return self.outer.read(path, reader)

    def read_back(self, sheet: Sheet, path: PathLike, reader: Reader) -> Timeline:
        return self.outer.read_back(sheet, path, reader)


class Shaping(Relay):
    """Passes each sheet through `shape`. The program reads back what it wrote itself."""

    def __init__(self, shape: Callable[[Sheet], Sheet]) -> None:
        super().__init__()
        self._shape = shape
        self._unshaped: dict[str, Sheet] = {}

    def play(self, sheet: Sheet) -> None:
        self.outer.play(self._shape(sheet))

    def write(self, sheet: Sheet, path: PathLike) -> None:
        self.outer.write(self._shape(sheet), path)
        self._unshaped[os.path.abspath(path)] = sheet

    def read(self, path: PathLike, reader: Reader) -> Timeline:
        sheet = self._unshaped.get(os.path.abspath(path))
        if sheet is None:
            return self.outer.read(path, reader)
        return self.outer.read_back(sheet, path, reader)


_WORLD = Stage()
_stand_in: ContextVar[Stage | None] = ContextVar("stage", default=None)


def current() -> Stage:
    return _stand_in.get() or _WORLD


def relays() -> Iterator[Relay]:
    """Those that music passes through from here, innermost first."""
    stage = current()
    while isinstance(stage, Relay):
        yield stage
        stage = stage.outer


@contextmanager
def using(stage: Stage) -> Iterator[None]:
    """Send everything that is played or written within this block to `stage`."""
    token = _stand_in.set(stage)
    try:
        yield
    finally:
        _stand_in.reset(token)


music.connect(current)
