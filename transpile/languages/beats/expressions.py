"""Beats++'s numbers, notes and `new`."""

import ast

from transpile.core import literals, model as shared, nodes as py
from transpile.core.checker import unknown
from transpile.core.cures import rewrite
from transpile.core.overloads import wrong_count
from transpile.core.types import FLOAT, INT, UNKNOWN, Value, to_float
from transpile.languages.beats import model
from transpile.languages.beats.calls import check_brackets
from transpile.languages.beats.coercions import PITCH_REACH, is_integer_literal
from transpile.languages.beats.names import type_named
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    DURATION,
    FREQ,
    MEASURE,
    NOTE,
    PITCH,
    SHEET,
    runtime,
)
from transpile.source.model import Token

_INTEGER_LIMIT = 2**31


def lower_literal(checker: BeatsChecker, token: Token) -> Value:
    if not isinstance(token, shared.Integer | shared.Decimal):
        return literals.lower_literal(checker, token)
    digits, span = token.text.rstrip("uU"), token.span
    value = literals.lower_literal(checker, type(token)(digits, span))
    number = py.known_number(value.node) or 0
    if value.type is INT and number >= _INTEGER_LIMIT:
        after_minus = span.source.text[: span.start].rstrip().endswith("-")
        is_unsigned = digits != token.text
        limit = 2 * _INTEGER_LIMIT if is_unsigned else _INTEGER_LIMIT + after_minus
        if number >= limit:
            cure = f"the largest is {limit - 1}"
            checker.error(span, "this number does not fit in 32 bits", cure)
    return value


def lower_note(checker: BeatsChecker, node: shared.Group | model.New) -> Value:
    items = node.arguments.items if isinstance(node, model.New) else node.items
    values = [checker.expression(item) for item in items]
    if len(values) != 2:
        message = f"a note has a pitch and a duration, but this has {len(values)} items"
        cure = "write `(0, 1)`, or `(440.0, 1)` for hertz"
        return checker.error(node.span, message, cure)
    sound = _sound(checker, values[0])
    duration = _duration(checker, values[1], "a note")
    call = py.call(runtime("Note"), **sound, duration=duration)
    return Value(literals.worded(call, [node.span]), NOTE, node.span)


def _sound(checker: BeatsChecker, height: Value) -> dict[str, ast.expr]:
    """A note's first item, as the argument `pitch` or `freq`."""
    role, known = "a note's first item", py.known_number(height.node)
    if is_integer_literal(height) and (known or 0) > PITCH_REACH:
        message = f"a pitch is at most {PITCH_REACH}, so this is read as hertz"
        checker.warn(height.span, message, rewrite(height.span, f"{known}.0"))
        return {"freq": to_float(height.node)}
    if height.type not in (FREQ, FLOAT):
        return {"pitch": checker.convert(height, PITCH, role).node}
    if known is not None:
        checker.convert(height, FREQ, role)
    return {"freq": height.node}


def _duration(checker: BeatsChecker, value: Value, owner: str) -> ast.expr:
    known = py.known_number(value.node)
    if known is not None and known <= 0:
        return checker.error(
            value.span, f"{owner} must last more than 0 beats, not {known}"
        ).node
    return checker.convert(value, DURATION, f"{owner}'s duration").node


def lower_new(checker: BeatsChecker, node: model.New) -> Value:
    type, constructor = type_named(checker, node.type)
    check_brackets(checker, node.arguments)

    if type is NOTE:
        return lower_note(checker, node)
    values = [checker.expression(item) for item in node.arguments.items]
    if type is UNKNOWN:
        return unknown(node.span)
    if type not in (MEASURE, SHEET):
        return checker.error(node.type.span, f"`new` makes a Measure, not {type.noun}")
    if len(values) != (type is MEASURE):
        name = Token(f"new {node.type.span.text}", node.type.span)
        return wrong_count(checker, name, [int(type is MEASURE)], len(values))
    beats = [_duration(checker, value, "a measure") for value in values]
    return Value(py.call(constructor, *beats), type, node.span)
