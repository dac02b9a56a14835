"""Beats++'s expressions, and what can be assigned."""

import ast

from transpile.core import literals, tree
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.assignments import as_update
from transpile.core.checker import unknown
from transpile.core.control import or_null
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type
from transpile.core.types import FLOAT, INT, UNKNOWN, Value, to_float
from transpile.languages.beats import model
from transpile.languages.beats.calls import Calls
from transpile.languages.beats.operators import PITCH_REACH, is_integer_literal
from transpile.languages.beats.types import (
    AUTO,
    DURATION,
    FREQ,
    MEASURE,
    NAMED,
    NOTE,
    NULL,
    PITCH,
    SHEET,
    TypeAlias,
    dialect,
    function_of,
    results_of,
    runtime,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span

_INTEGER_LIMIT = 2**31


class Expressions(Calls):
    hints = {
        r"[A-G]b?\d": (
            "a pitch is a number of semitones from middle C: C4 is 0, and A4 is 9"
        ),
        "[whq]": "a duration is a whole number of beats",
        "[Tt]empo|bpm": "Beats++ has no tempo: a beat lasts a second",
        "[Tt]rue|[Ff]alse": "truth is 1 or 0",
    }

    def lower(self, node: Node) -> Value:
        match node:
            case shared.Name():
                return self.value_of(self.meaning(node), node.span)
            case shared.Integer() | shared.Decimal() | shared.String():
                return self.literal(node)
            case shared.Group():
                return self._note(list(node.items), node.span)
            case _ if self.is_assignment(node):
                return self.assignment_value(node)
            case Suffixed(suffix=shared.Arguments() as arguments):
                return self.call(node, arguments)
            case Suffixed(suffix=shared.Index(index=index)):
                return self.index(self.expression(node.operand), [index], node.span)
            case Suffixed():
                return self.value_of(self.meaning(node), node.span)
            case Binary():
                return self.binary(node)
            case Unary():
                return self.unary(node)
            case model.New():
                return self._new(node)
        return Value(py.constant(None), NULL, node.span)

    def literal(self, token: Token) -> Value:
        digits, span = token.text.rstrip("uU"), token.span
        if isinstance(token, shared.Decimal):
            return Value(
                py.constant(literals.decimal(digits, span, self.report)), FLOAT, span
            )
        if not isinstance(token, shared.Integer):
            return super().literal(token)
        number = literals.integer(digits, span, self.report)
        if number >= _INTEGER_LIMIT:
            after_minus = span.source.text[: span.start].rstrip().endswith("-")
            limit = (
                2 * _INTEGER_LIMIT
                if digits != token.text
                else _INTEGER_LIMIT + after_minus
            )
            if number >= limit:
                self.error(
                    span,
                    "this number does not fit in 32 bits",
                    f"the largest is {limit - 1}",
                )
        return Value(py.constant(number), INT, span)

    def _note(self, items: list[Node], span: Span) -> Value:
        values = [self.expression(item) for item in items]
        if len(values) != 2:
            message = (
                f"a note has a pitch and a duration, but this has {len(values)} items"
            )
            return self.error(
                span, message, "write `(0, 1)`, or `(440.0, 1)` for hertz"
            )
        height, length = values
        if (
            is_integer_literal(height)
            and (py.known_number(height.node) or 0) > PITCH_REACH
        ):
            self.report.warn(
                height.span,
                f"a pitch is at most {PITCH_REACH}, so this is read as hertz",
                f"write `{py.known_number(height.node)}.0`",
            )
            height = Value(to_float(height.node), FREQ, height.span)
        if height.type not in (FREQ, FLOAT):
            sound = {"pitch": self.convert(height, PITCH, "a note's first item").node}
        else:
            if py.known_number(height.node) is not None:
                self.convert(height, FREQ, "a note's first item")
            sound = {"freq": height.node}
        duration = self._duration(length, "a note")
        return Value(py.call(runtime("Note"), **sound, duration=duration), NOTE, span)

    def _duration(self, value: Value, owner: str) -> ast.expr:
        known = py.known_number(value.node)
        if known is not None and known <= 0:
            return self.error(
                value.span, f"{owner} must last more than 0 beats, not {known}"
            ).node
        return self.convert(value, DURATION, f"{owner}'s duration").node

    def _new(self, node: model.New) -> Value:
        type, constructor = self.type(node.type)
        self.check_brackets(node.arguments)
        items, name = node.arguments.items, Token(
            f"new {node.type.span.text}", node.type.span
        )
        if type is NOTE:
            return self._note(list(items), node.span)
        values = [self.expression(item) for item in items]
        if type is UNKNOWN:
            return unknown(node.span)
        if type not in (MEASURE, SHEET):
            return self.error(node.type.span, f"`new` makes a Measure, not {type.noun}")
        if len(values) != (type is MEASURE):
            return self.wrong_count(name, [int(type is MEASURE)], len(values))
        beats = [self._duration(value, "a measure") for value in values]
        return Value(py.call(constructor, *beats), type, node.span)

    def type(self, node: Node, may_infer: bool = False) -> tuple[Type, ast.expr]:
        """The type that `node` names, and its annotation, which keeps an alias's name."""
        type: Type
        if isinstance(node, model.FunctionType):
            parameters = [self.type(each.type)[0] for each in node.parameters]
            results = [self.type(each.type)[0] for each in node.results]
            known = UNKNOWN not in parameters + results
            type = (
                function_of(tuple(parameters), results_of(*results))
                if known
                else UNKNOWN
            )
        elif not isinstance(node, shared.Name):
            type = NAMED[node.span.text]
        elif isinstance(alias := self.find(node), TypeAlias):
            return alias.type, py.Reference(alias)
        else:
            visible = self.scope.visible()
            aliases = [
                each for each in visible if isinstance(self.scope.find(each), TypeAlias)
            ]
            words = [*NAMED, *aliases, "return", "delete", "const", "static"]
            type = self.undefined(node, "type", words).type
        if type is AUTO and not may_infer:
            type = self.error(
                node.span, "`auto` needs a first value to take its type from"
            ).type
        return type, type.annotation

    # Assignment

    def target(self, node: Node) -> Value:
        symbol = self.scope.find(node.text) if isinstance(node, shared.Name) else None
        was_used = symbol is not None and symbol.used
        node = self.arranged(node)
        if isinstance(node, Suffixed) and isinstance(node.suffix, shared.Field):
            if self.expression(node).type is UNKNOWN:
                return unknown(node.span)
            cure = "make a new value instead, such as `N = (N._freq, 2)`"
            return self.error(
                node.span, f"`{node.suffix.name.text}` cannot be assigned", cure
            )
        value = super().target(node)
        if symbol:
            symbol.used = was_used
        return value

    def assigned(self, target: Value, node: Node, role: str) -> Value:
        if isinstance(node, Binary) and self.is_assignment(node):
            self.error(
                node.operator.span,
                "assignments do not chain",
                "write a statement for each",
            )
        return super().assigned(target, node, role)

    def assignable(self, value: Value) -> Value:
        if not isinstance(value.node, ast.Call) or not _is_character(value.node):
            return super().assignable(value)
        text = super().assignable(value._replace(node=value.node.args[0]))
        return text if text.type is UNKNOWN else value

    def settle(self, target: Value) -> list[tree.Statement]:
        node = target.node
        if isinstance(node, ast.Call) and _is_character(node) and py.has_effects(node):
            index, node.args[1] = node.args[1], py.Reference(
                self.temporary("index", INT)
            )
            return [tree.Assign(node.args[1], index, target.span)]
        return super().settle(target)

    def store(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        if isinstance(target.node, ast.Call) and _is_character(target.node):
            text, index = target.node.args
            changed = py.call(dialect("with_code"), text, index, value.node)
            return [tree.Assign(text, changed, span)]
        if py.is_none(value.node) and (variable := py.variable_of(target.node)):
            variable.annotation = or_null(variable.type)
        return super().store(target, value, span)

    def update(self, target: Value, value: Value, span: Span) -> list[tree.Statement]:
        """`op=` changes a measure or a sheet in place, so that it reaches a caller's."""
        if target.type.copy and (update := as_update(target, value, span)):
            if root := py.root_of(target.node)[0]:
                root.used = True
            return [update]
        return super().update(target, value, span)


def _is_character(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and node.func is dialect("code_at")
