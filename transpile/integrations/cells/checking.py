"""Checking a cell after the earlier ones, some of whose definitions it may replace."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from transpile import pipeline
from transpile.core.entries import Entry
from transpile.core.index import Index
from transpile.integrations.cells.habits import HABITS, SHOWN, Habits
from transpile.integrations.cells.joining import Joined, Section
from transpile.integrations.cells.memory import Kept, Name, replaced
from transpile.integrations.cells.splitting import Cell, split
from transpile.languages import Language
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.text import Source, Span

_REOPENED = ("variable", "module")
_UNUSED = re.compile("nothing is done with|never used")


class Checked(NamedTuple):
    """`score` is None after an error. The `diagnostics` have their places in cells."""

    joined: Joined
    names: Index
    score: pipeline.Score | None
    diagnostics: list[Diagnostic]

    @property
    def errors(self) -> list[Diagnostic]:
        return [each for each in self.diagnostics if each.severity == "error"]

    def has_error_in(self, span: Span) -> bool:
        return any(each.starts_in(span) for each in self.errors)


def check(source: Source, language: Language, memory: Sequence[Kept]) -> Checked:
    """Raise a `ScoreError` for any error."""
    try:
        cell = split(source, language)
    except ScoreError:
        if not any(each.names for each in memory):
            pipeline.check(source, language)  # which may know it for another language
        raise
    habits = HABITS[language.name]
    settings = {habits.setting_in(each.text) for each in cell.pieces} - {None}
    memory = [each for each in memory if each.setting not in settings]
    defined = _defined_alone(cell, language) if memory or habits.hearing else {}
    old = {name for each in memory for name in each.live_names}
    # A module may be opened again, and in some languages a variable's first assignment is
    # all that declares it. So a new one of these is meant only if the old does not fit.
    names = {each for each in old & defined.keys() if each.kind not in _REOPENED}
    best = _without(names, set(defined), cell, language, memory)
    faulty = {name for name, span in defined.items() if best.has_error_in(span)}
    spelt_alike = {name for name in old if name.text in {each.text for each in faulty}}
    for more in (old & faulty, spelt_alike):
        if best.score is None and more - names:
            again = _without(names | more, set(defined), cell, language, memory)
            best = min(best, again, key=lambda each: len(each.errors))
    if best.score is None:
        raise ScoreError(best.diagnostics)
    return best


def to_keep(checked: Checked, habits: Habits) -> Iterator[tuple[Section, Kept]]:
    """The statements that later cells may need, old and new. An entry point is not."""
    assert checked.score is not None
    joined, entry = checked.joined, checked.score.module.entry
    top_level = {each.span for each in _top_level(checked.names, joined.source)}
    defined: dict[int, set[Name]] = defaultdict(set)
    mentions: dict[int, list[tuple[int, Name]]] = defaultdict(list)
    for span, meaning in checked.names.mentions(joined.source.path):
        if meaning.span in top_level and (section := joined.section_of(span)):
            mentions[section.start].append((span.start - section.start, _name(meaning)))
            if span == meaning.span or _opens_again(span, meaning):
                defined[section.start].add(_name(meaning))
    running = joined.section_of(entry.span if entry else None)
    for section in joined.sections[1:]:
        if SHOWN in section.piece.text or section is running:
            continue
        setting = habits.setting_in(section.piece.text)
        names = set() if setting else defined[section.start]
        if section.kept:
            yield section, section.kept
        elif names or setting:
            yield section, Kept(section.piece, names, mentions[section.start], setting)


def _defined_alone(cell: Cell, language: Language) -> dict[Name, Span]:
    """The names that the cell would define as a score, each with its statement."""
    joined = Joined(cell, (), HABITS[language.name])
    index = pipeline.analyse(joined.source, language).index
    return {
        _name(entry): section.piece.origin
        for entry in _top_level(index, joined.source)
        if SHOWN not in entry.name and (section := joined.section_of(entry.span))
    }


def _top_level(index: Index, source: Source) -> list[Entry]:
    """What the text defines and is still in sight at its end."""
    in_sight = index.visible(source.path, len(source.text))
    outline = [each.entry for each in index.outline(source.path)]
    return [
        each
        for each in in_sight + [each for each in outline if each.kind != "variable"]
        if each.span and each.span.source.path == source.path
    ]


def _name(entry: Entry) -> Name:
    return Name(entry.name, "variable" if entry.kind == "constant" else entry.kind)


def _opens_again(span: Span, entry: Entry) -> bool:
    before = span.source.text[: span.start]
    return entry.kind == "module" and before.split()[-1:] == ["module"]


def _without(
    names: Set[Name],
    defined: set[Name],
    cell: Cell,
    language: Language,
    memory: Sequence[Kept],
) -> Checked:
    """Check the cell in place of `names`, and of whatever cannot do without those."""
    memory = replaced(memory, names, {each.text.strip() for each in cell.pieces})
    forgotten: list[Diagnostic] = []
    while True:
        checked, faults = _attempt(cell, language, memory, defined)
        misfits = [pair for pair in faults if pair[0].mentions_any(names)]
        if not misfits:
            return checked._replace(diagnostics=forgotten + checked.diagnostics)
        misfit, fault = misfits[0]
        memory = [each for each in memory if each is not misfit]
        names = names | misfit.names
        forgotten += [
            fault._replace(
                severity="warning",
                message=f"`{name.text}` is forgotten, since it does not fit this cell",
                help="mend the cell that defines it, and run that again",
                notes=(fault.message,),
            )
            for name in sorted(misfit.live_names)
        ]


def _attempt(
    cell: Cell, language: Language, memory: Sequence[Kept], defined: set[Name]
) -> tuple[Checked, list[tuple[Kept, Diagnostic]]]:
    """The outcome, and the errors that lie in earlier statements."""
    habits = HABITS[language.name]
    joined, index = Joined(cell, memory, habits, defined), Index()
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
