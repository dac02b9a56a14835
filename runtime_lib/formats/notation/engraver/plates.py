"""verovio, which sets the music in systems and pages and draws them."""

import math
import os
import threading
from unicodedata import east_asian_width

import verovio

from runtime_lib.formats.notation.engraver import mei, page_svg
from runtime_lib.formats.notation.engraver.paper import Paper
from runtime_lib.formats.notation.layout.written import Layout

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
    "lyricWordSpace": 3,
    "lyricTopMinMargin": 3,
    "bottomMarginHeader": 6,
    "adjustPageHeight": True,
    "condense": "encoded",
    "condenseFirstPage": True,
    "justificationStaff": 0.3,
    "justificationBracketGroup": 0.3,
    "justificationBraceGroup": 0.1,
    "minLastJustification": 0.55,
    "systemDivider": "none",
    "svgFormatRaw": True,
    "svgRemoveXlink": True,
    "smuflTextFont": "none",
    "xmlIdChecksum": True,
}
# Of notes along a line: verovio's own, and those that are tried in turn.
_SPACING, _TIGHTER, _LOOSER = 0.25, (0.21, 0.18), (0.29, 0.33)

# verovio keeps its id counter and its log in globals.
_one_at_a_time = threading.Lock()


class Plates:
    """The first `bar_count` bars, set in pages."""

    def __init__(
        self, layout: Layout, bar_count: int, paper: Paper, is_cropped: bool
    ) -> None:
        self._layout, self._is_cropped = layout, is_cropped
        score = mei.document(layout, bar_count)
        margin = round((_CROPPED_MARGIN if is_cropped else _MARGIN) * paper.zoom)
        width, height = (math.floor(mm * 10 * paper.zoom) for mm in paper.millimetres)
        self._proportion = height / width
        options = (
            _OPTIONS
            | {
                f"pageMargin{side}": margin
                for side in ("Top", "Bottom", "Left", "Right")
            }
            | {"pageWidth": width, "pageHeight": height}
            | {"justifyVertically": not is_cropped}
        )
        with _one_at_a_time:
            verovio.enableLog(verovio.LOG_OFF)
            # The default resource path is known only to the thread that imported it.
            self._toolkit = verovio.toolkit(False)
            home = os.path.dirname(verovio.__file__)
            self._toolkit.setResourcePath(os.path.join(home, "data"))
            self._toolkit.setOptions(options)
            if not self._toolkit.loadData(score):
                raise RuntimeError("verovio refused the score that was made for it")

    @property
    def page_count(self) -> int:
        return int(self._toolkit.getPageCount())

    def draw(self, number: int) -> str:
        with _one_at_a_time:
            page: str = self._toolkit.renderToSVG(number)
        # verovio's page grows with a tall system, but leaves out the space that it adds.
        return page if self._is_cropped else page_svg.lengthened(page, self._proportion)

    def fit(self) -> None:
        """Leave no line alone on the last page, and no stub as the last line.

        A single line is cropped to its width.
        """
        pages = self._bars_by_line()
        if len(pages) == len(pages[0]) == 1:
            if self._is_cropped:
                self._crop_width()
            return
        if len(pages[-1]) == 1:
            for spacing in _TIGHTER:
                self._set(spacingLinear=spacing)
                if self.page_count < len(pages):
                    return
            self._set(spacingLinear=_SPACING)
        if _ends_in_stub(pages):
            for spacing in (_TIGHTER[0], *_LOOSER):
                self._set(spacingLinear=spacing)
                tried = self._bars_by_line()
                if len(tried) <= len(pages) and not _ends_in_stub(tried):
                    return
            self._set(spacingLinear=_SPACING)

    def _bars_by_line(self) -> list[list[int]]:
        """For each page, how many bars each of its lines has."""
        pages = map(self.draw, range(1, self.page_count + 1))
        systems = (page.split(' class="system">')[1:] for page in pages)
        return [[line.count(' class="measure">') for line in own] for own in systems]

    def _crop_width(self) -> None:
        """Narrow the page to its music, or to its heading if that is wider."""
        self._set(adjustPageWidth=True)
        music_width, _ = page_svg.size_of(self.draw(1))
        title, composer = _ems(self._layout.title), _ems(self._layout.composer)
        width = (
            max(title * _TITLE_SIZE, composer * _COMPOSER_SIZE) + 2 * _CROPPED_MARGIN
        )
        if width * _PERCENT / 100 > music_width:
            self._set(adjustPageWidth=False, pageWidth=round(width))

    def _set(self, **options: object) -> None:
        with _one_at_a_time:
            self._toolkit.setOptions(options)
            self._toolkit.redoLayout()


def _ends_in_stub(pages: list[list[int]]) -> bool:
    lines = [bars for page in pages for bars in page]
    return len(lines) > 1 and lines[-1] * 5 < lines[-2] * 2


def _ems(text: str) -> float:
    letters = text[: mei.LONGEST_TITLE]
    return sum(1 if east_asian_width(letter) in "WF" else 0.55 for letter in letters)
