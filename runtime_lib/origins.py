"""Which line of a score placed each note. Off unless someone asks."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NamedTuple


class Origin(NamedTuple):
    file: str
    line: int


_traced_files: Collection[str] = ()


@contextmanager
def tracing(files: Collection[str]) -> Iterator[None]:
    """Within this block, notes remember the line of `files` that placed them."""
    global _traced_files
    outer, _traced_files = _traced_files, files
    try:
        yield
    finally:
        _traced_files = outer


def current() -> Origin | None:
    """The line of the traced score that is running, or None when none is traced."""
    if not _traced_files:
        return None
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename not in _traced_files:
        frame = frame.f_back
    return Origin(frame.f_code.co_filename, frame.f_lineno) if frame else None
