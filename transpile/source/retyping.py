"""Replacing pieces of a text, and finding each place again on either side."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class _Change(NamedTuple):
    old_start: int
    old_end: int
    start: int
    end: int


class Retyping:
    """`text` is `old` after the `edits`: each a start, an end and a text, in order."""

    def __init__(self, old: str, edits: Iterable[tuple[int, int, str]]) -> None:
        self._changes: list[_Change] = []
        pieces, copied, growth = [], 0, 0
        for start, end, new in edits:
            pieces += [old[copied:start], new]
            copied, moved = end, start + growth
            if len(new) != end - start:
                self._changes.append(_Change(start, end, moved, moved + len(new)))
                growth += len(new) - (end - start)
        self.text = "".join(pieces) + old[copied:]

    def new_offset(self, old: int) -> int:
        index = bisect_right(self._changes, old, key=lambda each: each.old_start)
        if not index:
            return old
        change = self._changes[index - 1]
        is_inside = old < change.old_end
        return change.start if is_inside else change.end + old - change.old_end

    def old_start(self, start: int) -> int:
        index = bisect_right(self._changes, start, key=lambda each: each.start)
        if not index:
            return start
        change = self._changes[index - 1]
        is_inside = start < change.end
        return change.old_start if is_inside else change.old_end + start - change.end

    def old_end(self, end: int) -> int:
        index = bisect_left(self._changes, end, key=lambda each: each.start)
        if not index:
            return end
        change = self._changes[index - 1]
        return change.old_end + max(end - change.end, 0)


def before(retypings: Sequence[Retyping], start: int, end: int) -> tuple[int, int]:
    """Where a stretch of the last text lay in the first.

    A replaced piece counts whole, and an empty stretch stays with what precedes it.
    """
    is_empty = start == end
    for retyping in reversed(retypings):
        start, end = retyping.old_start(start), retyping.old_end(end)
    return end if is_empty else min(start, end), end
