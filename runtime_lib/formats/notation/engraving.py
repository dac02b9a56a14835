"""Pages of SVG, engraved by verovio."""

import math
import os
import threading
from collections.abc import Iterator
from functools import cached_property
from itertools import count, takewhile
from typing import Any
from unicodedata import east_asian_width
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import verovio

from runtime_lib.formats.notation import mei, page_svg
from runtime_lib.formats.notation.layout import lay_out
from runtime_lib.formats.notation.paper import Paper, choose_paper
from runtime_lib.formats.notation.written import Layout
from runtime_lib.timeline import Timeline

# Lengths are in tenths of a millimetre.
_MARGIN, _CROPPED_MARGIN = 140, 50
_TITLE_SIZE, _COMPOSER_SIZE = 78, 40
_PERCENT = 40  # pixels to a hundred of these
_OPTIONS = {
    "unit": 8.5,
    "scale": _PERCENT,
    "header": "encoded",
    "footer": "none",
    "spacingSystem": 12,
    "spacingStaff": 10,
    "bottomMarginHeader": 6,
    "adjustPageHeight": True,
    "condense": "encoded",
    "condenseFirstPage": True,
    "justificationStaff": 0.3,
    "justificationBracketGroup": 0.3,
    "justificationBraceGroup": 0.1,
    "systemDivider": "none",
    "svgFormatRaw": True,
    "svgRemoveXlink": True,
    "smuflTextFont": "none",
    "xmlIdChecksum": True,
}
# The notes and rests that are tried for a first page; more, if they do not fill it.
_PAGEFUL = 900

# verovio keeps its id counter and its log in globals.
_one_at_a_time = threading.Lock()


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
        return int(self._whole.getPageCount())

    def has_page(self, number: int) -> bool:
        """Unlike `page_count`, this is cheap for the first two."""
        if number <= 2 and "_whole" not in vars(self):
            return bool(number <= self._opening.getPageCount())
        return number <= self.page_count

    def text(self, number: int, name: str | None = None) -> str:
        """A page as SVG. Given a `name`, every id in it starts with that."""
        is_early = number == 1 and "_whole" not in vars(self)
        toolkit = self._opening if is_early else self._whole
        with _one_at_a_time:
            drawn = toolkit.renderToSVG(number)
        return page_svg.tidied(
            drawn, name or f"page{number}", f"{name}-" if name else ""
        )

    def texts(self) -> list[str]:
        return [self.text(number) for number in range(1, self.page_count + 1)]

    def page(self, number: int, name: str | None = None) -> Element:
        """The same as an element, free of the namespace that HTML would not read."""
        text = self.text(number, name)
        return ElementTree.fromstring(text.replace(f' xmlns="{page_svg.SVG}"', "", 1))

    def pages(self) -> Iterator[Element]:
        return map(self.page, takewhile(self.has_page, count(1)))

    @cached_property
    def _opening(self) -> Any:
        """A toolkit that holds more than a page, or else all there is."""
        entries = _PAGEFUL
        while (bars := _bars_holding(entries, self._layout)) < len(self._layout.bars):
            toolkit = self._engraved(bars)
            if toolkit.getPageCount() > 1:
                return toolkit
            entries *= 2
        return self._whole

    @cached_property
    def _whole(self) -> Any:
        toolkit = self._engraved(len(self._layout.bars))
        if self._is_cropped and toolkit.getPageCount() == 1:
            with _one_at_a_time:
                _crop_width(toolkit, self._layout)
        return toolkit

    def _engraved(self, bar_count: int) -> Any:
        score = mei.document(self._layout, bar_count)
        with _one_at_a_time:
            toolkit = _toolkit(self.paper, self._is_cropped)
            if not toolkit.loadData(score):
                raise RuntimeError("verovio refused the score that was made for it")
        return toolkit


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


def _toolkit(paper: Paper, is_cropped: bool) -> Any:
    verovio.enableLog(verovio.LOG_OFF)
    # The default resource path is known only to the thread that imported verovio.
    toolkit = verovio.toolkit(False)
    toolkit.setResourcePath(os.path.join(os.path.dirname(verovio.__file__), "data"))
    margin = round((_CROPPED_MARGIN if is_cropped else _MARGIN) * paper.zoom)
    sides = "Top", "Bottom", "Left", "Right"
    width, height = (math.floor(side * 10 * paper.zoom) for side in paper.millimetres)
    toolkit.setOptions(
        _OPTIONS
        | {f"pageMargin{side}": margin for side in sides}
        | {"pageWidth": width, "pageHeight": height}
        | {"justifyVertically": not is_cropped}
    )
    return toolkit


def _crop_width(toolkit: Any, layout: Layout) -> None:
    """Narrow the page to its music if that is one line, and wider than its heading."""
    if toolkit.renderToSVG(1).count(' class="system">') > 1:
        return
    toolkit.setOptions({"adjustPageWidth": True})
    toolkit.redoLayout()
    music_width, _ = page_svg.size_of(toolkit.renderToSVG(1))
    widths = _ems(layout.title) * _TITLE_SIZE, _ems(layout.composer) * _COMPOSER_SIZE
    width = round(max(widths)) + 2 * _CROPPED_MARGIN
    if width * _PERCENT / 100 > music_width:
        toolkit.setOptions({"adjustPageWidth": False, "pageWidth": width})
        toolkit.redoLayout()


def _ems(text: str) -> float:
    letters = text[: mei.LONGEST_TITLE]
    return sum(1 if east_asian_width(letter) in "WF" else 0.55 for letter in letters)
