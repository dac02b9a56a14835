"""Sick Beets' own statements, and its rule of scope."""

import ast

from transpile.core import arrays, tree
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.precedence import Binary
from transpile.core.scopes import Scope
from transpile.core.symbols import Routine, Type, Variable, clock
from transpile.core.types import BOOL, INT, UNKNOWN, Array, Value
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.expressions import Expressions
from transpile.languages.sickbeets.types import dialect
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

_KEYWORDS = (
    "elif",
    "else",
    "false",
    "for",
    "function",
    "if",
    "return",
    "true",
    "while",
)


class _Braces:
    """The outermost braces, to whose end the variables first assigned in them live."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.start = scope, clock()
        self.conditional: list[Variable] = []  # first assigned in inner braces


class Statements(Expressions):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.tempo = self.globals.names["tempo"] = self.temporary("tempo", INT)
        self._braces: _Braces | None = None

    def statement(self, node: Node) -> list[tree.Statement]:
        match node:
            case model.Print():
                return [tree.Evaluate(self._print(node), node.span)]
            case model.ForEach():
                return [self._for_each(node)]
            case model.Function():
                self.error(
                    node.name.span, "a function must be defined outside all braces"
                )
                return []
        return super().statement(node)

    def _print(self, node: model.Print) -> ast.expr:
        if "print" in self.functions:
            argument = self.arranged(node.value)
            items = argument.items if isinstance(argument, shared.Group) else [argument]
            return self.call(Token("print", node.span), items, node.span).node
        value = self.expression(node.value)
        is_plain = value.type not in (BOOL, UNKNOWN) and not isinstance(
            value.type, Array
        )
        return py.output(
            py.builtin("print") if is_plain else dialect("show"),
            arrays.borrowed(value.node),
        )

    def result(self, routine: Routine, node: shared.Return) -> ast.expr:
        if node.values:
            return super().result(routine, node)
        return self.error(
            node.span, "this `return` needs a value", "every function gives one"
        ).node

    # Scope

    def body(self, node: Node) -> tree.Block:
        if self._braces:
            return super().body(node)
        with self.nested(node.span):
            return self._outermost(node)

    def function_body(self, function: model.Function, routine: Routine) -> tree.Block:
        return self._outermost(function.body)

    def _outermost(self, node: Node) -> tree.Block:
        braces = _Braces(self.scope)
        outer, self._braces = self._braces, braces
        block = self.open_body(node)
        self._braces = outer
        block.statements[:0] = [
            tree.Declare(v, None, implicit=True) for v in braces.conditional
        ]
        return block

    def declare(self, name: Token, type: Type) -> Variable:
        self.check_name(name)
        if self.scope is self.globals and (awaited := self.awaited.get(name.text)):
            awaited.type, awaited.annotation = type, type.annotation
            self.scope.names[name.text] = awaited
            return awaited
        return super().declare(name, type)

    def check_name(self, name: Token) -> None:
        word = name.text
        if set(word) <= set("whqit"):
            reason = "it spells a duration"
        elif word == "r":
            reason = "it is the rest"
        elif (
            word[0] in "abcdefg"
            and word[1:2] in ("", "b", "#")
            and word[2:3] in ("", "(")
        ):
            reason = "it spells a note"
        elif word in _KEYWORDS:
            reason = "it is a keyword"
        elif word.startswith("_"):
            reason = "it starts with `_`"
        else:
            return
        better = word.lstrip("_") if word.startswith("_") else f"{word.rstrip('#')}1"
        self.error(
            name.span,
            f"`{word}` cannot be a name, because {reason}",
            f"choose another, such as `{better}`",
        )

    # Assignment

    def assignment(self, node: Node) -> list[tree.Statement]:
        assert isinstance(node, Binary)
        name = node.left
        if isinstance(name, model.Note | model.Duration | shared.Boolean):
            self.check_name(name)
            self.globals.names[name.text] = Variable(name.text, UNKNOWN)
            return []
        if not isinstance(name, shared.Name) or self.scope.find(name.text):
            return super().assignment(node)
        if name.text in ("Tempo", "TEMPO"):
            self.report.warn(
                name.span, f"`{name.text}` does not set the tempo", "write `tempo`"
            )
        value = self.expression(node.right)
        if self.scope.find(name.text):  # a function on the right assigned this global
            target = self.target(name)
            return self.store(
                target,
                self.convert(value, target.type, f"a value for `{name.text}`"),
                node.span,
            )
        here = self.scope
        braces = None if name.text in self.global_names else self._braces
        self.scope = braces.scope if braces else self.globals
        variable, statement = self.define(name, value.type, value, node.span)
        variable.is_global |= braces is None
        if braces and here is not braces.scope:
            braces.conditional.append(variable)
            variable.born = braces.start  # a loop may come round to what is above
        self.scope = here
        return [statement]

    def store(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        if py.variable_of(target.node) is self.tempo:
            known = py.known_number(value.node)
            if known is None:
                value = value._replace(node=py.call(dialect("check_tempo"), value.node))
            elif known <= 0:
                self.error(value.span, f"the tempo must be more than 0, not {known}")
        extension = arrays.as_extension(target, value, span)
        return [extension] if extension else super().store(target, value, span)

    def _for_each(self, node: model.ForEach) -> tree.Statement:
        header = node.header
        type, array = self.type(header.type), self.expression(header.array)
        if isinstance(array.type, Array):
            if UNKNOWN not in (type, array.type.item) and type is not array.type.item:
                cure = f"write `{array.type.item.name}`"
                self.error(
                    header.type.span,
                    f"this is {array.type.noun}, not of {type.name}",
                    cure,
                )
        elif array.type is not UNKNOWN:
            self.error(
                array.span, f"a `for` runs over an array, but this is {array.type.noun}"
            )
        with self.inner_scope():
            variable = self.declare(header.name, type)
            return tree.ForEach(
                [variable], array.owned, self.body(node.body), node.span
            )
