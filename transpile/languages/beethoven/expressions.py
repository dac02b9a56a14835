"""Beethoven's names, fields and indices, and how what is expected shapes what is read."""

import ast
import re

from transpile.core import literals, model as shared, nodes as py
from transpile.core.checker import unknown
from transpile.core.cures import rewrite
from transpile.core.naming import no_member
from transpile.core.overloads import operate
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.arithmetic import (
    ARITHMETIC,
    lower_arithmetic,
    lower_ratio,
)
from transpile.languages.beethoven.brackets import lower_as
from transpile.languages.beethoven.calls import (
    has_length,
    length_of,
    lower_call,
    lower_method,
)
from transpile.languages.beethoven.coercions import as_chord
from transpile.languages.beethoven.habits import dot_advice
from transpile.languages.beethoven.names import find
from transpile.languages.beethoven.notes import lower_octave, spelt_out
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    CHAR,
    CHORD,
    DURATION,
    NOTE,
    SCORE,
    SEQ,
    Constant,
    Field,
    StructType,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span

ITEMS = {SEQ: NOTE, CHORD: NOTE, STRING: CHAR}


def wanting(checker: BeethovenChecker, node: Node, type: Type | None) -> Value:
    node = checker.arranged(node)
    match spelt_out(checker, node) if isinstance(node, model.Plain) else node:
        case model.Ratio() as ratio:
            return lower_ratio(checker, ratio, type)
        case Binary() as binary if binary.operator.text in ARITHMETIC:
            return lower_arithmetic(checker, binary, type)
        case Unary(operator=Token(text="-") as minus, operand=operand):
            return operate(checker, minus, [wanting(checker, operand, type)])
        case shared.List() | model.Braces() as brackets if type:
            return lower_as(checker, brackets, type) or checker.expression(brackets)
        case other:
            return checker.expression(other)


def lower_name(checker: BeethovenChecker, name: Token) -> Value:
    kind = "member" if "::" in name.text else "variable"
    match find(checker, name, str, kind, ("true", "false")):
        case Field() as field if checker.receiver:
            return Value(
                py.Member(py.Reference(checker.receiver), field), field.type, name.span
            )
        case Field():
            return checker.error(
                name.span, "the default of a field cannot use another field"
            )
        case Variable() as variable:
            return Value.of(variable, name.span)
        case Constant() as constant:
            return Value(constant.node, constant.type, name.span)
    return unknown(name.span)


def lower_character(checker: BeethovenChecker, token: Token) -> Value:
    text = literals.string(token, checker.report)
    source, start, _ = token.span
    if start and re.fullmatch(r"[A-G0-9#b]", source.text[start - 1]):
        mark = token.span._replace(end=start + 1)
        cure = rewrite(token.span, token.text.replace("'", "^"), "an octave up is `^`")
        return checker.error(mark, "this `'` opens a character", cure)
    if len(text) != 1:
        return checker.error(
            token.span, "single quotes hold one character", 'write a string in `" "`'
        )
    return Value(py.constant(text), CHAR, token.span)


def lower_suffixed(checker: BeethovenChecker, node: Suffixed) -> Value:
    match node.operand, node.suffix:
        case shared.Name() as name, shared.Arguments(items=items):
            return lower_call(checker, name, items, node.span)
        case Suffixed(operand=owner, suffix=shared.Field(name=name)), shared.Arguments(
            items=items
        ):
            return lower_method(
                checker, checker.expression(owner), name, items, node.span
            )
        case _, shared.Field(name=name):
            return field_of(checker, checker.expression(node.operand), name)
        case _, model.Subscript() as subscript:
            return _subscript(
                checker, checker.expression(node.operand), subscript, node.span
            )
        case _, shared.Postfix() as mark:
            return lower_octave(checker, node.operand, mark, node.span)
    return checker.error(
        node.suffix.span, "only a function can be called", "put a space before the `(`"
    )


def field_of(checker: BeethovenChecker, owner: Value, name: Token) -> Value:
    checker.index.member(owner.type, name)
    span = owner.span.to(name.span)
    if isinstance(owner.type, StructType):
        if field := owner.type.fields.get(name.text):
            return Value(py.Member(owner.node, field), field.type, span)
        return no_member(checker, owner, name, list(owner.type.fields))
    if name.text == "length" and has_length(as_chord(owner).type):
        return length_of(checker, owner, span)
    if owner.type is DURATION:
        return checker.error(span, "a duration takes no dot", dot_advice(owner.span))
    fields = library.FIELDS.get(owner.type, {})
    if name.text not in fields:
        return no_member(
            checker, owner, name, [*fields, *["length"] * has_length(owner.type)]
        )
    checker.program.has_key |= owner.type is SCORE and name.text.endswith("Signature")
    checker.program.names_a_key |= name.text == "keySignature"
    type, python_name = fields[name.text]
    return Value(py.typed(py.attribute(owner.node, python_name), type), type, span)


def _subscript(
    checker: BeethovenChecker, owner: Value, node: model.Subscript, span: Span
) -> Value:
    lower, upper, step = (
        checker.expecting(bound, INT, "an index").node if bound else None
        for bound in (node.lower, node.upper, node.step)
    )
    if owner.type is UNKNOWN:
        return unknown(span)
    owner = as_chord(owner)
    item = item_type(owner.type)
    if item is None:
        return checker.error(owner.span, f"{owner.type.noun} cannot be indexed")
    index = ast.Slice(lower, upper, step) if node.colon else lower
    if index is None:
        return checker.error(node.span, "an index is missing between these brackets")
    part = py.item(owner.node, index)
    if owner.type is STRING:
        checker.substrings.add(part)
    return Value(part, owner.type if node.colon else item, span)


def item_type(type: Type) -> Type | None:
    return type.item if isinstance(type, Array) else ITEMS.get(type)
