"""C♭'s declarations, and the measures that they fill."""

import ast
import re

from runtime_lib.dialects.cflat.notes import RHYTHMS
from transpile.core import arrays, model as shared, naming, nodes as py, tree
from transpile.core.control import spanning
from transpile.core.naming import define
from transpile.core.rules import Statements
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, Value, array_of
from transpile.languages.cflat import model
from transpile.languages.cflat.calls import type_named
from transpile.languages.cflat.expressions import sized
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.types import (
    MEASURE,
    NOTE,
    NOTES,
    compacted,
    default,
    spelling_notes,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span


def declare(checker: CFlatChecker, name: Token, type: Type) -> Variable:
    check_name(checker, name)
    variable = naming.declare(checker, name, type)
    if checker.scope is checker.globals and (
        awaited := checker.awaited.pop(name.text, None)
    ):
        variable = checker.scope.names[name.text] = awaited
    return variable


def foresee(checker: CFlatChecker, node: model.Declaration) -> None:
    """Let functions that are called above a top-level declaration see its names."""
    item = type_named(checker, node.type)
    for each in node.variables:
        variable = checker.temporary(each.name.text, _type_of(each, item))
        variable.span = each.name.span
        checker.awaited.setdefault(each.name.text, variable)


def check_name(checker: CFlatChecker, name: Token) -> None:
    if name.text[0].isdigit():
        letters = name.text.lstrip("0123456789")
        better = letters + name.text.removesuffix(letters)
        checker.error(
            name.span,
            f"`{name.text}` cannot be a name, because it starts with a digit",
            f"call it `{better}`",
        )


def lower_declaration(checker: CFlatChecker, node: model.Declaration) -> Statements:
    type, written = type_named(checker, node.type), node.type.name.text
    lowered = [_variable(checker, each, type, written) for each in node.variables]
    return spanning(lowered, node.span)


def _variable(
    checker: CFlatChecker, node: model.Declarator, item: Type, written: str
) -> tree.Statement:
    type = _type_of(node, item)
    if node.size and item is MEASURE:
        beats = checker.expecting(node.size, INT, "the number of beats")
        type, first = MEASURE, _new_measure(checker, beats, node.value, node.name.span)
    elif node.size:
        first = _sized_array(checker, node, node.size, type, default(item, written))
    else:
        first = _given(checker, node, type) or default(type, written)
    value = Value(compacted(first, node.span), type, node.span)
    variable, statement = define(checker, node.name, type, value, node.span)
    checker.first_values[variable] = value.node
    return statement


def _type_of(node: model.Declarator, item: Type) -> Type:
    is_array = node.brackets or (node.size and item is not MEASURE)
    return array_of(item) if is_array else item


def _given(
    checker: CFlatChecker, node: model.Declarator, type: Type
) -> ast.expr | None:
    role = f"a value for `{node.name.text}`"
    return checker.expecting(node.value, type, role).node if node.value else None


def _sized_array(
    checker: CFlatChecker,
    node: model.Declarator,
    size: Node,
    type: Type,
    filler: ast.expr,
) -> ast.expr:
    count = checker.expecting(size, INT, "the number of items").node
    items = Value(_given(checker, node, type) or ast.List([]), type, node.span).owned
    known = py.known_number(count)
    if isinstance(items, ast.List) and known is not None and len(items.elts) > known:
        message = f"there are {len(items.elts)} items, but the array holds only {known}"
        checker.error(size.span, message)
    return sized(count, items, filler)


def _new_measure(
    checker: CFlatChecker, beats: Value, content: Node | None, place: Span
) -> ast.expr:
    known = py.known_number(beats.node)
    if known is not None and known <= 0:
        checker.error(beats.span, f"a measure must have more than 0 beats, not {known}")
    elif re.fullmatch(r"\d+ */ *\d+", beats.span.text):
        cure = "for 3/4 or 6/8, write `[3]`"
        checker.error(
            beats.span, "a measure takes its number of beats, not a signature", cure
        )
    if content is None:
        return py.call(MEASURE.annotation, beats.node)
    return measure_of(checker, beats, contents(checker, content), place)


def contents(checker: CFlatChecker, node: Node) -> Value:
    """What a measure is given. A list can only be one of notes."""
    if isinstance(checker.arranged(node), shared.List):
        return checker.expecting(node, NOTES, "what a measure holds")
    return checker.expression(node)


def measure_of(
    checker: CFlatChecker, beats: Value, value: Value, place: Span
) -> ast.expr:
    if value.type is NOTE:
        value = Value(ast.List([value.node]), NOTES, value.span)
    elif value.type is not MEASURE:
        value = checker.convert(value, NOTES, "what a measure holds")
    notes = arrays.borrowed(value.node)
    if isinstance(notes, ast.List):
        checker.filled.append((place, beats.node, notes.elts))
    return spelling_notes(MEASURE.annotation, beats.node, notes, span=place)


def check_measures(checker: CFlatChecker) -> None:
    """Add up the rhythms of the notes that have turned out never to change."""
    for place, room, notes in checker.filled:
        beats = _known_beats(checker, room)
        total = sum(_least_beats(checker, note) for note in notes)
        if beats is not None and total > beats > 0:
            checker.error(
                place,
                f"these notes last {float(total):g} beats, but the measure holds"
                f" only {beats}",
                "shorten or remove a note, or give the measure more beats",
            )


def _known_beats(checker: CFlatChecker, beats: ast.expr) -> float | None:
    """A number, or the length of a measure that is only ever filled anew."""
    if isinstance(beats, ast.Attribute) and beats.attr == "beats":
        variable = py.variable_of(beats.value)
        first = checker.first_values.get(variable)
        is_made = isinstance(first, ast.Call) and first.func is MEASURE.annotation
        if isinstance(first, ast.Call) and is_made and variable not in checker.replaced:
            return py.known_number(first.args[0]) if first.args else None
    return py.known_number(beats)


def _least_beats(checker: CFlatChecker, note: ast.expr) -> float:
    variable = py.variable_of(note)
    if variable in checker.first_values and variable not in checker.altered:
        note = checker.first_values[variable]
    match note:
        case ast.Call(args=[_, _, ast.Constant(value=str(rhythm))]) if (
            note.func is NOTE.annotation
        ):
            return float(RHYTHMS.get(rhythm, 0))
    return 0
