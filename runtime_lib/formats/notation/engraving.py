"""Pages of SVG, engraved from MusicXML by verovio."""

import re
import threading
from collections.abc import Iterator
from importlib.resources import files
from typing import Any
from unicodedata import east_asian_width
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import verovio

from runtime_lib.formats.markup import shortened
from runtime_lib.formats.notation import musicxml, staff_keys
from runtime_lib.timeline import Timeline

_SVG = "http://www.w3.org/2000/svg"
_XLINK = "http://www.w3.org/1999/xlink"

# Lengths are in tenths of a millimetre.
_A4 = 2100, 2970
_MARGIN, _CROPPED_MARGIN = 120, 50
_TITLE_SIZE = 58
_PERCENT = 40  # pixels to a hundred of these
_OPTIONS = {
    "unit": 8.5,
    "scale": _PERCENT,
    "footer": "none",
    "spacingSystem": 8,
    "bottomMarginHeader": 6,
    "svgFormatRaw": True,
    "smuflTextFont": "none",
    "xmlIdChecksum": True,
}
_LONGEST_TEXTS = {"work-title": 70, "part-name": 28}
_TEXT_FONTS = "Times, 'Liberation Serif', 'Libertinus Serif', serif"
# verovio sets the note of a tempo mark in a music font, which no viewer has.
_QUARTER_NOTE = {"\ueca5": "♩"}

# verovio keeps its id counter and its log in globals.
_one_at_a_time = threading.Lock()


class Engraving:
    """A piece broken into A4 pages. A cropped page is as small as its music."""

    def __init__(self, timeline: Timeline, *, cropped: bool) -> None:
        document = musicxml.document(timeline)
        _fit_texts(document)
        staves = len(document.findall("part/measure[1]/attributes/clef"))
        changes = staff_keys.key_changes(document)
        with _one_at_a_time:
            self._toolkit = _toolkit(staves, cropped)
            self._load(ElementTree.tostring(document, "unicode"))
            if not staff_keys.are_uniform(changes):
                self._load(staff_keys.mend(self._toolkit.getMEI(), changes))
            self.page_count: int = self._toolkit.getPageCount()
            if cropped and self.page_count == 1:
                self._crop_width(document.findtext("work/work-title", ""))

    def page(self, number: int, name: str) -> Element:
        """A page, counted from 1. Every id in it starts with `name`."""
        with _one_at_a_time:
            page = ElementTree.fromstring(self._toolkit.renderToSVG(number))
        _drop_namespaces(page)
        _rename(page, name)
        _use_common_fonts(page)
        width, height = size_of(page)
        page.set("viewBox", f"0 0 {width} {height}")
        return page

    def pages(self) -> Iterator[Element]:
        return (self.page(n, f"page{n}") for n in range(1, self.page_count + 1))

    def _load(self, score: str) -> None:
        if not self._toolkit.loadData(score):
            raise RuntimeError("verovio refused the score that was made for it")

    def _crop_width(self, title: str) -> None:
        """Narrow the page to its music if that is one line, and wider than `title`."""
        page = ElementTree.fromstring(self._toolkit.renderToSVG(1))
        if len(page.findall(".//*[@class='system']")) > 1:
            return
        self._set({"adjustPageWidth": True})
        music_width, _ = size_of(ElementTree.fromstring(self._toolkit.renderToSVG(1)))
        ems = sum(1 if east_asian_width(letter) in "WF" else 0.55 for letter in title)
        title_width = round(ems * _TITLE_SIZE) + 2 * _CROPPED_MARGIN
        if title_width * _PERCENT / 100 > music_width:
            self._set({"adjustPageWidth": False, "pageWidth": title_width})

    def _set(self, options: dict[str, object]) -> None:
        self._toolkit.setOptions(options)
        self._toolkit.redoLayout()


def size_of(page: Element) -> tuple[int, int]:
    """Its width and height in pixels."""
    width, height = (page.attrib[side] for side in ("width", "height"))
    return int(width.removesuffix("px")), int(height.removesuffix("px"))


def as_text(picture: Element) -> str:
    """The picture as text that is right both in a file and within HTML."""
    picture.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK}
    return ElementTree.tostring(picture, "unicode")


def _toolkit(staves: int, cropped: bool) -> Any:
    verovio.enableLog(verovio.LOG_OFF)
    # The default resource path is known only to the thread that imported verovio.
    toolkit = verovio.toolkit(False)
    toolkit.setResourcePath(str(files("verovio") / "data"))
    # A larger sheet, shrunk to A4, takes two systems of up to 9 staves, or one of more.
    zoom = min(max(1, min(staves / 6, 1.45), staves / 13), 20)
    margin = _CROPPED_MARGIN if cropped else _MARGIN
    sides = "Top", "Bottom", "Left", "Right"
    toolkit.setOptions(
        _OPTIONS
        | {f"pageMargin{side}": margin for side in sides}
        | {"pageWidth": int(_A4[0] * zoom), "pageHeight": int(_A4[1] * zoom)}
        | {"adjustPageHeight": cropped, "shrinkToFit": not cropped}
    )
    return toolkit


def _fit_texts(document: Element) -> None:
    """verovio wraps no text. A lone part needs its name only on the first line."""
    for tag, length in _LONGEST_TEXTS.items():
        for element in document.iter(tag):
            element.text = shortened(element.text or "", length)
    if len(document.findall("part")) == 1:
        for element in document.iter("part-abbreviation"):
            element.clear()


def _drop_namespaces(page: Element) -> None:
    """ElementTree would write them with prefixes that HTML does not understand."""
    for element in page.iter():
        element.tag = element.tag.removeprefix(f"{{{_SVG}}}")
        if link := element.attrib.pop(f"{{{_XLINK}}}href", None):
            element.set("xlink:href", link)


def _rename(page: Element, name: str) -> None:
    """Keep only the ids that are used, which are the page's own and its glyphs'."""
    glyphs = {
        glyph.attrib["id"]: f"{name}-{number}"
        for number, glyph in enumerate(page.findall("defs/*[@id]"))
    }
    for style in page.iter("style"):
        style.text = re.sub(rf"#{page.attrib['id']}\b", f"#{name}", style.text or "")
    for element in page.iter():
        if (old := element.attrib.pop("id", None)) in glyphs:
            element.set("id", glyphs[old])
        if link := element.get("xlink:href"):
            element.set("xlink:href", f"#{glyphs[link[1:]]}")
    page.set("id", name)


def _use_common_fonts(page: Element) -> None:
    for element in page.iterfind(".//*[@font-family]"):
        element.set("font-family", _TEXT_FONTS)
        if element.text in _QUARTER_NOTE:
            element.text = _QUARTER_NOTE[element.text]
            element.set("font-size", "460px")
