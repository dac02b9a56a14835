"""Fitting values to types, by a language's table of conversions."""

import ast
from collections.abc import Sequence

from transpile.core.checker import Checker
from transpile.core.symbols import Type
from transpile.core.types import UNKNOWN, Value


def conversion(checker: Checker, value: Value, type: Type) -> ast.expr | None:
    if value.type is type or UNKNOWN in (value.type, type):
        return value.node
    build = checker.rules.conversions.get((value.type, type))
    return build(value.node) if build else None


def convert(checker: Checker, value: Value, type: Type, role: str) -> Value:
    node = checker.conversion(value, type)
    if node is None:
        message = f"{role} must be {type.noun}, but this is {value.type.noun}"
        return checker.error(value.span, message, checker.rules.advice(value, type))
    return Value(node, type, value.span)


def fitted(
    checker: Checker, values: Sequence[Value], types: Sequence[Type]
) -> list[ast.expr] | None:
    if len(values) != len(types):
        return None
    nodes = []
    for value, type in zip(values, types, strict=True):
        if (node := checker.conversion(value, type)) is None:
            return None
        nodes.append(node)
    return nodes


def unified(checker: Checker, values: list[Value]) -> list[Value]:
    """All in the first of their types that fits them all, or else as they are."""
    for type in dict.fromkeys(value.type for value in values):
        if nodes := fitted(checker, values, [type] * len(values)):
            return [Value(n, type, v.span) for n, v in zip(nodes, values, strict=True)]
    return values
