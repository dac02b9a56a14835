"""Beats++'s operators: arithmetic, truth and comparison."""

import ast
from collections.abc import Sequence

from transpile.core import nodes as py, overloads, signatures
from transpile.core.assignments import assignment_value, is_assignment
from transpile.core.checker import unknown
from transpile.core.cures import Cure, rewrite
from transpile.core.precedence import Binary, Unary
from transpile.core.types import BOOL, FLOAT, INT, UNKNOWN, Value
from transpile.languages.beats.coercions import check_pitch, is_integer_literal
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    DURATION,
    FREQ,
    MEASURE,
    NOTE,
    NULL,
    NUMBERS,
    PITCH,
    SHEET,
    STRING,
    dialect,
    is_nullable,
)
from transpile.source.diagnostics import Fix
from transpile.source.model import Node, Token

_EQUALITIES = {"=:=": "==", "=/=": "!=", "==": "==", "!=": "!="}
ORDERINGS = " ".join(f"{name} .{name}" for name in signatures.ORDERINGS)
ALL_EQUALITIES = " ".join(f"{name} .{name}" for name in _EQUALITIES)
_COMPARISONS = {*ORDERINGS.split(), *ALL_EQUALITIES.split()}
_FULL_LOGIC = {"&": py.infix(ast.BitAnd()), "|": py.infix(ast.BitOr())}


def lower_binary(checker: BeatsChecker, node: Binary) -> Value:
    operator = node.operator
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    if operator.text in _COMPARISONS:
        return _comparison(checker, node)
    if operator.text in signatures.CONNECTIVES:
        return Value(_connective(checker, node, exactly=True), BOOL, node.span)
    if operator.text in _FULL_LOGIC:
        truths = [
            _truth(checker, side, exactly=True) for side in (node.left, node.right)
        ]
        return Value(_FULL_LOGIC[operator.text](*truths), BOOL, node.span)
    left, right = checker.expression(node.left), checker.expression(node.right)
    if operator.text == "+" and left.type is PITCH and right.type in (FREQ, FLOAT):
        checker.warn(
            operator.span,
            "`pitch + freq` adds the pitch's frequency in hertz",
            "to transpose by semitones, write `freq + pitch`",
        )
    if operator.text in "+-" and left.type is NOTE and right.type in (INT, BOOL):
        check_pitch(checker, right)
    return operate(checker, operator, [left, right])


def lower_unary(checker: BeatsChecker, node: Unary) -> Value:
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    if node.operator.text == "!":
        return Value(py.negation(checker.condition(node.operand)), BOOL, node.span)
    return operate(checker, node.operator, [checker.expression(node.operand)])


def operate(
    checker: BeatsChecker, operator: Token, operands: Sequence[Value], name: str = ""
) -> Value:
    """Truth is an int. Python's arithmetic agrees, so it needs no conversion."""
    numbers = [v._replace(type=INT) if v.type is BOOL else v for v in operands]
    return overloads.operate(checker, operator, numbers, name)


def operator_advice(operator: str, operands: Sequence[Value]) -> str | None:
    types = {operand.type for operand in operands}
    if operator == "++":
        return "`++` between two values superimposes measures"
    if operator in "+-" and types & {MEASURE, SHEET} and types & {INT, PITCH}:
        return "to transpose it, write `std.transpose[music, semitones]`"
    if operator == "+" and STRING in types:
        return '`io.log` takes several values: `io.log["bar ", n]`'
    return None


# Truth


def lower_condition(checker: BeatsChecker, node: Node) -> ast.expr:
    return _truth(checker, node, exactly=False)


def _truth(checker: BeatsChecker, node: Node, exactly: bool) -> ast.expr:
    """A Python `bool` if `exactly`, or else anything that tests as the value does."""
    node = checker.arranged(node)
    if isinstance(node, Binary) and node.operator.text in signatures.CONNECTIVES:
        return _connective(checker, node, exactly)
    return _truth_of(checker, checker.expression(node), exactly)


