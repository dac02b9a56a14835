"""The values of number and string literals."""

import ast
import math
import re
from bisect import bisect
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from transpile.core import model, nodes as py
from transpile.core.checker import Checker
from transpile.core.types import BOOL, INT, Value
from transpile.source.diagnostics import Report
from transpile.source.model import Token
from transpile.source.text import Span

_ESCAPES = dict(zip("nrtvfab0\\\"'", "\n\r\t\v\f\a\b\0\\\"'", strict=True))
_MOST_DIGITS = 100
_SHORTEST_RUN = 3
LONGEST_PIECE = 68
_Call = TypeVar("_Call", bound=ast.expr)


def lower_literal(checker: Checker, token: Token) -> Value:
    text, span, report = token.text, token.span, checker.report
    if isinstance(token, model.Integer):
        return Value(py.constant(integer(text, span, report)), INT, span)
    if isinstance(token, model.Decimal):
        return Value(py.constant(decimal(text, span, report)), checker.rules.real, span)
    if isinstance(token, model.Boolean):
        return Value(py.constant(text == "true"), BOOL, span)
    return Value(py.constant(string(token, report)), checker.rules.text, span)


def integer(digits: str, span: Span, report: Report) -> int:
    if len(digits) > _MOST_DIGITS:
        report.error(span, f"a number can have at most {_MOST_DIGITS} digits")
        return 1
    return int(digits)


def decimal(digits: str, span: Span, report: Report) -> float:
    value = float(digits)
    if math.isinf(value):
        report.error(span, "this number is too large")
        return 1.0
    return value


def string(token: Token, report: Report) -> str:
    def unescaped(match: re.Match[str]) -> str:
        if match[1] not in _ESCAPES:
            start = token.span.start + 1 + match.start()
            report.error(
                Span(token.span.source, start, start + 2),
                f"`{match[0]}` has no meaning in a string",
                help="write `\\\\` for a backslash; in a path, `/` works everywhere",
            )
        return _ESCAPES.get(match[1], "")

    return re.sub(r"\\(.)", unescaped, token.text[1:-1])


def worded(call: _Call, words: Sequence[Span]) -> _Call:
    """Say where each note or rest stands that `call` makes from literals, in order."""
    vars(call)["words"] = list(words)
    return call


def words_of(node: ast.expr) -> list[Span]:
    return getattr(node, "words", [])


def run_of(
    node: ast.expr, word_of: Callable[[ast.expr], str | None], span: Span
) -> list[Token]:
    """The words of a list that holds several literals and nothing else, or none."""
    items = node.elts if isinstance(node, ast.List) else []
    words = [Token(word, span) for word in map(word_of, items) if word]
    return words if len(words) == len(items) >= _SHORTEST_RUN else []


def passage(words: Sequence[Token]) -> ast.expr:
    """A run of literals as one string, in pieces that follow the source's lines.

    black never splits a string, but it does give each piece a line.
    """
    if sum(len(word.text) + 1 for word in words) <= LONGEST_PIECE:
        return py.constant(" ".join(word.text for word in words))
    pieces, line = [""], words[0].span.line
    for word in words:
        if word.span.line != line or len(pieces[-1]) + len(word.text) > LONGEST_PIECE:
            pieces.append("")
        pieces[-1] += f"{word.text} "
        line = word.span.line
    pieces[-1] = pieces[-1].rstrip()
    return py.Passage([piece for piece in pieces if piece])


def passages(words: Sequence[Token]) -> list[ast.expr]:
    """The same in several strings, so that a line's comment can follow its words."""
    comments = words[0].span.source.comments
    runs = [[words[0]]]
    for last, word in pairwise(words):
        after = bisect(comments, last.span.start, key=lambda comment: comment.start)
        is_parted = after < len(comments) and comments[after].start < word.span.start
        if is_parted and word.span.line != last.span.line:
            runs.append([])
        runs[-1].append(word)
    return [py.placed(passage(run), run[0].span.start) for run in runs]
