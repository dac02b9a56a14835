"""Lengths as note values: dots, ties and tuplets that let the beat show.

A bar is a tree of spans: its halves or thirds, their beats, the halves of those. A
note is tied where it would hide the edge between two spans.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from runtime_lib.formats.notation.layout.ticks import BEAT
from runtime_lib.signatures import Meter

WHOLE = 4 * BEAT
# As MusicXML and music21 call them, from the longest.
_NAMES = "breve whole half quarter eighth 16th 32nd 64th 128th 256th 512th 1024th"
SHAPE_NAMES = {2 * WHOLE >> n: name for n, name in enumerate(_NAMES.split())}

_GROUPINGS = {4: (2, 2), 5: (3, 2), 8: (4, 4), 12: (6, 6)}
_TUPLETS = (3, 5, 7, 9)
_SHORTEST_TUPLET = BEAT // 4
_PLAIN_LENGTHS = tuple(SHAPE_NAMES)
_DOTTED_LENGTHS = frozenset(length * 3 // 2 for length in _PLAIN_LENGTHS[:-1])


class Span(NamedTuple):
    """A stretch of a bar, counted in `unit`s."""

    start: int
    end: int
    unit: int

    @property
    def length(self) -> int:
        return self.end - self.start


class Tuplet(NamedTuple):
    """`actual` notes in the time of `normal`, which fill `span`."""

    span: Span
    actual: int

    @property
    def normal(self) -> int:
        return 1 << self.actual.bit_length() - 1

    @property
    def shape(self) -> int:
        """The note value that it counts."""
        return self.span.length // self.normal


class Value(NamedTuple):
    """One note or rest on the page, timed from the start of a full bar.

    `shape` is the length that its head and flags show, without dots or tuplet.
    """

    start: int
    end: int
    shape: int
    dots: int
    tuplet: Tuplet | None


def note_values(
    edges: Sequence[int], rests: Sequence[bool], meter: Meter
) -> list[list[Value]]:
    """The tied values for each stretch between `edges`; `rests` marks the silent."""
    bar = _whole(meter)
    tuplets = list(_find_tuplets(bar, edges))
    return [
        list(_stretch(start, end, is_rest, bar, tuplets))
        for (start, end), is_rest in zip(pairwise(edges), rests, strict=True)
    ]


@lru_cache(maxsize=4096)
def beat_group(position: int, meter: Meter) -> Span:
    """The beat that holds `position`: a quarter, or two or three shorter units."""
    span = _whole(meter)
    while span.length > max(BEAT, 3 * span.unit if span.unit < BEAT else 0):
        span = next(child for child in _children(span) if position < child.end)
    return span


def _whole(meter: Meter) -> Span:
    unit = WHOLE // meter.denominator
    return Span(0, meter.numerator * unit, unit)


@lru_cache(maxsize=4096)
def _children(span: Span) -> list[Span]:
    count = span.length // span.unit
    if count <= 1:
        return _children(span._replace(unit=span.length // 2))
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


def _find_tuplets(span: Span, edges: Sequence[int]) -> Iterator[Tuplet]:
    inner = [edge for edge in edges if span.start < edge < span.end]
    if all(edge % _PLAIN_LENGTHS[-1] == 0 for edge in inner):
        return
    if span.length in _PLAIN_LENGTHS:
        offsets = [edge - span.start for edge in inner]
        parts = span.length // math.gcd(span.length, *offsets)
        actual = parts // (parts & -parts)
        is_one_beat = span.length <= BEAT and span.length // 2 not in offsets
        if (
            parts in _TUPLETS[: 4 if span.length <= BEAT else 3]
            or (is_one_beat and parts == 2 * actual and actual in _TUPLETS)
            or span.length <= _SHORTEST_TUPLET
        ):
            yield Tuplet(span, actual)
            return
    for child in _children(span):
        yield from _find_tuplets(child, inner)


def _stretch(
    start: int, end: int, is_rest: bool, bar: Span, tuplets: Sequence[Tuplet]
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


def _split_in_tuplet(start: int, end: int, tuplet: Tuplet) -> Iterator[Value]:
    """Within a tuplet, the longest values that fit are the easiest to read."""
    while start < end:
        printed = (end - start) * tuplet.actual // tuplet.normal
        if not _is_value(printed):
            printed = next(plain for plain in _PLAIN_LENGTHS if plain < printed)
        stop = start + printed * tuplet.normal // tuplet.actual
        yield _value(start, stop, printed, tuplet)
        start = stop


@lru_cache(maxsize=4096)
def _split(start: int, end: int, is_rest: bool, span: Span) -> list[Value]:
    children = [c for c in _children(span) if c.start < end and start < c.end]
    if len(children) > 1 and _reads_as_one(start, end, is_rest, span):
        return [_value(start, end, end - start, None)]
    return [
        value
        for child in children
        for value in _split(
            max(start, child.start), min(end, child.end), is_rest, child
        )
    ]


def _reads_as_one(start: int, end: int, is_rest: bool, span: Span) -> bool:
    """Whether one value may cross the edges between the children of `span`."""
    length, children = end - start, _children(span)
    if not _is_value(length):
        return False
    if length == span.length:
        return True
    edges = {span.start, *(child.end for child in children)}
    if is_rest:
        return span.length < 2 * BEAT and (start == span.start or end == span.end)
    if not all(child.length in _PLAIN_LENGTHS for child in children):
        return start in edges and end in edges
    is_syncopation = length == children[0].length and (start - span.start) * 2 == length
    return start in edges or end == span.end or is_syncopation


def _is_value(length: int) -> bool:
    return length in _PLAIN_LENGTHS or length in _DOTTED_LENGTHS


def _value(start: int, end: int, printed: int, tuplet: Tuplet | None) -> Value:
    if printed in _DOTTED_LENGTHS:
        return Value(start, end, printed * 2 // 3, 1, tuplet)
    return Value(start, end, printed, 0, tuplet)
