"""Beethoven's own statements: declarations, assignment by reference, `for`, `match`."""

import ast

from transpile.core import arrays, signatures, tree
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.control import or_null, spanning
from transpile.core.precedence import Suffixed
from transpile.core.symbols import Routine, Variable
from transpile.core.types import BOOL, INT, STRING, UNKNOWN, Array, Value
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.calls import Shared
from transpile.languages.beethoven.expressions import Expressions, item_type
from transpile.languages.beethoven.operators import may_be_chord
from transpile.languages.beethoven.types import (
    CHORD,
    PART,
    SCORE,
    SEQ,
    EnumType,
    Procedure,
    default,
    dialect,
    function_key,
)
from transpile.source.diagnostics import Report, ScoreError, error
from transpile.source.model import Node, Token
from transpile.source.text import Span

DEFINITIONS = model.Function | model.Struct | model.Enum | model.Module


class Statements(Expressions):
    def __init__(self, report: Report, program: Shared) -> None:
        super().__init__(report, program)
        self.declared: set[Variable] = set()  # by a declaration, and not by a loop

    def statement(self, node: Node) -> list[tree.Statement]:
        found = len(self.report.diagnostics)
        lowered = self._statement(node)
        has_failed = any(d.severity == "error" for d in self.report.diagnostics[found:])
        if has_failed and (missing := _missing_semicolon(node)):
            del self.report.diagnostics[found:]
            raise missing
        return lowered

    def _statement(self, node: Node) -> list[tree.Statement]:
        match node:
            case model.Declaration():
                return spanning(
                    [self._variable(node.type, each) for each in node.variables],
                    node.span,
                )
            case shared.ForEach():
                return self._for_each(node)
            case model.Match():
                return self._match(node)
            case model.Using():
                self.use(node)
                return []
        if isinstance(node, DEFINITIONS):
            self.error(
                node.span, "this must be defined outside all functions and blocks"
            )
            return []
        return super().statement(node)

    def use(self, node: model.Using) -> None:
        """A module's members come into sight, behind this scope's own names."""
        if module := self.module(node.name):
            self.scope.borrow(module.members)
        else:
            self.lacks_a_module = True

    def unused_value(self, node: Node, value: Value) -> None:
        """The manual calls functions and drops their results."""
        if not (
            isinstance(node, Suffixed) and isinstance(node.suffix, shared.Arguments)
        ):
            super().unused_value(node, value)

    def _variable(self, written: shared.Type, node: model.Declarator) -> tree.Statement:
        type = self.type(written, node.brackets)
        first = Value(default(type), type, node.span)
        if node.value:
            first = self.expecting(node.value, type, f"a value for `{node.name.text}`")
        variable, statement = self.define(node.name, type, first, node.span)
        if py.is_none(first.node):
            variable.annotation = or_null(type)
        self.declared.add(variable)
        return statement

    def evaluation(self, node: Node) -> list[tree.Statement]:
        node = self.arranged(node)
        match node:
            case Suffixed(
                operand=shared.Name() as name, suffix=shared.Arguments(items=items)
            ) if (self.scope.find(function_key(name.text)) is library.EXCEPTION):
                reason = self.arguments(name, items, [STRING])
                return [
                    tree.Raise(
                        py.call(py.external("runtime_lib", "MusicError"), *reason),
                        node.span,
                    )
                ]
            case Suffixed(
                operand=Suffixed(
                    operand=shared.Name(text="Score") as owner,
                    suffix=shared.Field(name=name),
                ),
                suffix=shared.Arguments(items=items),
            ) if (
                name.text in library.SETTERS
                and self.scope.find("Score") is self.program.score
            ):
                field = self.field(
                    self.expression(owner), Token(library.SETTERS[name.text], name.span)
                )
                values = self.arguments(name, items, [field.type])
                return [tree.Assign(field.node, value, node.span) for value in values]
        return super().evaluation(node)

    def result(self, routine: Routine, node: shared.Return) -> ast.expr:
        if isinstance(routine, Procedure) and routine.returned and not node.values:
            return py.Reference(routine.returned)
        return super().result(routine, node)

    # Assignment

    def assignable(self, value: Value) -> Value:
        if value.type is SCORE:
            return self.error(
                value.span, "there is one Score, so it cannot be assigned"
            )
        if value.node in self.substrings:
            return self.error(value.span, "a part of a string cannot be assigned")
        if value.span.text in library.DURATIONS and py.variable_of(value.node) is None:
            return self.error(
                value.span,
                f"`{value.span.text}` is a predefined duration",
                "declare a variable to hide it",
            )
        return super().assignable(value)

    def assigned(self, target: Value, node: Node, role: str) -> Value:
        is_item = may_be_chord(target)
        value = self.wanting(node, target.type)
        if is_item and value.type is CHORD:
            return value
        return self.convert(value, target.type, role)

    def store(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        variable = py.variable_of(target.node)
        may_be_null = variable and variable.annotation is not variable.type.annotation
        if target.type is PART and not py.is_none(value.node) and not may_be_null:
            # The score may hold this very part.
            return [_overwriting(target, value, span)]
        if variable is None or py.is_none(value.node):
            if variable:
                variable.annotation = or_null(variable.type)
            return super().store(target, value, span)
        parts = self.music.arguments_of(SEQ, value.node) or []
        if variable.type is SEQ and parts[1:] and py.variable_of(parts[0]) is variable:
            del parts[0]  # `seq = seq more`, which a loop must not copy each time
            return [
                tree.Update(target.node, ast.Add(), self.music.bare(value.node), span)
            ]
        if extension := arrays.as_extension(target, value, span):
            return [extension]
        if not variable.by_reference:
            return super().store(target, value, span)
        if variable.type is SEQ or isinstance(variable.type, Array):
            return [tree.Assign(py.item(target.node, ast.Slice()), value.owned, span)]
        return [_overwriting(target, value, span)]

    # Loops and `match`

    def _for_each(self, node: shared.ForEach) -> list[tree.Statement]:
        source = self.arranged(node.items)
        match source:
            case Suffixed(
                operand=shared.Name(text="range") as name,
                suffix=shared.Arguments(items=bounds),
            ):
                items = self.range_of(name, bounds, source.span)
                if counted := self._counting_with_declared(node, items):
                    return [counted]
            case _:
                items = self.as_chord(self.expression(source))
        type = item_type(items.type)
        if type is None and items.type is not UNKNOWN:
            message = (
                "a `for` runs over a sequence, a chord, an array or a range, not"
                f" {items.type.noun}"
            )
            self.error(items.span, message)
        if items.type is STRING:  # its characters cannot be changed in place
            items = items._replace(node=py.call(py.builtin("list"), items.node))
        return self.for_each(
            node.name, items, type or UNKNOWN, lambda _: self.body(node.body), node.span
        )

    def _counting_with_declared(
        self, node: shared.ForEach, numbers: Value
    ) -> tree.Statement | None:
        """With an int that this function has declared, it is C's loop on that int."""
        counter = self.scope.find(node.name.text)
        if not (
            isinstance(counter, Variable)
            and counter in self.declared
            and counter.type is INT
        ):
            return None
        if counter.is_global != (self.routine is None) or not isinstance(
            numbers.node, ast.Call
        ):
            return None
        *_, first, stop = py.constant(0), *numbers.node.args
        name, span = py.Reference(counter), node.name.span
        self.declared.remove(counter)  # a loop inside, of the same name, has its own
        body = self.body(node.body)
        self.declared.add(counter)
        return tree.For(
            tree.Block([tree.Assign(name, first, span)]),
            signatures.comparing(ast.Lt(), integers=True)(name, stop),
            tree.Block([tree.Update(name, ast.Add(), py.constant(1), span)]),
            body,
            node.span,
        )

    def _match(self, node: model.Match) -> list[tree.Statement]:
        subject = self.expression(node.subject)
        patterns: list[Value | None] = []
        bodies = []
        for arm in node.arms:
            if None in patterns:
                self.report.warn(
                    arm.pattern.span,
                    "this arm is never reached, since `_` comes before it",
                )
            is_wildcard = isinstance(arm.pattern, model.Wildcard)
            pattern = (
                None
                if is_wildcard
                else self.expecting(arm.pattern, subject.type, "this pattern")
            )
            with self.nested(arm.span):
                body = tree.Block(self.statements(arm.statements), arm.span)
            if None not in patterns:
                patterns.append(pattern)
                bodies.append(body)
        if not patterns:
            return [tree.Evaluate(subject.node, node.span)]
        tests = [pattern and pattern.node for pattern in patterns]
        prelude: list[tree.Statement] = []
        is_literal = all(_is_pattern(pattern) for pattern in patterns if pattern)
        if not is_literal:
            if not py.variable_of(subject.node):
                held = Value.of(self.temporary("subject", subject.type), subject.span)
                prelude, subject = [
                    tree.Assign(held.node, subject.node, subject.span)
                ], held
            tests = [
                test and ast.Compare(subject.node, [ast.Eq()], [test]) for test in tests
            ]
        arms = [
            tree.Branch(test, body, body.span)
            for test, body in zip(tests, bodies, strict=True)
        ]
        return (
            [tree.Match(subject.node, arms, node.span)]
            if is_literal
            else [*prelude, tree.If(arms, node.span)]
        )


def _overwriting(target: Value, value: Value, span: Span) -> tree.Statement:
    return tree.Evaluate(
        py.changing(dialect("overwrite"), target.node, value.node), span
    )


def _is_pattern(value: Value) -> bool:
    """Whether Python's `case` can take it."""
    node = value.node.operand if isinstance(value.node, ast.UnaryOp) else value.node
    if isinstance(value.type, EnumType):
        return (
            isinstance(node, ast.Attribute)
            and py.root_of(node)[0] is None
            and isinstance(node.value, py.Reference)
        )
    return isinstance(node, ast.Constant) and not (
        value.type is BOOL and node is not value.node
    )


def _missing_semicolon(statement: Node) -> ScoreError | None:
    """Operands side by side are joined, so a lost `;` reads as one faulty statement."""
    expressions: list[Node | None] = []
    if isinstance(statement, model.Declaration):
        expressions += [each.value for each in statement.variables]
    elif isinstance(statement, shared.Evaluation):
        expressions.append(statement.expression)
    for expression in expressions:
        items = expression.items if isinstance(expression, shared.Expression) else ()
        for before, item in zip(items, items[1:], strict=False):
            is_joined = isinstance(item, shared.Name) and not isinstance(
                before, shared.Infix | shared.Prefix
            )
            starts_line = item.span.line > before.span.source.line_number(
                before.span.end
            )
            if is_joined and starts_line and item.span.column <= statement.span.column:
                return error(
                    before.span._replace(start=before.span.end),
                    "expected `;` at the end of this statement",
                )
    return None
