"""Running a language's textX parser."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from arpeggio import EndOfFile, NoMatch, ParsingExpression
from textx import TextXSyntaxError
from textx.metamodel import TextXMetaModel

import metamodels
from transpile.source import brackets
from transpile.source.diagnostics import Report, ScoreError
from transpile.source.lexicon import Scan, scan
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.model import ModelBuilder, Node
from transpile.source.syntax import Syntax
from transpile.source.text import Source, Span

Root = TypeVar("Root", bound=Node)

_FRAMES_PER_LEVEL = 120  # more than any grammar takes for a block and a bracket


def parse(
    source: Source, syntax: Syntax, root: type[Root], report: Report | None = None
) -> Root:
    """The model of a whole file. Its span's source holds the comments."""
    scanned = scan(source, syntax.lexicon)
    brackets.check_depth(scanned.brackets)
    metamodel = metamodels.load(syntax.grammar)
    parser = metamodel._parser_blueprint.clone()
    try:
        with stack_room(MAX_NESTING * _FRAMES_PER_LEVEL):
            match = parser.parse(scanned.code)[0]
            builder = ModelBuilder(syntax.models, scanned.source)
            model = builder.build(match) if match.rule_name != "EOF" else None
    except TextXSyntaxError as problem:
        raise _explained(problem.__cause__, scanned, syntax, metamodel) from None
    except RecursionError:
        deepest = parser.position
        raise too_deep(Span(scanned.source, deepest, deepest + 1), "blocks") from None
    if not isinstance(model, root):
        model = root()
        vars(model).update(dict.fromkeys(metamodel[root.__name__]._tx_attrs, ()))
    model.span = Span(scanned.source, 0, len(scanned.code))
    return model


@contextmanager
def stack_room(frames: int) -> Iterator[None]:
    """Allow about `frames` more Python calls than are under way now."""
    depth, frame = 0, sys._getframe()
    while frame.f_back:
        depth, frame = depth + 1, frame.f_back
    outer = sys.getrecursionlimit()
    sys.setrecursionlimit(depth + frames)
    try:
        yield
    finally:
        sys.setrecursionlimit(outer)


def _explained(
    mismatch: NoMatch, scanned: Scan, syntax: Syntax, metamodel: TextXMetaModel
) -> ScoreError:
    from transpile.source import syntax_errors

    expected = [word for rule in mismatch.rules if (word := _word(rule, syntax))]
    failure = syntax_errors.locate(
        scanned, mismatch.position, expected, _keywords(metamodel)
    )
    return ScoreError([syntax_errors.explain(failure, scanned, syntax)])


def _word(rule: ParsingExpression, syntax: Syntax) -> str | None:
    """A rule's name if the language has a term for it, or else its literal text."""
    if rule.rule_name in syntax.terms:
        return str(rule.rule_name)
    if isinstance(rule, EndOfFile) or not hasattr(rule, "to_match"):
        return None
    is_pattern = getattr(rule, "to_match_regex", None) == rule.to_match
    return None if is_pattern else str(rule.to_match)


def _keywords(metamodel: TextXMetaModel) -> frozenset[str]:
    """The words that the grammar's rule for names lists in order to refuse them."""
    name = metamodel["Name"]._tx_peg_rule.regex
    words = re.findall(r"(?<=[:|])[A-Za-z]{2,}(?=[|)])", name.pattern)
    return frozenset(word for word in words if not name.fullmatch(word))
