"""Functions: what they copy on the way in and out, and what they return."""

import ast

from transpile.core import model, nodes as py, tree
from transpile.core.checker import Checker
from transpile.core.rules import Statements
from transpile.core.symbols import Routine
from transpile.core.types import NOTHING, UNKNOWN
from transpile.source.text import Span


def function_definition(
    routine: Routine, body: tree.Block, span: Span | None
) -> tree.Function:
    """Changeable arguments that are passed by value are copied on the way in."""
    for parameter in reversed(routine.parameters):
        if (copy := parameter.type.copy) and not parameter.by_reference:
            name = py.Reference(parameter)
            body.statements.insert(0, tree.Assign(name, py.Copy(copy, name), None))
    return tree.Function(routine, body, span)


def lower_return(checker: Checker, node: model.Return) -> Statements:
    if checker.routine is None:
        checker.error(node.span, "`return` can only stand inside a function")
        return []
    if len(node.values) > 1 and not checker.rules.has_several_results:
        checker.error(node.values[1].span, "a function returns only one value")
    return [
        tree.Return(checker.rules.result(checker, checker.routine, node), node.span)
    ]


def lower_result(checker: Checker, routine: Routine, node: model.Return) -> ast.expr:
    """What a `return` gives, checked against the function's result."""
    if not node.values:
        if routine.result not in (NOTHING, UNKNOWN):
            checker.error(
                node.span, f"`{routine.name}` must return {routine.result.noun}"
            )
        return py.constant(None)
    if routine.result is NOTHING:
        checker.effect(node.values[0])
        message = f"`{routine.name}` has no result, so it cannot return a value"
        return checker.error(node.values[0].span, message).node
    role = f"the result of `{routine.name}`"
    return checker.expecting(node.values[0], routine.result, role).owned
