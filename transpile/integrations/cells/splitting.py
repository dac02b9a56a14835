"""A cell's top-level statements, and the expression in which it may end."""

import re
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise
from typing import Any, NamedTuple

from transpile import pipeline
from transpile.core.model import Evaluation
from transpile.integrations.cells.habits import HABITS, SHOWN
from transpile.languages import Language
from transpile.source.diagnostics import Report, ScoreError
from transpile.source.lexicon import scan
from transpile.source.model import Node
from transpile.source.parsing import parse
from transpile.source.text import Source, Span

_MOST_CUTS = 30


class Piece(NamedTuple):
    """Text that stands for `origin`, on as many lines, after `lead` added characters."""

    text: str
    origin: Span
    lead: int = 0


class Cell(NamedTuple):
    """`opening` is the comments before the first statement, and `ending` the expression.

    Each statement has the comments that follow it.
    """

    source: Source
    opening: Piece
    statements: list[Piece]
    ending: Piece | None

    @property
    def pieces(self) -> list[Piece]:
        return [*self.statements, self.ending] if self.ending else self.statements


def split(source: Source, language: Language) -> Cell:
    """Raise a `ScoreError` for the cell's syntax errors."""
    scanned = scan(source, _front_end(language, "syntax").SYNTAX.lexicon)
    source, end = scanned.source, len(scanned.code.rstrip())
    try:
        nodes = _parsed(source, language)
    except ScoreError:
        for start in _cuts(scanned.code, end):
            if ending := _as_statement(Span(source, start, end), language):
                before = _attempt(source.text[:start], language)
                if before is not None:
                    return _cell(source, before, ending)
        raise
    if not nodes or not isinstance(nodes[-1], Evaluation):
        return _cell(source, nodes, None)
    last = Span(source, nodes[-1].span.start, end)
    bare = last._replace(end=end - last.text.endswith(";"))
    ending = _as_statement(bare, language) or Piece(last.text, last)
    return _cell(source, nodes[:-1], ending)


def _cell(source: Source, nodes: Sequence[Node], ending: Piece | None) -> Cell:
    end = ending.origin.start if ending else len(source.text)
    edges = [0, *(node.span.start for node in nodes), end]
    spans = [Span(source, *pair) for pair in pairwise(edges)]
    opening, *statements = [Piece(span.text, span) for span in spans]
    return Cell(source, opening, statements, ending)


def _cuts(code: str, end: int) -> list[int]:
    """Where a last expression may start, the earliest of the last few first."""
    starts = [each.end() for each in re.finditer(r"(?:\A|[\n;}])\s*", code[:end])]
    return [start for start in starts if start < end][-_MOST_CUTS:]


def _as_statement(expression: Span, language: Language) -> Piece | None:
    for ending in HABITS[language.name].endings:
        text = ending.replace("{}", expression.text, 1)
        match _attempt(text, language):
            case [node] if SHOWN in ending or isinstance(node, Evaluation):
                return Piece(text, expression, ending.index("{}"))
    return None


def _attempt(text: str, language: Language) -> Sequence[Node] | None:
    try:
        return _parsed(Source(text, "<cell>"), language)
    except ScoreError:
        return None


def _parsed(source: Source, language: Language) -> Sequence[Node]:
    report = Report()
    syntax, model = (_front_end(language, name) for name in ("syntax", "model"))
    with pipeline.compiling():
        root = parse(source, syntax.SYNTAX, model.Program, report)
    if report.has_errors:
        raise ScoreError(report.in_order())
    nodes: Sequence[Node] = next(
        each for each in vars(root).values() if type(each) in (list, tuple)
    )
    return nodes


def _front_end(language: Language, module: str) -> Any:
    return import_module(f"transpile.languages.{language.name}.{module}")
