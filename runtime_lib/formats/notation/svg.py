"""The whole piece as one SVG picture."""

from typing import BinaryIO

from runtime_lib.formats.notation.engraver.page_svg import SVG, size_of
from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.timeline import Timeline


def write(timeline: Timeline, file: BinaryIO) -> None:
    """Write the pages one below another, on white."""
    pages = Engraving(timeline, cropped=True).texts()
    widths, heights = zip(*map(size_of, pages), strict=True)
    width, height = max(widths), sum(heights)
    file.write(
        f'<svg xmlns="{SVG}" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" color="black">'
        '<rect width="100%" height="100%" fill="white"/>'.encode()
    )
    top = 0
    for page, own in zip(pages, heights, strict=True):
        file.write(page.replace("<svg", f'<svg y="{top}"', 1).encode())
        top += own
    file.write(b"</svg>\n")
