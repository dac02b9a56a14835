"""Short ways to build operations, simplified as a person would write them."""

import ast

from transpile.core.nodes.calls import builtin, call, calling, constant, item
from transpile.core.nodes.kinds import Builder, Reference
from transpile.core.nodes.reading import type_of


def infix(operation: ast.operator) -> Builder:
    return lambda left, right: ast.BinOp(left, operation, right)


add, subtract, multiply = infix(ast.Add()), infix(ast.Sub()), infix(ast.Mult())


length = calling(builtin("len"))


def negative(node: ast.expr) -> ast.expr:
    """Two signs cancel only on a literal or a name, since they make a truth a number."""
    match node:
        case ast.UnaryOp(op=ast.USub(), operand=ast.Constant() | Reference() as plain):
            return plain
    return ast.UnaryOp(ast.USub(), node)


def number(value: float) -> ast.expr:
    return negative(constant(-value)) if value < 0 else constant(value)


def negation(test: ast.expr) -> ast.expr:
    """`not test`, as a person would write it."""
    if isinstance(test, ast.Compare) and type(test.ops[0]) in _OPPOSITES:
        return ast.Compare(test.left, [_OPPOSITES[type(test.ops[0])]], test.comparators)
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        return truth(test.operand)
    if isinstance(test, ast.Call) and test.func is builtin("bool"):
        test = test.args[0]
    return ast.UnaryOp(ast.Not(), test)


def truth(test: ast.expr) -> ast.expr:
    """`bool(test)`, unless it is a `bool` already."""
    return test if _is_truth(test) else call(builtin("bool"), test)


def _is_truth(node: ast.expr) -> bool:
    match node:
        case ast.Compare() | ast.UnaryOp(op=ast.Not()) | ast.Constant(value=bool()):
            return True
        case ast.BoolOp():
            return all(map(_is_truth, node.values))
    type = type_of(node)
    return type is not None and type.annotation is builtin("bool")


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


def last_of(*steps: ast.expr) -> ast.expr:
    """Evaluate `steps` in order, and give the last."""
    return item(ast.Tuple(list(steps)), number(-1)) if len(steps) > 1 else steps[0]
