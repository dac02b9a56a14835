"""Lengths as note values: dots, ties and tuplets that let the beat show.

A bar is a tree of spans: its halves or thirds, their beats, the halves of those. A
note is tied where it would hide the edge between two spans.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.signatures import Meter

_GROUPINGS = {4: (2, 2), 5: (3, 2), 8: (4, 4), 12: (6, 6)}
_TUPLETS = (3, 5, 7, 9)
_LONGEST_VALUE = 8
_SHORTEST_TUPLET = Fraction(1, 4)


class Span(NamedTuple):
    """A stretch of a bar, counted in `unit`s."""

    start: Beats
    end: Beats
    unit: Fraction

    @property
    def length(self) -> Fraction:
        return Fraction(self.end - self.start)


class Tuplet(NamedTuple):
    """`actual` notes in the time of `normal`, which fill `span`."""

    span: Span
    actual: int

    @property
    def normal(self) -> int:
        return 1 << self.actual.bit_length() - 1


class Value(NamedTuple):
    """One note or rest on the page, timed from the start of a full bar."""

    start: Beats
    end: Beats
    tuplet: Tuplet | None = None

    @property
    def printed(self) -> Fraction:
        """The length that its shape shows: 1/2 for a triplet eighth."""
        length = Fraction(self.end - self.start)
        if self.tuplet is None:
            return length
        return length * self.tuplet.actual / self.tuplet.normal

    @property
    def dots(self) -> int:
        return int(self.printed.numerator % 3 == 0)

    @property
    def undotted(self) -> Fraction:
        return self.printed * 2 / 3 if self.dots else self.printed


@lru_cache(maxsize=4096)
def note_values(
    edges: tuple[Beats, ...], rests: tuple[bool, ...], meter: Meter
) -> list[list[Value]]:
    """The tied values for each stretch between `edges`; `rests` marks the silent."""
    bar = _whole(meter)
    tuplets = list(_find_tuplets(bar, edges))
    return [
        list(_stretch(start, end, is_rest, bar, tuplets))
        for (start, end), is_rest in zip(pairwise(edges), rests, strict=True)
    ]


@lru_cache(maxsize=4096)
def beat_group(position: Beats, meter: Meter) -> Span:
    """The beat that holds `position`: a quarter, or two or three shorter units."""
    span = _whole(meter)
    while span.length > max(1, 3 * span.unit if span.unit < 1 else 0):
        span = next(child for child in _children(span) if position < child.end)
    return span


def _whole(meter: Meter) -> Span:
    return Span(0, meter.duration, Fraction(4, meter.denominator))


@lru_cache(maxsize=4096)
def _children(span: Span) -> list[Span]:
    count = span.length // span.unit
    if count <= 1:
        return _children(span._replace(unit=span.length / 2))
    if count <= 3:
        groups: Sequence[int] = [1] * count
    elif count in _GROUPINGS:
        groups = _GROUPINGS[count]
    elif count % 3 == 0:
        groups = [3] * (count // 3)
    else:
        groups = [4] * (count // 4) + [count % 4] * (count % 4 > 0)
    edges = accumulate((n * span.unit for n in groups), initial=span.start)
    return [Span(start, end, span.unit) for start, end in pairwise(edges)]


def _find_tuplets(span: Span, edges: Sequence[Beats]) -> Iterator[Tuplet]:
    inner = [edge for edge in edges if span.start < edge < span.end]
    if all(_is_power_of_two(edge.denominator) for edge in inner):
        return
    if _is_plain(span.length):
        shares = [(edge - span.start) / span.length for edge in inner]
        parts = math.lcm(*(share.denominator for share in shares))
        actual = parts // (parts & -parts)
        is_one_beat = span.length <= 1 and Fraction(1, 2) not in shares
        if (
            parts in _TUPLETS[: 4 if span.length <= 1 else 3]
            or (is_one_beat and parts == 2 * actual and actual in _TUPLETS)
            or span.length <= _SHORTEST_TUPLET
        ):
            yield Tuplet(span, actual)
            return
    for child in _children(span):
        yield from _find_tuplets(child, inner)


def _stretch(
    start: Beats, end: Beats, is_rest: bool, bar: Span, tuplets: Sequence[Tuplet]
) -> Iterator[Value]:
    for tuplet in tuplets:
        span = tuplet.span
        if span.start < end and start < span.end:
            if start < span.start:
                yield from _split(start, span.start, is_rest, bar)
            first, start = max(start, span.start), min(end, span.end)
            yield from _split_in_tuplet(first, start, tuplet)
    if start < end:
        yield from _split(start, end, is_rest, bar)


def _split_in_tuplet(start: Beats, end: Beats, tuplet: Tuplet) -> Iterator[Value]:
    """Within a tuplet, the longest values that fit are the easiest to read."""
    scale = Fraction(tuplet.normal, tuplet.actual)
    while start < end:
        left = (end - start) / scale
        if not _is_value(left):
            left = Fraction(1 << left.numerator.bit_length() - 1, left.denominator)
        yield Value(start, start + left * scale, tuplet)
        start += left * scale


def _split(start: Beats, end: Beats, is_rest: bool, span: Span) -> Iterator[Value]:
    children = [c for c in _children(span) if c.start < end and start < c.end]
    if len(children) > 1 and _reads_as_one(start, end, is_rest, span):
        yield Value(start, end)
        return
    for child in children:
        yield from _split(max(start, child.start), min(end, child.end), is_rest, child)


def _reads_as_one(start: Beats, end: Beats, is_rest: bool, span: Span) -> bool:
    """Whether one value may cross the edges between the children of `span`."""
    length, children = Fraction(end - start), _children(span)
    if not _is_value(length):
        return False
    if length == span.length:
        return True
    edges = {span.start, *(child.end for child in children)}
    if is_rest:
        return span.length < 2 and (start == span.start or end == span.end)
    if not all(_is_plain(child.length) for child in children):
        return start in edges and end in edges
    is_syncopation = length == children[0].length and (start - span.start) * 2 == length
    return start in edges or end == span.end or is_syncopation


def _is_value(length: Fraction) -> bool:
    return _is_plain(length) or _is_plain(length * 2 / 3)


def _is_plain(length: Fraction) -> bool:
    is_binary = _is_power_of_two(length.numerator * length.denominator)
    return is_binary and length <= _LONGEST_VALUE


def _is_power_of_two(number: int) -> bool:
    return number.bit_count() == 1
