"""Brackets, and the limit on their depth."""

from collections import Counter
from collections.abc import Iterable

from transpile.source.diagnostics import ScoreError
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.text import Span

CLOSERS = {"(": ")", "[": "]", "{": "}"}


def are_even(brackets: Iterable[Span]) -> bool:
    """Whether there are as many of each closer as of its opener."""
    counts = Counter(bracket.text for bracket in brackets)
    return all(counts[opener] == counts[closer] for opener, closer in CLOSERS.items())


def excess_depth(brackets: Iterable[Span]) -> ScoreError | None:
    depths = {"blocks": 0, "brackets": 0}
    for bracket in brackets:
        mark = bracket.text
        kind = "blocks" if mark in "{}" else "brackets"
        depths[kind] += 1 if mark in CLOSERS else -1
        if depths[kind] > MAX_NESTING:
            return too_deep(bracket, kind)
    return None
