"""Beethoven's calls: of the score's functions and methods, and of the library."""

import ast
from collections.abc import Callable, Sequence

from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.naming import no_member
from transpile.core.overloads import checked_arguments, wrong_count
from transpile.core.signatures import Builtin
from transpile.core.symbols import Type
from transpile.core.types import INT, NOTHING, STRING, UNKNOWN, Array, Value
from transpile.languages.beethoven import library
from transpile.languages.beethoven.coercions import as_chord
from transpile.languages.beethoven.names import find
from transpile.languages.beethoven.notes import lower_collection, lower_note
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    CHORD,
    FILE,
    NOTE,
    SCORE,
    SEQ,
    Procedure,
    StructType,
    dialect,
    function_key,
    is_printable,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_call(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    function = find(checker, name, function_key, "function")
    if isinstance(function, Procedure):
        this = checker.receiver if function.owner else None
        receiver = Value.of(this, span) if this else None
        return call_procedure(checker, name, function, receiver, items, span)
    if not isinstance(function, Builtin):
        return checking_only(checker, items, span)
    if special := _SPECIAL.get(function):
        return special(checker, name, items, span)
    for parameters, result, build in function.signatures:
        if len(parameters) == len(items):
            arguments = checked_arguments(checker, name, items, parameters)
            return Value(build(*arguments), result, span)
    counts = [len(each.parameters) for each in function.signatures]
    wrong_count(checker, name, counts, len(items))
    return checking_only(checker, items, span)


def lower_method(
    checker: BeethovenChecker,
    receiver: Value,
    name: Token,
    items: Sequence[Node],
    span: Span,
) -> Value:
    type = receiver.type
    checker.index.member(type, name)
    methods = type.methods if isinstance(type, StructType) else {}
    if name.text in methods:
        return call_procedure(checker, name, methods[name.text], receiver, items, span)
    if name.text == "length" and not items:
        return length_of(checker, receiver, span)
    setters = library.SETTERS if type is SCORE else {}
    if name.text in setters:
        return checker.error(
            span, f"`{name.text}` gives no value, so it must be a statement of its own"
        )
    no_member(checker, receiver, name, [*methods, *setters])
    return checking_only(checker, items, span)


def checking_only(
    checker: BeethovenChecker, items: Sequence[Node], span: Span
) -> Value:
    for item in items:
        checker.wanting(item, UNKNOWN)
    return unknown(span)


def call_procedure(
    checker: BeethovenChecker,
    name: Token,
    function: Procedure,
    receiver: Value | None,
    items: Sequence[Node],
    span: Span,
) -> Value:
    parameters = function.parameters[1:] if function.owner else function.parameters
    arguments = checked_arguments(
        checker, name, items, [each.type for each in parameters]
    )
    return invocation(function, receiver, arguments, span)


def invocation(
    function: Procedure, receiver: Value | None, arguments: list[ast.expr], span: Span
) -> Value:
    call = py.invocation(function, arguments)
    if receiver:
        call.func = py.Member(receiver.node, function)
    for parameter, number in call.bindings:
        if parameter is function.returned and parameter.by_reference:
            # An operator gives its left operand itself, so that `b < x < y` fills `b`.
            call.gives, call.gives_a_value = number, number > 0
        if number and py.is_slice(arguments[number - 1]):
            # It is no place, so its items are not the array's own.
            call.args[number - 1] = Value(
                arguments[number - 1], parameter.type, span
            ).owned
    return Value(call, function.result, span)


def length_of(checker: BeethovenChecker, value: Value, span: Span) -> Value:
    value = as_chord(value)
    if not has_length(value.type) and value.type is not UNKNOWN:
        return checker.error(value.span, f"{value.type.noun} has no length")
    return Value(py.length(value.node), INT, span)


def has_length(type: Type) -> bool:
    return isinstance(type, Array) or type in (SEQ, CHORD, STRING)


# The calls that a table of signatures cannot hold


def _print(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    values = [checker.expression(item) for item in items]
    for value in values:
        if not is_printable(value.type):
            cure = "print its fields one by one"
            checker.error(value.span, f"{value.type.noun} cannot be printed", cure)
    call = py.output(dialect("write"), *[value.node for value in values])
    return Value(py.taking_null(call), NOTHING, span)


def _len(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    if len(items) != 1:
        return wrong_count(checker, name, [1], len(items))
    return length_of(checker, checker.expression(items[0]), span)


def _note(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    if len(items) == 2:
        return lower_note(checker, items[0], items[1], span)
    if len(items) != 1:
        return wrong_count(checker, name, [1], len(items))
    note = checker.expecting(items[0], NOTE, "the argument of `Note`")
    return note._replace(span=span)


def _chord(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    return lower_collection(checker, CHORD, items, span)


def _render_seqs(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    types = [INT, *[SEQ] * max(len(items) - 1, 1)]
    count, *seqs = checked_arguments(checker, name, items, types) or [py.constant(0)]
    known, chosen = py.known_number(count), ast.List(seqs)
    if seqs and known not in (None, len(seqs)):
        message = f"this says {known} sequences, but {len(seqs)} follow"
        checker.error(items[0].span, message)
    together = py.item(chosen, ast.Slice(None, count)) if known is None else chosen
    render = py.attribute(py.Reference(checker.program.score), "render_midi")
    path = py.constant(f"{checker.program.stem}.mid")
    return Value(py.output(render, path, together), FILE, span)


_Call = Callable[[BeethovenChecker, Token, Sequence[Node], Span], Value]


def _misplaced(message: str) -> _Call:
    return lambda checker, name, items, span: checker.error(span, message)


_SPECIAL: dict[Builtin, _Call] = {
    library.PRINT: _print,
    library.LEN: _len,
    library.NEW_NOTE: _note,
    library.NEW_CHORD: _chord,
    library.RENDER_SEQS: _render_seqs,
    library.RANGE: _misplaced("a range can only stand in `for i in range(0, n)`"),
    library.EXCEPTION: _misplaced("`Exception(...)` must be a statement of its own"),
}
