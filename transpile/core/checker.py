"""The one object that a front end's functions share: where it is, and its rules."""

import ast
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from transpile.core import model, nodes as py, tree
from transpile.core.cures import Advice, cure_of
from transpile.core.recorder import Recorder
from transpile.core.rules import Rules
from transpile.core.scopes import Scope
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import NOTHING, UNKNOWN, Value
from transpile.source.diagnostics import Report
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.model import Node, Token
from transpile.source.text import Span

_CAN_FAIL = (ast.Call, ast.BinOp, ast.Subscript, py.SignGuard)
_Function = TypeVar("_Function")


class Checker:
    """Checks and lowers in one pass. A mistake is reported, and its value is UNKNOWN.

    A language's subclass adds what it must remember, and no behaviour.
    """

    def __init__(
        self, rules: Rules[Any], report: Report, index: Recorder | None
    ) -> None:
        self.rules, self.report, self.index = rules, report, index or Recorder()
        self.scope = Scope()
        self.routine: Routine | None = None
        self._depth = 0

    def error(self, span: Span, message: str, advice: Advice = None) -> Value:
        self.report.error(span, message, *cure_of(advice))
        return unknown(span)

    def warn(self, span: Span, message: str, advice: Advice = None) -> None:
        self.report.warn(span, message, *cure_of(advice))

    # Dispatch

    def arranged(self, node: Node) -> Node:
        """`node` as a tree of operators, without brackets around the whole."""
        while True:
            if isinstance(node, model.Expression):
                items = self.rules.regrouped(self, node.items)
                node = self.rules.precedence.arrange(items)
            elif isinstance(node, model.Group) and len(node.items) == 1:
                node = node.items[0]
            else:
                return node

    def effect(self, node: Node) -> Value:
        """Translate an expression, which may have no value."""
        arranged = self.arranged(node)
        value = function_for(arranged, self.rules.expressions)(self, arranged)
        self.index.value(node.span, value.type)
        py.typed(value.node, value.type)
        if isinstance(value.node, _CAN_FAIL) and "lineno" not in vars(value.node):
            value.node.lineno = node.span.line
        py.placed(value.node, node.span.start)
        return value

    def expression(self, node: Node) -> Value:
        value = self.effect(node)
        if value.type is NOTHING:
            return self.error(node.span, "this gives no value, but one is needed here")
        return value

    def statement(self, node: Node) -> list[tree.Statement]:
        return function_for(node, self.rules.statements)(self, node)

    def statements(self, nodes: Iterable[Node]) -> list[tree.Statement]:
        return [lowered for node in nodes for lowered in self.statement(node)]

    # The rules that are asked for everywhere

    def body(self, node: Node) -> tree.Block:
        return self.rules.body(self, node)

    def condition(self, node: Node) -> ast.expr:
        return self.rules.condition(self, node)

    def wanting(self, node: Node, type: Type | None) -> Value:
        """Translate `node` where a `type` is expected, without yet converting it."""
        value = self.rules.wanting(self, node, type)
        self.index.value(node.span, value.type)
        return value

    def conversion(self, value: Value, type: Type) -> ast.expr | None:
        """`value` as a `type`, or None if the language does not allow that."""
        return self.rules.conversion(self, value, type)

    def convert(self, value: Value, type: Type, role: str) -> Value:
        """`role` says what the value is for: "the condition", "`x`"."""
        return self.rules.convert(self, value, type, role)

    def expecting(self, node: Node, type: Type, role: str) -> Value:
        return self.convert(self.wanting(node, type), type, role)

    def declare(self, name: Token, type: Type) -> Variable:
        variable = self.rules.declare(self, name, type)
        self.index.define(variable)
        return variable

    # Scopes

    def temporary(self, name: str, type: Type) -> Variable:
        """A variable that the score cannot name."""
        variable = Variable(name, type)
        variable.lifetime = self.scope.lifetime
        variable.is_global = self.routine is None
        return variable

    @contextmanager
    def within(self, scope: Scope) -> Iterator[None]:
        outer, self.scope = self.scope, scope
        yield
        self.scope = outer

    @contextmanager
    def inner_scope(self, span: Span) -> Iterator[None]:
        with self.within(Scope(self.scope)):
            self.index.scope(span, self.scope)
            yield
            self.scope.close()

    @contextmanager
    def nested(self, span: Span) -> Iterator[None]:
        """The scope of a block."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep(span._replace(end=span.start + 1), "blocks")
        with self.inner_scope(span):
            yield
        self._depth -= 1

    @contextmanager
    def inside(self, routine: Routine, home: Scope, extent: Span) -> Iterator[None]:
        """The scope of a function that is defined in `home`, wherever we are now."""
        outer = self.routine, self._depth
        self.routine, self._depth = routine, 0
        with self.within(Scope(home)):
            self.index.define(routine, extent)
            self.index.scope(extent, self.scope)
            yield
        self.routine, self._depth = outer


def function_for(node: Node, table: Mapping[type[Node], _Function]) -> _Function:
    """The entry for the class of `node`, or for its nearest base that has one."""
    for kind in type(node).__mro__:
        if kind in table:
            return table[kind]
    raise KeyError(type(node))


def unknown(span: Span) -> Value:
    return Value(py.constant(None), UNKNOWN, span)


def has_failed_since(checker: Checker, found: int) -> bool:
    """Whether an error has been reported since there were `found` diagnostics."""
    return any(each.severity == "error" for each in checker.report.diagnostics[found:])
