"""Sick Beets' operators."""

import ast
from collections.abc import Sequence

from transpile.core import arrays, signatures
from transpile.core import nodes as py
from transpile.core.inference import Inference
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Precedence
from transpile.core.symbols import Type
from transpile.core.types import BOOL, FLOAT, INT, UNKNOWN, Array, Value, to_float
from transpile.languages.sickbeets import library
from transpile.languages.sickbeets.types import (
    DURATION,
    DURATIONS,
    INSTRUMENT,
    NOTE,
    NOTES,
    TUNE,
)
from transpile.source.model import Node, Token

_NEEDS_DURATION = "notes become a tune when they get a duration: `q : c`"


class Operators(Inference):
    precedence = Precedence(
        "* /",
        "+ -",
        ":",
        SIDE_BY_SIDE,
        ".",
        "< <= > >=",
        "== !=",
        "&&",
        "||",
        assignments="=",
    )
    operators = library.OPERATORS
    conversions = {(INT, FLOAT): to_float}

    def binary(self, node: Binary) -> Value:
        operator = node.operator
        if operator.text == SIDE_BY_SIDE and isinstance(node.right, Binary):
            return self.binary(_instrument_first(node.left, operator, node.right))
        left, right = self.expression(node.left), self.expression(node.right)
        if operator.text == SIDE_BY_SIDE:
            return self.played_by(left, right)
        array = next((v.type for v in (left, right) if isinstance(v.type, Array)), None)
        if operator.text == "." and left.type is right.type is UNKNOWN:
            return Value(py.add(left.node, right.node), UNKNOWN, node.span)
        if array and {left.type, right.type} <= {array, UNKNOWN}:
            if operator.text == ".":
                joined = arrays.join(arrays.contents(left), arrays.contents(right))
                return Value(joined, array, node.span)
            if equality := signatures.EQUALITIES.get(operator.text):
                return Value(
                    signatures.comparing(equality)(left.node, right.node),
                    BOOL,
                    node.span,
                )
        if operator.text == ":":
            self._check_counts(operator, left, right)
        return self.operate(operator, left, right)

    def played_by(self, music: Value, instrument: Value) -> Value:
        if instrument.type not in (INSTRUMENT, UNKNOWN) and music.type is not UNKNOWN:
            return self.error(
                instrument.span,
                "an operator is missing before this",
                "music is joined by `.`; only an instrument follows it directly",
            )
        if instrument.type is not INSTRUMENT and music.type is UNKNOWN:
            instrument = instrument._replace(type=UNKNOWN)
        tune = self.convert(music, TUNE, "what an instrument plays")
        return self.operate(Token(SIDE_BY_SIDE, instrument.span), tune, instrument)

    def _check_counts(self, operator: Token, left: Value, right: Value) -> None:
        if {left.type, right.type} == {NOTES, DURATIONS}:
            first, second = _count(left.node), _count(right.node)
            if first and second and first != second:
                self.error(
                    operator.span,
                    f"there are {first} {left.type.name[:-2]}s, but {second}"
                    f" {right.type.name[:-2]}s",
                    "give each note its own duration, or one duration to them all",
                )

    def advice(self, value: Value, wanted: Type) -> str | None:
        if wanted is TUNE and value.type in (NOTE, NOTES):
            return _NEEDS_DURATION
        if wanted is BOOL:
            return "compare it with something, as in `n > 0`"
        return None

    def operator_advice(self, operator: str, operands: Sequence[Value]) -> str | None:
        types = {operand.type for operand in operands}
        if (
            operator == "+"
            and len(types) == 1
            and (TUNE in types or isinstance(types.pop(), Array))
        ):
            return "to join them, write `.`"
        if operator == "." and types & {NOTE, NOTES}:
            return (
                _NEEDS_DURATION
                if TUNE in types
                else "an array joins an array: `notes . [c]`"
            )
        if operator in "+-" and NOTES in types:
            return "give them a duration first: `(q : notes) + 2`"
        if operator in "+-" and types & {DURATION, DURATIONS} and INT in types:
            return "`+` and `-` are worked out before `:`, so write `(notes : q) + 2`"
        if operator == ":":
            return (
                "`:` takes notes on one side and durations on the other; an eighth"
                " is `i`"
            )
        if operator == "*" and TUNE in types:
            return "to repeat a tune, join it to itself: `x . x`"
        return None


def _instrument_first(music: Node, operator: Token, right: Binary) -> Binary:
    """`tune $violin + 12` can only mean `(tune $violin) + 12`."""
    if isinstance(right.left, Binary):
        played = _instrument_first(music, operator, right.left)
    else:
        played = Binary(music, operator, right.left)
    return Binary(played, right.operator, right.right)


def _count(array: ast.expr) -> int | None:
    """How many items a literal has."""
    match array:
        case ast.List():
            return len(array.elts)
        case ast.Call(
            func=ast.Attribute(attr="run"), args=[ast.Constant(value=str(text))]
        ):
            return len(text.split())
    return None
