"""Assignments, as statements and inside expressions."""

import ast

from transpile.core import model, nodes as py, tree
from transpile.core.checker import Checker, unknown
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.rules import Statements
from transpile.core.types import INT, UNKNOWN, Value
from transpile.source.model import Node, Token
from transpile.source.text import Span

_STEPS = ("++", "--")


def is_assignment(checker: Checker, node: Node) -> bool:
    if isinstance(node, Binary):
        return node.operator.text in checker.rules.precedence.assignments
    return _step(node) is not None


def lower_assignment(checker: Checker, node: Node) -> Statements:
    return _change(checker, node, checker.rules.target(checker, _changed(node)))


def assignment_value(checker: Checker, node: Node) -> Value:
    """An assignment that stands inside an expression, and gives what it stored."""
    target = checker.rules.target(checker, _changed(node))
    change = _change(checker, node, target)
    if target.type is UNKNOWN:
        return unknown(node.span)
    if root := py.root_of(target.node):
        root.used = True
    embedded = tree.Embedded(change, target.node, isinstance(node, Suffixed))
    return Value(embedded, target.type, node.span)


def lower_target(checker: Checker, node: Node) -> Value:
    return assignable(checker, place(checker, node))


def place(checker: Checker, node: Node) -> Value:
    """Something that is about to be assigned."""
    found = len(checker.report.diagnostics)
    value = checker.expression(node)
    if (
        isinstance(node, model.Name)
        and py.is_none(value.node)
        and not checker.scope.find(node.text)
    ):
        checker.declare(node, UNKNOWN)  # so that its later uses raise no more errors
        checker.report.add_note(
            found, f"to make a new one, put its type before `{node.text}`"
        )
    return value


def assignable(checker: Checker, value: Value) -> Value:
    root = py.root_of(value.node)
    if value.type is not UNKNOWN and (root is None or isinstance(value.node, ast.Call)):
        return checker.error(
            value.span,
            "this cannot be assigned",
            "only a variable, or a part of one, can be given a value",
        )
    check_changeable(checker, value)
    return value


def check_changeable(checker: Checker, value: Value) -> None:
    root = py.root_of(value.node)
    if root and root.is_constant:
        kind = "a parameter" if root.is_parameter else "a constant"
        checker.error(
            value.span,
            f"`{root.name}` is {kind}, so it cannot be changed",
            "copy it to a new variable, and change that",
        )


def assigned(checker: Checker, target: Value, node: Node, role: str) -> Value:
    """The right side of `target = node`."""
    return checker.expecting(node, target.type, role)


def store(checker: Checker, target: Value, value: Value, span: Span) -> Statements:
    """`target = value`. The value already has the target's type."""
    if not target.type.copy and (update := as_update(target, value, span)):
        return [update]
    return [tree.Assign(target.node, value.owned, span)]


def _change(checker: Checker, node: Node, target: Value) -> Statements:
    role = f"a value for `{target.span.text}`"
    if isinstance(node, Binary) and node.operator.text == "=":
        value = checker.rules.assigned(checker, target, node.right, role)
        return checker.rules.store(checker, target, value, node.span)
    if isinstance(node, Binary):
        operator, name = node.operator, node.operator.text[:-1]
        operand = checker.expression(node.right)
    else:
        step = _step(node)
        assert step is not None
        operator, name = step, step.text[0]
        operand = Value(py.constant(1), INT, step.span)
    value = checker.rules.operate(checker, operator, [target, operand], name)
    value = checker.convert(value, target.type, role)
    return checker.rules.store(checker, target, value, node.span)


def as_update(target: Value, value: Value, span: Span) -> tree.Update | None:
    """`x = x + 1` as `x += 1`, where the source says `x += 1` or `x++`."""
    node = value.node
    if isinstance(node, ast.BinOp) and node.left is target.node:
        return tree.Update(target.node, node.op, node.right, span)
    return None


def _step(node: Node) -> Token | None:
    """The `++` or `--` that `node` applies, if it does."""
    operator: Node | None = None
    if isinstance(node, Unary):
        operator = node.operator
    elif isinstance(node, Suffixed):
        operator = node.suffix
    if isinstance(operator, model.Prefix | model.Postfix) and operator.text in _STEPS:
        return operator
    return None


def _changed(node: Node) -> Node:
    assert isinstance(node, Binary | Unary | Suffixed)
    return node.left if isinstance(node, Binary) else node.operand
