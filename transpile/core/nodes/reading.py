"""What can be read off an expression: its place, its type, its value if that is known."""

import ast
import operator
from collections.abc import Callable, Hashable

from transpile.core.nodes.kinds import (
    Action,
    Choice,
    Copy,
    Interlude,
    Member,
    Reference,
)
from transpile.core.nodes.operands import children, walk
from transpile.core.symbols import Array, Routine, Symbol, Type, Variable

_FOLDS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


def known_number(node: ast.expr) -> int | float | None:
    """The value of an expression that is made of numbers and constants alone."""
    match node:
        case ast.Constant(value=int() | float() as value):
            return value
        case Reference(symbol=Variable(known_value=known)):
            return known
        case ast.UnaryOp(op=ast.USub()):
            known = known_number(node.operand)
            return None if known is None else -known
        case ast.BinOp(op=ast.Add() | ast.Sub() | ast.Mult()):
            right = known_number(node.right)
            left = None if right is None else known_number(node.left)
            if left is not None and right is not None and abs(left) + abs(right) < 1e30:
                result: float = _FOLDS[type(node.op)](left, right)
                return result
    return None


def is_bare(node: ast.expr, kind: type | tuple[type, ...] = (int, float)) -> bool:
    """Whether it is a literal number or truth value, which says little by itself."""
    literal = node.operand if isinstance(node, ast.UnaryOp) else node
    return isinstance(literal, ast.Constant) and isinstance(literal.value, kind)


def is_none(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def variable_of(node: ast.AST | None) -> Variable | None:
    """The variable, if `node` is nothing but its name."""
    if isinstance(node, Reference) and isinstance(node.symbol, Variable):
        return node.symbol
    return None


def container_of(place: ast.expr) -> ast.expr | None:
    """The value of which `place` is a part, or a view."""
    if isinstance(place, ast.Subscript | ast.Attribute):
        return place.value
    if isinstance(place, Action) and place.gives is not None:
        return children(place)[place.gives]
    return None


def root_of(node: ast.expr) -> Variable | None:
    """The variable that holds the value of `node`, at any depth."""
    while container := container_of(node):
        node = container
    return variable_of(node)


def is_slice(node: ast.expr) -> bool:
    return isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice)


def typed(node: ast.expr, type: Type) -> ast.expr:
    """Note the type of what `node` gives, for the back end."""
    if variable_of(node) is None:
        vars(node)["type"] = type
    return node


def placed(node: ast.expr, offset: int) -> ast.expr:
    """Note where `node` starts in the source, so that comments can find it."""
    vars(node)["offset"] = offset
    return node


def offset_of(node: ast.expr) -> int:
    """-1 if it is not known."""
    return int(vars(node).get("offset", -1))


def type_of(node: ast.expr) -> Type | None:
    """None if it is not known, which is a reason to take care."""
    if type := vars(node).get("type"):
        assert isinstance(type, Type)
        return type
    match node:
        case Reference(symbol=Variable() as held) | Member(symbol=Variable() as held):
            return held.type
        case ast.Subscript() if isinstance(whole := type_of(node.value), Array):
            return whole if isinstance(node.slice, ast.Slice) else whole.item
        case Action(routine=Routine() as routine):
            return routine.result
        case Copy():
            return type_of(node.plain)
    return None


def has_effects(node: ast.expr) -> bool:
    return any(
        each.acts if isinstance(each, Action) else True
        for each in walk(node)
        if isinstance(each, Action | ast.NamedExpr | Interlude)
    )


def shape(node: object, identity: Callable[[Symbol], Hashable] = id) -> object:
    """Equal for two expressions whose Python is the same."""
    match node:
        case Choice():
            return shape(node.chosen, identity)
        case ast.AST():
            fields = [vars(node).get(name) for name in (*node._fields, "symbol")]
            return type(node), shape(fields, identity)
        case list():
            return tuple([shape(each, identity) for each in node])
        case Symbol():
            return identity(node)
    return type(node), node  # since `1 == 1.0`
