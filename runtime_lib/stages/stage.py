"""Where music goes when a program plays or writes it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from runtime_lib import formats
from runtime_lib.files import PathLike
from runtime_lib.stages import notebook
from runtime_lib.timeline import Timeline

if TYPE_CHECKING:
    from runtime_lib.sheet import Sheet


class Stage:
    """The real world: speakers and disk. A recording stands in for it."""

    def play(self, sheet: "Sheet") -> None:
        if notebook.is_running():
            notebook.play(sheet)
        elif os.environ.get("BPM2PY_AUDIO", "").lower() != "off":
            from runtime_lib.formats.audio import speakers

            speakers.play(sheet.timeline())

    def write(self, sheet: "Sheet", path: PathLike) -> None:
        formats.save(sheet.timeline(), path)

    def read_midi(self, path: PathLike) -> Timeline:
        from runtime_lib.formats.midi import reader

        return reader.read(path)


_WORLD = Stage()
_stand_in: ContextVar[Stage | None] = ContextVar("stage", default=None)


def current() -> Stage:
    return _stand_in.get() or _WORLD


@contextmanager
def using(stage: Stage) -> Iterator[None]:
    """Send everything that is played or written within this block to `stage`."""
    token = _stand_in.set(stage)
    try:
        yield
    finally:
        _stand_in.reset(token)
