"""Beethoven's operators and conversions, where what is expected shapes what is read."""

import ast
from collections.abc import Sequence

from transpile.core import literals, signatures
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.control import ControlFlow
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Precedence, Unary
from transpile.core.symbols import Type
from transpile.core.types import BOOL, INT, STRING, UNKNOWN, Array, Value, to_float
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.library import Music, bare_duration, word_of_pitch
from transpile.languages.beethoven.types import (
    CHAR,
    CHORD,
    DOUBLE,
    DURATION,
    FILE,
    INSTRUMENT,
    KEY,
    METER,
    NOTE,
    NULL,
    PITCH,
    SEQ,
    EnumType,
    StructType,
    fraction,
)
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

COLONS = (":", "..")
_SPELLINGS = {"and": "&&", "or": "||", "\\": "/"}
_ARITHMETIC = ("+", "-", "*", "/", "%", "\\")
_SUMS = ((DURATION, "+"), (DURATION, "-"))
_SOUNDS = (INT, PITCH, NOTE, CHORD)


class Operators(ControlFlow):
    precedence = Precedence(
        *(
            ": ..",
            "* / % \\",
            "+ -",
            "&",
            SIDE_BY_SIDE,
            "== != < <= > >=",
            "&& and",
            "|| or",
        ),
        assignments="=",
    )
    operators = library.OPERATORS
    real = DOUBLE
    conversions = {
        (INT, DOUBLE): to_float,
        (INT, DURATION): py.calling(DURATION.annotation),
        (DURATION, DOUBLE): py.calling(py.builtin("float")),
        (CHAR, STRING): py.same,
        (FILE, STRING): py.same,
    }

    def __init__(self, report: Report, music: Music) -> None:
        super().__init__(report)
        self.music = music

    # Expectation

    def wanting(self, node: Node, type: Type | None) -> Value:
        """Translate `node` where a `type` is expected, without yet converting it."""
        node = self.arranged(node)
        if isinstance(node, model.Ratio):
            return self._ratio(node, type)
        if isinstance(node, Binary) and node.operator.text in _ARITHMETIC:
            return self._arithmetic(node, type)
        if isinstance(node, Unary) and node.operator.text == "-":
            return self.operate(node.operator, self.wanting(node.operand, type))
        return self.expression(node)

    def expecting(self, node: Node, type: Type, role: str) -> Value:
        return self.convert(self.wanting(node, type), type, role)

    def _terms(self, ratio: model.Ratio) -> list[Value]:
        return [
            Value(
                py.constant(literals.integer(digits, ratio.span, self.report)),
                INT,
                ratio.span,
            )
            for digits in ratio.text.split("/")
        ]

    def _ratio(self, ratio: model.Ratio, expected: Type | None) -> Value:
        top, bottom = self._terms(ratio)
        if expected in (INT, DOUBLE):
            return self._divide(top, bottom, expected, ratio.span)
        numerator, denominator = (
            int(py.known_number(each.node) or 0) for each in (top, bottom)
        )
        if denominator == 0:
            return self.error(ratio.span, "a duration cannot be divided by 0")
        return Value(fraction(numerator, denominator), DURATION, ratio.span)

    def _divide(
        self, top: Value, bottom: Value, expected: Type | None, span: Span
    ) -> Value:
        """The slash of a ratio, which is exact where a double is expected."""
        if expected is DOUBLE and top.type is INT:
            return Value(signatures.true_quotient(top.node, bottom.node), DOUBLE, span)
        return self.operate(Token("/", span), top, bottom)

    def _arithmetic(self, node: Binary, expected: Type | None) -> Value:
        operator, name = node.operator, _SPELLINGS.get(
            node.operator.text, node.operator.text
        )
        expected = expected if expected in (INT, DOUBLE, DURATION) else None
        left = self.wanting(node.left, expected)
        if left.type is PITCH or (left.type, name) in ((SEQ, "*"), (INT, "%")):
            expected = INT
        elif expected is None and (left.type is DOUBLE or (left.type, name) in _SUMS):
            expected = left.type
        is_number = expected in (INT, DOUBLE) and left.type in (INT, DOUBLE)
        runs_on = name == "/" and operator.span.end == node.right.span.start
        if (
            isinstance(node.right, model.Ratio)
            and name in "*/%"
            and (is_number or runs_on)
        ):
            top, bottom = self._terms(node.right)  # `n * 3/2` is `(n * 3) / 2`
            if expected is DURATION:
                left = self.convert(left, DURATION, "this")
            return self._divide(
                self.operate(operator, left, top, name=name),
                bottom,
                expected,
                node.span,
            )
        right = self.wanting(node.right, expected)
        if expected is DURATION and name == "/":
            if left.type is right.type is INT:
                return Value(
                    py.call(DURATION.annotation, left.node, right.node),
                    DURATION,
                    node.span,
                )
            if left.type is right.type is DURATION:
                return Value(
                    signatures.true_quotient(left.node, right.node), DURATION, node.span
                )
        return self.operate(operator, left, right, name=name)

    # Operators

    def binary(self, node: Binary) -> Value:
        operator = node.operator.text
        if operator in _ARITHMETIC:
            return self._arithmetic(node, None)
        if operator in COLONS:
            return self.note(node.left, node.right, node.span)
        if operator in ("&", SIDE_BY_SIDE):
            return self.collection(
                CHORD if operator == "&" else SEQ, _chain(node), node.span
            )
        if operator not in signatures.COMPARISONS:
            left, right = self.expression(node.left), self.expression(node.right)
            return self.operate(
                node.operator, left, right, name=_SPELLINGS.get(operator, "")
            )
        if self._has_slash(node.left) and not self._has_slash(node.right):
            right = self.expression(node.right)
            return self.compare(
                node.operator, self.wanting(node.left, right.type), right
            )
        left = self.expression(node.left)
        fed = self.feed(left, node) if operator == "<" else None
        return fed or self.compare(
            node.operator, left, self.wanting(node.right, left.type)
        )

    def feed(self, left: Value, node: Binary) -> Value | None:
        """`left < ...`, if that adds to `left` and is no comparison."""
        raise NotImplementedError

    def _has_slash(self, node: Node) -> bool:
        """Whether the meaning of `node` depends on what is expected of it."""
        node = self.arranged(node)
        if isinstance(node, Binary) and node.operator.text in _ARITHMETIC:
            divides = node.operator.text in "/\\"
            return divides or self._has_slash(node.right) or self._has_slash(node.left)
        if isinstance(node, Unary):
            return self._has_slash(node.operand)
        return isinstance(node, model.Ratio)

    def compare(self, operator: Token, left: Value, right: Value) -> Value:
        span, equality = left.span.to(right.span), signatures.EQUALITIES.get(
            operator.text
        )
        if equality and NULL in (left.type, right.type):
            other = right if left.type is NULL else left
            if other.type.copy or other.type in (NULL, UNKNOWN):
                identity = ast.Is() if operator.text == "==" else ast.IsNot()
                return Value(
                    ast.Compare(other.node, [identity], [py.constant(None)]), BOOL, span
                )
        is_compound = (
            isinstance(left.type, Array | StructType | EnumType) or left.type is METER
        )
        if equality and is_compound and (twin := self.conversion(right, left.type)):
            return Value(ast.Compare(left.node, [equality], [twin]), BOOL, span)
        return self.operate(operator, left, right)

    def unary(self, node: Unary) -> Value:
        if node.operator.text in COLONS:
            return self.note(None, node.operand, node.span)
        return self.operate(node.operator, self.expression(node.operand))

    def octave(self, operand: Node, mark: shared.Postfix, span: Span) -> Value:
        value = self.expression(operand)
        if value.type not in (NOTE, CHORD, SEQ):
            value = self.convert(value, PITCH, f"what `{mark.text}` moves")
        if word := word_of_pitch(value.node):
            return Value(self.music.pitch(py.constant(word + mark.text)), PITCH, span)
        return Value(
            py.offset(value.node, 12 if mark.text == "^" else -12), value.type, span
        )

    def note(self, sound: Node | None, length: Node, span: Span) -> Value:
        value = self.expression(sound) if sound else None
        duration = self.expecting(length, DURATION, "a note's duration").node
        if value and value.type in (NOTE, CHORD):
            return Value(
                py.method(value.node, "lasting", bare_duration(duration)),
                value.type,
                span,
            )
        pitch = self.convert(value, PITCH, "a note's pitch").node if value else None
        return Value(self.music.note(pitch, duration), NOTE, span)

    def collection(self, type: Type, nodes: Sequence[Node], span: Span) -> Value:
        """A sequence or a chord of these items."""
        items = [self._material(node, type) for node in nodes]
        return Value(self.music.collection(type, items), type, span)

    def _material(self, node: Node, whole: Type) -> Value:
        if isinstance(node, model.Plain):
            return Value(py.constant(node.text.replace("..", ":")), NOTE, node.span)
        node = self.arranged(node)
        value = self.wanting(node, whole if isinstance(node, shared.List) else None)
        type = value.type.item if isinstance(value.type, Array) else value.type
        if value.type is INT:
            return self.convert(value, PITCH, "a degree")
        if (
            type in _SOUNDS
            or type is UNKNOWN
            or (whole is SEQ and type in (SEQ, DURATION))
        ):
            return value
        kinds = (
            "notes, pitches, chords, durations and sequences"
            if whole is SEQ
            else "notes and pitches"
        )
        return self.error(
            value.span, f"{whole.noun} holds {kinds}, but this is {value.type.noun}"
        )

    # Conversion

    def as_chord(self, value: Value) -> Value:
        """A chord around `value` if it may be one, or else `value` itself."""
        if not may_be_chord(value):
            return value
        call = py.action(py.attribute(CHORD.annotation, "around"), value.node)
        call.alias = value.node
        return Value(call, CHORD, value.span)

    def conversion(self, value: Value, type: Type) -> ast.expr | None:
        value = self.as_chord(value) if type is CHORD else value
        given = value.type
        if given is type or UNKNOWN in (given, type) or _is_alike(given, type):
            return value.node
        if given is NULL:
            return value.node if type.copy else None
        if given is INT and type in (PITCH, NOTE, CHORD, SEQ):
            value = Value(self.music.pitch(value.node), PITCH, value.span)
        if value.type is PITCH and type in (PITCH, NOTE):
            return value.node if type is PITCH else self.music.note(value.node, None)
        item = given.item if isinstance(given, Array) else given
        if type in (CHORD, SEQ) and (item in _SOUNDS or (item, type) == (SEQ, SEQ)):
            return self.music.collection(type, [value])
        if (given, type) == (CHORD, KEY):
            return py.method(value.node, "pitches")
        return super().conversion(value, type)

    def convert(self, value: Value, type: Type, role: str) -> Value:
        degree = py.known_number(value.node) if value.type is INT else None
        if (
            degree is not None
            and type in (PITCH, NOTE, CHORD, SEQ)
            and not 0 <= degree <= 7
        ):
            message = f"a degree must be from 1 to 7, or 0 for a rest, not {degree}"
            return self.error(
                value.span,
                message,
                "for the octave above, write `^` after a degree: `1^`",
            )
        return super().convert(value, type, role)

    def advice(self, value: Value, wanted: Type) -> str | None:
        if wanted is BOOL:
            return "compare it with something, as in `n != 0`"
        if (value.type, wanted) == (NOTE, PITCH):
            return "take its `.pitch`"
        if (value.type, wanted) == (DOUBLE, DURATION):
            return "write a fraction of a whole note, such as `1/4`"
        return None

    def operator_advice(self, operator: str, operands: Sequence[Value]) -> str | None:
        types = [operand.type for operand in operands]
        if types[0] in (NOTE, CHORD) and (DURATION in types or operator == "/"):
            return "`:` comes first, so bracket the duration: `C:(1/4 + 1/8)`"
        if operator == "+" and types == [SEQ, SEQ]:
            return "sequences join when they stand side by side: `a b`"
        return None


def may_be_chord(value: Value) -> bool:
    """An item of a sequence is typed as a note, but may be a chord."""
    variable = py.variable_of(value.node)
    is_item = variable.element_of if variable else isinstance(value.node, ast.Subscript)
    return value.type is NOTE and bool(is_item)


def _chain(node: Binary) -> list[Node]:
    """The operands of `a & b & c`, or of `a b c`."""
    operands = [node.right]
    while (
        isinstance(node.left, Binary) and node.left.operator.text == node.operator.text
    ):
        node = node.left
        operands.append(node.right)
    return [node.left, *reversed(operands)]


def _is_alike(given: Type, wanted: Type) -> bool:
    """A score may declare `Instrument` or `Meter` again, and use its own for ours."""
    if isinstance(given, EnumType) and isinstance(wanted, EnumType):
        return INSTRUMENT in (given, wanted) and given.name == wanted.name
    if isinstance(given, Array) and isinstance(wanted, Array):
        return given.item is UNKNOWN
    if isinstance(given, StructType) and wanted is METER:
        return [(name, f.type) for name, f in given.fields.items()] == [
            ("n", INT),
            ("d", DURATION),
        ]
    return False
