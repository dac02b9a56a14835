"""The types that most languages share, and typed expressions."""

import ast
from functools import cache, partial
from typing import NamedTuple

from transpile.core import nodes as py
from transpile.core.symbols import Array as Array, Type, Variable
from transpile.source.text import Span

UNKNOWN = Type("unknown", py.external("typing", "Any"))
"""Fits everywhere, so that one mistake is reported once."""

NOTHING = Type("nothing", py.constant(None), noun="nothing")
INT = Type("int", py.builtin("int"))
FLOAT = Type("float", py.builtin("float"))
BOOL = Type("bool", py.builtin("bool"))
STRING = Type("string", py.builtin("str"))

shallow_copy = py.calling_method("copy")
deep_copy = py.calling(py.semantics("copied"))


@cache
def array_of(item: Type) -> Array:
    noun = "an array" if item is UNKNOWN else f"an array of {item.name}"
    array = Array(f"{item.name}[]", partial(py.item, py.builtin("list")), [item], noun)
    array.copy = deep_copy if item.copy else shallow_copy
    array.parts = None if item is UNKNOWN else [item]
    return array


def changeable(name: str, annotation: ast.expr, *parts: Type) -> Type:
    """A class of the runtime's, which has `copy` and may hold values of `parts`."""
    type = Type(name, annotation, shallow_copy)
    type.parts = parts
    return type


def with_brackets(item: Type, count: int) -> Type:
    """`item[][]`, for a `count` of 2. What is unknown stays so."""
    for _ in range(0 if item is UNKNOWN else count):
        item = array_of(item)
    return item


class Value(NamedTuple):
    """A Python expression, with the type and the place of what it translates."""

    node: ast.expr
    type: Type
    span: Span

    @classmethod
    def of(cls, variable: Variable, span: Span) -> "Value":
        return cls(py.Reference(variable), variable.type, span)

    @property
    def owned(self) -> ast.expr:
        """The node, copied if something else may hold the same changeable value."""
        if self.type.copy is None or not _is_held(self.node, self.type):
            return self.node
        return py.typed(py.Copy(self.type.copy, self.node), self.type)


def _is_held(node: ast.expr, type: Type) -> bool:
    if py.is_slice(node):
        return type.copy is not shallow_copy  # the slice is new, but its items are not
    is_part = py.container_of(node) is not None
    return is_part or isinstance(node, py.Interlude) or bool(py.variable_of(node))


def copy_of(node: ast.expr) -> ast.expr:
    """A copy of any value that may be changeable."""
    type = py.type_of(node)
    return py.Copy(type and type.copy or deep_copy, node)


def to_float(node: ast.expr) -> ast.expr:
    match node:
        case ast.Constant(value=int(value)) if value < 1e15:
            return py.constant(float(value))
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(0))):
            return py.constant(0.0)  # an int has no negative zero
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant()):
            return py.negative(to_float(node.operand))
    return py.call(py.builtin("float"), node)
