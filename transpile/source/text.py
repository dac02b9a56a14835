"""A score's text, and places in it."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from transpile.source.retyping import Retyping, before

STANDARD_INPUT = "<stdin>"


class Comment(NamedTuple):
    """Where a comment lies, and what it says between its delimiters."""

    start: int
    end: int
    text: str


class Source:
    """The text of one file, whose lines end in a bare newline.

    `gaps` holds, in order, the start and end of each part that could not be parsed.
    `retypings` lead to the text from the one that was typed, which may have had `♭`.
    """

    def __init__(self, text: str, path: str, comments: Sequence[Comment] = ()) -> None:
        self.text = text
        self.path = path
        self.comments = comments
        self.gaps: Sequence[tuple[int, int]] = ()
        self.retypings: Sequence[Retyping] = ()
        self._typed: Source | None = None

    @property
    def typed(self) -> "Source":
        """The text to show to its author. Its lines have the same numbers."""
        return self._typed or self

    def retyped(self, retypings: Sequence[Retyping]) -> "Source":
        """A fresh source with the text that these lead to, and its lines unmoved."""
        fresh = Source(retypings[-1].text if retypings else self.text, self.path)
        fresh.retypings = [*self.retypings, *retypings]
        fresh._typed = self.typed if fresh.retypings else None
        return fresh

    @property
    def is_file(self) -> bool:
        """False for standard input and notebook cells, whose paths are in `< >`."""
        return not (self.path.startswith("<") and self.path.endswith(">"))

    @property
    def stem(self) -> str:
        """What the files that the score writes are called, before their endings."""
        name = os.path.splitext(os.path.basename(self.path))[0]
        return name if self.is_file else "song"

    def add_gaps(self, gaps: Iterable[tuple[int, int]]) -> None:
        merged: list[tuple[int, int]] = []
        for start, end in sorted([*self.gaps, *gaps]):
            if merged and start <= merged[-1][1]:
                start, earlier_end = merged.pop()
                end = max(end, earlier_end)
            merged.append((start, end))
        self.gaps = merged

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def line_number(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def line(self, number: int) -> "Span":
        """The whole of a line, without its newline."""
        start = self._line_starts[min(number, len(self._line_starts)) - 1]
        end = self.text.find("\n", start)
        return Span(self, start, len(self.text) if end < 0 else end)


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.line_number(self.start)

    @property
    def typed(self) -> "Span":
        """The same place in the text that was typed."""
        source = self.source
        return Span(source.typed, *before(source.retypings, self.start, self.end))

    @property
    def column(self) -> int:
        """From 1, in the line as it was typed."""
        return self.typed.start - self.source.typed.line(self.line).start + 1

    @property
    def has_gap(self) -> bool:
        """Whether a syntax error hid a part of it, so that nothing can be said to lack."""
        gaps = self.source.gaps
        before = bisect_right(gaps, (self.end, self.end))
        return before > 0 and gaps[before - 1][1] > self.start

    def to(self, last: "Span") -> "Span":
        """From the start of this span to the end of `last`."""
        return Span(self.source, self.start, last.end)

    def find_word(self, word: str) -> "Span":
        """The last `word` on the first line that has it, or else the whole span."""
        pattern = re.compile(rf"(?m)^.*(?<!\w)({re.escape(word)})(?!\w)")
        match = pattern.search(self.text)
        if not match:
            return self
        return Span(self.source, self.start + match.start(1), self.start + match.end(1))
