"""C♭'s calls: the score's functions, the built-in ones, and methods."""

from transpile.core import arrays, model as shared, nodes as py, tree
from transpile.core.checker import unknown
from transpile.core.control import open_body
from transpile.core.naming import declare_parameter, no_member, undefined
from transpile.core.overloads import call_builtin, invoke, wrong_count
from transpile.core.signatures import Builtin
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import (
    BOOL,
    INT,
    NOTHING,
    STRING,
    UNKNOWN,
    Array,
    Value,
    array_of,
    with_brackets,
)
from transpile.languages.cflat import library, model
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.types import (
    CHAR,
    MEASURE,
    NAMED,
    char_text,
    dialect,
    plain,
)
from transpile.source.text import Span


def type_named(checker: CFlatChecker, node: shared.Type) -> Type:
    words = [*NAMED, "return", "def"]
    if node.name.text == "void":
        return checker.error(node.span, "only a function can be `void`").type
    type = (
        NAMED.get(node.name.text) or undefined(checker, node.name, "type", words).type
    )
    return with_brackets(type, len(node.brackets))


def signature(checker: CFlatChecker, function: model.Function) -> Routine:
    written, name = function.result, function.name
    result = UNKNOWN
    if written:
        result = (
            NOTHING if written.span.text == "void" else type_named(checker, written)
        )
    routine = Routine(name.text, result, name.span)
    for each in function.parameters:
        type = type_named(checker, each.type)
        if each.size and (type is not MEASURE or not each.size.text.strip("[ ]")):
            type = array_of(type)
        routine.parameters.append(Variable(each.name.text, type, each.name.span))
    return routine


def function_body(
    checker: CFlatChecker, function: model.Function, routine: Routine
) -> tree.Block:
    with checker.inside(routine, checker.globals, function.span):
        pairs = zip(function.parameters, routine.parameters, strict=True)
        routine.parameters = [
            declare_parameter(checker, each.name, p.type) for each, p in pairs
        ]
        return open_body(checker, function.body)


def routine_of(checker: CFlatChecker, function: model.Function) -> Routine:
    return checker.typed.get(function) or checker.inference.instance(
        function,
        lambda: signature(checker, function),
        lambda routine: function_body(checker, function, routine),
    )


def lower_call(checker: CFlatChecker, node: model.Call) -> Value:
    name = node.name
    checker.index.call(name)
    if function := checker.functions.get(name.text):
        value = invoke(
            checker, name, routine_of(checker, function), node.arguments, node.span
        )
        if isinstance(value.node, py.Action):  # it copies what it needs to
            value.node.args = [arrays.borrowed(each) for each in value.node.args]
        return value
    builtin, values = library.FUNCTIONS.get(name.text), arrays.lent(
        checker, node.arguments
    )
    if not isinstance(builtin, Builtin):
        return undefined(
            checker, name, "function", [*checker.functions, *library.FUNCTIONS, "make"]
        )
    if builtin is library.RANGE:
        return checker.error(node.span, "a range can only stand in `for i in range(n)`")
    if builtin.signatures:
        checker.plays |= name.text in ("play", "bplay")
        return call_builtin(checker, name, builtin.signatures, values, node.span)
    if len(values) != 1:
        return wrong_count(checker, name, [1], len(values))
    if builtin is library.PRINT:
        return _print(values[0], node.span)
    return _len(checker, values[0], node.span)


def _print(value: Value, span: Span) -> Value:
    is_plain = value.type is not BOOL and not isinstance(value.type, Array)
    function = py.builtin("print") if is_plain else dialect("show")
    return Value(py.output(function, plain(value.node)), NOTHING, span)


def _len(checker: CFlatChecker, value: Value, span: Span) -> Value:
    if not isinstance(value.type, Array) and value.type not in (
        MEASURE,
        STRING,
        UNKNOWN,
    ):
        return checker.error(
            value.span, f"`len` counts an array, not {value.type.noun}"
        )
    return Value(py.length(value.node), INT, span)


def lower_method(
    checker: CFlatChecker, receiver: Value, suffix: model.Method, span: Span
) -> Value:
    name, values = suffix.name, arrays.lent(checker, suffix.arguments)
    methods = library.methods_of(receiver.type)
    checker.index.member(receiver.type, name)
    if name.text not in methods:
        return no_member(checker, receiver, name, list(methods))
    if len(values) == 1 and name.text.endswith(("Tone", "tone", "Rthm", "rhythm")):
        check_char(checker, values[0], is_tone=name.text.endswith("one"))
    result = call_builtin(checker, name, methods[name.text], values, span, receiver)
    if isinstance(result.node, py.Action):
        checker.altered.add(py.root_of(receiver.node))
    return unknown(span) if result.type is UNKNOWN else result


def check_char(checker: CFlatChecker, value: Value, is_tone: bool) -> None:
    """A tone and a rhythm have one type, but a literal shows which it is."""
    text = char_text(checker.conversion(value, CHAR) or value.node)
    if text and text[0].isupper() != is_tone and value.type is not INT:
        wanted = "a tone, A to G or R" if is_tone else "a rhythm: s, e, q, h or w"
        checker.error(value.span, f"`{text}` stands where there must be {wanted}")
