"""Beats++'s operators: arithmetic, comparison, truth, and conversion."""

import ast
from collections.abc import Sequence

from transpile.core import nodes as py
from transpile.core import signatures
from transpile.core.checker import unknown
from transpile.core.control import ControlFlow
from transpile.core.precedence import Binary, Precedence, Unary
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import BOOL, FLOAT, INT, UNKNOWN, Value
from transpile.languages.beats import library
from transpile.languages.beats.types import (
    CONVERSIONS,
    DURATION,
    FREQ,
    MEASURE,
    MUSIC,
    NOTE,
    NULL,
    NUMBERS,
    PITCH,
    SHEET,
    STRING,
    Results,
    ValueAlias,
    dialect,
    is_nullable,
)
from transpile.source.model import Node

PITCH_REACH = 100

_EQUALITIES = {"=:=": "==", "=/=": "!=", "==": "==", "!=": "!="}
_ORDERINGS = " ".join(f"{name} .{name}" for name in signatures.ORDERINGS)
_ALL_EQUALITIES = " ".join(f"{name} .{name}" for name in _EQUALITIES)
_COMPARISONS = {*_ORDERINGS.split(), *_ALL_EQUALITIES.split()}
_FULL_LOGIC = {"&": py.infix(ast.BitAnd()), "|": py.infix(ast.BitOr())}

_ADVICE = {
    (SHEET, MEASURE): "`+` and `*` give a Sheet; `++` superimposes measures into one",
    (NOTE, MEASURE): "make a measure with `new Measure[beats]`, and `add` the note",
    (FREQ, PITCH): "most frequencies lie between pitches; keep it in a `freq`",
    (FLOAT, PITCH): "a pitch is a whole number of semitones; hertz go in a `freq`",
    (FLOAT, DURATION): "a duration is a whole number of beats",
    (INT, NOTE): "a note is a pitch and a duration: `(0, 1)`",
    (PITCH, NOTE): "a note is a pitch and a duration: `(0, 1)`",
}


