"""A measure is passed by reference, so a call could change a constant one."""

import ast

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis
from transpile.core.symbols import Variable
from transpile.languages.beats.types import dialect
from transpile.source.diagnostics import Report


def protect_constants(module: tree.Module, report: Report) -> None:
    """Refuse the calls that change one, and watch those of which only running tells."""
    analysis = Analysis(module)
    doubtful = _doubtful_parameters(module, analysis)
    for statement in tree.descendants(*module.files):
        span = statement.own_span
        for call in _calls(statement):
            parameters = {number: each for each, number in call.bindings}
            for number in sorted(call.by_reference):
                constant = py.root_of(py.children(call)[number])
                if not (constant and constant.is_constant and constant.type.copy):
                    continue
                if call.routine and not analysis.changes(
                    call.routine, parameters[number]
                ):
                    continue
                if call.is_opaque or parameters[number] in doubtful:
                    _watch(call, constant)
                    statement.forget_landmarks()
                elif span:
                    report.error(
                        span.find_word(constant.name),
                        f"`{constant.name}` is a constant, but this call changes it",
                        help="copy it to a new variable, and pass that",
                    )


def _calls(statement: tree.Statement) -> list[py.Action]:
    return [call for call in dict.fromkeys(statement.calls) if call.runs_the_score]


def _doubtful_parameters(module: tree.Module, analysis: Analysis) -> set[Variable]:
    """Those that may be given another value, or handed to a function not yet known."""
    doubtful = {
        each for body in module.bodies.values() for each in _replaced(body, analysis)
    }
    calls = [call for each in tree.descendants(*module.files) for call in _calls(each)]
    count = -1
    while count < (count := len(doubtful)):
        for call in calls:
            numbers = [n for each, n in call.bindings if each in doubtful]
            is_unknown = call.is_opaque and not isinstance(call.func, ast.Attribute)
            for number in call.changes if is_unknown else numbers:
                doubtful.update(filter(None, [py.root_of(py.children(call)[number])]))
    return doubtful


def _replaced(body: tree.Block, analysis: Analysis) -> set[Variable]:
    """The variables that may be assigned before anything changes their value."""
    replaced: set[Variable] = set()
    changed: set[Variable] = set()
    for effects in map(analysis.of, body.statements):
        replaced |= effects.assigned - changed
        changed |= effects.changed
    return replaced


def _watch(call: py.Action, constant: Variable) -> None:
    function: ast.expr = call.func
    watcher = py.action(
        dialect("sparing"), function, py.Reference(constant), py.constant(constant.name)
    )
    watcher.watches, watcher.takes_null = [2], True
    call.func = py.typed(watcher, known) if (known := py.type_of(function)) else watcher
