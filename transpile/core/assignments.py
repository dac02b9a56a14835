"""Assignments, as statements and inside expressions."""

import ast

from transpile.core import model, nodes as py, tree
from transpile.core.checker import Checker, unknown
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.rules import Statements
from transpile.core.symbols import Variable
from transpile.core.types import INT, UNKNOWN, Value
from transpile.source.model import Node, Token
from transpile.source.text import Span

_STEPS = ("++", "--")


def is_assignment(checker: Checker, node: Node) -> bool:
    if isinstance(node, Binary):
        return node.operator.text in checker.rules.precedence.assignments
    return _step(node) is not None


def lower_assignment(checker: Checker, node: Node) -> Statements:
    target = checker.rules.target(checker, _changed(node))
    is_plain = isinstance(node, Binary) and node.operator.text == "="
    prelude = [] if is_plain else checker.rules.settle(checker, target)
    return prelude + _change(checker, node, target)


def assignment_value(checker: Checker, node: Node) -> Value:
    """An assignment that stands inside an expression."""
    target = checker.rules.target(checker, _changed(node))
    prelude = checker.rules.settle(checker, target)
    change = _change(checker, node, target)
    if target.type is UNKNOWN:
        return unknown(node.span)
    if root := py.root_of(target.node)[0]:
        root.used = True
    before = [_as_expression(statement) for statement in prelude]
    steps = [_as_expression(statement) for statement in change]
    if isinstance(node, Suffixed) and target.type is not INT:
        everything = ast.Tuple([*before, target.node, *steps])
        result = py.item(everything, py.constant(len(before)))
    else:
        bound = isinstance(steps[-1], ast.NamedExpr) and py.variable_of(target.node)
        result = py.last_of(*before, *steps, *([] if bound else [target.node]))
        if isinstance(node, Suffixed):
            result = py.offset(result, 1 if node.span.text.endswith("-") else -1)
    copy = target.type.copy or py.same
    return Value(copy(result), target.type, node.span)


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
    root, _ = py.root_of(value.node)
    if value.type is not UNKNOWN and (root is None or isinstance(value.node, ast.Call)):
        return checker.error(
            value.span,
            "this cannot be assigned",
            "only a variable, or a part of one, can be given a value",
        )
    check_changeable(checker, value)
    return value


def check_changeable(checker: Checker, value: Value) -> None:
    root, _ = py.root_of(value.node)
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


def settle(checker: Checker, target: Value) -> Statements:
    """Take the side effects out of a target's indices, so that they run once."""
    prelude: Statements = []
    for place in reversed(steps_into(target.node)):
        if isinstance(place, ast.Subscript) and py.has_effects(place.slice):
            index = py.Reference(checker.temporary("index", INT))
            prelude.append(tree.Assign(index, place.slice, target.span))
            place.slice = index
    return prelude


def steps_into(node: ast.expr) -> list[ast.Subscript | ast.Attribute]:
    """The indexings and fields by which `node` is reached, the last first."""
    steps = []
    while isinstance(node, ast.Subscript | ast.Attribute):
        steps.append(node)
        node = node.value
    return steps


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


def _as_expression(statement: tree.Statement) -> ast.expr:
    assert isinstance(statement, tree.Simple)
    if not statement.targets:
        return statement.value
    target, value = statement.targets[0], statement.value
    if isinstance(statement, tree.Update):
        variable = py.variable_of(target)
        if variable and variable.type.copy:
            in_place = {ast.Add: "iadd", ast.Mult: "imul", ast.BitAnd: "iand"}
            function = py.external("operator", in_place[type(statement.operator)])
            return py.changing(function, target, value)
        value = ast.BinOp(target, statement.operator, value)
    match target:
        case py.Reference(symbol=Variable() as variable):
            return py.bind(variable, value)
        case py.Member():
            name: ast.expr = py.Spelling(target.symbol)
        case ast.Attribute():
            name = py.constant(target.attr)
        case _:
            assert isinstance(target, ast.Subscript)
            index = target.slice
            if isinstance(index, ast.Slice):
                bounds = [
                    each or py.constant(None)
                    for each in (index.lower, index.upper, index.step)
                ]
                index = py.call(py.builtin("slice"), *bounds)
            return py.changing(
                py.external("operator", "setitem"), target.value, index, value
            )
    return py.changing(py.builtin("setattr"), target.value, name, value)
