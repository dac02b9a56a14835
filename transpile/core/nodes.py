"""Python expressions: short ways to build `ast` nodes, and a few nodes of our own."""

import ast
import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias

from transpile.core.symbols import External, Routine, Symbol, Variable

Builder: TypeAlias = Callable[..., ast.expr]


class Reference(ast.Name):
    """A name that is still a symbol."""

    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Member(ast.Attribute):
    """A field or a method of a class that the score defines."""

    def __init__(self, value: ast.expr, symbol: Symbol) -> None:
        self.value, self.symbol = value, symbol


class Spelling(ast.expr):
    """A symbol's final name, as a string."""

    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Passage(ast.Constant):
    """A long string, in pieces that may go on lines of their own."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self.pieces, self.value = pieces, "".join(pieces)


class Action(ast.Call):
    """A call that does more than give a value. A plain `ast.Call` does not."""

    routine: Routine | None = None  # the score's own function, whose effects it has
    operands: Sequence[ast.expr] = ()  # what is bound to that function's parameters
    changes: Sequence[ast.expr] = ()  # values that it changes in place
    alias: ast.expr | None = None  # an operand that is also its result
    reaches_outside = False  # it prints, plays, reads or writes
    is_opaque = False  # it calls a function that is not known until it runs

    def may_change(self, operand: ast.expr) -> bool:
        """Whether it must be given this very value, and not a copy."""
        parameters = self.routine.parameters if self.routine else []
        bound = zip(parameters, self.operands, strict=False)
        return operand in self.changes or any(
            p.by_reference and o is operand for p, o in bound
        )


class Counting(ast.Compare):
    """A comparison with an integer, which a loop's `range` can stand for."""


class Choice(ast.expr):
    """A `careful` form, which the back end drops where the `plain` one will do."""

    def __init__(self, careful: ast.expr, plain: ast.expr) -> None:
        self.careful, self.plain, self.chosen = careful, plain, careful


class Copy(Choice):
    """Plain will do if neither the copy nor the original changes afterwards."""


class SignGuard(Choice):
    """Plain will do if no operand is negative."""

    operands: Sequence[ast.expr]


@cache
def external(module: str, name: str) -> Reference:
    return Reference(External(module, name))


def builtin(name: str) -> Reference:
    return external("builtins", name)


def constant(value: str | float | None) -> ast.expr:
    return ast.Constant(value)


def attribute(value: ast.expr, name: str) -> ast.expr:
    return ast.Attribute(value, name)


def item(value: ast.expr, index: ast.expr) -> ast.expr:
    return ast.Subscript(value, index)


