"""Beats++'s aliases and functions."""

import re
from collections.abc import Sequence

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Namespace, Routine, Symbol, Variable
from transpile.core.types import UNKNOWN
from transpile.languages.beats import model
from transpile.languages.beats.statements import Statements
from transpile.languages.beats.types import (
    NAMED,
    Synonym,
    TypeAlias,
    ValueAlias,
    results_of,
)
from transpile.source.model import Token


class Definitions(Statements):
    is_score = True  # and not a package

    def bind(self, name: Token, symbol: Symbol) -> None:
        earlier = self.scope.names.get(name.text)
        if (
            earlier
            and earlier is not symbol
            and earlier.span
            and not isinstance(earlier, Namespace)
        ):
            self.duplicate(name, earlier.span)
        self.scope.names[name.text] = symbol

    # Aliases

    def alias(self, node: model.Alias) -> list[tree.Statement]:
        name = node.name
        alias: Variable
        if node.type:
            type, value = self.type(node.type)
            alias = TypeAlias(name.text, type, name.span)
        elif node.value:
            literal = self.literal(node.value)
            if node.negative:
                literal = self.operate(Token("-", node.span), literal)
            alias, value = ValueAlias(name.text, literal.type, name.span), literal.node
            alias.known_value = py.known_number(value)
        else:
            self.bind(name, self._synonym(name, node.names))
            return []
        alias.is_global, alias.is_imported = True, not self.is_score
        self.bind(name, alias)
        return [tree.Assign(py.Reference(alias), value, node.span)]

    def _synonym(self, name: Token, path: Sequence[Token]) -> Symbol:
        first = path[0]
        known = self.scope.find(first.text)
        if len(path) == 1 and isinstance(known, ValueAlias | TypeAlias):
            return known  # so a variable that hides the one does not change the other
        mentions = re.findall(
            rf"(?<!\w){re.escape(first.text)}(?!\w)", name.span.source.text
        )
        if len(mentions) == 1 and not self.find(first):
            self.undefined(first, "type or name", [*NAMED, *self.scope.visible()])
            return ValueAlias(name.text, UNKNOWN)
        return Synonym(name, [word.text for word in path])

    # Functions

    def signature(self, node: model.Function, has_start: bool) -> Routine:
        name = node.name
        results = [self.type(each.type) for each in node.results]
        result = results_of(*[type for type, _ in results])
        routine = Routine(name.text, result, name.span)
        routine.is_imported = not self.is_score
        if len(results) == 1:
            routine.annotation = results[0][1]
        for each in node.parameters:
            type, annotation = self.type(each.type)
            span = each.name.span if each.name else None
            parameter = Variable(each.name.text if each.name else "_", type, span)
            parameter.annotation, parameter.is_parameter = annotation, True
            parameter.by_reference = type.copy is not None
            routine.parameters.append(parameter)
        if node.stray:
            self.report.warn(node.stray.span, "this `from` is not needed", "remove it")
        self._check_name(routine, name, has_start)
        self.bind(name, routine)
        return routine

    def _check_name(self, routine: Routine, name: Token, has_start: bool) -> None:
        if name.text == "main" and not has_start:
            self.report.warn(
                name.span, "a Beats++ program begins at `start`", "rename `main`"
            )
            routine.name = "start"
        if routine.name == "start":
            if routine.parameters:
                self.error(
                    name.span, f"`{name.text}` can take no parameters", "write `[None]`"
                )
        elif name.text in ("value", "String"):
            self.error(name.span, f"`{name.text}` is a keyword, so it cannot be a name")
        elif name.text[0].lower() != name.text[0].upper():
            cure = self.suggestion(name.text, [] if has_start else ["start"])
            message = "the name of a function should start with `_`"
            self.report.warn(name.span, message, cure or f"call it `_{name.text}`")

    def definition(self, node: model.Function, routine: Routine) -> tree.Function:
        with self.inside(routine, self.scope):
            for written, parameter in zip(
                node.parameters, routine.parameters, strict=True
            ):
                if written.name:
                    self.declare(written.name, parameter.type)
                    self.scope.names[parameter.name] = parameter
            return self.function(routine, self.open_body(node.body), node.span)
