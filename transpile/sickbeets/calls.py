"""Sick Beets' calls. A function is checked for the argument types of each call."""

import ast
from collections.abc import Hashable, Sequence

from transpile.core import arrays, tree
from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.scopes import Scope
from transpile.core.signatures import Builtin
from transpile.core.symbols import Routine, Symbol, Type, Variable
from transpile.core.types import INT, STRING, UNKNOWN, Array, Value, deep_copy
from transpile.sickbeets import library, model
from transpile.sickbeets.operators import Operators
from transpile.sickbeets.types import TUNE
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

_MOST_NESTED_VERSIONS = 8
_ANY_ARRAY = Type("unknown", UNKNOWN.annotation, deep_copy)


class Calls(Operators):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.globals: Scope[Symbol] = self.scope
        self.functions: dict[str, model.Function] = {}
        self.global_names: set[str] = set()  # all that are assigned outside braces
        self.awaited: dict[str, Variable] = {}  # globals that a function met first
        self.builtins: dict[str, Symbol] = {}
        self._checked: set[model.Function] = set()
        self._under_way: list[model.Function] = []

    def function_body(self, function: model.Function, routine: Routine) -> tree.Block:
        raise NotImplementedError

    def call(self, name: Token, items: Sequence[Node], span: Span) -> Value:
        values = [self.expression(item) for item in items]
        values = [value._replace(node=arrays.borrowed(value.node)) for value in values]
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
        self._checked.add(function)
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

    def definitions(
        self, script: Sequence[tree.Statement]
    ) -> dict[str, list[tree.Statement]]:
        """By name, one Python function for all the versions that come out alike."""
        for function in self.functions.values():
            if function not in self._checked:
                self.version(
                    function, (UNKNOWN,) * len(function.parameters.names), None
                )
        leaders = _leaders(self.bodies)
        for statement in tree.descendants(*script, *self.bodies.values()):
            for node in statement.landmarks:
                if isinstance(node, py.Action) and node.routine in leaders:
                    node.routine = leaders[node.routine]
                elif isinstance(node, py.Reference) and isinstance(
                    node.symbol, Routine
                ):
                    node.symbol = leaders[node.symbol]
        for routine, leader in leaders.items():
            _widen(leader, routine)
        definitions: dict[str, list[tree.Statement]] = {}
        for routine in dict.fromkeys(leaders.values()):
            span = self.functions[routine.name].span
            definition = self.function(routine, self.bodies[routine], span)
            definitions.setdefault(routine.name, []).append(definition)
        return definitions


def _leaders(bodies: dict[Routine, tree.Block]) -> dict[Routine, Routine]:
    """For each version, the first that has the same Python.

    All versions of a function start as one group. Groups are split until the members of
    each have the same body, where calls count as the same if they go to the same group.
    """
    first: dict[Hashable, Routine] = {}
    leaders = {routine: first.setdefault(routine.name, routine) for routine in bodies}
    groups = 0
    while groups != len(first) != len(bodies):
        groups, first = len(first), {}
        leaders = {
            routine: first.setdefault(
                (leaders[routine], _shape(body, leaders)), routine
            )
            for routine, body in bodies.items()
        }
    return leaders


def _shape(body: tree.Block, leaders: dict[Routine, Routine]) -> Hashable:
    def detail(node: ast.expr) -> Hashable:
        if isinstance(node, py.Reference):
            symbol = node.symbol
            if isinstance(symbol, Routine):
                return leaders[symbol]
            return symbol.name if isinstance(symbol, Variable) else symbol
        if isinstance(node, py.Choice):
            return tuple(map(detail, py.walk(node.careful)))
        keywords = [each.arg for each in getattr(node, "keywords", ())]
        operator = type(getattr(node, "op", None)).__name__
        return type(node).__name__, operator, getattr(node, "attr", None), *keywords

    return tuple(
        (
            type(statement),
            *map(detail, py.walk(*statement.targets, *statement.expressions)),
        )
        for statement in tree.descendants(body)
    )


def _widen(leader: Routine, other: Routine) -> None:
    """Where two versions differ in a type, their one function takes any."""
    if leader.result is not other.result:
        leader.annotation = UNKNOWN.annotation
    for parameter, twin in zip(leader.parameters, other.parameters, strict=True):
        if parameter.type is not twin.type:
            parameter.annotation = UNKNOWN.annotation
            if parameter.type.copy or twin.type.copy:
                parameter.type = _ANY_ARRAY
