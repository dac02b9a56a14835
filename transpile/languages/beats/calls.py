"""Beats++'s names and calls: functions, libraries, methods and indices."""

import ast
from collections.abc import Sequence

from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.checker import argument_role, unknown
from transpile.core.precedence import Suffixed
from transpile.core.signatures import Builtin
from transpile.core.symbols import Namespace, Routine, Symbol, Variable
from transpile.core.types import BOOL, INT, NOTHING, UNKNOWN, Value
from transpile.languages.beats import library, model
from transpile.languages.beats.operators import Operators
from transpile.languages.beats.types import (
    FREQ,
    MEASURE,
    MUSIC,
    NOTE,
    SHEET,
    STRING,
    FunctionType,
    Results,
    Synonym,
    TypeAlias,
    dialect,
    function_of,
)
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

_MOST_SYNONYMS = 20


class Calls(Operators):
    def __init__(self, report: Report, libraries: dict[str, dict[str, Symbol]]) -> None:
        super().__init__(report)
        self.libraries = libraries
        self._unimported = {
            name: Namespace(name, each) for name, each in libraries.items()
        }

    # Names

    def find(self, name: Token) -> Symbol | None:
        """What a name means, through any aliases. Reports nothing if it means nothing."""
        path = [name.text]
        for _ in range(_MOST_SYNONYMS):
            symbol = self.scope.find(path[0]) or self._built_in(path[0], name.span)
            if not isinstance(symbol, Synonym):
                break
            path[:1] = symbol.path
        if symbol:
            symbol.used = True
        for member in path[1:]:
            symbol = (
                symbol.members.get(member) if isinstance(symbol, Namespace) else None
            )
        return None if isinstance(symbol, Synonym) else symbol

    def _built_in(self, name: str, span: Span) -> Symbol | None:
        if namespace := self._unimported.get(name):
            if not namespace.used:
                cure = f"add `import {name};` at the top of the file"
                self.report.warn(span, f"`{name}` is used without being imported", cure)
            return namespace
        if name == "String":
            return Namespace(name, library.STRING_MEMBERS)
        return library.RANGE if name == "range" else None

    def _in_a_library(self, name: Token) -> Symbol | None:
        """A function that is called without the name of its library or package."""
        for owner in (*self.scope.visible(), *self.libraries):
            home = self.scope.find(owner) or self._unimported.get(owner)
            if isinstance(home, Namespace) and name.text in home.members:
                self.find(Token(owner, name.span))  # which counts as a use of it
                return home.members[name.text]
        return None

    def meaning(self, node: Node) -> Symbol | Value:
        """A name, or a member of a library, as its symbol; anything else as its value."""
        if isinstance(node, shared.Name):
            symbol = self.find(node)
            if isinstance(symbol, TypeAlias) and symbol.type is STRING:
                return Namespace(symbol.name, library.STRING_MEMBERS)
            return symbol or self._undefined(node)
        if isinstance(node, Suffixed) and isinstance(node.suffix, shared.Field):
            owner = self.meaning(node.operand)
            if isinstance(owner, Namespace):
                return self._member(owner, node.suffix.name)
            return self.field(self.value_of(owner, node.operand.span), node.suffix.name)
        return self.expression(node)

    def _member(self, owner: Namespace, name: Token) -> Symbol | Value:
        return owner.members.get(name.text) or self.error(
            name.span,
            f"`{owner.name}` has no function named `{name.text}`",
            self.suggestion(name.text, owner.members)
            or f"it has {', '.join(owner.members)}",
        )

    def _undefined(self, name: Token, kind: str = "variable") -> Value:
        if isinstance(alias := self.scope.find(name.text), Synonym):
            target = ".".join(alias.path)
            return self.error(
                name.span,
                f"`{name.text}` stands for `{target}`, which names nothing here",
            )
        for library_name, members in self.libraries.items():
            if name.text in members:
                message = f"there is no {kind} named `{name.text}`"
                return self.error(
                    name.span, message, f"did you mean `{library_name}.{name.text}`?"
                )
        if name.text == "value":
            return self.error(
                name.span, "`value` exists only inside a `for value in ...` loop"
            )
        return self.undefined(
            name, kind, [*self.scope.visible(), *self.libraries, "range"]
        )

    def value_of(self, meaning: Symbol | Value, span: Span) -> Value:
        match meaning:
            case Value():
                return meaning
            case TypeAlias():
                return self.error(span, f"`{span.text}` is a type, not a value")
            case Variable():
                return Value.of(meaning, span)
            case Routine():
                parameters = tuple(parameter.type for parameter in meaning.parameters)
                type = function_of(parameters, meaning.result)
                return Value(py.Reference(meaning), type, span)
            case Namespace():
                return self.error(span, f"`{span.text}` is a library, not a value")
        return self.error(
            span, f"`{span.text}` must be called", f"write `{span.text}[...]`"
        )

    def field(self, owner: Value, name: Token) -> Value:
        fields = library.FIELDS.get(owner.type, {})
        if name.text in fields:
            type, build = fields[name.text]
            return Value(build(owner.node), type, owner.span.to(name.span))
        methods = library.METHODS.get(owner.type, {})
        if name.text in methods:
            return self.error(
                name.span, f"`{name.text}` must be called", f"write `.{name.text}[...]`"
            )
        return self.no_member(owner, name, [*fields, *methods])

    # Calls

    def call(self, node: Suffixed, arguments: shared.Arguments) -> Value:
        """`x[...]`, which calls a function or indexes a value."""
        self.check_brackets(arguments)
        callee, items = node.operand, arguments.items
        meaning: Symbol | Value
        if isinstance(callee, Suffixed) and isinstance(callee.suffix, shared.Field):
            name, owner = callee.suffix.name, self.meaning(callee.operand)
            if not isinstance(owner, Namespace):
                receiver = self.value_of(owner, callee.operand.span)
                return self._method(receiver, name, items, node.span)
            meaning = self._member(owner, name)
        elif isinstance(callee, shared.Name):
            kind = "function" if callee.text.startswith("_") else "function or variable"
            found = self.find(callee) or self._in_a_library(callee)
            name, meaning = callee, found or self._undefined(callee, kind)
        else:
            name, meaning = Token("function", callee.span), self.expression(callee)
        if isinstance(meaning, Builtin):
            return self._builtin(name, meaning, items, node.span)
        if isinstance(meaning, Routine):
            return self.invoke(name, meaning, items, node.span)
        value = self.value_of(meaning, callee.span)
        if isinstance(value.type, FunctionType):
            call = py.action(
                value.node, *self.arguments(name, items, value.type.parameters)
            )
            call.is_opaque, call.changes = True, call.args
            return Value(call, value.type.result, node.span)
        return self.index(value, items, node.span)

    def check_brackets(self, arguments: shared.Arguments) -> None:
        if isinstance(arguments, model.RoundArguments):
            opener = arguments.span._replace(end=arguments.span.start + 1)
            self.report.warn(
                opener, "Beats++ calls with square brackets", "write `[ ]` for `( )`"
            )

    def index(self, value: Value, items: Sequence[Node], span: Span) -> Value:
        indices = [self.expression(item) for item in items]
        if value.type is UNKNOWN:
            return unknown(span)
        if value.type not in (SHEET, MEASURE, STRING):
            return self.error(
                value.span, f"{value.type.noun} can be neither called nor indexed"
            )
        if len(indices) != 1:
            return self.error(
                span, f"{value.type.noun} takes one index, not {len(indices)}"
            )
        index = self.convert(indices[0], INT, "an index").node
        if value.type is STRING:
            return Value(py.call(dialect("code_at"), value.node, index), INT, span)
        return Value(
            py.item(value.node, index), MEASURE if value.type is SHEET else NOTE, span
        )

    def _method(
        self, receiver: Value, name: Token, items: Sequence[Node], span: Span
    ) -> Value:
        signatures = library.METHODS.get(receiver.type, {}).get(name.text)
        if signatures is None:
            return self.index(self.field(receiver, name), items, span)
        self.check_changeable(receiver)
        values = [self.expression(item) for item in items]
        return self.call_builtin(name, signatures, values, span, receiver)

    def _builtin(
        self, name: Token, builtin: Builtin, items: Sequence[Node], span: Span
    ) -> Value:
        values = [self.expression(item) for item in items]
        if builtin is library.LOG:
            return Value(library.io("log")(*map(self._logged, values)), NOTHING, span)
        if builtin is library.RANGE:
            return self.error(
                span, "a range can only stand in `for value in range[first, last]`"
            )
        if builtin is not library.PLAY:
            return self.call_builtin(name, builtin.signatures, values, span)
        if not values:
            self.error(name.span, "`play` needs something to play")
        for number, value in enumerate(values):
            if value.type not in (*MUSIC, UNKNOWN):
                role = argument_role(name, number, len(values))
                message = (
                    f"{role} must be a Note, a Measure or a Sheet, but this is"
                    f" {value.type.noun}"
                )
                self.error(value.span, message, self.advice(value, NOTE))
        return Value(
            library.io("play")(*[value.node for value in values]), NOTHING, span
        )

    def _logged(self, value: Value) -> ast.expr:
        if isinstance(value.type, FunctionType | Results):
            self.error(
                value.span,
                f"`log` cannot print {value.type.noun}",
                self.advice(value, INT),
            )
        if value.type is FREQ:
            return ast.FormattedValue(value.node, -1, py.constant(".2f"))
        return (
            py.call(py.builtin("int"), value.node) if value.type is BOOL else value.node
        )