def _truth_of(checker: BeatsChecker, value: Value, exactly: bool) -> ast.expr:
    if value.type is NULL:
        return py.constant(False)
    if is_nullable(value.type):
        return ast.Compare(value.node, [ast.IsNot()], [py.constant(None)])
    if isinstance(value.node, ast.Constant):
        return py.constant(bool(value.node.value))
    if value.type is BOOL:
        return value.node
    if value.type not in NUMBERS:
        value = checker.convert(value, INT, "a condition")
    is_not_zero = signatures.comparing(ast.NotEq())
    return is_not_zero(value.node, py.constant(0)) if exactly else value.node


def _connective(checker: BeatsChecker, node: Binary, exactly: bool) -> ast.expr:
    left = _truth(checker, node.left, exactly)
    outer, checker.may_be_skipped = checker.may_be_skipped, True
    right = _truth(checker, node.right, exactly)
    checker.may_be_skipped = outer
    return py.logical(signatures.CONNECTIVES[node.operator.text], left, right)


# Comparison


def _comparison(checker: BeatsChecker, node: Binary) -> Value:
    operator = node.operator
    written = operator.text.lstrip(".")
    name = _EQUALITIES.get(written, written)
    is_equality = name in signatures.EQUALITIES
    if written in ("==", "!="):
        proper = "=:=" if written == "==" else "=/="
        cure = Cure(None, Fix(operator.span, operator.text.replace(written, proper)))
        checker.warn(operator.span, f"Beats++ writes `{written}` as `{proper}`", cure)
    left, right = checker.expression(node.left), checker.expression(node.right)
    if not is_equality and _is_comparison(node.left):
        return checker.error(
            operator.span,
            "comparisons cannot be chained",
            "join two with `&&`: `a < b && b < c`",
        )
    sides = checker.arranged(node.left), checker.arranged(node.right)
    if is_equality and any(map(_is_comparison, sides)):
        left, right = (
            Value(_truth_of(checker, side, exactly=True), BOOL, side.span)
            for side in (left, right)
        )
    return _compare(checker, node, name, left, right)


def _compare(
    checker: BeatsChecker, node: Binary, name: str, left: Value, right: Value
) -> Value:
    types = {INT if side.type is BOOL else side.type for side in (left, right)}
    if UNKNOWN in types:
        return unknown(node.span)
    operator = signatures.COMPARISONS[name]
    is_equality = name in signatures.EQUALITIES
    if NULL in types and is_equality and all(map(is_nullable, types - {NULL})):
        operator = ast.Is() if name == "==" else ast.IsNot()
        left, right = (right, left) if left.type is NULL else (left, right)
    elif len(types) > 1 and not _comparable(node, left, right):
        return _mismatch(checker, node, left, right)
    elif not is_equality and not types <= {*NUMBERS, STRING}:
        cure = "compare their `._freq` or `._duration`" if NOTE in types else None
        message = f"`{node.operator.text}` cannot put {left.type.noun} in order"
        return checker.error(node.operator.span, message, cure)
    counts = types <= {INT, PITCH, DURATION} and right.type is not DURATION
    build = signatures.comparing(operator, integers=counts)
    return Value(build(left.node, right.node), BOOL, node.span)


def _mismatch(checker: BeatsChecker, node: Binary, left: Value, right: Value) -> Value:
    nouns = [(INT if side.type is BOOL else side.type).noun for side in (left, right)]
    message, cure = "cannot compare {} with {}".format(*nouns), None
    if all(side.type in (*NUMBERS, BOOL) for side in (left, right)):
        dotted = f".{node.operator.text}"
        help = f"to compare their values alone, write `{dotted}`"
        cure = rewrite(node.operator.span, dotted, help)
    if not checker.may_be_skipped:
        return checker.error(node.operator.span, message, cure)
    checker.warn(node.operator.span, f"{message}: this fails if it is reached", cure)
    return Value(
        py.call(dialect("mismatch"), *map(py.constant, nouns)), BOOL, node.span
    )


def _is_comparison(node: Node) -> bool:
    return isinstance(node, Binary) and node.operator.text in _COMPARISONS


def _comparable(node: Binary, left: Value, right: Value) -> bool:
    """Whether values of two different types may be compared."""
    types = {left.type, right.type}
    return types <= {*NUMBERS, BOOL} and (
        node.operator.text.startswith(".")
        or types == {FLOAT, FREQ}
        or is_integer_literal(left)
        or is_integer_literal(right)
    )