def call(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> ast.Call:
    return ast.Call(function, list(arguments), _keywords(named))


def method(value: ast.expr, name: str, /, *arguments: ast.expr) -> ast.Call:
    return call(attribute(value, name), *arguments)


def action(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> Action:
    return Action(function, list(arguments), _keywords(named))


def output(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> Action:
    """A call that prints, plays, reads or writes."""
    node = action(function, *arguments, **named)
    node.reaches_outside = True
    return node


def mutation(
    value: ast.expr, name: str, /, *arguments: ast.expr, **named: ast.expr
) -> Action:
    """A method call that changes `value` in place."""
    node = action(attribute(value, name), *arguments, **named)
    node.changes = [value]
    return node


def changing(function: ast.expr, value: ast.expr, /, *arguments: ast.expr) -> Action:
    """A call that changes its first argument in place."""
    node = action(function, value, *arguments)
    node.changes = [value]
    return node


def invocation(routine: Routine, arguments: Sequence[ast.expr]) -> Action:
    node = action(Reference(routine), *arguments)
    node.routine, node.operands = routine, arguments
    return node


def _keywords(named: dict[str, ast.expr]) -> list[ast.keyword]:
    return [ast.keyword(name, value) for name, value in named.items()]


def same(node: ast.expr) -> ast.expr:
    return node


def calling(function: ast.expr) -> Builder:
    return lambda *arguments: call(function, *arguments)


def calling_method(name: str) -> Builder:
    return lambda value, *arguments: method(value, name, *arguments)


def getting(name: str) -> Builder:
    return lambda value: attribute(value, name)


def infix(operation: ast.operator) -> Builder:
    return lambda left, right: ast.BinOp(left, operation, right)


def swapped(build: Builder) -> Builder:
    return lambda left, right: build(right, left)


add, subtract, multiply = infix(ast.Add()), infix(ast.Sub()), infix(ast.Mult())
length = calling(builtin("len"))


def negative(node: ast.expr) -> ast.expr:
    return ast.UnaryOp(ast.USub(), node)


def number(value: float) -> ast.expr:
    return negative(constant(-value)) if value < 0 else constant(value)


def negation(test: ast.expr) -> ast.expr:
    """`not test`, as a person would write it."""
    if isinstance(test, ast.Compare) and type(test.ops[0]) in _OPPOSITES:
        return ast.Compare(test.left, [_OPPOSITES[type(test.ops[0])]], test.comparators)
    return ast.UnaryOp(ast.Not(), test)


def logical(operation: ast.boolop, left: ast.expr, right: ast.expr) -> ast.expr:
    if isinstance(left, ast.BoolOp) and type(left.op) is type(operation):
        left.values.append(right)
        return left
    return ast.BoolOp(operation, [left, right])


def offset(node: ast.expr, amount: int) -> ast.expr:
    """`node + amount`, worked out as far as its literals allow."""
    match node:
        case ast.Constant(value=int(value)):
            return number(value + amount)
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant(value=int(value))):
            return number(amount - value)
        case ast.BinOp(op=ast.Add() | ast.Sub(), right=ast.Constant(value=int(value))):
            amount += value if isinstance(node.op, ast.Add) else -value
            node = node.left
    if amount == 0:
        return node
    return (add if amount > 0 else subtract)(node, constant(abs(amount)))


def counting(start: ast.expr, stop: ast.expr, step: int = 1) -> ast.expr:
    """A `range`, without the arguments that go without saying."""
    if step != 1:
        return call(builtin("range"), start, stop, number(step))
    from_zero = isinstance(start, ast.Constant) and start.value == 0
    return call(builtin("range"), *([] if from_zero else [start]), stop)


def last_of(*steps: ast.expr) -> ast.expr:
    """Evaluate `steps` in order, and give the last."""
    return item(ast.Tuple(list(steps)), number(-1)) if len(steps) > 1 else steps[0]


def bind(variable: Variable, value: ast.expr) -> ast.expr:
    return ast.NamedExpr(Reference(variable), value)


_OPPOSITES: dict[type, ast.cmpop] = {
    ast.Eq: ast.NotEq(),
    ast.NotEq: ast.Eq(),
    ast.Lt: ast.GtE(),
    ast.LtE: ast.Gt(),
    ast.Gt: ast.LtE(),
    ast.GtE: ast.Lt(),
    ast.Is: ast.IsNot(),
    ast.IsNot: ast.Is(),
}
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


def is_none(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


def variable_of(node: ast.AST | None) -> Variable | None:
    """The variable, if `node` is nothing but its name."""
    if isinstance(node, Reference) and isinstance(node.symbol, Variable):
        return node.symbol
    return None


def root_of(node: ast.expr) -> tuple[Variable | None, int]:
    """The variable that holds the value of `node`, and how many steps inside it."""
    depth = 0
    while True:
        if isinstance(node, ast.Subscript | ast.Attribute):
            node, depth = node.value, depth + 1
        elif isinstance(node, Action) and node.alias:
            node = node.alias
        else:
            return variable_of(node), depth


_CHILDREN: dict[type, Callable[[Any], Sequence[ast.expr]]] = {
    ast.Attribute: lambda node: (node.value,),
    ast.BinOp: lambda node: (node.left, node.right),
    ast.BoolOp: lambda node: node.values,
    ast.Call: lambda node: (node.func, *node.args, *[k.value for k in node.keywords]),
    ast.Compare: lambda node: (node.left, *node.comparators),
    ast.FormattedValue: lambda node: (node.value,),
    ast.IfExp: lambda node: (node.test, node.body, node.orelse),
    ast.Lambda: lambda node: (node.body,),
    ast.List: lambda node: node.elts,
    ast.NamedExpr: lambda node: (node.value,),
    ast.Slice: lambda node: [
        each for each in (node.lower, node.upper, node.step) if each
    ],
    ast.Subscript: lambda node: (node.value, node.slice),
    ast.Tuple: lambda node: node.elts,
    ast.UnaryOp: lambda node: (node.operand,),
    Copy: lambda node: (node.plain,),
    SignGuard: lambda node: (node.plain,),
}
_CHILDREN[Action] = _CHILDREN[ast.Call]
_CHILDREN[Counting] = _CHILDREN[ast.Compare]
_CHILDREN[Member] = _CHILDREN[ast.Attribute]


def children(node: ast.expr) -> Sequence[ast.expr]:
    """The expressions that `node` evaluates, in order."""
    find = _CHILDREN.get(type(node))
    return find(node) if find else ()


def walk(*roots: ast.expr) -> Iterator[ast.expr]:
    """Every expression under `roots`, in no promised order."""
    pending = list(roots)
    while pending:
        node = pending.pop()
        yield node
        if find := _CHILDREN.get(type(node)):
            pending += find(node)


def has_effects(node: ast.expr) -> bool:
    return any(isinstance(each, Action | ast.NamedExpr) for each in walk(node))
