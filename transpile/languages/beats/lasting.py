"""`static` and `heap` variables, which live at module level and are set up only once."""

import ast
from collections.abc import Sequence

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis
from transpile.core.rules import Statements
from transpile.core.symbols import Lifetime, Variable
from transpile.core.types import BOOL, UNKNOWN
from transpile.languages.beats import model
from transpile.languages.beats.state import BeatsChecker


def lasting(
    checker: BeatsChecker,
    variables: Sequence[Variable],
    start: Statements,
    on_heap: bool,
) -> Statements:
    """`start` gives the variables their first values, if it is no bare declaration."""
    for variable in variables:
        variable.is_global, variable.lifetime = True, Lifetime()
    match start:
        case [tree.Declare()]:
            checker.marks |= {variables[0]: None} if on_heap else {}
            return start
        case [tree.Assign(value=ast.Constant()) as first] if not on_heap:
            checker.lasting.append(tree.Assign(first.targets[0], first.value, None))
            return []
    if not on_heap or len(variables) == 1:
        return [_once(checker, variables, start, on_heap)]
    # Each can be deleted by itself, and then the others keep their values.
    stores = start[-len(variables) :]
    each = [
        _once(checker, [variable], [store], on_heap)
        for variable, store in zip(variables, stores, strict=True)
    ]
    test = ast.BoolOp(
        ast.Or(), [test for once in each for test in once.blocks[0].expressions]
    )
    return [tree.Once(test, [*start[: -len(variables)], *each], variables)]


def _once(
    checker: BeatsChecker,
    variables: Sequence[Variable],
    start: Statements,
    on_heap: bool,
) -> tree.Once:
    mark = Variable(f"{variables[0].name}_is_set", BOOL)
    mark.is_global = True
    checker.lasting.append(_setting(mark, False))
    if on_heap:
        checker.marks[variables[0]] = mark
    test = py.negation(py.Reference(mark))
    return tree.Once(test, [*start, _setting(mark, True)], variables)


def _setting(mark: Variable, value: bool) -> tree.Statement:
    return tree.Assign(py.Reference(mark), py.constant(value), None)


def lower_delete(checker: BeatsChecker, node: model.Delete) -> Statements:
    value = checker.expression(node.name)
    variable = py.variable_of(value.node)
    if variable is None or variable not in checker.marks:
        if value.type is not UNKNOWN:
            message = f"`{node.name.text}` cannot be deleted"
            checker.error(node.name.span, message, "only a `heap` variable can")
        return []
    mark, checker.program.has_deletes = checker.marks[variable], True
    return [
        tree.Delete(variable, node.span),
        *([_setting(mark, False)] if mark else []),
    ]


def excuse_repeated_deletes(module: tree.Module) -> None:
    """A function that calls itself may have deleted its variable in that call."""
    analysis = Analysis(module)
    for function in module.functions:
        inside = list(tree.descendants(function.body))
        calls = [call for each in inside for call in each.calls]
        assigned = {each for call in calls for each in analysis.of_value(call).assigned}
        for each in inside:
            if isinstance(each, tree.Delete):
                each.may_be_gone = each.variable in assigned