class Operators(ControlFlow):
    precedence = Precedence(
        "++",
        "* / %",
        "+ -",
        _ORDERINGS,
        _ALL_EQUALITIES,
        "&&",
        "||",
        "&",
        "|",
        assignments="= += -= *= /= %= ++=",
    )
    operators = library.OPERATORS
    operands_convert = False
    conversions = CONVERSIONS
    text = STRING

    _may_be_skipped = False  # on the right of `&&` or `||`

    def binary(self, node: Binary) -> Value:
        operator = node.operator
        if operator.text in _COMPARISONS:
            return self._comparison(node)
        if operator.text in signatures.CONNECTIVES:
            return Value(self._connective(node, exactly=True), BOOL, node.span)
        if operator.text in _FULL_LOGIC:
            truths = [
                self._truth(side, exactly=True) for side in (node.left, node.right)
            ]
            return Value(_FULL_LOGIC[operator.text](*truths), BOOL, node.span)
        left, right = self._number(node.left), self._number(node.right)
        if operator.text == "+" and left.type is PITCH and right.type in (FREQ, FLOAT):
            self.report.warn(
                operator.span,
                "`pitch + freq` adds the pitch's frequency in hertz",
                "to transpose by semitones, write `freq + pitch`",
            )
        if operator.text in "+-" and left.type is NOTE and right.type is INT:
            self.check_pitch(right)
        return self.operate(operator, left, right)

    def unary(self, node: Unary) -> Value:
        if node.operator.text == "!":
            return Value(py.negation(self.condition(node.operand)), BOOL, node.span)
        return self.operate(node.operator, self._number(node.operand))

    def operand_for(self, target: Value, node: Node) -> Value:
        return self._number(node)

    def _number(self, node: Node) -> Value:
        """Truth is an int. Python's arithmetic agrees, so it needs no conversion."""
        value = self.expression(node)
        return value._replace(type=INT) if value.type is BOOL else value

    def operator_advice(self, operator: str, operands: Sequence[Value]) -> str | None:
        types = {operand.type for operand in operands}
        if operator == "++":
            return "`++` between two values superimposes measures"
        if operator in "+-" and types & {MEASURE, SHEET} and types & {INT, PITCH}:
            return "to transpose it, write `std.transpose[music, semitones]`"
        if operator == "+" and STRING in types:
            return '`io.log` takes several values: `io.log["bar ", n]`'
        return None

    # Truth

    def condition(self, node: Node) -> ast.expr:
        return self._truth(node, exactly=False)

    def _truth(self, node: Node, exactly: bool) -> ast.expr:
        """A Python `bool` if `exactly`, or else anything that tests as the value does."""
        node = self.arranged(node)
        if isinstance(node, Binary) and node.operator.text in signatures.CONNECTIVES:
            return self._connective(node, exactly)
        return self._truth_of(self.expression(node), exactly)

    def _truth_of(self, value: Value, exactly: bool) -> ast.expr:
        if value.type is NULL:
            return py.constant(False)
        if is_nullable(value.type):
            return ast.Compare(value.node, [ast.IsNot()], [py.constant(None)])
        if isinstance(value.node, ast.Constant):
            return py.constant(bool(value.node.value))
        if value.type is BOOL:
            return value.node
        number = (
            value.node
            if value.type in NUMBERS
            else self.convert(value, INT, "a condition").node
        )
        return (
            signatures.comparing(ast.NotEq())(number, py.constant(0))
            if exactly
            else number
        )

    def _connective(self, node: Binary, exactly: bool) -> ast.expr:
        left = self._truth(node.left, exactly)
        outer, self._may_be_skipped = self._may_be_skipped, True
        right = self._truth(node.right, exactly)
        self._may_be_skipped = outer
        return py.logical(signatures.CONNECTIVES[node.operator.text], left, right)

    # Comparison

    def _comparison(self, node: Binary) -> Value:
        operator = node.operator
        written = operator.text.lstrip(".")
        name = _EQUALITIES.get(written, written)
        is_equality = name in signatures.EQUALITIES
        if written in ("==", "!="):
            proper = "=:=" if written == "==" else "=/="
            self.report.warn(operator.span, f"Beats++ writes `{written}` as `{proper}`")
        left, right = self.expression(node.left), self.expression(node.right)
        if not is_equality and _is_comparison(node.left):
            return self.error(
                operator.span,
                "comparisons cannot be chained",
                "join two with `&&`: `a < b && b < c`",
            )
        sides = self.arranged(node.left), self.arranged(node.right)
        if is_equality and any(map(_is_comparison, sides)):
            left, right = (
                Value(self._truth_of(side, exactly=True), BOOL, side.span)
                for side in (left, right)
            )
        return self._compare(node, name, left, right)

    def _compare(self, node: Binary, name: str, left: Value, right: Value) -> Value:
        types = {INT if side.type is BOOL else side.type for side in (left, right)}
        if UNKNOWN in types:
            return unknown(node.span)
        operator = signatures.COMPARISONS[name]
        is_equality = name in signatures.EQUALITIES
        if NULL in types and is_equality and all(map(is_nullable, types - {NULL})):
            operator = ast.Is() if name == "==" else ast.IsNot()
            left, right = (right, left) if left.type is NULL else (left, right)
        elif len(types) > 1 and not _comparable(node, left, right):
            return self._mismatch(node, left, right)
        elif not is_equality and not types <= {*NUMBERS, STRING}:
            cure = "compare their `._freq` or `._duration`" if NOTE in types else None
            message = f"`{node.operator.text}` cannot put {left.type.noun} in order"
            return self.error(node.operator.span, message, cure)
        counts = types <= {INT, PITCH, DURATION} and right.type is not DURATION
        build = signatures.comparing(operator, integers=counts)
        return Value(build(left.node, right.node), BOOL, node.span)

    def _mismatch(self, node: Binary, left: Value, right: Value) -> Value:
        nouns = [
            (INT if side.type is BOOL else side.type).noun for side in (left, right)
        ]
        message, cure = "cannot compare {} with {}".format(*nouns), None
        if all(side.type in (*NUMBERS, BOOL) for side in (left, right)):
            cure = f"to compare their values alone, write `.{node.operator.text}`"
        if not self._may_be_skipped:
            return self.error(node.operator.span, message, cure)
        self.report.warn(
            node.operator.span, f"{message}: this fails if it is reached", cure
        )
        return Value(
            py.call(dialect("mismatch"), *map(py.constant, nouns)), BOOL, node.span
        )

    # Conversion

    def conversion(self, value: Value, type: Type) -> ast.expr | None:
        if value.type is NULL and is_nullable(type):
            return value.node
        return super().conversion(value, type)

    def convert(self, value: Value, type: Type, role: str) -> Value:
        if value.type is BOOL and type is not BOOL:
            value = Value(py.call(py.builtin("int"), value.node), INT, value.span)
        converted = super().convert(value, type, role)
        if converted.type is PITCH:
            self.check_pitch(value)
        elif converted.type is DURATION and (py.known_number(value.node) or 0) < 0:
            self.error(value.span, "a duration cannot be negative")
        elif converted.type is DURATION and _drops_a_fraction(value.node):
            self.report.warn(
                value.span,
                f"`{value.span.text}` is rounded down, since beats are whole numbers",
                "let the shortest note last 1 beat, and make the others longer",
            )
        elif converted.type is FREQ and value.type is not PITCH:
            return self._as_freq(value, converted)
        return converted

    def _as_freq(self, value: Value, converted: Value) -> Value:
        known = py.known_number(value.node)
        if known is not None and known < 0:
            self.error(value.span, "a freq cannot be negative", "0.0 is a rest")
        elif known is None and not _is_never_negative(value):
            return converted._replace(node=py.call(dialect("as_freq"), value.node))
        return converted

    def check_pitch(self, value: Value) -> None:
        known = py.known_number(value.node)
        if known is not None and abs(known) > PITCH_REACH:
            self.error(
                value.span,
                f"a pitch must be from -{PITCH_REACH} to {PITCH_REACH}, not {known}",
                "a pitch counts semitones from middle C; for hertz, write"
                f" `{abs(known)}.0` and use a `freq`",
            )

    def advice(self, value: Value, wanted: Type) -> str | None:
        if isinstance(value.type, Results):
            return "receive each in a variable of its own: `a, b = _f[];`"
        if value.type is NULL and not is_nullable(wanted):
            return (
                f"only {', '.join(type.name for type in MUSIC)} and String can be null"
            )
        return _ADVICE.get((value.type, wanted))


