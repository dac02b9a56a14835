"""Giving a program to the transpiler, and comparing what it prints."""

import io
import re
import signal
import sys
from contextlib import contextmanager, redirect_stdout
from types import ModuleType
from typing import NamedTuple

from random_programs.evaluator import printed_by
from random_programs.meanings import Unsettled
from random_programs.shrinker import shrunk
from random_programs.spelling import text_of
from transpile import ScoreError, pipeline
from transpile.languages import LANGUAGES
from transpile.source.text import Source

_PATIENCE = 0.5  # seconds of processor time, for a program that needs a thousandth


class Failure(NamedTuple):
    kind: str  # the same for failures that are alike
    source: str
    expected: str
    actual: str

    def __str__(self):
        return f"{self.source}\nexpected:\n{self.expected}\nactual:\n{self.actual}"


def python_of(program, language):
    return _checked(text_of(program, language), language).to_python()


def _checked(source, language):
    return pipeline.check(Source(source, "<random>"), LANGUAGES[language.name])


def failure_of(program, expected, language):
    """None if the program prints what it should."""
    source, printed = text_of(program, language), io.StringIO()
    try:
        listing = _checked(source, language).to_listing()
        with redirect_stdout(printed), _time_limit():
            _run(listing)
    except ScoreError as refusal:
        message = next(d.message for d in refusal.diagnostics if d.severity == "error")
        return Failure(f"refused: {_general(message)}", source, expected, str(refusal))
    except Exception as crash:
        name = type(crash).__name__
        actual = f"{printed.getvalue()[:500]}{name}: {crash}\n"
        return Failure(f"{name}: {_general(str(crash))}", source, expected, actual)
    actual = language.respelt(printed.getvalue())
    if actual == expected:
        return None
    return Failure("wrong output", source, expected, actual)


def minimal(program, failure, language):
    """The failure of the smallest program found that fails as this one does."""

    def still_fails(smaller):
        nonlocal failure
        try:
            found = failure_of(smaller, printed_by(smaller, language), language)
        except Unsettled:
            return False
        if found and found.kind == failure.kind:
            failure = found
        return failure is found

    shrunk(program, language, still_fails)
    return failure


def _run(listing):
    module = sys.modules["generated"] = ModuleType("generated")
    exec(listing.text, vars(module))
    if listing.entry:
        getattr(module, listing.entry)()


def _general(message):
    return re.sub(r"`.*?`|'.*?'|\d+", "_", message)[:100]


@contextmanager
def _time_limit():
    def give_up(*_):
        raise TimeoutError("it does not end")

    before = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, _PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
