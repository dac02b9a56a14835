"""The engraved pages, on which each note can be clicked at the centre of its box."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, takewhile

from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.timeline import Sound, Timeline
from transpile.viewer.protocol import Update

_NOTE = re.compile(
    r'<g id="(?P<id>n(?P<index>\d+)(-\d+)?)" class="note"(?P<attributes>[^>]*)>\s*'
    r'(?P<head><g class="notehead"[^>]*>\s*<use [^>]*transform="(?P<place>[^"]*)".*?</g>)',
    re.DOTALL,
)
# In a glyph's units, from its left edge: less than half of any head, and more than all.
_SHARED, _REACH = 120, 600
_HALF_HEIGHT = 100


def pages(music: Timeline) -> Iterator[Update]:
    engraving = Engraving(music, cropped=True)
    for number in takewhile(engraving.has_page, count(1)):
        svg = _clickable(engraving.text(number), music.sounds)
        yield {"kind": "page", "number": number, "svg": svg}


def _clickable(svg: str, sounds: Sequence[Sound]) -> str:
    """A note's element keeps only its head, so that a chord's boxes do not overlap.

    Its stem, accidental and dots follow it, in a group around both.
    """
    heads = Counter(note["place"] for note in _NOTE.finditer(svg))
    drawn: Counter[str] = Counter()

    def rewritten(note: re.Match[str]) -> str:
        origin, place = sounds[int(note["index"])].origin, note["place"]
        beneath = drawn[place]
        drawn[place] += 1
        kind = "written unison" if beneath else "written"
        handle = _handle(place, beneath - 1, heads[place] - 1) if beneath else ""
        return (
            f'<g class="{kind}"><g id="{note["id"]}" class="note"{note["attributes"]}'
            f' data-line="{origin.line if origin else ""}">{note["head"]}{handle}</g>'
        )

    return _NOTE.sub(rewritten, svg)


def _handle(place: str, number: int, shares: int) -> str:
    """A head that covers another takes the pointer only on a strip at its left.

    An unseen frame puts the centre of its box on that strip.
    """
    width = _SHARED / shares

    def box(kind: str, reach: float) -> str:
        return (
            f'<rect class="{kind}" transform="{place}" fill="none" stroke="none"'
            f' x="{(number + 0.5) * width - reach:g}" width="{2 * reach:g}"'
            f' y="{-_HALF_HEIGHT}" height="{2 * _HALF_HEIGHT}"/>'
        )

    return box("frame", _REACH) + box("handle", width / 2)
