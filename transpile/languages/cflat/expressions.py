"""C♭'s expressions: names, notes, chars and arrays."""

import ast

from runtime_lib.dialects.cflat.notes import MIDDLE_OCTAVE, RHYTHMS
from transpile.core import arrays, literals, model as shared, nodes as py
from transpile.core.assignments import assignment_value
from transpile.core.conversions import unified
from transpile.core.cures import rewrite
from transpile.core.literals import worded
from transpile.core.naming import undefined
from transpile.core.precedence import Suffixed
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, UNKNOWN, Array, Value, with_brackets
from transpile.languages.cflat import model
from transpile.languages.cflat.calls import check_char, lower_method, type_named
from transpile.languages.cflat.operators import is_assignment
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.types import (
    CHAR,
    MEASURE,
    NOTE,
    char,
    default,
    dialect,
    plain,
)
from transpile.source.model import Node, Token


def wanting(checker: CFlatChecker, node: Node, type: Type | None) -> Value:
    """The items of a list are each converted to what the array holds."""
    literal = checker.arranged(node)
    if not (isinstance(literal, shared.List) and isinstance(type, Array)):
        return checker.expression(literal)
    role = f"an item of {type.noun}"
    items = [checker.expecting(item, type.item, role).owned for item in literal.items]
    return Value(ast.List(items), type, node.span)


def lower_name(checker: CFlatChecker, name: Token) -> Value:
    variable = checker.scope.find(name.text)
    if variable is None and checker.routine:
        variable = checker.awaited.get(name.text)
    if isinstance(variable, Variable):
        checker.index.use(name, variable)
        return Value.of(variable, name.span)
    if name.text in RHYTHMS:
        return Value(char(name.text), CHAR, name.span)
    if name.text in checker.functions:
        return checker.error(
            name.span, f"`{name.text}` is a function", f"call it: `{name.text}(...)`"
        )
    if name.text[0] in "abcdefgr" and name.text[1:] in ("", "b"):
        tone = name.text[0].upper() + name.text[1:].replace("b", "-")
        help = f"a tone is a capital, with `+` or `-` after it: `{tone}`"
        cure = rewrite(name.span, tone, help)
        return checker.error(
            name.span, f"there is no variable named `{name.text}`", cure
        )
    return undefined(
        checker, name, "variable", [*checker.scope.visible(), "true", "false"]
    )


def lower_note(checker: CFlatChecker, node: model.Note) -> Value:
    tone = _char_item(checker, node.tone, "a note's tone", is_tone=True)
    octave = checker.expecting(node.octave, INT, "a note's octave")
    rhythm = _char_item(checker, node.rhythm, "a note's rhythm", is_tone=False)
    note = py.call(NOTE.annotation, tone, octave.node, rhythm)
    return Value(worded(note, [node.span]), NOTE, node.span)


def _char_item(checker: CFlatChecker, node: Node, role: str, is_tone: bool) -> ast.expr:
    """Most of a score is plain tones and rhythms, which need no checking."""
    text = node.span.text
    is_plain = isinstance(node, model.Tone) if is_tone else text in RHYTHMS
    is_named = checker.scope.find(text) or text in checker.awaited
    if is_plain and text[0].isupper() == is_tone and not is_named:
        checker.index.value(node.span, CHAR)
        return py.constant(text)
    value = checker.expecting(node, CHAR, role)
    check_char(checker, value, is_tone)
    return plain(value.node)


def lower_note_item(checker: CFlatChecker, token: Token) -> Value:
    text = "".join(token.text.strip("/").split())
    if text[0].isalpha():
        return Value(char(text), CHAR, token.span)
    octave = literals.integer(text, token.span, checker.report)
    octave -= MIDDLE_OCTAVE if isinstance(token, model.Slashed) else 0
    return Value(py.number(octave), INT, token.span)


def lower_suffixed(checker: CFlatChecker, node: Suffixed) -> Value:
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    value = checker.expression(node.operand)
    if isinstance(node.suffix, model.Method):
        return lower_method(checker, value, node.suffix, node.span)
    assert isinstance(node.suffix, shared.Index)
    index = checker.expression(node.suffix.index)
    if value.type is not MEASURE:
        return arrays.index(checker, value, index, node.span)
    position = checker.convert(index, INT, "an index").node
    return Value(py.item(value.node, position), NOTE, node.span)


def lower_group(checker: CFlatChecker, node: shared.Group) -> Value:
    cure = "a note has no commas: `(C 0 q)`"
    return checker.error(node.span, "round brackets hold one value", cure)


def lower_array(checker: CFlatChecker, node: shared.List) -> Value:
    """Its items take the first of their types that fits them all, as in `[[], [1]]`."""
    items = [checker.expression(item) for item in node.items]
    types = {item.type for item in items}
    if len(types) > 1 and UNKNOWN not in types:
        items = unified(checker, items)
    return arrays.literal(checker, items, node.span)


def lower_make(checker: CFlatChecker, node: model.Make) -> Value:
    type = type_named(checker, node.type)
    count = checker.expecting(node.count, INT, "the number of items").node
    filler = (
        py.method(NOTE.annotation, "blank")
        if type is NOTE
        else default(type, node.type.name.text)
    )
    array = with_brackets(type, 1)
    return Value(sized(count, ast.List([]), filler), array, node.span)


def sized(count: ast.expr, items: ast.expr, filler: ast.expr) -> ast.expr:
    """An array of `count` items, of which `items` are the first."""
    known = py.known_number(count)
    if isinstance(items, ast.List) and len(items.elts) == known:
        return items
    is_small = known is not None and 0 <= known <= 10_000
    if (
        is_small
        and isinstance(items, ast.List)
        and not items.elts
        and isinstance(filler, ast.Constant)
    ):
        return py.multiply(ast.List([filler]), count)
    return py.call(dialect("sized"), count, items, filler)
