"""The whole piece as one SVG picture."""

from typing import BinaryIO
from xml.etree.ElementTree import Element, SubElement

from runtime_lib.formats.notation.engraving import Engraving, as_text, size_of
from runtime_lib.timeline import Timeline


def write(timeline: Timeline, file: BinaryIO) -> None:
    """Write the pages one below another, on white."""
    picture = Element("svg")
    SubElement(picture, "rect", width="100%", height="100%", fill="white")
    width = height = 0
    for page in Engraving(timeline, cropped=True).pages():
        page.set("y", str(height))
        picture.append(page)
        page_width, page_height = size_of(page)
        width, height = max(width, page_width), height + page_height
    picture.attrib |= {
        "width": str(width),
        "height": str(height),
        "viewBox": f"0 0 {width} {height}",
    }
    file.write(as_text(picture).encode() + b"\n")
