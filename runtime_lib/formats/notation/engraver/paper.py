"""The size of the sheet, and of the music on it."""

from typing import NamedTuple

from runtime_lib.formats.notation.layout.written import Layout

_A4 = 210, 297
_NEXT_SIZE = 2**0.5
# A staff is 6.8 mm high at full size, and so at least 4.5 mm.
_SMALLEST = 1.5
_STAVES_TO_A_PAGE = 15  # of A4, at full size
_SYSTEMS_TO_A_PAGE = 2.6  # two, with room for high notes and words
_BARS_TO_A_LINE = 4


class Paper(NamedTuple):
    """The music is engraved on a sheet `zoom` times as large, and shrunk to fit."""

    millimetres: tuple[float, float]
    zoom: float


def choose_paper(layout: Layout) -> Paper:
    """A4 with two systems to a page if they can be read so, or else one, or A3..."""
    needed = _most_staves(layout) / _STAVES_TO_A_PAGE
    size = 1.0
    while needed > _SMALLEST * size:
        size *= _NEXT_SIZE
    zoom = min(max(_SYSTEMS_TO_A_PAGE * needed / size, 1), _SMALLEST)
    return Paper((_A4[0] * size, _A4[1] * size), zoom)


def _most_staves(layout: Layout) -> int:
    """The most that are likely to show in one system."""
    return max(
        sum(
            len(part.staves)
            for part in layout.parts
            if not all(
                content.is_silent
                for staff in part.staves
                for content in staff[first : first + _BARS_TO_A_LINE]
            )
        )
        for first in range(0, len(layout.bars), _BARS_TO_A_LINE)
    )
