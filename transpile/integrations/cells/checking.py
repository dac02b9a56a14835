"""Checking a cell after the earlier ones, some of whose definitions it may replace."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from transpile import pipeline
from transpile.core.entries import Entry
from transpile.core.index import Index
from transpile.integrations.cells.habits import HABITS, SHOWN, Habits
from transpile.integrations.cells.joining import Joined, Section
from transpile.integrations.cells.memory import Kept, Mention, replaced
from transpile.integrations.cells.splitting import Cell, split
from transpile.languages import Language
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.text import Source

_HOLDING_VALUES = ("variable", "constant")
_UNUSED = re.compile("nothing is done with|never used|nothing plays")


class Checked(NamedTuple):
    """`score` is None after an error. The `diagnostics` have their places in cells."""

    joined: Joined
    names: Index
    score: pipeline.Score | None
    diagnostics: list[Diagnostic]

    @property
    def error_count(self) -> int:
        return sum(each.severity == "error" for each in self.diagnostics)


def check(source: Source, language: Language, memory: Sequence[Kept]) -> Checked:
    """Raise a `ScoreError` for any error."""
    try:
        cell = split(source, language)
    except ScoreError:
        if not memory:
            pipeline.check(source, language)  # which may know it for another language
        raise
    settings = {HABITS[language.name].setting_in(each.text) for each in cell.pieces}
    memory = [each for each in memory if each.setting not in settings - {None}]
    defined = _defined_alone(cell, language) if memory else []
    definitions = {each.name for each in defined if each.kind not in _HOLDING_VALUES}
    old = {name for each in memory if each.is_definition for name in each.names}
    checked = _without(definitions & old, cell, language, memory)
    # In some languages a variable's first assignment is all that declares it, so the
    # cell means a new one only if the old one does not fit.
    if checked.error_count and defined:
        anew = _without({each.name for each in defined}, cell, language, memory)
        checked = anew if anew.error_count < checked.error_count else checked
    if checked.score is None:
        raise ScoreError(checked.diagnostics)
    return checked


def to_keep(checked: Checked, habits: Habits) -> Iterator[tuple[Section, Kept]]:
    """The statements that later cells may need, old and new. An entry point is not."""
    assert checked.score is not None
    joined, entry = checked.joined, checked.score.module.entry
    outline = [each.entry for each in checked.names.outline(joined.source.path)]
    defined: dict[int, list[Entry]] = defaultdict(list)
    for each in outline:
        if section := joined.section_of(each.span):
            defined[section.start].append(each)
    mentions: dict[int, list[Mention]] = defaultdict(list)
    top_level = {each.span for each in outline}
    for span, meaning in checked.names.mentions(joined.source.path):
        if meaning.span in top_level and (section := joined.section_of(span)):
            mentions[section.start].append(
                Mention(span.start - section.start, span.text)
            )
    running = joined.section_of(entry.span if entry else None)
    for section in joined.sections[1:]:
        entries, text = defined[section.start], section.piece.text
        setting = habits.setting_in(text)
        if section.kept:
            yield section, section.kept
        elif (entries or setting) and section is not running and SHOWN not in text:
            names = frozenset(() if setting else (each.name for each in entries))
            holds = bool(setting) or any(e.kind in _HOLDING_VALUES for e in entries)
            yield section, Kept(
                section.piece, names, mentions[section.start], not holds, setting
            )


def _defined_alone(cell: Cell, language: Language) -> list[Entry]:
    source = Joined(cell, (), HABITS[language.name]).source
    return [
        each.entry
        for each in pipeline.analyse(source, language).index.outline(source.path)
    ]


def _without(
    names: set[str], cell: Cell, language: Language, memory: Sequence[Kept]
) -> Checked:
    """Check the cell in place of `names`, and of whatever cannot do without those."""
    memory = replaced(memory, names, {each.text.strip() for each in cell.pieces})
    forgotten: list[Diagnostic] = []
    while True:
        checked, faults = _attempt(cell, language, memory)
        misfits = [pair for pair in faults if pair[0].mentions_any(names)]
        if not misfits:
            return checked._replace(diagnostics=forgotten + checked.diagnostics)
        misfit, fault = misfits[0]
        memory = [each for each in memory if each is not misfit]
        names = names | misfit.names
        for name in misfit.live_names:
            forgotten.append(
                Diagnostic(
                    "warning",
                    fault.place,
                    f"`{name}` is forgotten, since it does not fit this cell",
                    "mend the cell that defines it, and run that again",
                    (fault.message,),
                )
            )


def _attempt(
    cell: Cell, language: Language, memory: Sequence[Kept]
) -> tuple[Checked, list[tuple[Kept, Diagnostic]]]:
    """The outcome, and the errors that lie in earlier statements."""
    habits = HABITS[language.name]
    joined, index = Joined(cell, memory, habits), Index()
    try:
        score = pipeline.check(joined.source, language, index=index)
        found: Sequence[Diagnostic] = score.warnings
    except ScoreError as problem:
        score, found = None, problem.diagnostics
    told, faults = [], []
    for diagnostic in found:
        section, placed = joined.section_of(diagnostic.place), joined.in_cells(
            diagnostic
        )
        if diagnostic.severity == "error":
            told.append(placed)
            if section and section.kept:
                faults.append((section.kept, placed))
        elif section is None or _is_news(diagnostic, section, cell, habits):
            told.append(placed)
    return Checked(joined, index, score, told), faults


def _is_news(warning: Diagnostic, section: Section, cell: Cell, habits: Habits) -> bool:
    """Not if an earlier cell had it, or if it is about what a notebook has a use for."""
    piece = section.piece
    has_a_use = piece is cell.ending or re.match(habits.for_later, piece.text)
    return section.kept is None and not (has_a_use and _UNUSED.search(warning.message))
