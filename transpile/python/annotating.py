"""Annotations for the variables whose first value would tell Python too little."""

import ast
from collections import defaultdict
from collections.abc import Collection

from transpile.core import nodes as py, tree
from transpile.core.effects import is_changeable
from transpile.core.symbols import Array, Type, Variable
from transpile.python.nulls import Nulls
from transpile.python.references import ref_annotation


def settle(module: tree.Module, nulls: Nulls, boxed: Collection[Variable]) -> None:
    for function in module.functions:
        routine = function.symbol
        routine.annotation = nulls.annotation(
            routine.result, routine.annotation, routine
        )
        function.forget_landmarks()
    given = _values_given(module)
    for variable, (first, *later) in given.items():
        written = variable.annotation
        if variable in boxed:
            nulls.slots.add(variable)
        variable.annotation = nulls.annotation(variable.type, written, variable)
        if variable in boxed:
            variable.annotation = ref_annotation(variable.annotation)
        is_narrower = first is not None and _is_narrower(first, variable.type)
        variable.needs_annotation |= (
            variable.annotation is not written
            or (isinstance(variable.type, Array) and bool(first and _is_vague(first)))
            or (is_narrower and bool(later or variable.type.copy))
        )
        variable.is_inferred_narrower = is_narrower and not variable.needs_annotation
    if any(each.may_be_unset for each in given):
        tree.expand(module.files, _unset_at_first)


def _values_given(module: tree.Module) -> dict[Variable, list[ast.expr | None]]:
    """What each variable is given, in order. None is a value that is not written out."""
    given: dict[Variable, list[ast.expr | None]] = defaultdict(list)
    for function in module.functions:
        given.update({parameter: [None] for parameter in function.symbol.parameters})
    for statement in tree.descendants(*module.files):
        if isinstance(statement, tree.Declare):
            given[statement.variable].append(None)
        is_single = isinstance(statement, tree.Assign) and not statement.targets[1:]
        for variable in filter(None, map(py.variable_of, statement.targets)):
            given[variable].append(statement.expressions[0] if is_single else None)
        for node in statement.landmarks:
            if isinstance(node, ast.NamedExpr) and (own := py.variable_of(node.target)):
                given[own].append(node.value)
    return given


def _is_vague(value: ast.expr) -> bool:
    """Whether it is a list that shows no item, at any depth."""
    if isinstance(value, ast.List):
        return all(map(_is_vague, value.elts))
    if type(value) not in (ast.Call, ast.BinOp, ast.IfExp) or not is_changeable(value):
        return False
    parts = py.children(value)[not isinstance(value, ast.BinOp) :]
    lists = [each for each in parts if is_changeable(each)]
    return bool(lists) and all(map(_is_vague, lists))


def _is_narrower(value: ast.expr, type: Type) -> bool:
    value = value.plain if isinstance(value, py.Copy) else value
    if isinstance(type, Array):
        items = value.elts if isinstance(value, ast.List) else []
        return any(_is_narrower(each, type.item) for each in items)
    if (source := py.variable_of(value)) and source.is_inferred_narrower:
        return True
    return type.is_narrower is not None and type.is_narrower(value)


def _unset_at_first(statement: tree.Statement) -> list[tree.Statement]:
    if isinstance(statement, tree.Declare) and statement.variable.may_be_unset:
        return [tree.Assign(py.Reference(statement.variable), py.constant(None), None)]
    return [statement]
