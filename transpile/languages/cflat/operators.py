"""C♭'s operators: C's, and `+` and `*` on arrays."""

import ast
from collections.abc import Sequence

from transpile.core import arrays, signatures
from transpile.core import nodes as py
from transpile.core.inference import Inference
from transpile.core.precedence import Binary, Precedence, Suffixed, Unary
from transpile.core.symbols import Type
from transpile.core.types import (
    BOOL,
    FLOAT,
    INT,
    UNKNOWN,
    Array,
    Value,
    array_of,
    to_float,
)
from transpile.languages.cflat import library, model
from transpile.languages.cflat.types import CHAR, MEASURE, NOTE, NOTES, char
from transpile.source.model import Node, Token

RHYTHM_LETTERS = ("s", "e", "q", "h", "w")


class Operators(Inference):
    precedence = Precedence(
        *("* / %", "+ -", "<< >>", "< <= > >=", "== !=", "&", "^", "|", "&&", "||"),
        assignments="= += -= *= /= %= &= |= ^= <<= >>= ?",
    )
    operators = library.OPERATORS
    conversions = {(INT, FLOAT): to_float}

    def is_assignment(self, node: Node) -> bool:
        if isinstance(node, Binary) and isinstance(node.operator, model.Question):
            return False
        if isinstance(node, Unary) and node.operator.text == "--":
            return self._is_place(self.arranged(node.operand))  # or else two negations
        return super().is_assignment(node)

    def _is_place(self, node: Node) -> bool:
        if isinstance(node, Suffixed):
            return not isinstance(node.suffix, model.Method) and self._is_place(
                node.operand
            )
        return isinstance(node, Token) and self.scope.find(node.text) is not None

    def unary(self, node: Unary) -> Value:
        value = self.expression(node.operand)
        if node.operator.text == "--":
            value = self.operate(node.operator, value, name="-")
        return self.operate(node.operator, value, name=node.operator.text[0])

    def binary(self, node: Binary) -> Value:
        if isinstance(node.operator, model.Question):
            return self._conditional(node, node.operator)
        return self.operate(
            node.operator, self.expression(node.left), self.expression(node.right)
        )

    def _conditional(self, node: Binary, question: model.Question) -> Value:
        test = self.condition(node.left)
        first, second = self.expression(question.value), self.expression(node.right)
        type = first.type if self.conversion(second, first.type) else second.type
        results = [
            self.convert(each, type, "each result of `?`").owned
            for each in (first, second)
        ]
        return Value(ast.IfExp(test, *results), type, node.span)

    def operate(self, operator: Token, *operands: Value, name: str = "") -> Value:
        types = [operand.type for operand in operands]
        if len(operands) == 2 and any(type.copy or type is CHAR for type in types):
            result = self._on_arrays(name or operator.text, *operands)
            if result:
                return result
        return super().operate(operator, *operands, name=name)

    def _on_arrays(self, name: str, left: Value, right: Value) -> Value | None:
        span = left.span.to(right.span)
        if name == "*" and INT in (left.type, right.type):
            times, items = (left, right) if left.type is INT else (right, left)
            array = _as_array(items)
            repeated = signatures.semantics("repeated")
            if times is left and py.has_effects(times.node):
                return Value(
                    py.call(repeated, times=times.node, items=array.node),
                    array.type,
                    span,
                )
            return Value(
                py.call(repeated, arrays.borrowed(array.node), times.node),
                array.type,
                span,
            )
        if name == "+" and (pair := self._joinable(left, right)):
            return Value(arrays.join(*map(arrays.contents, pair)), pair[0].type, span)
        if name in signatures.EQUALITIES and isinstance(left.type, Array):
            other = self.conversion(right, left.type)
            compare = signatures.comparing(signatures.EQUALITIES[name])
            return Value(compare(left.node, other), BOOL, span) if other else None
        return None

    def _joinable(self, left: Value, right: Value) -> tuple[Value, Value] | None:
        """Both as arrays of one type, of which either may be a single item."""
        if UNKNOWN in (left.type, right.type):
            return None
        for array in (left.type, right.type, array_of(left.type)):
            if isinstance(array, Array) and array.item is not UNKNOWN:
                first, second = (self._within(each, array) for each in (left, right))
                if first and second:
                    return first, second
        return None

    def _within(self, value: Value, array: Array) -> Value | None:
        if node := self.conversion(value, array):
            return Value(node, array, value.span)
        if node := self.conversion(value, array.item):
            return Value(
                ast.List([Value(node, array.item, value.span).owned]), array, value.span
            )
        return None

    def conversion(self, value: Value, type: Type) -> ast.expr | None:
        variable = py.variable_of(value.node)
        if type is CHAR and variable and variable.type is not CHAR:
            return (
                char(variable.name)
                if variable.name in RHYTHM_LETTERS
                else super().conversion(value, type)
            )
        if isinstance(type, Array) and value.type is array_of(UNKNOWN):
            return value.node
        return super().conversion(value, type)

    def advice(self, value: Value, wanted: Type) -> str | None:
        if wanted is BOOL:
            return "compare it with something, as in `n != 0`"
        if wanted is MEASURE and value.type in (NOTE, NOTES):
            return "put the notes in a measure first: `measure m[4] = [a, b];`"
        if isinstance(wanted, Array) and wanted.item is value.type:
            return "put it in brackets to make an array of one: `[x]`"
        if isinstance(value.type, Array) and value.type.item is wanted:
            return f"declare an array: `{value.type.name} x`"
        return None

    def operator_advice(self, operator: str, operands: Sequence[Value]) -> str | None:
        if operator in "+-" and [each.type for each in operands] == [NOTE, INT]:
            return "to move a note by semitones, write `n.raiseTone(2)`"
        return None


def _as_array(value: Value) -> Value:
    if isinstance(value.type, Array):
        return value
    return Value(ast.List([value.node]), array_of(value.type), value.span)
