"""Sick Beets' own statements. An assignment to a new name declares it."""

import ast

from transpile.core import (
    arrays,
    assignments,
    control,
    model as shared,
    nodes as py,
    tree,
)
from transpile.core.assignments import lower_target
from transpile.core.cures import rewrite
from transpile.core.naming import define
from transpile.core.precedence import Binary
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Variable
from transpile.core.types import BOOL, UNKNOWN, Array, Value, copy_of
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.calls import lower_call
from transpile.languages.sickbeets.names import check_name, type_named
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.types import dialect
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_print(checker: SickBeetsChecker, node: model.Print) -> Statements:
    if "print" in checker.functions:
        argument = checker.arranged(node.value)
        items = argument.items if isinstance(argument, shared.Group) else [argument]
        call = lower_call(checker, Token("print", node.span), items, node.span)
        return [tree.Evaluate(call.node, node.span)]
    value = checker.expression(node.value)
    is_plain = value.type not in (BOOL, UNKNOWN) and not isinstance(value.type, Array)
    function = py.builtin("print") if is_plain else dialect("show")
    return [tree.Evaluate(py.output(function, arrays.borrowed(value.node)), node.span)]


def lower_inner_function(checker: SickBeetsChecker, node: model.Function) -> Statements:
    checker.error(node.name.span, "a function must be defined outside all braces")
    return []


def lower_result(
    checker: SickBeetsChecker, routine: Routine, node: shared.Return
) -> ast.expr:
    if node.values:
        return checker.inference.result(routine, node)
    return checker.error(
        node.span, "this `return` needs a value", "every function gives one"
    ).node


def lower_for_each(checker: SickBeetsChecker, node: model.ForEach) -> Statements:
    header = node.header
    type, array = type_named(checker, header.type), checker.expression(header.array)
    if isinstance(array.type, Array):
        if UNKNOWN not in (type, array.type.item) and type is not array.type.item:
            cure = rewrite(header.type.span, array.type.item.name)
            checker.error(
                header.type.span, f"this is {array.type.noun}, not of {type.name}", cure
            )
    elif array.type is not UNKNOWN:
        checker.error(
            array.span, f"a `for` runs over an array, but this is {array.type.noun}"
        )
    with checker.inner_scope(node.span):
        variable = checker.declare(header.name, type)
        body = checker.body(node.body)
    return [tree.ForEach([variable], array.owned, body, node.span)]


def lower_evaluation(checker: SickBeetsChecker, node: Node) -> Statements:
    node = checker.arranged(node)
    if isinstance(node, Binary) and node.operator.text == "=":
        name = node.left
        if isinstance(name, model.Note | model.Duration | shared.Boolean):
            check_name(checker, name)
            checker.globals.names[name.text] = Variable(name.text, UNKNOWN)
            return []
        if isinstance(name, shared.Name) and not checker.scope.find(name.text):
            return _first_assignment(checker, name, node)
    return control.lower_evaluation(checker, node)


def _first_assignment(
    checker: SickBeetsChecker, name: Token, node: Binary
) -> Statements:
    if name.text in ("Tempo", "TEMPO"):
        message = f"`{name.text}` does not set the tempo"
        checker.warn(name.span, message, rewrite(name.span, "tempo"))
    value = checker.expression(node.right)
    # A function on the right may have assigned this global, or its type may come later.
    if checker.scope.find(name.text) or (
        checker.routine and name.text in checker.global_names and _is_unsure(value)
    ):
        target = lower_target(checker, name)
        value = checker.convert(value, target.type, f"a value for `{name.text}`")
        return store(checker, target, value, node.span)
    braces = None if name.text in checker.global_names else checker.braces
    with checker.within(braces.scope if braces else checker.globals):
        variable, statement = define(checker, name, value.type, _kept(value), node.span)
    variable.is_global |= braces is None
    if braces and checker.scope is not braces.scope:
        braces.conditional.append(variable)
        variable.born = braces.start  # a loop may come round to what is above
    return [statement]


def _is_unsure(value: Value) -> bool:
    """Whether its type is not known yet, or rests on one that is not."""
    variables = filter(None, map(py.variable_of, py.walk(value.node)))
    return UNKNOWN in (value.type, *(each.type for each in variables))


def store(
    checker: SickBeetsChecker, target: Value, value: Value, span: Span
) -> Statements:
    if py.variable_of(target.node) is checker.tempo:
        known = py.known_number(value.node)
        if known is None:
            value = value._replace(node=py.call(dialect("check_tempo"), value.node))
        elif known <= 0:
            checker.error(value.span, f"the tempo must be more than 0, not {known}")
    extension = arrays.as_extension(target, value, span)
    if extension:
        return [extension]
    return assignments.store(checker, target, _kept(value), span)


def _kept(value: Value) -> Value:
    """Python may pass an array to a function that the score itself never calls."""
    if value.type is UNKNOWN and py.root_of(value.node):
        return value._replace(node=copy_of(value.node))
    return value
