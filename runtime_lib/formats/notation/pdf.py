"""A PDF of all pages, bound by typst."""

import json
from typing import BinaryIO

import typst

from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation.engraving import Engraving, as_text
from runtime_lib.timeline import Timeline

# The title and the pages reach typst as data, never as part of its source.
_BINDER = b"""
#set document(title: sys.inputs.title, date: none)
#set page(paper: "a4", margin: 0pt)
#for picture in json(bytes(sys.inputs.pages)) {
  page(image(bytes(picture), format: "svg", width: 100%, height: 100%, fit: "contain"))
}
"""


def write(timeline: Timeline, file: BinaryIO) -> None:
    pages = [as_text(page) for page in Engraving(timeline, cropped=False).pages()]
    inputs = {"title": printable(timeline.title or ""), "pages": json.dumps(pages)}
    # typst's own fonts give the same page on every machine, but lack many scripts.
    is_covered = all(map(_has_built_in_glyph, set().union(*pages)))
    file.write(
        typst.compile(
            _BINDER, sys_inputs=inputs, ignore_system_fonts=is_covered, pdf_tags=False
        )
    )


def _has_built_in_glyph(character: str) -> bool:
    """Latin, Greek, Russian, and the signs that the engraver adds."""
    return character < "\u0460" or character in "♩♭♯…–—‘’“”"
