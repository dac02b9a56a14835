"""Beethoven's declarations, calls that are statements, and assignment by reference."""

import ast
from collections.abc import Sequence

from transpile.core import (
    arrays,
    assignments,
    control,
    model as shared,
    nodes as py,
    routines,
    tree,
)
from transpile.core.checker import has_failed_since
from transpile.core.control import spanning
from transpile.core.cures import Cure
from transpile.core.naming import define
from transpile.core.overloads import checked_arguments
from transpile.core.precedence import Suffixed
from transpile.core.rules import Statements
from transpile.core.symbols import Routine
from transpile.core.types import STRING, Value, copy_of
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.coercions import may_be_chord
from transpile.languages.beethoven.expressions import field_of
from transpile.languages.beethoven.functions import result_in
from transpile.languages.beethoven.habits import meter_advice
from transpile.languages.beethoven.music import is_predefined
from transpile.languages.beethoven.names import type_named
from transpile.languages.beethoven.spacing import missing_semicolon
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.syntax import SYNTAX
from transpile.languages.beethoven.types import (
    CHORD,
    METER,
    PART,
    SCORE,
    SEQ,
    Procedure,
    default,
    function_key,
    is_passed_by_reference,
)
from transpile.source.diagnostics import Fix
from transpile.source.model import Node, Token
from transpile.source.parsing import disregard
from transpile.source.text import Span


def lower_simple(
    checker: BeethovenChecker, node: model.Declaration | shared.Evaluation
) -> Statements:
    """A statement that ends in `;`, and may be two that have lost it."""
    diagnostics = checker.report.diagnostics
    found = len(diagnostics)
    if isinstance(node, model.Declaration):
        lowered = [_variable(checker, node.type, each) for each in node.variables]
    else:
        lowered = lower_evaluation(checker, node.expression)
    if has_failed_since(checker, found) and (missing := missing_semicolon(node)):
        del diagnostics[found:]
        checker.error(
            missing,
            "expected `;` at the end of this statement",
            Cure(None, Fix(missing, ";")),
        )
        disregard(node.span, SYNTAX, checker.report)
    return spanning(lowered, node.span)


def _variable(
    checker: BeethovenChecker, written: shared.Type, node: model.Declarator
) -> tree.Statement:
    type = type_named(checker, written, node.brackets)
    first = Value(default(type), type, node.span)
    if node.value:
        first = checker.expecting(node.value, type, f"a value for `{node.name.text}`")
    variable, statement = define(checker, node.name, type, first, node.span)
    checker.declared.add(variable)
    return statement


def lower_inner_definition(checker: BeethovenChecker, node: Node) -> Statements:
    checker.error(node.span, "this must be defined outside all functions and blocks")
    return []


def lower_evaluation(checker: BeethovenChecker, node: Node) -> Statements:
    """Two kinds of call are statements in Python: `Exception`, and the score's setters."""
    node = checker.arranged(node)
    if isinstance(node, Suffixed) and isinstance(node.suffix, shared.Arguments):
        callee, items = node.operand, node.suffix.items
        if isinstance(callee, shared.Name):
            if checker.scope.find(function_key(callee.text)) is library.EXCEPTION:
                return _exception(checker, callee, items, node.span)
        elif isinstance(callee, Suffixed) and (name := _setter_in(checker, callee)):
            score = checker.expression(callee.operand)
            return _setter(checker, score, name, items, node.span)
    return control.lower_evaluation(checker, node)


def _exception(
    checker: BeethovenChecker, name: Token, items: Sequence[Node], span: Span
) -> Statements:
    checker.index.use(name, library.EXCEPTION)
    reason = checked_arguments(checker, name, items, [STRING])
    problem = py.call(py.external("runtime_lib", "MusicError"), *reason)
    return [tree.Raise(problem, span)]


