"""Sick Beets' literals, arrays and phrases."""

import ast
import re
from collections.abc import Sequence
from itertools import takewhile

from transpile.core import arrays, literals, model as shared, nodes as py
from transpile.core.checker import unknown
from transpile.core.cures import Cure, rewrite
from transpile.core.literals import worded
from transpile.core.naming import undefined
from transpile.core.symbols import Variable
from transpile.core.types import UNKNOWN, Array, Value, array_of
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.habits import check_eighths
from transpile.languages.sickbeets.names import type_named
from transpile.languages.sickbeets.operators import played_by
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.types import (
    DURATION,
    INSTRUMENT,
    NOTE,
    TUNE,
    dialect,
    is_duration,
)
from transpile.languages.sickbeets.words import INSTRUMENTS
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import listed


def lower_note(checker: SickBeetsChecker, node: model.Note | model.Duration) -> Value:
    if checker.scope.find(node.text):  # it was taken for a name, and that is reported
        return unknown(node.span)
    type = NOTE if isinstance(node, model.Note) else DURATION
    text = py.constant("".join(node.text.split()))
    call = py.call(type.annotation, text)
    return Value(worded(call, [node.span]) if type is NOTE else call, type, node.span)


def lower_instrument(checker: SickBeetsChecker, token: Token) -> Value:
    if token.text[1:] not in INSTRUMENTS:
        known = [f"${name}" for name in INSTRUMENTS]
        undefined(
            checker, token, "instrument", known, f"there are {listed(known, 'and')}"
        )
    return Value(py.constant(token.text[1:]), INSTRUMENT, token.span)


def lower_group(checker: SickBeetsChecker, node: shared.Group) -> Value:
    cure = "an array is written `[1 2 3]`"
    return checker.error(node.span, "round brackets hold one value", cure)


def lower_phrase(checker: SickBeetsChecker, node: model.Phrase) -> Value:
    items = _items(checker, node.items)
    if items[1:] and all(each.type is NOTE for each in items):
        chord = ", ".join(f"q : {each.span.text}" for each in items)
        cure = f"for a chord, give each note the duration: `{{{chord}}}`"
        return checker.error(node.span, "a phrase holds tunes, not bare notes", cure)
    voices = [checker.convert(each, TUNE, "an item of a phrase").node for each in items]
    return Value(py.call(dialect("Phrase"), *voices), TUNE, node.span)


def lower_empty_array(checker: SickBeetsChecker, node: model.EmptyArray) -> Value:
    return Value(ast.List([]), type_named(checker, node), node.span)


def lower_run(checker: SickBeetsChecker, run: model.Run) -> Value:
    return _run(words_in(run), run.span)


def words_in(run: model.Run) -> list[Token]:
    source, start, _ = run.span
    return [
        Token(word[0], Span(source, start + word.start(), start + word.end()))
        for word in re.finditer(r"[^\s\[\]]+", run.text)
    ]


def _run(words: Sequence[Token], span: Span) -> Value:
    type = DURATION if is_duration(words[0].text) else NOTE
    call = library.RUN[type](literals.passage(words))
    if type is NOTE:
        worded(call, [word.span for word in words])
    return Value(call, array_of(type), span)


def lower_array(checker: SickBeetsChecker, node: shared.List) -> Value:
    if commas := [each for each in node.items if isinstance(each, model.Comma)]:
        message = "an array's items are separated by spaces alone"
        checker.warn(commas[0].span, message, _without(commas))
    if not node.items:
        return checker.error(
            node.span, "an empty array needs a type", "write `int[]` or `note[]`"
        )
    items = [
        checker.arranged(each)
        for each in node.items
        if not isinstance(each, model.Comma)
    ]
    if {type(item) for item in items} in ({model.Note}, {model.Duration}):
        words = [
            Token("".join(i.text.split()), i.span)
            for i in items
            if isinstance(i, Token)
        ]
        return _run(words, node.span)
    values = _items(checker, node.items)
    if check_eighths(checker, values):
        return unknown(node.span)
    return arrays.literal(checker, values, node.span)


def _without(commas: Sequence[Node]) -> Cure:
    span = commas[0].span.to(commas[-1].span)
    text = list(span.text)
    for source, start, end in (comma.span for comma in commas):
        text[start - span.start] = "" if source.text[end].isspace() else " "
    return rewrite(span, "".join(text), "remove the commas")


def _items(checker: SickBeetsChecker, nodes: Sequence[Node]) -> list[Value]:
    """An instrument belongs to the music before it, or else is an item itself."""
    groups: list[list[Node]] = [[]]
    for node in nodes:
        if not isinstance(node, shared.Expression):
            groups.append([])
        elif (
            groups[-1]
            and _opens_with_instrument(checker, node.items)
            and not _opens_with_instrument(checker, groups[-1])
        ):
            groups[-1] += node.items
        else:
            groups += [list(node.items)]
    values: list[Value] = []
    for group in groups:
        if group:
            value = checker.expression(checker.rules.precedence.arrange(group))
            if value.type is INSTRUMENT and values and values[-1].type is TUNE:
                value = played_by(checker, values.pop(), value)  # it is in brackets
            values.append(value)
    return values


def _opens_with_instrument(checker: SickBeetsChecker, items: Sequence[Node]) -> bool:
    first = items[0]
    if isinstance(first, shared.Name) and first.text in checker.functions:
        suffixes = list(
            takewhile(lambda item: isinstance(item, shared.Suffix), items[1:])
        )
        if suffixes and isinstance(suffixes[0], shared.Arguments):
            return _gives_instrument(checker, [first, *suffixes])
    if not isinstance(first, shared.Name):
        return isinstance(first, model.Instrument)
    symbol = checker.scope.find(first.text)
    type = (
        symbol.type
        if isinstance(symbol, Variable)
        else checker.foreseen.get(first.text)
    )
    for suffix in items[1:]:
        if not (isinstance(suffix, shared.Index) and isinstance(type, Array)):
            break
        type = type.item
    return type is INSTRUMENT


def _gives_instrument(checker: SickBeetsChecker, call: Sequence[Node]) -> bool:
    """Only checking a call tells its type. That is kept, since calls may nest deeply."""
    key = checker.routine, call[0]
    if key not in checker.gives_instrument:
        type = checker.expression(checker.rules.precedence.arrange(call)).type
        if type is UNKNOWN and not checker.report.has_errors:
            return False  # until the function that gives it is checked again
        checker.gives_instrument[key] = type is INSTRUMENT
    return checker.gives_instrument[key]
