"""Arrays that are values in the source, as lists in Python."""

import ast
from collections.abc import Sequence

from transpile.core import nodes as py, tree
from transpile.core.checker import Checker, unknown
from transpile.core.signatures import element
from transpile.core.types import INT, UNKNOWN, Array, Value, array_of
from transpile.source.model import Node
from transpile.source.text import Span


def literal(checker: Checker, items: Sequence[Value], span: Span) -> Value:
    """An array of the type of its first item."""
    type = next((item.type for item in items if item.type is not UNKNOWN), UNKNOWN)
    for item in items:
        if item.type not in (type, UNKNOWN):
            message = f"this is {item.type.noun}, but the array starts with {type.noun}"
            return checker.error(
                item.span, message, "all items of an array have one type"
            )
    array = UNKNOWN if items and type is UNKNOWN else array_of(type)
    return Value(ast.List([item.owned for item in items]), array, span)


def index(checker: Checker, array: Value, position: Value, span: Span) -> Value:
    """`array[position]`, where positions count from the front only."""
    number = checker.convert(position, INT, "an index").node
    if not isinstance(array.type, Array) and array.type is not UNKNOWN:
        checker.error(array.span, f"{array.type.noun} cannot be indexed")
        return unknown(span)
    type = array.type.item if isinstance(array.type, Array) else UNKNOWN
    return Value(element(array.node, number), type, span)


def contents(array: Value) -> ast.expr:
    """The list, fit to be joined into a new one that shares nothing changeable."""
    has_changeable_items = isinstance(array.type, Array) and array.type.item.copy
    return array.owned if has_changeable_items else array.node


def join(left: ast.expr, right: ast.expr) -> ast.expr:
    if isinstance(right, ast.List):
        last = left.right if isinstance(left, ast.BinOp) else left
        if isinstance(last, ast.List):
            last.elts += right.elts
            return left
    doubled = py.root_of(_first(right))
    if doubled and doubled is py.root_of(_first(left)):
        return py.call(py.semantics("joined"), left, right)
    return py.add(left, right)


def borrowed(node: ast.expr) -> ast.expr:
    """`node` without the copies that its joining made, for a use that only reads it."""
    match node:
        case py.Copy():
            return node.plain
        case ast.List():
            node.elts = [borrowed(item) for item in node.elts]
        case ast.BinOp():
            node.left, node.right = borrowed(node.left), borrowed(node.right)
    return node


def lent(checker: Checker, nodes: Sequence[Node]) -> list[Value]:
    """Arguments for a function that neither keeps nor changes them."""
    values = [checker.expression(node) for node in nodes]
    return [value._replace(node=borrowed(value.node)) for value in values]


class Growth(tree.Update):
    """`a = a + b` as `a += b`, so that growing an array in a loop takes linear time.

    The back end returns to the `assignment` where a loop over `a` could tell them apart.
    """

    def __init__(self, assignment: tree.Assign, more: ast.expr) -> None:
        super().__init__(assignment.targets[0], ast.Add(), more, assignment.span)
        self.assignment = assignment


def as_extension(target: Value, value: Value, span: Span) -> Growth | None:
    return as_growth(tree.Assign(target.node, value.node, span))


def as_growth(assign: tree.Assign) -> Growth | None:
    variable, node = py.variable_of(assign.targets[0]), assign.value
    if not (
        variable and isinstance(variable.type, Array) and isinstance(node, ast.BinOp)
    ):
        return None
    if py.variable_of(_first(node)) is not variable:
        return None
    return Growth(assign, _without_first(node))


def _first(node: ast.expr) -> ast.expr:
    while isinstance(node, ast.BinOp):
        node = node.left
    return node.plain if isinstance(node, py.Copy) else node


def _without_first(node: ast.BinOp) -> ast.expr:
    if isinstance(node.left, ast.BinOp):
        return py.add(_without_first(node.left), node.right)
    return node.right
