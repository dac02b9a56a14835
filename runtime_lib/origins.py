"""Which word and which line of a score made each note. Off unless someone asks."""

import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NamedTuple, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

_MOST_CALLS = 50  # or else deep recursion would cost quadratic time and memory


class Call(NamedTuple):
    """A line of a score that was running, and the function that it is in."""

    file: str
    line: int
    function: str


class Origin(NamedTuple):
    """Where a literal note's word stands, or else the line that placed the note.

    `columns` is the word's span on its line, from 0 and half-open. `calls` is the
    score's stack when the note was placed, innermost first, and `making` is the stack
    when its literal ran.
    """

    file: str
    line: int
    columns: tuple[int, int] | None = None
    calls: tuple[Call, ...] = ()
    making: tuple[Call, ...] = ()


_traced_files: Collection[str] = ()
_words: Iterator[Origin] | None = None


@contextmanager
def tracing(files: Collection[str]) -> Iterator[None]:
    """Within this block, notes remember where in `files` they come from."""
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
    calls: list[Call] = []
    frame: FrameType | None = sys._getframe()
    while frame and len(calls) < _MOST_CALLS:
        code = frame.f_code
        if code.co_filename in _traced_files:
            calls.append(Call(code.co_filename, frame.f_lineno, code.co_name))
        frame = frame.f_back
    return Origin(calls[0].file, calls[0].line, None, tuple(calls)) if calls else None


def placed(origin: Origin | None, here: Origin | None) -> Origin | None:
    """The origin of a note that is being placed `here`. A literal keeps its word."""
    if here and origin and origin.columns:
        return Origin(
            origin.file, origin.line, origin.columns, here.calls, origin.making
        )
    return here or origin


def worded(
    function: Callable[P, T], words: Iterable[tuple[int, int, int]]
) -> Callable[P, T]:
    """`function`, whose literal notes and rests take `words` in order.

    Each is a line, and the columns where the word starts and ends.
    """

    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        global _words
        outer = _words
        if here := current():
            _words = (
                Origin(here.file, line, (start, end), here.calls, here.calls)
                for line, start, end in words
            )
        try:
            return function(*arguments, **keywords)
        finally:
            _words = outer

    return call


def next_word() -> Origin | None:
    """The origin of the literal note that is being made, within a `worded` call."""
    return None if _words is None else next(_words, None)
