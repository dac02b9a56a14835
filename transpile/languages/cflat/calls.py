"""C♭'s calls: the score's functions, the built-in ones, and methods."""

import ast
from collections.abc import Sequence

from transpile.core import arrays, tree
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.signatures import Builtin, Signature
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
from transpile.languages.cflat.operators import Operators
from transpile.languages.cflat.types import (
    CHAR,
    MEASURE,
    NAMED,
    char_text,
    dialect,
    plain,
)
from transpile.source.diagnostics import Report
from transpile.source.text import Span


class Calls(Operators):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.globals = self.scope
        self.functions: dict[str, model.Function] = {}
        self.typed: dict[model.Function, Routine] = {}  # those that name their result
        self.awaited: dict[str, Variable] = {}  # globals whose declaration is to come
        self.altered: set[Variable | None] = set()
        self.plays = False

    def type(self, node: shared.Type) -> Type:
        words = [*NAMED, "return", "def"]
        if node.name.text == "void":
            return self.error(node.span, "only a function can be `void`").type
        type = (
            NAMED.get(node.name.text) or self.undefined(node.name, "type", words).type
        )
        return with_brackets(type, len(node.brackets))

    def signature(self, function: model.Function) -> Routine:
        written, name = function.result, function.name
        result = (
            UNKNOWN
            if written is None
            else NOTHING if written.span.text == "void" else self.type(written)
        )
        routine = Routine(name.text, result, name.span)
        for each in function.parameters:
            type = self.type(each.type)
            if each.size and (type is not MEASURE or not each.size.text.strip("[ ]")):
                type = array_of(type)
            routine.parameters.append(Variable(each.name.text, type, each.name.span))
        return routine

    def function_body(self, function: model.Function, routine: Routine) -> tree.Block:
        with self.inside(routine, self.globals):
            pairs = zip(function.parameters, routine.parameters, strict=True)
            routine.parameters = [
                self.parameter(each.name, p.type) for each, p in pairs
            ]
            return self.open_body(function.body)

    def routine_of(self, function: model.Function) -> Routine:
        return self.typed.get(function) or self.instance(
            function,
            lambda: self.signature(function),
            lambda routine: self.function_body(function, routine),
        )

    def call(self, node: model.Call) -> Value:
        name = node.name
        if function := self.functions.get(name.text):
            value = self.invoke(
                name, self.routine_of(function), node.arguments, node.span
            )
            if isinstance(value.node, py.Action):  # it copies what it needs to
                value.node.operands = value.node.args = list(
                    map(arrays.borrowed, value.node.args)
                )
            return value
        builtin, values = library.FUNCTIONS.get(name.text), self.lent(node.arguments)
        if not isinstance(builtin, Builtin):
            return self.undefined(
                name, "function", [*self.functions, *library.FUNCTIONS, "make"]
            )
        if builtin is library.RANGE:
            return self.error(
                node.span, "a range can only stand in `for i in range(n)`"
            )
        if builtin.signatures:
            self.plays |= name.text in ("play", "bplay")
            return self.call_builtin(name, builtin.signatures, values, node.span)
        if len(values) != 1:
            return self.wrong_count(name, [1], len(values))
        lower = self._print if builtin is library.PRINT else self._len
        return lower(values[0], node.span)

    def _print(self, value: Value, span: Span) -> Value:
        is_plain = value.type is not BOOL and not isinstance(value.type, Array)
        function = py.builtin("print") if is_plain else dialect("show")
        return Value(py.output(function, plain(value.node)), NOTHING, span)

    def _len(self, value: Value, span: Span) -> Value:
        if not isinstance(value.type, Array) and value.type not in (
            MEASURE,
            STRING,
            UNKNOWN,
        ):
            return self.error(
                value.span, f"`len` counts an array, not {value.type.noun}"
            )
        return Value(py.length(value.node), INT, span)

    def method(self, receiver: Value, suffix: model.Method, span: Span) -> Value:
        name, values = suffix.name, self.lent(suffix.arguments)
        type = receiver.type
        methods = (
            _array_methods(type)
            if isinstance(type, Array)
            else library.METHODS.get(type, {})
        )
        if name.text not in methods:
            return self.no_member(receiver, name, list(methods))
        if len(values) == 1 and name.text.endswith(("Tone", "tone", "Rthm", "rhythm")):
            self.check_char(values[0], is_tone=name.text.endswith("one"))
        result = self.call_builtin(name, methods[name.text], values, span, receiver)
        if isinstance(result.node, py.Action):
            self.altered.add(py.root_of(receiver.node)[0])
        return unknown(span) if result.type is UNKNOWN else result

    def check_char(self, value: Value, is_tone: bool) -> None:
        """A tone and a rhythm have one type, but a literal shows which it is."""
        text = char_text(self.conversion(value, CHAR) or value.node)
        if text and text[0].isupper() != is_tone and value.type is not INT:
            wanted = "a tone, A to G or R" if is_tone else "a rhythm: s, e, q, h or w"
            self.error(value.span, f"`{text}` stands where there must be {wanted}")


def _array_methods(array: Array) -> dict[str, Sequence[Signature]]:
    def index_of(items: ast.expr, item: ast.expr) -> ast.expr:
        return py.call(dialect("index_of"), items, item)

    return {
        "indexOf": [Signature((array, array.item), INT, index_of)],
        "length": [Signature((array,), INT, py.length)],
    }
