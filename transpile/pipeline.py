"""From a source to a checked tree, and from there to Python text or code."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import NamedTuple

from transpile.core import flow, tree
from transpile.languages import LANGUAGES, Language, language_of, languages_like
from transpile.python.generator import Listing, generate
from transpile.source import decoding
from transpile.source.diagnostics import Diagnostic, Report, ScoreError, error
from transpile.source.limits import MAX_SOURCE_BYTES
from transpile.source.parsing import stack_room
from transpile.source.text import Source
from transpile.source.wording import listed

# A chain of operators is a tree as deep as it is long, and takes a few frames a level.
_FRAMES = 4 * MAX_SOURCE_BYTES


class Score(NamedTuple):
    """A program with no errors. Generating Python uses it up."""

    module: tree.Module
    warnings: list[Diagnostic]

    def to_python(self, annotate: bool = False) -> str:
        with _compiling():
            from transpile.python.formatting import formatted

            return formatted(generate(self.module, annotate=annotate).text)

    def to_listing(self, interactive: bool = False) -> Listing:
        with _compiling():
            return generate(self.module, trace=True, interactive=interactive)


def check_file(
    path: str, language: Language | None = None, strict: bool = False
) -> Score:
    report = Report()
    source = decoding.read(path, report)
    return check(source, language or _language_for(source), strict, report)


def check(
    source: Source,
    language: Language,
    strict: bool = False,
    report: Report | None = None,
) -> Score:
    """Raise a `ScoreError` for any error, and under `strict` for any warning."""
    report = report or Report()
    try:
        module = _lower(source, language, report)
    except ScoreError as problem:
        raise _in_another_language(source, language) or problem from None
    warnings = [each for each in report.in_order() if each.severity == "warning"]
    if strict and warnings:
        raise ScoreError([each._replace(severity="error") for each in warnings])
    return Score(module, report.in_order())


def _lower(source: Source, language: Language, report: Report) -> tree.Module:
    with _compiling():
        lower: Callable[[Source, Report], tree.Module] = import_module(
            f"transpile.languages.{language.name}.program"
        ).lower
        try:
            module = lower(source, report)
        except ScoreError as fatal:
            report.diagnostics += fatal.diagnostics
        else:
            flow.check(module, report)
    if report.has_errors:
        raise ScoreError(report.in_order())
    return module


def _language_for(source: Source) -> Language:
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
        try:
            _lower(source, language, Report())
        except ScoreError:
            continue
        return error(
            source.line(1),
            f"this is a {language.title} score, not a {assumed.title} one",
            f"end its name in {language.extension}, or give --lang {language.name}",
        )
    return None


@contextmanager
def _compiling() -> Iterator[None]:
    """Trees are deep and nearly all kept, so collecting garbage only costs time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with stack_room(_FRAMES):
            yield
    finally:
        if collecting:
            gc.enable()
