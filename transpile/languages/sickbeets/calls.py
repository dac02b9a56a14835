"""Sick Beets' calls. A function is checked for the argument types of each call."""

from collections.abc import Sequence

from transpile.core import arrays, model as shared, nodes as py, tree
from transpile.core.checker import unknown
from transpile.core.naming import declare_parameter, undefined
from transpile.core.overloads import call_builtin, wrong_count
from transpile.core.precedence import Suffixed
from transpile.core.signatures import Builtin
from transpile.core.symbols import Routine, Type
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.names import outermost
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.types import TUNE
from transpile.source.model import Node, Token
from transpile.source.text import Span

_MOST_NESTED_VERSIONS = 8


def lower_suffixed(checker: SickBeetsChecker, node: Suffixed) -> Value:
    match node.operand, node.suffix:
        case shared.Name() as name, shared.Arguments(items=items):
            return lower_call(checker, name, items, node.span)
        case array, shared.Index(index=index):
            values = checker.expression(array), checker.expression(index)
            return arrays.index(checker, *values, node.span)
    cure = "an octave is a plain number, with no space before it: `c(-1)`"
    return checker.error(node.suffix.span, "only a function can be called", cure)


def lower_call(
    checker: SickBeetsChecker, name: Token, items: Sequence[Node], span: Span
) -> Value:
    checker.index.call(name)
    values = arrays.lent(checker, items)
    if function := checker.functions.get(name.text):
        return _invoke(checker, name, function, values, span)
    builtin = checker.builtins.get(name.text)
    if builtin is library.LEN:
        return _len(checker, name, values, span)
    if isinstance(builtin, Builtin):
        return call_builtin(checker, name, builtin.signatures, values, span)
    if checker.scope.find(name.text):
        return checker.error(name.span, f"`{name.text}` is a variable, not a function")
    return undefined(
        checker, name, "function", [*checker.functions, *checker.builtins, "print"]
    )


def _invoke(
    checker: SickBeetsChecker,
    name: Token,
    function: model.Function,
    values: list[Value],
    span: Span,
) -> Value:
    if len(values) != len(function.parameters.names):
        return wrong_count(checker, name, [len(function.parameters.names)], len(values))
    if checker.under_way.count(function) >= _MOST_NESTED_VERSIONS:
        return checker.error(
            name.span, f"`{name.text}` calls itself with ever new types"
        )
    routine = version(checker, function, tuple(value.type for value in values), span)
    call = py.invocation(routine, [value.node for value in values])
    return Value(call, routine.result, span)


def _len(
    checker: SickBeetsChecker, name: Token, values: list[Value], span: Span
) -> Value:
    if len(values) != 1:
        return wrong_count(checker, name, [1], len(values))
    (value,) = values
    if not isinstance(value.type, Array) and value.type not in (STRING, TUNE, UNKNOWN):
        checker.error(
            value.span,
            f"`len` counts an array, a string or a tune, not {value.type.noun}",
        )
        return unknown(span)
    return Value(py.length(value.node), INT, span)


def version(
    checker: SickBeetsChecker,
    function: model.Function,
    types: tuple[Type, ...],
    call: Span | None,
) -> Routine:
    """The function as checked for arguments of these types."""

    def body(routine: Routine) -> tree.Block:
        with checker.inside(routine, checker.globals, function.span):
            names = function.parameters.names
            routine.parameters = [
                declare_parameter(checker, *pair)
                for pair in zip(names, types, strict=True)
            ]
            for parameter in routine.parameters:
                parameter.is_constant = True
            return outermost(checker, function.body)

    found = len(checker.report.diagnostics)
    checker.checked.add(function)
    checker.under_way.append(function)
    name = function.name
    routine = checker.inference.instance(
        (function, types), lambda: Routine(name.text, UNKNOWN, name.span), body
    )
    checker.under_way.pop()
    if call and types:
        given = ", ".join(type.name for type in types)
        checker.report.add_note(
            found, f"in `{name.text}({given})`, called on line {call.line}"
        )
    return routine
