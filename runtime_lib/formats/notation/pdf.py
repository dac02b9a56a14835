"""A PDF of all pages, bound by typst."""

import json
import re
from typing import BinaryIO

import typst

from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation.engraver.page_svg import size_of
from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.timeline import Timeline

# The names and the pages reach typst as data, never as part of its source.
_BINDER = b"""
#let score = json(bytes(sys.inputs.score))
#set document(title: score.title, author: score.authors, date: none)
#for (index, (picture, height)) in score.pages.enumerate() {
  page(width: score.width * 1mm, height: height * 1mm, margin: 0pt, {
    place(top, image(bytes(picture), format: "svg", width: 100%))
    if index > 0 { place(bottom + center, dy: -7mm, text(9pt, str(index + 1))) }
  })
}
"""
# All but Latin, Greek, Russian and some signs, which typst's own fonts have.
_OTHER_SCRIPT = re.compile("[^\0-\u045f♭♯…–—‘’“”]")


def write(timeline: Timeline, file: BinaryIO) -> None:
    engraving = Engraving(timeline, cropped=False)
    pages = engraving.texts()
    width, height = engraving.paper.millimetres
    score = {
        "title": printable(timeline.title or ""),
        "authors": [printable(timeline.composer)] if timeline.composer else [],
        "width": width,
        # A system that is too tall gets a longer sheet, rather than smaller notes.
        "pages": [(page, max(height, width * _proportion(page))) for page in pages],
    }
    # typst's own fonts give the same page on every machine, but lack many scripts.
    is_covered = not any(map(_OTHER_SCRIPT.search, pages))
    inputs = {"score": json.dumps(score)}
    file.write(
        typst.compile(
            _BINDER, sys_inputs=inputs, ignore_system_fonts=is_covered, pdf_tags=False
        )
    )


def _proportion(page: str) -> float:
    width, height = size_of(page)
    return height / width