def _setter_in(checker: BeethovenChecker, callee: Suffixed) -> Token | None:
    match callee.operand, callee.suffix:
        case shared.Name(text="Score"), shared.Field(name=name):
            is_the_score = checker.scope.find("Score") is checker.program.score
            return name if is_the_score and name.text in library.SETTERS else None
    return None


def _setter(
    checker: BeethovenChecker,
    score: Value,
    name: Token,
    items: Sequence[Node],
    span: Span,
) -> Statements:
    field = field_of(checker, score, Token(library.SETTERS[name.text], name.span))
    checker.index.member(SCORE, name)
    if field.type is METER and len(items) == 2:
        both = items[0].span.to(items[1].span)
        message = f"`{name.text}` takes one argument, a Meter"
        checker.error(both, message, meter_advice(both))
        return []
    values = checked_arguments(checker, name, items, [field.type])
    return [_lendable(checker, field, value, span) for value in values]


def lower_result(
    checker: BeethovenChecker, routine: Routine, node: shared.Return
) -> ast.expr:
    if isinstance(routine, Procedure) and routine.returned and not node.values:
        return result_in(routine.returned, node.span)
    return routines.lower_result(checker, routine, node)


def lower_target(checker: BeethovenChecker, node: Node) -> Value:
    value = assignments.place(checker, node)
    if value.type is SCORE:
        return checker.error(value.span, "there is one Score, so it cannot be assigned")
    if value.node in checker.substrings:
        return checker.error(value.span, "a part of a string cannot be assigned")
    if is_predefined(value.node):
        return checker.error(
            value.span,
            f"`{value.span.text}` is a predefined duration",
            "declare a variable to hide it",
        )
    value = assignments.assignable(checker, value)
    _detach_from_argument(value.node)
    return value


def _detach_from_argument(place: ast.expr) -> None:
    """A result is a value, so `f(a)[0] = x` leaves `a` alone even if `f` gives it back."""
    while isinstance(place, ast.Subscript | ast.Attribute):
        if isinstance(place.value, py.Action) and place.value.gives_a_value:
            place.value = copy_of(place.value)
        place = place.value


def assigned(checker: BeethovenChecker, target: Value, node: Node, role: str) -> Value:
    is_item = may_be_chord(target)
    value = checker.wanting(node, target.type)
    if is_item and value.type is CHORD:
        return value
    return checker.convert(value, target.type, role)


def store(
    checker: BeethovenChecker, target: Value, value: Value, span: Span
) -> Statements:
    if py.is_slice(target.node) or not is_passed_by_reference(target.type):
        return assignments.store(checker, target, value, span)
    assign = _lendable(checker, target, value.owned, span)
    growth = _as_growth(checker, assign) if target.type is SEQ else None
    return [growth or arrays.as_growth(assign) or assign]


def _lendable(
    checker: BeethovenChecker, target: Value, value: ast.expr, span: Span
) -> tree.Assign:
    """An assignment that a reference to `target` would have to see."""
    assign = tree.Assign(target.node, value, span)
    variable = py.variable_of(target.node)
    assign.may_be_lent = True
    # The score may hold this very part.
    assign.in_place = target.type is PART or bool(variable and variable.by_reference)
    if target.type.can_hold(PART) and type(target.node) is not ast.Attribute:
        checker.program.stores_over_parts.append(assign)
    return assign


def _as_growth(checker: BeethovenChecker, assign: tree.Assign) -> arrays.Growth | None:
    """`seq = seq more` as `+=`, since a loop must not copy it each time."""
    (target,), joined = assign.targets, assign.value
    variable = py.variable_of(target)
    parts = checker.music.arguments_of(SEQ, joined) or []
    if not (variable and parts[1:] and py.variable_of(parts[0]) is variable):
        return None
    first = parts.pop(0)
    more = checker.music.bare(joined)
    assign.value = py.typed(py.call(SEQ.annotation, first, more), SEQ)
    return arrays.Growth(assign, more)
