"""Sick Beets' calls. A function is checked for the argument types of each call."""

from collections.abc import Sequence

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.checker import unknown
from transpile.core.signatures import Builtin
from transpile.core.symbols import Routine, Symbol, Type, Variable
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.operators import Operators
from transpile.languages.sickbeets.types import TUNE
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

_MOST_NESTED_VERSIONS = 8


class Calls(Operators):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.globals = self.scope
        self.functions: dict[str, model.Function] = {}
        self.global_names: set[str] = set()  # all that are assigned outside braces
        self.awaited: dict[str, Variable] = {}  # globals that a function met first
        self.builtins: dict[str, Symbol] = {}
        self.checked: set[model.Function] = set()
        self._under_way: list[model.Function] = []

    def function_body(self, function: model.Function, routine: Routine) -> tree.Block:
        raise NotImplementedError

    def call(self, name: Token, items: Sequence[Node], span: Span) -> Value:
        values = self.lent(items)
        if function := self.functions.get(name.text):
            if len(values) != len(function.parameters.names):
                return self.wrong_count(
                    name, [len(function.parameters.names)], len(values)
                )
            if self._under_way.count(function) >= _MOST_NESTED_VERSIONS:
                return self.error(
                    name.span, f"`{name.text}` calls itself with ever new types"
                )
            routine = self.version(
                function, tuple(value.type for value in values), span
            )
            return Value(
                py.invocation(routine, [v.node for v in values]), routine.result, span
            )
        builtin = self.builtins.get(name.text)
        if builtin is library.LEN:
            return self._len(name, values, span)
        if isinstance(builtin, Builtin):
            return self.call_builtin(name, builtin.signatures, values, span)
        if self.scope.find(name.text):
            return self.error(name.span, f"`{name.text}` is a variable, not a function")
        return self.undefined(
            name, "function", [*self.functions, *self.builtins, "print"]
        )

    def _len(self, name: Token, values: list[Value], span: Span) -> Value:
        if len(values) != 1:
            return self.wrong_count(name, [1], len(values))
        (value,) = values
        if not isinstance(value.type, Array) and value.type not in (
            STRING,
            TUNE,
            UNKNOWN,
        ):
            self.error(
                value.span,
                f"`len` counts an array, a string or a tune, not {value.type.noun}",
            )
            return unknown(span)
        return Value(py.length(value.node), INT, span)

    def version(
        self, function: model.Function, types: tuple[Type, ...], call: Span | None
    ) -> Routine:
        """The function as checked for arguments of these types."""

        def body(routine: Routine) -> tree.Block:
            with self.inside(routine, self.globals):
                names = function.parameters.names
                routine.parameters = [
                    self.parameter(*p) for p in zip(names, types, strict=True)
                ]
                for parameter in routine.parameters:
                    parameter.is_constant = True
                return self.function_body(function, routine)

        found = len(self.report.diagnostics)
        self.checked.add(function)
        self._under_way.append(function)
        name = function.name
        routine = self.instance(
            (function, types), lambda: Routine(name.text, UNKNOWN, name.span), body
        )
        self._under_way.pop()
        if call and types:
            given = ", ".join(type.name for type in types)
            self.report.add_note(
                found, f"in `{name.text}({given})`, called on line {call.line}"
            )
        return routine

    def without_result(self, routine: Routine) -> None:
        """Every function must have a result, so the check of its paths will object."""