def is_integer_literal(value: Value) -> bool:
    node = value.node.operand if isinstance(value.node, ast.UnaryOp) else value.node
    written = isinstance(node, ast.Constant) or isinstance(
        py.variable_of(node), ValueAlias
    )
    return written and value.type is INT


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


def _drops_a_fraction(node: ast.expr) -> bool:
    match node:
        case py.SignGuard(
            plain=ast.BinOp(
                ast.Constant(value=int(top)),
                ast.FloorDiv(),
                ast.Constant(value=int(bottom)),
            )
        ):
            return bottom != 0 and top % bottom != 0
    return False


def _is_never_negative(value: Value) -> bool:
    """Whether it is made by `+ * /` of freqs and of constants that are not negative."""

    def holds(node: ast.expr) -> bool:
        match node:
            case ast.BinOp():
                return (
                    not isinstance(node.op, ast.Sub)
                    and holds(node.right)
                    and holds(node.left)
                )
            case py.Reference(symbol=Variable(type=type)) | py.Action(
                routine=Routine(result=type)
            ) if (type is FREQ):
                return True
            case ast.Attribute(attr="freq"):
                return True
            case ast.Call() if node.func in (
                dialect("freq_of"),
                dialect("transpose_freq"),
            ):
                return True
        known = py.known_number(node)
        return known is not None and known >= 0

    return holds(value.node)
