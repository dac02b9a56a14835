"""The base of every front end: names, conversions, and calls through tables."""

import ast
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import ClassVar

from transpile.core import literals, model
from transpile.core import nodes as py
from transpile.core.precedence import Precedence
from transpile.core.scopes import Scope
from transpile.core.signatures import Signature, Table
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import BOOL, FLOAT, INT, NOTHING, STRING, UNKNOWN, Value
from transpile.source.diagnostics import Report
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import counted, did_you_mean, listed

_MOST_SUGGESTIONS = 30  # each searches all names, and no one reads more


class Checker:
    """Checks and lowers in one pass. A mistake is reported, and its value is UNKNOWN."""

    precedence: ClassVar[Precedence]
    operators: ClassVar[Table]
    conversions: ClassVar[Mapping[tuple[Type, Type], py.Builder]] = {}
    # Cures for unknown names that match a pattern.
    hints: ClassVar[Mapping[str, str]] = {}
    operands_convert: ClassVar[bool] = True  # as arguments and assigned values do
    real: ClassVar[Type] = FLOAT
    text: ClassVar[Type] = STRING

    def __init__(self, report: Report) -> None:
        self.report = report
        self.scope = Scope()
        self.routine: Routine | None = None
        self._depth = 0

    # Expressions

    def lower(self, node: Node) -> Value:
        """Translate a node that is not a flat expression or a single bracket."""
        raise NotImplementedError

    def arranged(self, node: Node) -> Node:
        """`node` as a tree of operators, without brackets around the whole."""
        while True:
            if isinstance(node, model.Expression):
                node = self.precedence.arrange(self.regrouped(node.items))
            elif isinstance(node, model.Group) and len(node.items) == 1:
                node = node.items[0]
            else:
                return node

    def regrouped(self, items: Sequence[Node]) -> Sequence[Node]:
        """An expression's items, for a language in which spaces have a meaning."""
        return items

    def expression(self, node: Node) -> Value:
        """Translate something that must have a value."""
        value = self.effect(node)
        if value.type is NOTHING:
            return self.error(node.span, "this gives no value, but one is needed here")
        return value

    def effect(self, node: Node) -> Value:
        value = self.lower(self.arranged(node))
        if isinstance(value.node, _CAN_FAIL) and "lineno" not in vars(value.node):
            value.node.lineno = node.span.line
        return value

    def literal(self, token: Token) -> Value:
        text, span = token.text, token.span
        if isinstance(token, model.Integer):
            return Value(
                py.constant(literals.integer(text, span, self.report)), INT, span
            )
        if isinstance(token, model.Decimal):
            real = literals.decimal(text, span, self.report)
            return Value(py.constant(real), self.real, span)
        if isinstance(token, model.Boolean):
            return Value(py.constant(text == "true"), BOOL, span)
        return Value(py.constant(literals.string(token, self.report)), self.text, span)

    def error(self, span: Span, message: str, help: str | None = None) -> Value:
        self.report.error(span, message, help)
        return unknown(span)

    # Names

    def undefined(
        self, name: Token, kind: str, candidates: Iterable[str], help: str | None = None
    ) -> Value:
        habits = (
            cure for word, cure in self.hints.items() if re.fullmatch(word, name.text)
        )
        hint = self.suggestion(name.text, candidates)
        is_other_case = hint is not None and f"`{name.text.lower()}`" in hint.lower()
        hint = (hint if is_other_case else next(habits, hint)) or help
        return self.error(name.span, f"there is no {kind} named `{name.text}`", hint)

    def no_member(self, owner: Value, name: Token, members: Sequence[str]) -> Value:
        if owner.type is UNKNOWN:
            return unknown(name.span)
        known = (
            f"it has {listed([f'`{each}`' for each in members], 'and')}"
            if members
            else None
        )
        hint = self.suggestion(name.text, members) or known
        return self.error(name.span, f"{owner.type.noun} has no `{name.text}`", hint)

    def suggestion(self, word: str, candidates: Iterable[str]) -> str | None:
        if len(self.report.diagnostics) > _MOST_SUGGESTIONS and self.report.has_errors:
            return None
        return did_you_mean(word, candidates)

    def duplicate(self, name: Token, earlier: Span | None) -> None:
        where = ""
        if earlier and earlier.source is name.span.source:
            where = f", on line {earlier.line}"
        self.error(
            name.span,
            f"`{name.text}` is already declared{where}",
            "give this one another name",
        )

    def declare(self, name: Token, type: Type) -> Variable:
        """A new variable in the current block, which may hide an outer one."""
        if earlier := self.scope.names.get(name.text):
            self.duplicate(name, earlier.span)
        variable = self.scope.names[name.text] = self.temporary(name.text, type)
        variable.span = name.span
        return variable

    def temporary(self, name: str, type: Type) -> Variable:
        """A variable that the score cannot name."""
        variable = Variable(name, type)
        variable.lifetime = self.scope.lifetime
        variable.is_global = self.routine is None
        return variable

    @contextmanager
    def inner_scope(self) -> Iterator[None]:
        outer = self.scope
        self.scope = Scope(outer)
        yield
        self.scope.close()
        self.scope = outer

    @contextmanager
    def nested(self, span: Span) -> Iterator[None]:
        """The scope of a block."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep(span._replace(end=span.start + 1), "blocks")
        with self.inner_scope():
            yield
        self._depth -= 1

    @contextmanager
    def inside(self, routine: Routine, home: Scope) -> Iterator[None]:
        """The scope of a function that is defined in `home`, wherever we are now."""
        outer = self.routine, self.scope, self._depth
        self.routine, self.scope, self._depth = routine, Scope(home), 0
        yield
        self.routine, self.scope, self._depth = outer

    # Types

    def conversion(self, value: Value, type: Type) -> ast.expr | None:
        """`value` as a `type`, or None if the language does not allow that."""
        if value.type is type or UNKNOWN in (value.type, type):
            return value.node
        build = self.conversions.get((value.type, type))
        return build(value.node) if build else None

    def convert(self, value: Value, type: Type, role: str) -> Value:
        """`role` says what the value is for: "the condition", "`x`"."""
        node = self.conversion(value, type)
        if node is None:
            message = f"{role} must be {type.noun}, but this is {value.type.noun}"
            return self.error(value.span, message, self.advice(value, type))
        return Value(node, type, value.span)

    def advice(self, value: Value, wanted: Type) -> str | None:
        """What to do when `value` does not convert."""
        return None

    def expecting(self, node: Node, type: Type, role: str) -> Value:
        return self.convert(self.expression(node), type, role)

    def condition(self, node: Node) -> ast.expr:
        return self.expecting(node, BOOL, "a condition").node

    # Operators and calls

    def resolve(
        self, signatures: Sequence[Signature], values: Sequence[Value], span: Span
    ) -> Value | None:
        """Apply the signature that fits exactly, or else the first that can be fitted."""
        types = tuple([value.type for value in values])
        for parameters, result, build in signatures:
            if parameters == types:
                return Value(build(*[value.node for value in values]), result, span)
        for number, (parameters, result, build) in enumerate(signatures):
            arguments = self.fitted(values, parameters)
            if arguments is not None:
                rivals = signatures[number:] if UNKNOWN in types else ()
                if any(
                    r.result is not result and self.fitted(values, r.parameters)
                    for r in rivals
                ):
                    result = UNKNOWN
                return Value(build(*arguments), result, span)
        return None

    def fitted(
        self, values: Sequence[Value], types: Sequence[Type]
    ) -> list[ast.expr] | None:
        if len(values) != len(types):
            return None
        nodes = []
        for value, type in zip(values, types, strict=True):
            if (node := self.conversion(value, type)) is None:
                return None
            nodes.append(node)
        return nodes

    def operate(self, operator: Token, *operands: Value, name: str = "") -> Value:
        """Apply an operator from the table, where it may go by another `name`."""
        name = name or operator.text
        first, last = operands[0].span, operands[-1].span
        span = (operator.span if operator.span.start < first.start else first).to(last)
        if name in ("/", "%") and py.known_number(operands[-1].node) == 0:
            self.report.warn(last, "this divides by zero, which stops the program")
        signatures = self.operators.get(name, ())
        if not self.operands_convert:
            types = tuple([operand.type for operand in operands])
            signatures = [each for each in signatures if each.parameters == types]
        result = self.resolve(signatures, operands, span)
        if result is not None:
            return result
        if any(operand.type is UNKNOWN for operand in operands):
            return unknown(span)
        nouns = listed([operand.type.noun for operand in operands], "and")
        return self.error(
            operator.span,
            f"`{operator.text}` cannot be used on {nouns}",
            self.operator_advice(name, operands),
        )

    def operator_advice(self, operator: str, operands: Sequence[Value]) -> str | None:
        return None

    def call_builtin(
        self,
        name: Token,
        signatures: Sequence[Signature],
        values: Sequence[Value],
        span: Span,
        receiver: Value | None = None,
    ) -> Value:
        """Call a library function, or a method if there is a `receiver`."""
        hidden = [receiver] if receiver else []
        result = self.resolve(signatures, [*hidden, *values], span)
        if result is not None:
            return result
        forms = [signature.parameters[len(hidden) :] for signature in signatures]
        candidates = [form for form in forms if len(form) == len(values)]
        if not candidates:
            self.wrong_count(name, [len(form) for form in forms], len(values))
        elif len(candidates) == 1:
            for number, pair in enumerate(zip(values, candidates[0], strict=True)):
                self.convert(*pair, argument_role(name, number, len(values)))
        elif all(value.type is not UNKNOWN for value in values):
            given = listed([value.type.noun for value in values], "and")
            taken = [" and ".join(type.noun for type in form) for form in candidates]
            message = f"`{name.text}` cannot take {given}"
            self.error(span, message, f"it takes {listed(taken[:6])}")
        return unknown(span)

    def arguments(
        self, name: Token, nodes: Sequence[Node], types: Sequence[Type]
    ) -> list[ast.expr]:
        """The arguments of a call to a function that takes `types`."""
        if len(nodes) != len(types):
            self.wrong_count(name, [len(types)], len(nodes))
            types = [UNKNOWN] * len(nodes)
        return [
            self.expecting(node, type, argument_role(name, number, len(nodes))).node
            for number, (node, type) in enumerate(zip(nodes, types, strict=True))
        ]

    def invoke(
        self, name: Token, routine: Routine, nodes: Sequence[Node], span: Span
    ) -> Value:
        types = [parameter.type for parameter in routine.parameters]
        call = py.invocation(routine, self.arguments(name, nodes, types))
        return Value(call, routine.result, span)

    def wrong_count(self, name: Token, counts: Iterable[int], given: int) -> Value:
        *fewer, most = sorted(set(counts))
        takes = listed([*map(str, fewer), counted(most, "argument")])
        return self.error(
            name.span, f"`{name.text}` takes {takes}, but gets {given} here"
        )


_CAN_FAIL = (ast.Call, ast.BinOp, ast.Subscript, py.SignGuard)


def unknown(span: Span) -> Value:
    return Value(py.constant(None), UNKNOWN, span)


def argument_role(function: Token, number: int, count: int) -> str:
    which = "the argument" if count == 1 else f"argument {number + 1}"
    return f"{which} of `{function.text}`"
