"""How the note values of one voice in one bar are joined by beams and brackets."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple, TypeAlias

from runtime_lib.formats.notation.layout.rhythm import Value, beat_group, note_values
from runtime_lib.formats.notation.layout.ticks import BEAT
from runtime_lib.signatures import Meter

Beam: TypeAlias = Literal["begin", "continue", "end", "backward hook", "forward hook"]

_EIGHTH = BEAT // 2
_JOINS: dict[tuple[bool, bool], Beam] = {
    (False, True): "begin",
    (True, True): "continue",
    (True, False): "end",
}


class Figure(NamedTuple):
    """A value among its neighbours. Its `beams` are listed from the outermost.

    A tuplet that lies under one beam needs no bracket, only its number.
    """

    value: Value
    beams: Sequence[Beam]
    opens_tuplet: bool
    closes_tuplet: bool
    has_bracket: bool


@lru_cache(maxsize=4096)
def figures(
    edges: tuple[int, ...], rests: tuple[bool, ...], meter: Meter
) -> list[list[Figure]]:
    """The tied figures for each stretch between `edges`; `rests` marks the silent."""
    stretches = note_values(edges, rests, meter)
    values = [value for stretch in stretches for value in stretch]
    notes = [
        value
        for stretch, is_rest in zip(stretches, rests, strict=True)
        for value in stretch
        if not is_rest
    ]
    beams = _find_beams(notes, meter)

    def figure(value: Value) -> Figure:
        if not value.tuplet:
            return Figure(value, beams.get(value, ()), False, False, False)
        members = [other for other in values if other.tuplet == value.tuplet]
        is_first, is_last = value == members[0], value == members[-1]
        is_beamed = all(member in beams for member in members)
        return Figure(value, beams.get(value, ()), is_first, is_last, not is_beamed)

    return [list(map(figure, stretch)) for stretch in stretches]


def grace_figures(count: int, at: int) -> list[Figure]:
    """One grace note is an eighth, and several are sixteenths under one beam."""
    if count == 1:
        return [Figure(Value(at, at, _EIGHTH, 0, None), (), False, False, False)]
    value = Value(at, at, _EIGHTH // 2, 0, None)
    joins = (_JOINS[index > 0, index < count - 1] for index in range(count))
    return [Figure(value, (join, join), False, False, False) for join in joins]


def _find_beams(notes: Sequence[Value], meter: Meter) -> dict[Value, list[Beam]]:
    """The beams of each note that has any. Rests break a beam."""
    beams = {}
    for group in _groups(notes, meter):
        flags = [0, *map(_flags, group), 0]
        for index, note in enumerate(group):
            before, own, after = flags[index : index + 3]
            hook: Beam = "backward hook" if index else "forward hook"
            beams[note] = [
                _JOINS.get((before > level, after > level), hook)
                for level in range(own)
            ]
    return beams


def _groups(notes: Sequence[Value], meter: Meter) -> Iterator[list[Value]]:
    eighths = {n.start for n in notes if n.end - n.start == _EIGHTH and not n.tuplet}

    def shelter(note: Value) -> object:
        """What the notes under one beam have in common."""
        if note.tuplet and note.tuplet.span.length >= BEAT:
            return note.tuplet
        half = note.start - note.start % (2 * BEAT)
        if meter == (4, 4) and all(half + n * _EIGHTH in eighths for n in range(4)):
            return half
        return beat_group(note.start, meter), note.tuplet

    for _, together in groupby(filter(_flags, notes), shelter):
        runs: list[list[Value]] = []
        for note in together:
            if not runs or runs[-1][-1].end != note.start:
                runs.append([])
            runs[-1].append(note)
        yield from (run for run in runs if len(run) > 1)


def _flags(note: Value) -> int:
    return (_EIGHTH // note.shape).bit_length()
