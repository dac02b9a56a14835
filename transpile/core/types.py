"""The types that most languages share, and typed expressions."""

import ast
from functools import cache
from typing import NamedTuple

from transpile.core import nodes as py
from transpile.core.symbols import Type, Variable
from transpile.source.text import Span

UNKNOWN = Type("unknown", py.external("typing", "Any"))
"""Fits everywhere, so that one mistake is reported once."""

NOTHING = Type("nothing", py.constant(None), noun="nothing")
INT = Type("int", py.builtin("int"))
FLOAT = Type("float", py.builtin("float"))
BOOL = Type("bool", py.builtin("bool"))
STRING = Type("string", py.builtin("str"))

shallow_copy = py.calling_method("copy")
deep_copy = py.calling(py.external("runtime_lib.semantics", "copied"))


class Array(Type):
    """A Python list."""

    def __init__(self, item: Type) -> None:
        annotation = py.item(py.builtin("list"), item.annotation)
        name = f"{item.name}[]"
        super().__init__(name, annotation, deep_copy if item.copy else shallow_copy)
        self.item = item
        self.noun = "an array" if item is UNKNOWN else f"an array of {item.name}"


@cache
def array_of(item: Type) -> Array:
    return Array(item)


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
        """The node, copied if some variable holds the same changeable value."""
        match self.node:
            case ast.Subscript(slice=ast.Slice()) if self.type.copy is shallow_copy:
                return self.node
        if self.type.copy and py.root_of(self.node)[0]:
            return py.Copy(self.type.copy(self.node), self.node)
        return self.node


def to_float(node: ast.expr) -> ast.expr:
    match node:
        case ast.Constant(value=int(value)) if value < 1e15:
            return py.constant(float(value))
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant()):
            return py.negative(to_float(node.operand))
    return py.call(py.builtin("float"), node)
