"""Between offsets into a checked source, and an editor's lines and columns."""

import re
from bisect import bisect_right

from lsprotocol.types import Position, Range

from transpile.source.retyping import Retyping, before
from transpile.source.text import Source

# For each way to count columns, a codec and the bytes in one of its units.
_CODECS = {
    "utf-8": ("utf-8", 1),
    "utf-16": ("utf-16-le", 2),
    "utf-32": ("utf-32-le", 4),
}
_EDITORS_BREAK = re.compile(r"\r\n|\r|\n")
# What `decoding.from_text` takes away: marks at either end, and carriage returns.
_UNREAD = re.compile(r"\A\ufeff+|\x1a\Z|\r+(?=\n)")

START = Range(Position(0, 0), Position(0, 0))


class Lines:
    """A text as the editor has it, and as it counts lines and columns."""

    def __init__(self, text: str, encoding: str) -> None:
        self._text, self._codec = text, _CODECS[encoding]
        breaks = list(_EDITORS_BREAK.finditer(text))
        self._starts = [0, *(each.end() for each in breaks)]
        self._ends = [*(each.start() for each in breaks), len(text)]
        self.newline = breaks[0][0] if breaks else "\n"

    def offset(self, position: Position) -> int:
        """A place beyond the end of its line, or of the text, is that end."""
        if position.line >= len(self._starts):
            return len(self._text)
        start, (codec, size) = self._starts[position.line], self._codec
        line = self._text[start : self._ends[position.line]]
        head = line.encode(codec, "replace")[: position.character * size]
        return start + len(head.decode(codec, "ignore"))

    def position(self, offset: int) -> Position:
        line, (codec, size) = bisect_right(self._starts, offset) - 1, self._codec
        head = self._text[self._starts[line] : min(offset, self._ends[line])]
        return Position(line, len(head.encode(codec, "replace")) // size)


class Positions:
    """The checker reads a `plain` form of what was `typed`: with one kind of line end, with
    no byte order mark, and with `b` for `♭` or `1/2` for `½`. Offsets are into that."""

    def __init__(self, typed: str, plain: Source, encoding: str) -> None:
        self._lines = Lines(typed, encoding)
        unread = ((*each.span(), "") for each in _UNREAD.finditer(typed))
        self._retypings = [Retyping(typed, unread), *plain.retypings]
        self.newline = self._lines.newline

    def range(self, start: int, end: int) -> Range:
        first, last = before(self._retypings, start, end)
        if end == 0:  # nothing goes before a byte order mark
            first = last = self._retypings[0].old_start(0)
        return Range(self._lines.position(first), self._lines.position(last))

    def offset(self, position: Position) -> int:
        offset = self._lines.offset(position)
        for retyping in self._retypings:
            offset = retyping.new_offset(offset)
        return offset
