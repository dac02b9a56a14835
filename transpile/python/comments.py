"""Giving each comment and paragraph break of the source to a statement."""

import re
from collections import deque

from transpile.core import tree
from transpile.python.escaping import comment_lines
from transpile.source.text import Source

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
                statement.above += filter(None, self._before(span.end))
                statement.beside = self._beside(span.end)
        if isinstance(statement, tree.Block):
            self.block(statement, is_file=True)
        for block in statement.blocks:
            self.block(block)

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
