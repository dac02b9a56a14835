"""Which flags are joined into beams."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Literal, TypeAlias

from runtime_lib.formats.notation.rhythm import Value, beat_group
from runtime_lib.signatures import Meter

Beam: TypeAlias = Literal["start", "continue", "stop", "left", "right"]

_EIGHTH = Fraction(1, 2)
_JOINS: dict[tuple[bool, bool], Beam] = {
    (False, True): "start",
    (True, True): "continue",
    (True, False): "stop",
}


def find_beams(notes: Sequence[Value], meter: Meter) -> dict[Value, list[Beam]]:
    """The beams of each note that has any, outermost first. Rests break a beam."""
    beams = {}
    for group in _groups(notes, meter):
        flags = [0, *map(_flags, group), 0]
        for index, note in enumerate(group):
            before, own, after = flags[index : index + 3]
            hook: Beam = "left" if index else "right"
            beams[note] = [
                _JOINS.get((before > level, after > level), hook)
                for level in range(own)
            ]
    return beams


def _groups(notes: Sequence[Value], meter: Meter) -> Iterator[list[Value]]:
    eighths = {n.start for n in notes if n.end - n.start == _EIGHTH and not n.tuplet}

    def shelter(note: Value) -> object:
        """What the notes under one beam have in common."""
        if note.tuplet and note.tuplet.span.length >= 1:
            return note.tuplet
        half = note.start // 2 * 2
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
    return note.undotted.denominator.bit_length() - 1
