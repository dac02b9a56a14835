"""Assignments, as statements and inside expressions."""

import ast

from transpile.core import model, tree
from transpile.core import nodes as py
from transpile.core.checker import Checker, unknown
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Variable
from transpile.core.types import INT, UNKNOWN, Value
from transpile.source.model import Node, Token
from transpile.source.text import Span

STEPS = ("++", "--")


class Assignments(Checker):
    def is_assignment(self, node: Node) -> bool:
        if isinstance(node, Binary):
            return node.operator.text in self.precedence.assignments
        return _step(node) is not None

    def assignment(self, node: Node) -> list[tree.Statement]:
        if isinstance(node, Binary) and node.operator.text == "=":
            return self._change(node, self.target(node.left))
        target = self.target(_changed(node))
        return self.settle(target) + self._change(node, target)

    def assignment_value(self, node: Node) -> Value:
        """An assignment that stands inside an expression."""
        target = self.target(_changed(node))
        prelude, change = self.settle(target), self._change(node, target)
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

    def target(self, node: Node) -> Value:
        """Something that is about to be assigned."""
        found = len(self.report.diagnostics)
        value = self.expression(node)
        if (
            isinstance(node, model.Name)
            and py.is_none(value.node)
            and not self.scope.find(node.text)
        ):
            self.declare(node, UNKNOWN)  # so that its later uses raise no more errors
            self.report.add_note(
                found, f"to make a new one, put its type before `{node.text}`"
            )
        return self.assignable(value)

    def assignable(self, value: Value) -> Value:
        root, _ = py.root_of(value.node)
        if value.type is not UNKNOWN and (
            root is None or isinstance(value.node, ast.Call)
        ):
            return self.error(
                value.span,
                "this cannot be assigned",
                "only a variable, or a part of one, can be given a value",
            )
        self.check_changeable(value)
        return value

    def check_changeable(self, value: Value) -> None:
        root, _ = py.root_of(value.node)
        if root and root.is_constant:
            kind = "a parameter" if root.is_parameter else "a constant"
            self.error(
                value.span,
                f"`{root.name}` is {kind}, so it cannot be changed",
                "copy it to a new variable, and change that",
            )

    def assigned(self, target: Value, node: Node, role: str) -> Value:
        """The right side of `target = node`."""
        return self.expecting(node, target.type, role)

    def operand_for(self, target: Value, node: Node) -> Value:
        """The right side of `target += node` and the like."""
        return self.expression(node)

    def store(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        """`target = value`. The value already has the target's type."""
        if not target.type.copy and (update := as_update(target, value, span)):
            return [update]
        return [tree.Assign(target.node, value.owned, span)]

    def update(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        """Store a value that was computed from the target itself."""
        return self.store(target, value, span)

    def _change(self, node: Node, target: Value) -> list[tree.Statement]:
        role = f"a value for `{target.span.text}`"
        if isinstance(node, Binary) and node.operator.text == "=":
            return self.store(
                target, self.assigned(target, node.right, role), node.span
            )
        if isinstance(node, Binary):
            operator, name = node.operator, node.operator.text[:-1]
            operand = self.operand_for(target, node.right)
        else:
            step = _step(node)
            assert step is not None
            operator, name = step, step.text[0]
            operand = Value(py.constant(1), INT, step.span)
        value = self.operate(operator, target, operand, name=name)
        return self.update(target, self.convert(value, target.type, role), node.span)

    def settle(self, target: Value) -> list[tree.Statement]:
        """Take the side effects out of a target's indices, so that they run once."""
        prelude: list[tree.Statement] = []
        for place in reversed(steps_into(target.node)):
            if isinstance(place, ast.Subscript) and py.has_effects(place.slice):
                index = py.Reference(self.temporary("index", INT))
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
    if isinstance(operator, model.Prefix | model.Postfix) and operator.text in STEPS:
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
