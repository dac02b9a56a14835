"""Doing to music what the options ask."""

from runtime_lib import Sheet
from transpile.running.request import Shaping


def shaped(sheet: Sheet, shaping: Shaping) -> Sheet:
    """The chosen parts and bars, transposed. A score applies its heading itself."""
    if shaping.parts:
        sheet = sheet.part(*shaping.parts)
    if shaping.bars:
        sheet = sheet.excerpt(*shaping.bars)
    return sheet.transposed(shaping.transpose) if shaping.transpose else sheet
