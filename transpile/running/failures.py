"""A Python exception from a running score, in the words of the score."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from textwrap import dedent
from traceback import walk_tb
from typing import TextIO, TypeAlias

from runtime_lib.errors import MusicError, MusicWarning
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.text import Source, Span

Show: TypeAlias = Callable[[Diagnostic], None]

_MOST_CALLS = 10

# What Python raises for a score's own mistakes: a class, a pattern for its text, and
# our message and cure, which may quote the pattern's groups.
_MISTAKES: list[tuple[type[BaseException], str, str, str | None]] = [
    (ZeroDivisionError, "", "division by zero", None),
    (
        IndexError,
        "",
        "an index on this line is out of range",
        "indices start at 0, and stay below the number of items",
    ),
    (
        RecursionError,
        "",
        "the recursion never ends, or goes too deep",
        "give the function a case in which it returns without calling itself",
    ),
    (
        NameError,
        r"'(\w+)'",
        r"`\1` has no value yet",
        "assign it before this line runs",
    ),
    (
        AttributeError,
        "'NoneType'",
        "a value on this line is null",
        "give it a value first",
    ),
    (TypeError, "NoneType", "a value on this line is null", "give it a value first"),
    (OverflowError, "", "a number on this line is too large", None),
    (ValueError, "integer string conversion", "this number is too long to print", None),
    (ValueError, "slice step", "the step of a slice cannot be 0", None),
    (
        ValueError,
        "extended slice",
        "a slice with a step takes as many items as it has",
        None,
    ),
    (ValueError, "negative shift", "a shift cannot be by a negative number", None),
    (MemoryError, "", "the program ran out of memory", None),
    (
        UnicodeError,
        "",
        "this text cannot be read or written in the terminal's encoding",
        None,
    ),
]


@contextmanager
def explaining(path: str, sources: Mapping[str, Source]) -> Iterator[None]:
    """Turn a fault of the score, or the music file, at `path` into a `ScoreError`."""
    try:
        yield
    except Exception as problem:
        if diagnostic := _explain(problem, sources, path):
            raise ScoreError([diagnostic]) from problem
        raise


@contextmanager
def telling(show: Show, path: str, sources: Mapping[str, Source]) -> Iterator[None]:
    """Have `show` take the runtime's warnings, each on its line of the score."""
    show_other = warnings.showwarning

    def show_warning(
        message: Warning | str,
        category: type[Warning],
        filename: str,
        lineno: int,
        file: TextIO | None = None,
        line: str | None = None,
    ) -> None:
        if issubclass(category, MusicWarning):
            source = sources.get(filename)
            place = _statement_at(source, lineno) if source else path
            words = str(message)
            if words.startswith(f"{place} is "):  # the message opens with the place
                words = "it" + words.removeprefix(str(place))
            show(Diagnostic("warning", place, words))
        else:
            show_other(message, category, filename, lineno, file, line)

    with warnings.catch_warnings():
        warnings.simplefilter("default", MusicWarning)
        warnings.showwarning = show_warning
        yield


def _explain(
    problem: BaseException, sources: Mapping[str, Source], path: str
) -> Diagnostic | None:
    """None if `problem` is no fault of the score, but a bug of ours."""
    words = _words(problem)
    if words is None or not (sources or isinstance(problem, MusicError | MemoryError)):
        return None
    calls = [
        (frame.f_code.co_filename, line, frame.f_code.co_name)
        for frame, line in walk_tb(problem.__traceback__)
        if frame.f_code.co_filename in sources
    ]
    message, *details = words[0].removeprefix(f"cannot read {path}: ").split("\n")
    notes = (*dedent("\n".join(details)).splitlines(), *_chain(calls))
    place = _statement_at(sources[calls[-1][0]], calls[-1][1]) if calls else path
    return Diagnostic("error", place, message, words[1], notes)


def _statement_at(source: Source, number: int) -> Span:
    """A line of the score, without its indent."""
    line = source.line(max(number, 1))
    return line._replace(start=line.end - len(line.text.lstrip()))


def _words(problem: BaseException) -> tuple[str, str | None] | None:
    if isinstance(problem, MusicError):
        return str(problem), problem.help
    for kind, pattern, message, cure in _MISTAKES:
        if isinstance(problem, kind) and (match := re.search(pattern, str(problem))):
            return match.expand(message), cure
    return None


def _chain(calls: list[tuple[str, int, str]]) -> tuple[str, ...]:
    """Who called whom, the latest first. A call that recurs is told once."""
    steps = [
        f"in `{callee}`, called from {file}:{line}"
        for (file, line, _), (_, _, callee) in zip(calls, calls[1:], strict=False)
        if not callee.startswith("<")
    ]
    counts = Counter(reversed(steps))
    notes = [step if n == 1 else f"{step} ({n:,} times)" for step, n in counts.items()]
    if len(notes) > _MOST_CALLS:
        notes[_MOST_CALLS - 2 : -1] = [
            f"... {len(notes) - _MOST_CALLS + 1} more calls ..."
        ]
    return tuple(notes)
