"""Which brackets belong together, in a score where some have lost their partners."""

import re
from bisect import bisect_left
from typing import NamedTuple

from transpile.source.brackets import CLOSERS
from transpile.source.lexicon import Scan
from transpile.source.limits import MAX_NESTING
from transpile.source.recovery.layout import Layout
from transpile.source.syntax import Structure
from transpile.source.text import Span


class Pair(NamedTuple):
    """Two brackets or words, or one that is alone, and the text between them.

    `kind` is the opener as it should be written. For a lone mark, `start` and `end` are
    a guess, which `is_evident` if the indentation bears it out.
    """

    kind: str
    opener: Span | None
    closer: Span | None
    start: int
    end: int
    is_evident: bool = True

    @property
    def is_block(self) -> bool:
        return self.kind not in "(["

    @property
    def lone(self) -> Span | None:
        return None if self.opener and self.closer else self.opener or self.closer


class Pairing:
    """`by_layout` trusts the indentation of blocks over the order of their marks."""

    def __init__(
        self, scan: Scan, layout: Layout, structure: Structure, by_layout: bool
    ) -> None:
        self._layout, self._structure, self._by_layout = layout, structure, by_layout
        self._closers = {**CLOSERS, **structure.closers}
        self._openers = {closer: opener for opener, closer in self._closers.items()}
        marks = scan.brackets
        if structure.marks:
            found = re.finditer(structure.marks, scan.code)
            marks = [Span(scan.source, *each.span(1)) for each in found if each[1]]
        self._aligned = self._aligned_marks(marks) if by_layout else {}
        self._open: list[Span] = []
        self.pairs: list[Pair] = []
        for mark in marks:
            self._take(mark)
        self._give_up(0, len(scan.code))
        self.pairs.sort(key=lambda pair: pair.start)
        self.lone = sorted(
            (pair for pair in self.pairs if pair.lone), key=lambda pair: pair.start
        )
        self.lone_blocks = [pair for pair in self.lone if pair.is_block]
        self.at = {
            mark.start: pair
            for pair in self.pairs
            for mark in (pair.opener, pair.closer)
            if mark
        }
        self._blocks = [pair for pair in self.pairs if pair.is_block and pair.opener]

    def block_around(self, position: int) -> Pair | None:
        """The innermost."""
        before = bisect_left(self._blocks, position + 1, key=lambda pair: pair.start)
        earlier = (self._blocks[number] for number in reversed(range(before)))
        return next((pair for pair in earlier if pair.end >= position), None)

    def lone_within(self, start: int, end: int) -> list[Pair]:
        first, last = (
            bisect_left(self.lone, each, key=lambda pair: pair.start)
            for each in (start, end)
        )
        return self.lone[first:last]

    def _aligned_marks(self, marks: list[Span]) -> dict[Span, Span]:
        """Each opener whose closer starts a later line that is indented alike, with that
        closer; and the other way round."""
        layout = self._layout
        if not self._structure.marks:
            marks = [each for each in marks if layout.code[each.start] in "{}"]
        by_start = {mark.start: mark for mark in marks}
        last_open: dict[int, list[Span]] = {}
        for mark in marks:
            opened = last_open.setdefault(layout.line(mark.start), [])
            if mark.text in self._structure.closers:
                opened.append(mark)
            elif opened and self._closers[opened[-1].text] == _spelling(mark):
                opened.pop()
        aligned: dict[Span, Span] = {}
        for line, opened in last_open.items():
            if opened:
                opener, end = opened[-1], self._reach(opened[-1])
                closer = by_start.get(layout.starts[end])
                is_alike = layout.indents[end] == layout.indents[line]
                if end == line + 1 and self._is_inline(opener):
                    continue  # its text is not set out beneath it
                if (
                    closer
                    and is_alike
                    and _spelling(closer) == self._closers[opener.text]
                ):
                    aligned |= {opener: closer, closer: opener}
        return aligned

    def _take(self, mark: Span) -> None:
        while self._open and self._has_lapsed(self._open[-1], mark.start):
            self._give_up(len(self._open) - 1, mark.start)
        if mark.text in self._closers:
            self._open.append(mark)
            return
        kind = self._openers[_spelling(mark)]
        depth = self._partner(mark, kind)
        if depth is None:
            start = self._lost_opening(mark, kind)
            self.pairs.append(Pair(kind, None, mark, start, mark.start))
            return
        self._give_up(depth + 1, mark.start)
        opener = self._open.pop()
        self.pairs.append(Pair(kind, opener, mark, opener.end, mark.start))

    def _partner(self, closer: Span, kind: str) -> int | None:
        """Where its opener stands among those that are open."""
        aligned = self._aligned.get(closer)
        lowest = 0 if aligned else max(len(self._open) - MAX_NESTING, 0)
        for depth in reversed(range(lowest, len(self._open))):
            opener = self._open[depth]
            if aligned:
                if opener == aligned:
                    return depth
            elif opener in self._aligned or (
                kind in "([" and opener.text == "{" and opener.line < closer.line
            ):
                return None
            elif opener.text == kind:
                return depth
        return None

    def _has_lapsed(self, opener: Span, position: int) -> bool:
        """Whether another statement has begun by `position`, beside the opener's own."""
        layout = self._layout
        if (
            layout.code.find("\n", opener.start, position) < 0
            or opener in self._aligned
        ):
            return False
        if opener.text not in "([" and not self._shows_extent(opener):
            return False
        return layout.next_statement(layout.starts[self._reach(opener)]) <= position

    def _give_up(self, depth: int, position: int) -> None:
        """Those that are open from `depth` on are never closed."""
        layout = self._layout
        while len(self._open) > depth:
            opener, end = self._open.pop(), position
            is_shown = opener.text in "([" or self._shows_extent(opener)
            if is_shown:
                end = min(end, layout.starts[self._reach(opener)])
            is_evident = is_shown and not self._is_inline(opener)
            self.pairs.append(
                Pair(opener.text, opener, None, opener.end, end, is_evident)
            )

    def _shows_extent(self, opener: Span) -> bool:
        """Whether a block's body is indented, or else is on the opener's own line."""
        line, indents = self._layout.line(opener.start), self._layout.indents
        is_indented = indents[line + 1] > indents[line]
        return self._by_layout and (is_indented or self._is_inline(opener))

    def _is_inline(self, opener: Span) -> bool:
        layout = self._layout
        following = (
            layout.next_statement if self._structure.marks else layout.after_space
        )
        next_line = layout.starts[layout.line(opener.start) + 1]
        return following(opener.end) < next_line

    def _reach(self, opener: Span) -> int:
        """The first line that by its indentation is no part of what `opener` opens."""
        layout = self._layout
        line = layout.line(opener.start)
        end = layout.reach(line)
        indent = layout.indents[line]
        while layout.indents[end] == indent and layout.divides(
            opener.text, layout.starts[end]
        ):
            end = layout.reach(end)
        return end

    def _lost_opening(self, closer: Span, kind: str) -> int:
        """Where the indented body starts that a lone `}` ends, or else the closer."""
        layout = self._layout
        line = layout.line(closer.start)
        head = layout.head(line)
        if kind != "{" or not self._by_layout or not layout.starts_line(closer.start):
            return closer.start
        return closer.start if head is None else layout.starts[head + 1]


def _spelling(mark: Span) -> str:
    return " ".join(mark.text.split())
