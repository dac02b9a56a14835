"""Beethoven's conversions, by which a degree, a pitch or a note stands for more."""

import ast

from transpile.core import conversions, nodes as py
from transpile.core.symbols import Type
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value, to_float
from transpile.languages.beethoven.state import BeethovenChecker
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
    dialect,
)

SOUNDS = (INT, PITCH, NOTE, CHORD)
CONVERSIONS: dict[tuple[Type, Type], py.Builder] = {
    (INT, DOUBLE): to_float,
    (INT, DURATION): py.calling(DURATION.annotation),
    (DURATION, DOUBLE): py.calling(py.builtin("float")),
    (CHAR, STRING): py.same,
    (FILE, STRING): py.same,
}


def conversion(checker: BeethovenChecker, value: Value, type: Type) -> ast.expr | None:
    value = as_chord(value) if type is CHORD else value
    given = value.type
    if given is type or UNKNOWN in (given, type) or _is_alike(given, type):
        return value.node
    if given is NULL:
        return value.node if type.copy else None
    if given is INT and type in (PITCH, NOTE, CHORD, SEQ):
        value = Value(checker.music.pitch(value.node, value.span), PITCH, value.span)
    if value.type is PITCH and type in (PITCH, NOTE):
        return (
            value.node
            if type is PITCH
            else checker.music.note(value.node, None, value.span)
        )
    item = given.item if isinstance(given, Array) else given
    if type in (CHORD, SEQ) and (item in SOUNDS or (item, type) == (SEQ, SEQ)):
        return checker.music.collection(type, [value])
    if (given, type) == (CHORD, KEY):
        return py.method(value.node, "pitches")
    return conversions.conversion(checker, value, type)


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


def convert(checker: BeethovenChecker, value: Value, type: Type, role: str) -> Value:
    degree = py.known_number(value.node) if value.type is INT else None
    if (
        degree is not None
        and type in (PITCH, NOTE, CHORD, SEQ)
        and not 0 <= degree <= 7
    ):
        message = f"a degree must be from 1 to 7, or 0 for a rest, not {degree}"
        return checker.error(
            value.span, message, "for the octave above, write `^` after a degree: `1^`"
        )
    return conversions.convert(checker, value, type, role)


def may_be_chord(value: Value) -> bool:
    """An item of a sequence is typed as a note, but may be a chord."""
    variable = py.variable_of(value.node)
    is_item = variable.element_of if variable else isinstance(value.node, ast.Subscript)
    return value.type is NOTE and bool(is_item)


def as_chord(value: Value) -> Value:
    """A chord around `value` if it may be one, or else `value` itself."""
    if not may_be_chord(value):
        return value
    around = py.view(py.attribute(CHORD.annotation, "around"), value.node)
    around.following = dialect("ChordAt")
    return Value(py.typed(around, CHORD), CHORD, value.span)
