"""Between offsets into a checked source, and an editor's lines and columns."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from lsprotocol.types import Position, Range

# For each way to count columns, a codec and the bytes in one of its units.
_CODECS = {
    "utf-8": ("utf-8", 1),
    "utf-16": ("utf-16-le", 2),
    "utf-32": ("utf-32-le", 4),
}
_EDITORS_BREAK = re.compile(r"\r\n|\r|\n")
_ANY_BREAK = re.compile(r"(\r+\n|[\r\n\x85\u2028\u2029])")
_LONG_LINE = 1000


class _Change(NamedTuple):
    """A piece as it was typed, and what stands for it in the plain text."""

    typed_start: int
    typed_end: int
    start: int
    end: int


class Positions:
    """The checker reads a `plain` form of what was `typed`: with one kind of line end, with
    no byte order mark, and with `b` for `♭` or `1/2` for `½`. Offsets are into that."""

    def __init__(self, typed: str, plain: str, encoding: str) -> None:
        self._typed, self._codec = typed, _CODECS[encoding]
        breaks = list(_EDITORS_BREAK.finditer(typed))
        self._starts = [0, *(each.end() for each in breaks)]
        self._ends = [*(each.start() for each in breaks), len(typed)]
        self._changes = [] if typed == plain else list(_changes(typed, plain))
        self.newline = breaks[0][0] if breaks else "\n"

    def range(self, start: int, end: int) -> Range:
        last = self._typed_end(end)
        first = last if start == end else min(self._typed_start(start), last)
        if end == 0:  # nothing goes before a byte order mark
            first = last = self._typed_start(0)
        return Range(self._position(first), self._position(last))

    def offset(self, position: Position) -> int:
        """A place beyond the end of its line, or of the text, is that end."""
        typed = len(self._typed)
        if position.line < len(self._starts):
            start, (codec, size) = self._starts[position.line], self._codec
            line = self._typed[start : self._ends[position.line]]
            before = line.encode(codec, "replace")[: position.character * size]
            typed = start + len(before.decode(codec, "ignore"))
        index = bisect_right(self._changes, typed, key=lambda each: each.typed_start)
        if not index:
            return typed
        change = self._changes[index - 1]
        is_inside = typed < change.typed_end
        return change.start if is_inside else change.end + typed - change.typed_end

    def width(self, text: str) -> int:
        codec, size = self._codec
        return (
            len(text) if text.isascii() else len(text.encode(codec, "replace")) // size
        )

    def _typed_start(self, offset: int) -> int:
        index = bisect_right(self._changes, offset, key=lambda each: each.start)
        if not index:
            return offset
        change = self._changes[index - 1]
        is_inside = offset < change.end
        return (
            change.typed_start if is_inside else change.typed_end + offset - change.end
        )

    def _typed_end(self, offset: int) -> int:
        index = bisect_left(self._changes, offset, key=lambda each: each.start)
        if not index:
            return offset
        change = self._changes[index - 1]
        return change.typed_end + max(offset - change.end, 0)

    def _position(self, typed: int) -> Position:
        line = bisect_right(self._starts, typed) - 1
        before = self._typed[self._starts[line] : min(typed, self._ends[line])]
        return Position(line, self.width(before))


def _changes(typed: str, plain: str) -> Iterator[_Change]:
    """Making a text plain neither adds a break nor takes one, so lines can be compared."""
    typed_start = start = 0
    for old, new in zip(_ANY_BREAK.split(typed), _ANY_BREAK.split(plain), strict=True):
        for a, b, c, d in _differences(old, new):
            yield _Change(typed_start + a, typed_start + b, start + c, start + d)
        typed_start, start = typed_start + len(old), start + len(new)


def _differences(old: str, new: str) -> list[tuple[int, int, int, int]]:
    if old == new:
        return []
    if _ANY_BREAK.fullmatch(old):
        return [(0, len(old), 0, len(new))]
    pairs = zip(old, new, strict=False)
    if len(old) == len(new) and all(a == b or not a.isascii() for a, b in pairs):
        return []
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > _LONG_LINE)
    return [(a, b, c, d) for tag, a, b, c, d in matcher.get_opcodes() if tag != "equal"]
