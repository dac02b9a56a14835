"""Beats++'s square brackets, which call a function or a method, or index a value."""

import ast
from collections.abc import Sequence

from transpile.core import model as shared, nodes as py
from transpile.core.assignments import assignment_value, check_changeable, is_assignment
from transpile.core.checker import unknown
from transpile.core.cures import rewrite
from transpile.core.overloads import (
    argument_role,
    call_builtin,
    checked_arguments,
    invoke,
)
from transpile.core.precedence import Suffixed
from transpile.core.signatures import Builtin
from transpile.core.symbols import Namespace, Routine, Symbol
from transpile.core.types import BOOL, INT, NOTHING, UNKNOWN, Value
from transpile.languages.beats import library, model
from transpile.languages.beats.coercions import advice
from transpile.languages.beats.names import (
    field_of,
    find,
    in_a_library,
    lower_name,
    meaning_of,
    member_of,
    unknown_name,
    value_of,
)
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    FREQ,
    MEASURE,
    MUSIC,
    NOTE,
    SHEET,
    STRING,
    FunctionType,
    Results,
    dialect,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_suffixed(checker: BeatsChecker, node: Suffixed) -> Value:
    if is_assignment(checker, node):
        return assignment_value(checker, node)
    match node.suffix:
        case shared.Arguments() as arguments:
            check_brackets(checker, arguments)
            return _call(checker, node.operand, arguments.items, node.span)
        case shared.Index(index=index):
            return _index(checker, checker.expression(node.operand), [index], node.span)
    return lower_name(checker, node)


def check_brackets(checker: BeatsChecker, arguments: shared.Arguments) -> None:
    if isinstance(arguments, model.RoundArguments):
        opener = arguments.span._replace(end=arguments.span.start + 1)
        squared = f"[{arguments.span.text[1:-1]}]"
        cure = rewrite(arguments.span, squared, "write `[ ]` for `( )`")
        checker.warn(opener, "Beats++ calls with square brackets", cure)


def _call(
    checker: BeatsChecker, callee: Node, items: Sequence[Node], span: Span
) -> Value:
    meaning: Symbol | Value
    if isinstance(callee, Suffixed) and isinstance(callee.suffix, shared.Field):
        name, owner = callee.suffix.name, meaning_of(checker, callee.operand)
        if not isinstance(owner, Namespace):
            receiver = value_of(checker, owner, callee.operand.span)
            return _method(checker, receiver, name, items, span)
        meaning = member_of(checker, owner, name)
    elif isinstance(callee, shared.Name):
        kind = "function" if callee.text.startswith("_") else "function or variable"
        found = find(checker, callee) or in_a_library(checker, callee)
        name, meaning = callee, found or unknown_name(checker, callee, kind)
    else:
        name, meaning = Token("function", callee.span), checker.expression(callee)
    if isinstance(meaning, Builtin):
        return _builtin(checker, name, meaning, items, span)
    if isinstance(meaning, Routine):
        return invoke(checker, name, meaning, items, span)
    value = value_of(checker, meaning, callee.span)
    if not isinstance(value.type, FunctionType):
        return _index(checker, value, items, span)
    arguments = checked_arguments(checker, name, items, value.type.parameters)
    call = py.action(py.typed(value.node, value.type), *arguments)
    call.is_opaque = True
    call.changes = [n for n, type in enumerate(value.type.parameters, 1) if type.copy]
    return Value(call, value.type.result, span)


def _index(
    checker: BeatsChecker, value: Value, items: Sequence[Node], span: Span
) -> Value:
    indices = [checker.expression(item) for item in items]
    if value.type is UNKNOWN:
        return unknown(span)
    if value.type not in (SHEET, MEASURE, STRING):
        return checker.error(
            value.span, f"{value.type.noun} can be neither called nor indexed"
        )
    if len(indices) != 1:
        return checker.error(
            span, f"{value.type.noun} takes one index, not {len(indices)}"
        )
    index = checker.convert(indices[0], INT, "an index").node
    if value.type is STRING:
        return Value(py.call(dialect("code_at"), value.node, index), INT, span)
    return Value(
        py.item(value.node, index), MEASURE if value.type is SHEET else NOTE, span
    )


def _method(
    checker: BeatsChecker,
    receiver: Value,
    name: Token,
    items: Sequence[Node],
    span: Span,
) -> Value:
    signatures = library.METHODS.get(receiver.type, {}).get(name.text)
    if signatures is None:
        return _index(checker, field_of(checker, receiver, name), items, span)
    checker.index.member(receiver.type, name)
    check_changeable(checker, receiver)
    values = [checker.expression(item) for item in items]
    return call_builtin(checker, name, signatures, values, span, receiver)


def _builtin(
    checker: BeatsChecker,
    name: Token,
    builtin: Builtin,
    items: Sequence[Node],
    span: Span,
) -> Value:
    values = [checker.expression(item) for item in items]
    if builtin is library.LOG:
        texts = [_logged(checker, value) for value in values]
        return Value(py.taking_null(library.io("log")(*texts)), NOTHING, span)
    if builtin is library.RANGE:
        return checker.error(
            span, "a range can only stand in `for value in range[first, last]`"
        )
    if builtin is library.PLAY:
        return _play(checker, name, values, span)
    return call_builtin(checker, name, builtin.signatures, values, span)


def _play(checker: BeatsChecker, name: Token, values: list[Value], span: Span) -> Value:
    if not values:
        checker.error(name.span, "`play` needs something to play")
    for number, value in enumerate(values):
        if value.type not in (*MUSIC, UNKNOWN):
            role = argument_role(name, number, len(values))
            message = (
                f"{role} must be a Note, a Measure or a Sheet, but this is"
                f" {value.type.noun}"
            )
            checker.error(value.span, message, advice(value, NOTE))
    return Value(library.io("play")(*[value.node for value in values]), NOTHING, span)


def _logged(checker: BeatsChecker, value: Value) -> ast.expr:
    if isinstance(value.type, FunctionType | Results):
        checker.error(
            value.span, f"`log` cannot print {value.type.noun}", advice(value, INT)
        )
    if value.type is FREQ:
        return ast.FormattedValue(value.node, -1, py.constant(".2f"))
    return py.call(py.builtin("int"), value.node) if value.type is BOOL else value.node
