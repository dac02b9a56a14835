"""From a source to its model, by the rules that textX makes of a grammar."""

from contextlib import suppress
from functools import partial
from typing import TypeVar

from transpile.source.brackets import are_even, excess_depth
from transpile.source.diagnostics import Diagnostic, Report
from transpile.source.lexicon import Scan, scan
from transpile.source.limits import MAX_NESTING
from transpile.source.matching import Grammar, Matcher, Mismatch
from transpile.source.memory import new_shelf
from transpile.source.model import Node
from transpile.source.stack import stack_room
from transpile.source.syntax import Syntax
from transpile.source.text import Source, Span

Root = TypeVar("Root", bound=Node)

_FRAMES_PER_LEVEL = 120  # more than any grammar takes for a block and a bracket
_GRAMMARS: dict[str, Grammar] = {}


def parse(source: Source, syntax: Syntax, root: type[Root], report: Report) -> Root:
    """The model of a whole file. Its span's source holds the comments.

    Syntax errors go to the `report`, and the statements that have them are left out.
    """
    scanned = scan(source, syntax.lexicon)
    with stack_room(MAX_NESTING * _FRAMES_PER_LEVEL):
        model = _model(scanned, syntax, report)
    report.reviews.append(partial(_reviewed, scanned, syntax, report))
    assert isinstance(model, root)
    model.span = Span(scanned.source, 0, len(scanned.code))
    return model


def disregard(statement: Span, syntax: Syntax, report: Report) -> None:
    """Treat as skipped a statement that parsed, though not as its author meant it."""
    from transpile.source.recovery.follow_ons import FollowOns

    follow_ons = FollowOns(syntax)
    for line in statement.text.split("\n"):
        follow_ons.skip(line)
    statement.source.add_gaps([statement[1:]])
    report.reviews.append(follow_ons.review)


def _grammar_of(syntax: Syntax) -> Grammar:
    name = syntax.grammar
    if name not in _GRAMMARS:
        _GRAMMARS[name] = Grammar(
            name, syntax.models, syntax.structure.lists, syntax.speculative
        )
    return _GRAMMARS[name]


def _reviewed(
    scanned: Scan, syntax: Syntax, report: Report, found: Diagnostic
) -> Diagnostic:
    """Some slips parse, and the checker then finds that they make no sense."""
    place = found.place
    if (
        found.severity != "error"
        or isinstance(place, str)
        or place.source is not scanned.source
    ):
        return found
    from transpile.source.recovery.misreadings import Misreadings

    misreadings = Misreadings(scanned, syntax, _grammar_of(syntax))
    if slip := misreadings.keyword(found, place):
        found, rest = slip
        report.diagnostics[:] = [e for e in report.diagnostics if not e.starts_in(rest)]
        disregard(rest, syntax, report)
        return found
    return misreadings.heading(place) or misreadings.bar_line(found, place) or found


def _model(scanned: Scan, syntax: Syntax, report: Report) -> Node:
    grammar, matcher = _grammar_of(syntax), Matcher(scanned.source, scanned.code)
    if syntax.structure.has_semicolons:
        keywords = syntax.words.keywords
        matcher.shelf = new_shelf(syntax.grammar, scanned.source.path, keywords)
    brackets = scanned.brackets
    if not scanned.faults and are_even(brackets) and not excess_depth(brackets):
        with suppress(Mismatch):
            return matcher.program(grammar)
    from transpile.source.recovery.reporting import recover

    return recover(scanned, syntax, grammar, report, matcher)
