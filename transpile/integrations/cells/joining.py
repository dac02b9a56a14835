"""A cell with the earlier definitions in front of it, as one text."""

import re
from bisect import bisect_right
from collections.abc import Sequence, Set
from typing import NamedTuple

from transpile.integrations.cells.habits import Habits
from transpile.integrations.cells.memory import Kept, Name
from transpile.integrations.cells.splitting import Cell, Piece
from transpile.python.statements import Place
from transpile.source.diagnostics import Diagnostic
from transpile.source.text import Source, Span


class Section(NamedTuple):
    """A piece, its record if an earlier cell left it, and its start in the whole."""

    piece: Piece
    kept: Kept | None = None
    start: int = 0

    @property
    def end(self) -> int:
        return self.start + len(self.piece.text)


class Joined:
    """`source` has the cell's path, and its `sections` are in the language's order.

    `own` are the names that the cell defines.
    """

    def __init__(
        self,
        cell: Cell,
        memory: Sequence[Kept],
        habits: Habits,
        own: Set[Name] = frozenset(),
    ) -> None:
        def rank(section: Section) -> int:
            patterns = enumerate([*habits.order, ""])
            return next(n for n, each in patterns if re.match(each, section.piece.text))

        statements = [Section(each.piece, each) for each in memory]
        statements += map(Section, cell.pieces)
        if memory:
            statements.sort(key=rank)
        if habits.hearing:
            end = Span(cell.source, len(cell.source.text), len(cell.source.text))
            for name in sorted(
                {*own, *(n for each in memory for n in each.live_names)}
            ):
                if name.kind == "variable":
                    piece = Piece("\n" + habits.hearing.format(name.text), end)
                    statements.append(Section(piece, Kept(piece)))
        self.cell, self.sections = cell, [Section(cell.opening)]
        text = cell.opening.text
        for section in statements:
            before, origin = self.sections[-1].piece.origin, section.piece.origin
            follows = (before.source, before.end) == (origin.source, origin.start)
            text += "" if follows or not text else "\n"
            self.sections.append(section._replace(start=len(text)))
            text += section.piece.text
        self.source = Source(f"{text}\n", cell.source.path)

    def section_of(self, place: Span | str | None) -> Section | None:
        """None for a place in a package, or for none."""
        if not isinstance(place, Span) or place.source.path != self.source.path:
            return None
        after = bisect_right(self.sections, place.start, key=lambda each: each.start)
        return self.sections[after - 1]

    def in_cells(self, diagnostic: Diagnostic) -> Diagnostic:
        """With the places and line numbers of the cells that it is about."""

        def line(match: re.Match[str]) -> str:
            source, number = self.place_in_cells(Place(self.source, int(match[1])))
            is_here = source.path == self.source.path
            return f"line {number}" + ("" if is_here else f" of {source.path}")

        def renumbered(text: str) -> str:
            return re.sub(r"\bline (\d+)", line, text)

        place = diagnostic.place
        if not isinstance(place, Span) or not self.section_of(place):
            return diagnostic
        return diagnostic._replace(
            place=self._origin_of(place),
            message=renumbered(diagnostic.message),
            help=diagnostic.help and renumbered(diagnostic.help),
            notes=tuple(map(renumbered, diagnostic.notes)),
            fix=None,
        )

    def place_in_cells(self, place: Place) -> Place:
        line = self.source.line(place.line)
        section = self.section_of(line._replace(start=line.end))
        if section is None or place.source.path != self.source.path:
            return place
        origin = section.piece.origin
        lines_in = place.line - self.source.line_number(section.start)
        return Place(origin.source, origin.line + lines_in)

    def _origin_of(self, span: Span) -> Span:
        section = self.section_of(span)
        assert section is not None
        origin = section.piece.origin
        shift = origin.start - section.start - section.piece.lead
        start, end = (
            min(max(offset + shift, origin.start), origin.end)
            for offset in (span.start, span.end)
        )
        return Span(origin.source, start, end)
