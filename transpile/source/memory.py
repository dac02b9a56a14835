"""The statements of one parse, kept for the next, since an edit leaves most as they were.

Only a statement that ends in `;` and starts with no keyword is kept. Nothing around such
a one has a say in how it is read, as an `else` would after an `if`.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property

from transpile.source.model import Node, descendants
from transpile.source.text import Source, Span

_OPENING = re.compile(r"[ \t\r\n]*+((\w+)[^;\n]{0,200})")


class _Statement:
    def __init__(self, root: Node, text: str) -> None:
        self.root, self.text = root, text

    @cached_property
    def _nodes(self) -> list[tuple[Node, int, int]]:
        """Each with its place within the statement."""
        origin = self.root.span.start
        return [
            (node, node.span.start - origin, node.span.end - origin)
            for node in descendants([self.root])
        ]

    def move(self, source: Source, origin: int) -> None:
        new = tuple.__new__  # twice as quick as calling the class
        for node, start, end in self._nodes:
            node.span = new(Span, (source, origin + start, origin + end))


class Shelf:
    """For one parse of one file. A statement that it takes from the `last` is moved here,
    so the model that the last parse gave is spoilt."""

    def __init__(self, keywords: str, last: "Shelf | None") -> None:
        self._keywords = frozenset(keywords.split())
        self._spare = last._by_opening if last else {}
        self._by_opening: dict[tuple[str, str], list[_Statement]] = {}
        self._by_place: dict[tuple[str, int], _Statement] = {}

    def find(self, rule: str, source: Source, code: str, position: int) -> Node | None:
        """The statement that comes next, if it has been read before."""
        if not (opening := _OPENING.match(code, position)):
            return None
        start = opening.start(1)
        placed = self._by_place.get((rule, start))
        if placed and code.startswith(placed.text, start):
            return placed.root
        alike = self._spare.get((rule, opening[1]), [])
        if not alike or not code.startswith((known := alike.pop(0)).text, start):
            return None
        known.move(source, start)
        self._put(rule, opening, known)
        return known.root

    def keep(self, rule: str, code: str, statement: Node) -> None:
        _, start, end = statement.span
        opening = _OPENING.match(code, start)
        if opening and code[end - 1] == ";" and opening[2] not in self._keywords:
            self._put(rule, opening, _Statement(statement, code[start:end]))

    def _put(self, rule: str, opening: re.Match[str], statement: _Statement) -> None:
        self._by_opening.setdefault((rule, opening[1]), []).append(statement)
        self._by_place[rule, opening.start(1)] = statement


Memory = dict[tuple[str, str], Shelf]  # by the grammar and the file's path

_MEMORY: ContextVar[Memory | None] = ContextVar("memory", default=None)


@contextmanager
def remembering(memory: Memory | None) -> Iterator[None]:
    """Whoever gives a `memory` again must be done with the models made under it."""
    token = _MEMORY.set(memory)
    try:
        yield
    finally:
        _MEMORY.reset(token)


def new_shelf(grammar: str, path: str, keywords: str) -> Shelf | None:
    """None unless someone is `remembering`."""
    if (memory := _MEMORY.get()) is None:
        return None
    shelf = memory[grammar, path] = Shelf(keywords, memory.get((grammar, path)))
    return shelf
