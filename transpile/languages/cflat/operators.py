"""C♭'s operators and conversions: C's, and `+` and `*` on arrays."""

import ast
from collections.abc import Sequence

from runtime_lib.dialects.cflat.notes import RHYTHMS
from transpile.core import (
    arrays,
    assignments,
    conversions,
    nodes as py,
    overloads,
    signatures,
)
from transpile.core.assignments import assignment_value
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type
from transpile.core.types import BOOL, INT, UNKNOWN, Array, Value, array_of
from transpile.languages.cflat import model
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.types import CHAR, MEASURE, NOTE, NOTES, char
from transpile.source.model import Node, Token


def is_assignment(checker: CFlatChecker, node: Node) -> bool:
    if isinstance(node, Binary) and isinstance(node.operator, model.Question):
        return False
    if isinstance(node, Unary) and node.operator.text == "--":
        # Before anything but a place, it is two negations.
        return _is_place(checker, checker.arranged(node.operand))
    return assignments.is_assignment(checker, node)


def _is_place(checker: CFlatChecker, node: Node) -> bool:
    if isinstance(node, Suffixed):
        return not isinstance(node.suffix, model.Method) and _is_place(
            checker, node.operand
        )
    return isinstance(node, Token) and checker.scope.find(node.text) is not None


def lower_unary(checker: CFlatChecker, node: Unary) -> Value:
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    value = checker.expression(node.operand)
    if node.operator.text == "--":
        value = operate(checker, node.operator, [value], "-")
    return operate(checker, node.operator, [value], node.operator.text[0])


def lower_binary(checker: CFlatChecker, node: Binary) -> Value:
    if isinstance(node.operator, model.Question):
        return _conditional(checker, node, node.operator)
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    operands = checker.expression(node.left), checker.expression(node.right)
    return operate(checker, node.operator, operands, node.operator.text)


def _conditional(
    checker: CFlatChecker, node: Binary, question: model.Question
) -> Value:
    test = checker.condition(node.left)
    first, second = checker.expression(question.value), checker.expression(node.right)
    takes_second = first.type is not UNKNOWN and checker.conversion(second, first.type)
    type = first.type if takes_second else second.type
    results = [
        checker.convert(each, type, "each result of `?`").owned
        for each in (first, second)
    ]
    return Value(ast.IfExp(test, *results), type, node.span)


def operate(
    checker: CFlatChecker, operator: Token, operands: Sequence[Value], name: str
) -> Value:
    may_be_arrays = any(each.type.copy or each.type is CHAR for each in operands)
    result = (
        _on_arrays(checker, name, *operands) if may_be_arrays and operands[1:] else None
    )
    return result or overloads.operate(checker, operator, operands, name)


def _on_arrays(
    checker: CFlatChecker, name: str, left: Value, right: Value
) -> Value | None:
    span = left.span.to(right.span)
    if name == "*" and INT in (left.type, right.type):
        return _repeated(left, right)
    if name == "+" and (pair := _joinable(checker, left, right)):
        return Value(arrays.join(*map(arrays.contents, pair)), pair[0].type, span)
    if name in signatures.EQUALITIES and isinstance(left.type, Array):
        compare = signatures.comparing(signatures.EQUALITIES[name])
        for type in (left.type, right.type):
            if sides := conversions.fitted(checker, (left, right), (type, type)):
                return Value(compare(*sides), BOOL, span)
    return None


def _repeated(left: Value, right: Value) -> Value:
    times, items = (left, right) if left.type is INT else (right, left)
    if not isinstance(items.type, Array):
        items = Value(ast.List([items.node]), array_of(items.type), items.span)
    repeated, lent = py.semantics("repeated"), arrays.borrowed(items.node)
    if times is left:
        call = py.reversed_call(repeated, times=times.node, items=lent)
    else:
        call = py.call(repeated, lent, times.node)
    return Value(call, items.type, left.span.to(right.span))


def _joinable(
    checker: CFlatChecker, left: Value, right: Value
) -> tuple[Value, Value] | None:
    """Both as arrays of one type, of which either may be a single item."""
    if UNKNOWN in (left.type, right.type):
        return None
    if left.type is right.type and _is_open(left.type):
        return left, right
    for array in (left.type, right.type, array_of(left.type), array_of(right.type)):
        if isinstance(array, Array) and not _is_open(array):
            first, second = (_within(checker, each, array) for each in (left, right))
            if first and second:
                return first, second
    return None


def _within(checker: CFlatChecker, value: Value, array: Array) -> Value | None:
    if node := checker.conversion(value, array):
        return Value(node, array, value.span)
    if node := checker.conversion(value, array.item):
        return Value(
            ast.List([Value(node, array.item, value.span).owned]), array, value.span
        )
    return None


def conversion(checker: CFlatChecker, value: Value, type: Type) -> ast.expr | None:
    variable = py.variable_of(value.node)
    is_hiding = variable and variable.type is not CHAR and variable.name in RHYTHMS
    if type is CHAR and variable and is_hiding:
        checker.index.literal_after_all(value.span, CHAR)
        return char(variable.name)
    if _is_open(value.type) and _can_become(value.type, type):
        return value.node
    return conversions.conversion(checker, value, type)


def _is_open(type: Type) -> bool:
    """Whether it is that of `[]` or `[[]]`, whose items may be of any type."""
    return isinstance(type, Array) and (type.item is UNKNOWN or _is_open(type.item))


def _can_become(given: Type, wanted: Type) -> bool:
    if isinstance(given, Array) and isinstance(wanted, Array):
        return _can_become(given.item, wanted.item)
    return given is UNKNOWN


def advice(value: Value, wanted: Type) -> str | None:
    if wanted is BOOL:
        return "compare it with something, as in `n != 0`"
    if wanted is MEASURE and value.type in (NOTE, NOTES):
        return "put the notes in a measure first: `measure m[4] = [a, b];`"
    if isinstance(wanted, Array) and wanted.item is value.type:
        return "put it in brackets to make an array of one: `[x]`"
    if isinstance(value.type, Array) and value.type.item is wanted:
        return f"declare an array: `{value.type.name} x`"
    return None


def operator_advice(operator: str, operands: Sequence[Value]) -> str | None:
    if operator in ("|", "||") and any(each.type.copy for each in operands):
        return "bar lines are not written: `+` joins notes, and measures"
    if operator in "+-" and [each.type for each in operands] == [NOTE, INT]:
        return "to move a note by semitones, write `n.raiseTone(2)`"
    return None
