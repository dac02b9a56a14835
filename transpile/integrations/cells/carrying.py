"""A checked cell's tree, changed so that nothing of an earlier cell happens again."""

import ast
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import TypeAlias

from transpile.core import nodes as py, tree
from transpile.core.symbols import Symbol, Variable
from transpile.integrations.cells.habits import SHOWN
from transpile.integrations.cells.joining import Joined
from transpile.integrations.cells.memory import first_name
from transpile.source.text import Span

# The names under which a session offers its two services to the running cell.
SHOW, SAME_CLASS = "__show__", "__same_class__"

# Where a variable comes from: the start of a section, the text of a package, or None.
Home: TypeAlias = int | str | None


def lasting_variables(
    module: tree.Module, joined: Joined, implicit: str | None
) -> dict[Home, list[Variable]]:
    """Those that outlive the cell, in the order of their coming. They become global."""
    homes: dict[Variable, Home] = {}
    for block in _top_levels(module):
        for statement in _loose(block):
            for variable in _set_by(statement):
                if variable.span is None and variable.name == implicit:
                    homes[variable] = None
                elif _lasts(variable) and (span := statement.span or variable.span):
                    section = joined.section_of(span)
                    homes.setdefault(
                        variable, section.start if section else span.source.text
                    )
    variables: dict[Home, list[Variable]] = defaultdict(list)
    for variable, home in homes.items():
        variable.is_global = True
        variables[home].append(variable)
    return variables


def drop_the_past(
    module: tree.Module,
    joined: Joined,
    packages: Collection[object],
    carried: Collection[Symbol],
) -> None:
    """Leave of earlier cells, and of the `packages` that ran, only their definitions."""

    def is_past(statement: tree.Statement) -> bool:
        variables = list(_set_by(statement))
        if isinstance(statement, tree.Definition) or any(
            not each.is_global and each.span is None for each in variables
        ):
            return False  # the song of μ-sic is begun anew by each cell
        if statement.span is None:
            return any(each in carried for each in variables)
        section = joined.section_of(statement.span)
        if section is None:
            return statement.span.source.text in packages
        return section.kept is not None

    for block in _top_levels(module):
        block.statements = [each for each in block.statements if not is_past(each)]


def drop_earlier_definitions(module: tree.Module, joined: Joined) -> None:
    """Leave only the cell's own Python, which is then fit to be read and not run."""
    file = module.files[-1]
    file.statements = [
        each
        for each in file.statements
        if not (isinstance(each, tree.Definition) and _is_kept(each.span, joined))
    ]


def keep_classes(module: tree.Module, joined: Joined) -> None:
    """A struct or an enum that is defined again unchanged must fit its old values."""
    for file in module.files:
        for statement in file.statements:
            if isinstance(statement, tree.Class) and statement.span:
                section = joined.section_of(statement.span)
                home = section.piece.origin.text.strip() if section else None
                name = first_name(statement.symbol.name)
                text = f"{name} {home or statement.span.text}"
                statement.decorators.insert(
                    0, py.call(py.builtin(SAME_CLASS), py.constant(text))
                )
                statement.forget_landmarks()


def show_the_ending(module: tree.Module, joined: Joined) -> None:
    """Hand the value of the cell's last expression to `SHOW`."""
    for statement in tree.descendants(*module.files):
        section = joined.section_of(statement.span)
        if section is None or section.piece is not joined.cell.ending:
            continue
        if isinstance(statement, tree.Function):
            call = tree.Evaluate(py.invocation(statement.symbol, []), None)
            module.files[-1].statements.append(call)
            module.script = True
        elif isinstance(statement, tree.Simple) and _gives_the_value(statement):
            statement.value = py.output(py.builtin(SHOW), statement.value)
            statement.forget_landmarks()


def _gives_the_value(statement: tree.Simple) -> bool:
    if isinstance(statement, tree.Evaluate):
        return not _plays_or_prints(statement.value)
    return any(variable.name == SHOWN for variable in _set_by(statement))


def _plays_or_prints(value: ast.expr) -> bool:
    return isinstance(value, py.Action) and value.reaches_outside


def _is_kept(span: Span | None, joined: Joined) -> bool:
    section = joined.section_of(span)
    return section is not None and section.kept is not None


def _top_levels(module: tree.Module) -> Iterator[tree.Block]:
    """Each file, and the function that a front end makes of a score's commands."""
    yield from module.files
    for function in module.functions:
        if function.span is None and function.symbol.is_promised:
            yield function.body


def _loose(block: tree.Block) -> Iterator[tree.Statement]:
    for statement in block.statements:
        if isinstance(statement, tree.Block):
            yield from _loose(statement)
        elif not isinstance(statement, tree.Definition):
            yield statement


def _set_by(statement: tree.Statement) -> Iterator[Variable]:
    if isinstance(statement, tree.Declare):
        yield statement.variable
    elif not isinstance(statement, tree.Loop):
        yield from filter(None, map(py.variable_of, statement.targets))


def _lasts(variable: Variable) -> bool:
    is_the_authors = variable.span is not None and variable.name != SHOWN
    return is_the_authors and variable.lifetime.end == float("inf")
