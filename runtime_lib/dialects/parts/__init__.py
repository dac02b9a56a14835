"""The words of a module that was written from a music file: lines, parts, a piece."""

from runtime_lib.dialects.parts.lines import Line
from runtime_lib.dialects.parts.piece import Part, Piece

__all__ = ["Line", "Part", "Piece"]
