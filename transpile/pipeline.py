"""From a source to a checked tree, and from there to Python text or code."""

import gc
from _thread import RLock
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from transpile.core import flow, tree
from transpile.languages import LANGUAGES, Language, language_of, languages_like
from transpile.python.generator import Listing, Translation
from transpile.source import decoding, heading
from transpile.source.diagnostics import (
    Diagnostic,
    Report,
    ScoreError,
    error,
    issue_warning,
)
from transpile.source.limits import MAX_SOURCE_BYTES
from transpile.source.stack import stack_room
from transpile.source.text import Source
from transpile.source.wording import listed

if TYPE_CHECKING:
    from transpile.core.index import Index

# A chain of operators is a tree as deep as it is long, and takes a few frames a level.
_FRAMES = 4 * MAX_SOURCE_BYTES
_ONE_AT_A_TIME = RLock()


class Score:
    """A program with no errors. `warnings` holds its hints too.

    An `interactive` one keeps its top-level variables for later code to use.
    """

    def __init__(
        self,
        module: tree.Module,
        warnings: list[Diagnostic],
        language: Language,
        heading_lines: list[heading.HeadingLine],
    ) -> None:
        self.module, self.warnings, self.language = module, warnings, language
        self.interactive = False
        self._heading_lines = heading_lines

    def to_python(self, annotate: bool = False) -> str:
        with compiling():
            return self.translation.text(annotate)

    def to_listing(self, words: bool = False) -> Listing:
        """Python to be run. With `words`, a note learns where its literal stands."""
        with compiling():
            return self.translation.listing(trace=True, words=words)

    def issue_warnings(self) -> None:
        """Tell a Python caller of them, in Python's way, which has no hints."""
        for each in self.warnings:
            if each.severity == "warning":
                issue_warning(each)

    @cached_property
    def translation(self) -> Translation:
        """Making it rewrites the module's tree."""
        if self._heading_lines:  # which the module states in Python, and only there
            score = self.module.sources[-1]
            score.comments = list(heading.other_comments(score, self._heading_lines))
        with compiling():
            return Translation(self.module, self.interactive)


class Findings(NamedTuple):
    """All that is known of a score, whether or not it has mistakes."""

    diagnostics: list[Diagnostic]
    index: "Index"  # type: ignore[assignment]  # hides the method of a tuple


def check_file(
    path: str, language: Language | None = None, strict: bool = False
) -> Score:
    report = Report()
    source = decoding.read(path, report)
    return check(source, language or language_for(source), strict, report)


def check(
    source: Source,
    language: Language,
    strict: bool = False,
    report: Report | None = None,
    options: Mapping[str, str] | None = None,
    index: "Index | None" = None,
) -> Score:
    """Raise a `ScoreError` for any error, and under `strict` for any warning.

    `options` holds checked heading lines, which win over the score's own.
    """
    report = report or Report()
    module = _lower(source, language, report, index)
    lines: list[heading.HeadingLine] = []
    if module:
        module.heading, lines = heading.read(module.sources[-1], report, options or {})
    if module is None or report.has_errors:
        raise _in_another_language(source, language) or ScoreError(report.in_order())
    if strict:
        refuse_warnings(report.in_order())
    return Score(module, report.in_order(), language, lines)


def analyse(
    source: Source, language: Language, report: Report | None = None
) -> Findings:
    """What `check` would say, and the index that an editor reads."""
    from transpile.core.index import Index

    index = Index()
    try:
        diagnostics = check(source, language, report=report, index=index).warnings
    except ScoreError as problem:
        diagnostics = list(problem.diagnostics)
    return Findings(diagnostics, index)


def refuse_warnings(diagnostics: list[Diagnostic]) -> None:
    """What `--strict` does."""
    if warnings := [each for each in diagnostics if each.severity == "warning"]:
        raise ScoreError([each._replace(severity="error") for each in warnings])


def _lower(
    source: Source, language: Language, report: Report, index: "Index | None" = None
) -> tree.Module | None:
    """None after an error that leaves nothing to check."""
    with compiling():
        front_end = import_module(f"transpile.languages.{language.name}.program")
        try:
            module: tree.Module = front_end.lower(source, report, index)
        except ScoreError as fatal:
            report.diagnostics += fatal.diagnostics
            return None
        flow.check(module, report)
    return module


def language_for(source: Source) -> Language:
    """The one that its file's name gives, or else an error that says what to do."""
    if language := language_of(source.path):
        return language
    if source.path.endswith(".py"):
        raise error(
            source.path, f"this is Python already; run it with `python {source.path}`"
        )
    extensions = listed([each.extension for each in LANGUAGES.values()])
    cure = f"end its name in {extensions}, or give --lang"
    if likely := next(languages_like(source.text), None):
        cure = (
            f"it looks like {likely.title}: end its name in {likely.extension}, or give"
            f" --lang {likely.name}"
        )
    raise error(source.path, f"its name does not say which language it is in; {cure}")


def _in_another_language(source: Source, assumed: Language) -> ScoreError | None:
    """An error that names the language in which `source` is correct, if there is one."""
    for language in languages_like(source.text):
        if language is assumed:
            continue
        report = Report()
        _lower(source, language, report)
        if report.has_errors:
            continue
        return error(
            source.line(1),
            f"this is a {language.title} score, not a {assumed.title} one",
            f"end its name in {language.extension}, or give --lang {language.name}",
        )
    return None


@contextmanager
def compiling() -> Iterator[None]:
    """One thread at a time, with room for deep trees and no collecting of garbage.

    A textX parser keeps its state in its grammar, and the collector has one switch for
    all threads. Trees are nearly all kept, so collecting would only cost time.
    """
    with _ONE_AT_A_TIME, stack_room(_FRAMES):
        collecting = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if collecting:
                gc.enable()
