"""The cells of one language, one after another."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import ModuleType
from typing import Any, NamedTuple

from runtime_lib import Sheet, formats
from runtime_lib.files import PathLike
from runtime_lib.stages.recording import Recording
from transpile import pipeline
from transpile.core.symbols import External, Symbol, Variable, clock
from transpile.integrations.cells import carrying, checking
from transpile.integrations.cells.checking import Checked
from transpile.integrations.cells.habits import HABITS, SHOWN
from transpile.integrations.cells.memory import Kept, first_name
from transpile.integrations.cells.splitting import Piece
from transpile.languages import Language
from transpile.running.failures import Show
from transpile.running.program import Program
from transpile.source.text import Source

_UNSET = object()  # the value of a variable that is declared and has none yet


class Outcome(NamedTuple):
    """What a cell played or else wrote last, and the value in which it ended, if any.

    `own` has the names that it defined, and `earlier` those of the cells before it.
    """

    music: Sheet | None
    ending: object
    own: dict[str, object]
    earlier: dict[str, object]


class _Rehearsal(Recording):
    """Files are written for real, while what is played is kept for the cell's player."""

    def write(self, sheet: Sheet, path: PathLike) -> None:
        if sheet:  # a μ-sic cell that only defines must not empty the song's file
            formats.save(sheet.timeline(), path)
            super().write(sheet, path)


class Session:
    """A cell that fails defines nothing, and its assignments are undone."""

    def __init__(self, language: Language) -> None:
        self.language, self._habits = language, HABITS[language.name]
        self._module = ModuleType(f"__{language.name}_cells_{clock()}__")
        self.namespace = vars(self._module)
        text = self._habits.prelude
        piece = Piece(text, Source(text, "<prelude>").line(1))
        self._prelude = Kept(piece, setting=self._habits.setting_in(text))
        self._memory = [self._prelude] if text else []
        self._heading: dict[str, str] = {}
        self._elsewhere: dict[carrying.Home, Sequence[object]] = {}
        self._classes: dict[str, type] = {}
        self._gathered: tuple[str | None, list[object]] = "", []

    def check(self, source: Source) -> Checked:
        return checking.check(source, self.language, self._memory)

    def python(self, source: Source) -> str:
        """That of the cell's own statements."""
        memory = [each for each in self._memory if each.piece != self._prelude.piece]
        checked = checking.check(source, self.language, memory)
        score, _, _ = self._prepared(checked)
        carrying.drop_earlier_definitions(score.module, checked.joined)
        return score.to_python()

    def run(self, checked: Checked, show: Show) -> Outcome:
        joined = checked.joined
        score, variables, carried = self._prepared(checked)
        carrying.keep_classes(score.module, joined)
        carrying.show_the_ending(score.module, joined)
        score.interactive = True
        program = Program(score, moved=joined.place_in_cells)
        names, endings = program.listing.names, list[object]()
        self.namespace |= {
            carrying.SHOW: endings.append,
            carrying.SAME_CLASS: self._same,
        }
        self._give_values(names, carried)
        sys.modules[self._module.__name__] = self._module  # for dataclasses and pickles
        parts = self._parts_to_gather_into(joined.cell.source.text)

        rehearsal = _Rehearsal()
        with program.explaining(show):
            rehearsal.run(lambda: program.run(self.namespace))

        if parts is not None:
            self._gathered = None if rehearsal.music else joined.cell.source.text, parts
        now = carried | {
            symbol: self.namespace.get(name, _UNSET) for symbol, name in names.items()
        }
        self._remember(checked, variables, now)
        own, earlier = dict[str, object](), dict[str, object]()
        for symbol, name in _offered(names, now):
            section = joined.section_of(symbol.span)
            is_old = (
                symbol in variables.get(None, ())
                or symbol in carried
                or (section and section.kept)
            )
            (earlier if is_old else own)[name] = now[symbol]
        return Outcome(rehearsal.music, endings[-1] if endings else None, own, earlier)

    def _prepared(
        self, checked: Checked
    ) -> tuple[
        pipeline.Score, dict[carrying.Home, list[Variable]], dict[Symbol, object]
    ]:
        """The score without the past, its lasting variables, and the old ones' values."""
        score, joined = checked.score, checked.joined
        assert score is not None
        module = score.module
        module.heading = module.heading or self._heading
        variables = carrying.lasting_variables(module, joined, self._habits.implicit)
        values = self._elsewhere | {
            each.start: each.kept.values for each in joined.sections if each.kept
        }
        carried: dict[Symbol, object] = {}
        for home in variables.keys() & values.keys():
            carried.update(zip(variables[home], values[home], strict=False))
        carrying.drop_the_past(module, joined, self._elsewhere, carried)
        return score, variables, carried

    def _give_values(
        self, names: Mapping[Symbol, str], carried: Mapping[Symbol, object]
    ) -> None:
        for symbol, name in names.items():
            if carried.get(symbol, _UNSET) is not _UNSET:
                self.namespace[name] = carried[symbol]
            elif isinstance(symbol, Variable):
                self.namespace.pop(name, None)

    def _remember(
        self,
        checked: Checked,
        variables: Mapping[carrying.Home, list[Variable]],
        now: Mapping[Symbol, object],
    ) -> None:
        def values(home: carrying.Home) -> list[object]:
            return [now.get(each, _UNSET) for each in variables.get(home, ())]

        assert checked.score is not None
        module = checked.score.module
        self._heading = module.heading
        self._memory = [
            kept._replace(values=values(section.start))
            for section, kept in checking.to_keep(checked, self._habits)
        ]
        packages = [source.text for source in module.sources[:-1]]
        for home in [*packages, *variables.keys() & {None}]:
            self._elsewhere[home] = values(home)
        for kept in self._memory:
            if tempo := re.match(self._habits.tempo, kept.piece.text):
                self.namespace["tempo"] = int(tempo[1])

    def _parts_to_gather_into(self, cell: str) -> list[object] | None:
        """The parts of the score before a cell adds to them, if it does.

        What the last such cell added is taken back if it has been heard, or if this is
        that cell again. So running a cell twice doubles nothing.
        """
        if not re.search(self._habits.gathering, cell):
            return None
        if None not in self._elsewhere:
            return []
        score: Any = self._elsewhere[None][0]
        last, before = self._gathered
        if last in (None, cell):
            score.parts[:] = before
        self._gathered = cell, list(score.parts)
        return list(score.parts)

    def _same(self, definition: str) -> Callable[[type], type]:
        return lambda made: self._classes.setdefault(definition, made)


def _offered(
    names: Mapping[Symbol, str], values: Mapping[Symbol, object]
) -> Iterator[tuple[Symbol, str]]:
    """The names that a notebook is given."""
    for symbol, name in names.items():
        is_hidden = name.startswith(("__", SHOWN)) or name != first_name(name)
        if not (is_hidden or isinstance(symbol, External) or values[symbol] is _UNSET):
            yield symbol, name
