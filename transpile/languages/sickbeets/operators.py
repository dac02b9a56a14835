"""Sick Beets' operators."""

import ast

from transpile.core import arrays, nodes as py, signatures
from transpile.core.checker import unknown
from transpile.core.cures import rewrite
from transpile.core.overloads import operate
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Unary
from transpile.core.types import BOOL, UNKNOWN, Array, Value
from transpile.languages.sickbeets.habits import check_dot
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.types import DURATIONS, INSTRUMENT, NOTES, TUNE
from transpile.source.model import Node, Token


def lower_unary(checker: SickBeetsChecker, node: Unary) -> Value:
    return operate(checker, node.operator, [checker.expression(node.operand)])


def lower_binary(checker: SickBeetsChecker, node: Binary) -> Value:
    operator = node.operator
    if operator.text == "=":
        cure = rewrite(operator.span, "==", "to compare, write `==`")
        return checker.error(operator.span, "an assignment cannot stand here", cure)
    if operator.text == SIDE_BY_SIDE and isinstance(node.right, Binary):
        return lower_binary(checker, _instrument_first(node.left, operator, node.right))
    left, right = checker.expression(node.left), checker.expression(node.right)
    if check_dot(checker, operator):
        return unknown(node.span)
    if operator.text == SIDE_BY_SIDE:
        return played_by(checker, left, right)
    if operator.text == ":":
        _check_counts(checker, operator, left, right)
    return _on_arrays(node, left, right) or operate(checker, operator, [left, right])


def _on_arrays(node: Binary, left: Value, right: Value) -> Value | None:
    """Joining and comparing, which arrays of any type allow."""
    operator = node.operator.text
    if operator == "." and left.type is right.type is UNKNOWN:
        return Value(py.add(left.node, right.node), UNKNOWN, node.span)
    array = right.type if left.type is UNKNOWN else left.type
    if not isinstance(array, Array) or right.type not in (array, UNKNOWN):
        return None
    if operator == ".":
        joined = arrays.join(arrays.contents(left), arrays.contents(right))
        return Value(joined, array, node.span)
    if equality := signatures.EQUALITIES.get(operator):
        return Value(
            signatures.comparing(equality)(left.node, right.node), BOOL, node.span
        )
    return None


def played_by(checker: SickBeetsChecker, music: Value, instrument: Value) -> Value:
    if instrument.type not in (INSTRUMENT, UNKNOWN) and music.type is not UNKNOWN:
        return checker.error(
            instrument.span,
            "an operator is missing before this",
            "music is joined by `.`; only an instrument follows it directly",
        )
    if instrument.type is not INSTRUMENT and music.type is UNKNOWN:
        instrument = instrument._replace(type=UNKNOWN)
    tune = checker.convert(music, TUNE, "what an instrument plays")
    return operate(checker, Token(SIDE_BY_SIDE, instrument.span), [tune, instrument])


def _instrument_first(music: Node, operator: Token, right: Binary) -> Binary:
    """`tune $violin + 12` can only mean `(tune $violin) + 12`."""
    if isinstance(right.left, Binary):
        played = _instrument_first(music, operator, right.left)
    else:
        played = Binary(music, operator, right.left)
    return Binary(played, right.operator, right.right)


def _check_counts(
    checker: SickBeetsChecker, operator: Token, left: Value, right: Value
) -> None:
    if {left.type, right.type} == {NOTES, DURATIONS}:
        first, second = _count(left.node), _count(right.node)
        if first and second and first != second:
            checker.error(
                operator.span,
                f"there are {first} {left.type.name[:-2]}s, but {second}"
                f" {right.type.name[:-2]}s",
                "give each note its own duration, or one duration to them all",
            )


def _count(array: ast.expr) -> int | None:
    """How many items a literal has."""
    match array:
        case ast.List() if UNKNOWN not in map(py.type_of, array.elts):
            return len(array.elts)
        case ast.Call(
            func=ast.Attribute(attr="run"), args=[ast.Constant(value=str(text))]
        ):
            return len(text.split())
    return None
