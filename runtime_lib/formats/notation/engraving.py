"""A piece as pages of SVG."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count, takewhile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from runtime_lib.formats.notation.engraver import page_svg
from runtime_lib.formats.notation.engraver.paper import choose_paper
from runtime_lib.formats.notation.engraver.plates import Plates
from runtime_lib.formats.notation.layout.score import lay_out
from runtime_lib.formats.notation.layout.written import Layout
from runtime_lib.timeline import Timeline

# The notes and rests that are tried for a first page; more, if they do not fill it.
_PAGEFUL = 900


class Engraving:
    """A piece broken into pages, which count from 1, in any thread.

    A cropped page is as small as its music. The first page of a long piece is engraved
    from its opening alone, and the whole only when a later page is asked for.
    """

    def __init__(self, timeline: Timeline, *, cropped: bool) -> None:
        self._layout = lay_out(timeline)
        self._is_cropped = cropped
        self.paper = choose_paper(self._layout)

    @property
    def page_count(self) -> int:
        return self._whole.page_count

    def has_page(self, number: int) -> bool:
        """Unlike `page_count`, this is cheap for the first two."""
        return number <= (self._whole if number > 2 else self._opening).page_count

    def text(self, number: int, name: str | None = None) -> str:
        """A page as SVG. Given a `name`, every id in it starts with that."""
        drawn = (self._whole if number > 1 else self._opening).draw(number)
        prefix = f"{name}-" if name else ""
        return page_svg.tidied(drawn, name or f"page{number}", prefix)

    def texts(self) -> list[str]:
        """Every page as SVG."""
        self._opening = self._whole
        return [self.text(number) for number in range(1, self.page_count + 1)]

    def page(self, number: int, name: str | None = None) -> Element:
        """The same as an element, free of the namespace that HTML would not read."""
        text = self.text(number, name)
        return ElementTree.fromstring(text.replace(f' xmlns="{page_svg.SVG}"', "", 1))

    def pages(self) -> Iterator[Element]:
        return map(self.page, takewhile(self.has_page, count(1)))

    @cached_property
    def _opening(self) -> Plates:
        """More than a page, or else all there is."""
        entries = _PAGEFUL
        while (bars := _bars_holding(entries, self._layout)) < len(self._layout.bars):
            plates = Plates(self._layout, bars, self.paper, self._is_cropped)
            if plates.page_count > 1:
                return plates
            entries *= 2
        return self._whole

    @cached_property
    def _whole(self) -> Plates:
        bars = len(self._layout.bars)
        plates = Plates(self._layout, bars, self.paper, self._is_cropped)
        # A longer piece must keep the first page that its opening alone gave.
        if plates.page_count == 1 or _bars_holding(_PAGEFUL, self._layout) == bars:
            plates.fit()
        return plates


def as_text(picture: Element) -> str:
    """The picture as text that is right both in a file and within HTML."""
    picture.set("xmlns", page_svg.SVG)
    return ElementTree.tostring(picture, "unicode")


def _bars_holding(entries: int, layout: Layout) -> int:
    """How many bars it takes to reach so many notes and rests."""
    staves = [staff for part in layout.parts for staff in part.staves]
    for index in range(len(layout.bars)):
        voices = [voice for staff in staves for voice in staff[index].voices]
        entries -= max(sum(len(voice.entries) for voice in voices), 2)
        if entries < 0:
            return index + 1
    return len(layout.bars)
