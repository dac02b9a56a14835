"""Beats++'s conversions, with the ranges of pitches, durations and frequencies."""

import ast

from transpile.core import conversions, nodes as py
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import BOOL, FLOAT, INT, Value
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    DURATION,
    FREQ,
    MEASURE,
    MUSIC,
    NOTE,
    NULL,
    PITCH,
    SHEET,
    Results,
    ValueAlias,
    dialect,
    is_nullable,
)

PITCH_REACH = 100

_SHORTER_BEAT = (
    "for eighths, open the score with `<-- @unit 1/8 -->`: then 1 is an eighth, and 3 a"
    " dotted quarter"
)
_ADVICE = {
    (SHEET, MEASURE): "`+` and `*` give a Sheet; `++` superimposes measures into one",
    (NOTE, MEASURE): "make a measure with `new Measure[beats]`, and `add` the note",
    (FREQ, PITCH): "most frequencies lie between pitches; keep it in a `freq`",
    (FLOAT, PITCH): "a pitch is a whole number of semitones; hertz go in a `freq`",
    (FLOAT, DURATION): f"a duration is a whole number of beats; {_SHORTER_BEAT}",
    (INT, NOTE): "a note is a pitch and a duration: `(0, 1)`",
    (PITCH, NOTE): "a note is a pitch and a duration: `(0, 1)`",
}


def conversion(checker: BeatsChecker, value: Value, type: Type) -> ast.expr | None:
    if value.type is NULL and is_nullable(type):
        return value.node
    return conversions.conversion(checker, value, type)


def convert(checker: BeatsChecker, value: Value, type: Type, role: str) -> Value:
    if value.type is BOOL and type is not BOOL:
        value = Value(py.call(py.builtin("int"), value.node), INT, value.span)
    converted = conversions.convert(checker, value, type, role)
    if converted.type is PITCH:
        check_pitch(checker, value)
    elif converted.type is DURATION and (py.known_number(value.node) or 0) < 0:
        checker.error(value.span, "a duration cannot be negative")
    elif converted.type is DURATION and _drops_a_fraction(value.node):
        checker.warn(
            value.span,
            f"`{value.span.text}` is rounded down, since beats are whole numbers",
            _SHORTER_BEAT,
        )
    elif converted.type is FREQ and value.type is not PITCH:
        return _as_freq(checker, value, converted)
    return converted


def _as_freq(checker: BeatsChecker, value: Value, converted: Value) -> Value:
    known = py.known_number(value.node)
    if known is not None and known < 0:
        checker.error(value.span, "a freq cannot be negative", "0.0 is a rest")
    elif known is None and not _is_never_negative(value.node):
        return converted._replace(node=py.call(dialect("as_freq"), value.node))
    return converted


def check_pitch(checker: BeatsChecker, value: Value) -> None:
    known = py.known_number(value.node)
    if known is not None and abs(known) > PITCH_REACH:
        checker.error(
            value.span,
            f"a pitch must be from -{PITCH_REACH} to {PITCH_REACH}, not {known}",
            "a pitch counts semitones from middle C; for hertz, write"
            f" `{abs(known)}.0` and use a `freq`",
        )


def advice(value: Value, wanted: Type) -> str | None:
    if wanted in MUSIC and value.type in (BOOL, INT) and "|" in value.span.text:
        return "bar lines are not written: `+` joins music, and `++` superimposes it"
    if isinstance(value.type, Results):
        return "receive each in a variable of its own: `a, b = _f[];`"
    if value.type is NULL and not is_nullable(wanted):
        return f"only {', '.join(type.name for type in MUSIC)} and String can be null"
    return _ADVICE.get((value.type, wanted))


def is_integer_literal(value: Value) -> bool:
    node = value.node.operand if isinstance(value.node, ast.UnaryOp) else value.node
    written = isinstance(node, ast.Constant) or isinstance(
        py.variable_of(node), ValueAlias
    )
    return written and value.type is INT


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


def _is_never_negative(node: ast.expr) -> bool:
    """Whether it is made by `+ * /` of freqs and of constants that are not negative."""
    if isinstance(node, ast.BinOp):
        sides = map(_is_never_negative, (node.right, node.left))
        return not isinstance(node.op, ast.Sub) and all(sides)
    known = py.known_number(node)
    return _is_freq(node) or (known is not None and known >= 0)


def _is_freq(node: ast.expr) -> bool:
    match node:
        case py.Reference(symbol=Variable(type=type)):
            return type is FREQ
        case py.Action(routine=Routine(result=type)):
            return type is FREQ
        case ast.Call():
            return node.func in (dialect("freq_of"), dialect("transpose_freq"))
    return isinstance(node, ast.Attribute) and node.attr == "freq"
