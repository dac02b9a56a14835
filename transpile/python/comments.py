"""Giving each comment and paragraph break of the source to a statement."""

import ast
import re
from collections import deque
from itertools import pairwise

from transpile.core import nodes as py, tree
from transpile.python.escaping import comment_lines
from transpile.source.text import Source, Span

_NOTHING_BETWEEN = re.compile(r"[ \t;{]*")


def attach(file: tree.Block) -> None:
    if file.span:
        _Attacher(file.span.source).block(file, is_file=True)


class _Attacher:
    """Walks the statements in source order. Those out of order get nothing."""

    def __init__(self, source: Source) -> None:
        self._text = source.text
        self._comments = deque(source.comments)
        self._reached = -1

    def block(self, block: tree.Block, is_file: bool = False) -> None:
        if block.span and not is_file:
            block.beside = self._beside(block.span.start)
        for statement in block.statements:
            # The test of a `do` loop is repeated before each `continue`.
            own, whole = statement.span, block.span
            if not (own and whole and own.start > whole.end):
                self._statement(statement)
        if block.span:
            closing = self._before(block.span.end)
            trailing = self._beside(block.span.end)
            block.closing = [*closing, trailing] if trailing else closing

    def _statement(self, statement: tree.Statement) -> None:
        span = statement.span
        if span and span.start > self._reached:
            self._reached = span.start
            statement.above = [*self._before(span.start), *self._break_at(span.start)]
            if not statement.blocks and not isinstance(statement, tree.Block):
                self._inside(statement, span)
        if isinstance(statement, tree.Block):
            self.block(statement, is_file=True)
        for block in statement.blocks:
            self.block(block)

    def _inside(self, statement: tree.Statement, span: Span) -> None:
        """Comments among the terms of a sum or a list stay there. Others go above."""
        has_any = self._comments and self._comments[0].start < span.end
        terms = _terms(statement, span) if has_any else []
        if not terms:
            statement.above = [*statement.above, *filter(None, self._before(span.end))]
            statement.beside = self._beside(span.end)
            return
        statement.above = [*statement.above, *self._before(py.offset_of(terms[0]))]
        ends = [*map(py.offset_of, terms[1:]), span.end]
        after = {term: self._after(end) for term, end in zip(terms, ends, strict=True)}
        if last := self._beside(span.end):
            after[terms[-1]].append(last)
        statement.within = {term: lines for term, lines in after.items() if lines}

    def _after(self, offset: int) -> list[str]:
        """The comments up to `offset`. The first ends a line of code, or is empty."""
        if not self._comments or (start := self._comments[0].start) >= offset:
            return []
        stands_alone = not self._text[
            self._text.rfind("\n", 0, start) + 1 : start
        ].strip()
        return [""] * stands_alone + list(filter(None, self._before(offset)))

    def _before(self, offset: int) -> list[str | None]:
        lines: list[str | None] = []
        while self._comments and self._comments[0].start < offset:
            comment = self._comments.popleft()
            lines += [*self._break_at(comment.start), *comment_lines(comment.text)]
        return lines

    def _beside(self, offset: int) -> str | None:
        """The one-line comment that follows `offset` at once and ends the line."""
        if not self._comments:
            return None
        start, end, text = self._comments[0]
        if start < offset or "\n" in text:
            return None
        if not _NOTHING_BETWEEN.fullmatch(self._text, offset, start):
            return None
        if self._text[end : end + 80].lstrip(" \t")[:1] not in ("", "\n", "}"):
            return None
        return self._comments.popleft().text.strip()

    def _break_at(self, offset: int) -> list[None]:
        """A paragraph break, if an empty line comes just before `offset`."""
        start = offset
        while start and self._text[start - 1].isspace():
            start -= 1
        return [None] if self._text.count("\n", start, offset) > 1 else []


def _terms(statement: tree.Statement, span: Span) -> list[ast.expr]:
    """Those of its outermost sum, list or call in which each has a place."""
    if not isinstance(statement, tree.Simple):
        return []
    node, targets = statement.value, set(py.walk(*statement.targets))
    while True:
        terms = _parts(node)
        if not targets.isdisjoint(terms):  # as in `x %= 2`, where `x` is written twice
            return []
        offsets = [span.start - 1, *map(py.offset_of, terms), span.end]
        if terms[1:] and all(a < b for a, b in pairwise(offsets)):
            return terms
        if not (isinstance(node, ast.Call) and node.args):
            return []
        node = node.args[0]


def _parts(node: ast.expr) -> list[ast.expr]:
    if isinstance(node, ast.Call | ast.List):
        return list(node.args if isinstance(node, ast.Call) else node.elts)
    later = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add):
        later.append(node.right)
        node = node.left
    return [node, *reversed(later)]
