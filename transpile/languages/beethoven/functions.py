"""Beethoven's functions and methods, which may say which variable holds their result."""

import ast

from transpile.core import nodes as py, tree
from transpile.core.control import open_body
from transpile.core.flow import can_finish
from transpile.core.routines import function_definition
from transpile.core.symbols import Variable
from transpile.core.types import BOOL, NOTHING, Value
from transpile.languages.beethoven import model
from transpile.languages.beethoven.names import bind, type_named
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    Procedure,
    StructType,
    default,
    is_passed_by_reference,
    type_key,
)
from transpile.source.model import Token
from transpile.source.text import Span


def signature_of(
    checker: BeethovenChecker, node: model.Function, owner: StructType | None = None
) -> Procedure:
    name = node.name or node.operator
    assert name is not None
    if "::" in name.text or (node.operator and owner is None):
        place = "a struct" if node.operator else "its module"
        checker.error(name.span, f"this can only be defined inside {place}")
    function = Procedure(name.text, NOTHING, name.span)
    function.owner, function.kind = owner, "method" if owner else "function"
    function.parameters = [Variable("self", owner)] if owner else []
    for each in node.parameters:
        type = type_named(checker, each.type, each.brackets)
        function.parameters.append(Variable(each.name.text, type, each.name.span))
    for parameter in function.parameters:
        parameter.is_parameter = True
        parameter.by_reference = parameter.is_place = is_passed_by_reference(
            parameter.type
        )
    _type_result(checker, node, function)
    if node.operator:
        function.name = "is_less_than" if function.result is BOOL else "take"
    return function


def _type_result(
    checker: BeethovenChecker, node: model.Function, function: Procedure
) -> None:
    """After the `->` stands a parameter, a type, or a type and a new variable."""
    written = node.result.span.text if node.result else "unit"
    label = node.label.text if node.label else written
    if named := [p for p in function.parameters if p.span and p.name == label]:
        function.returned = named[0]
        if node.result:
            first = node.result.name
            checker.index.use(node.label or first, named[0])
            checker.index.use(first, checker.scope.find(type_key(first.text)))
    elif node.result and (written != "unit" or checker.scope.find(type_key(written))):
        function.result = type_named(checker, node.result)
        if node.label:
            function.returned = Variable(label, function.result, node.label.span)
    elif node.operator and function.owner:
        function.returned = function.parameters[0]
    if function.returned:
        function.result = function.returned.type
    function.annotation = function.result.annotation


def lower_function(
    checker: BeethovenChecker, node: model.Function, function: Procedure
) -> tree.Function:
    assert node.body is not None
    returned = function.returned
    new = [returned] if returned and not returned.is_parameter else []
    with checker.inside(function, checker.scope, node.span):
        checker.receiver = function.parameters[0] if function.owner else None
        for each in [*function.parameters, *new]:
            if each.span:
                bind(checker, each.name, Token(each.name, each.span), each)
                checker.declared.add(each)
        body = open_body(checker, node.body)
        checker.receiver = None
    if returned:
        _provide_result(body, returned, node.span)
    return function_definition(function, body, node.span)


def _provide_result(body: tree.Block, returned: Variable, span: Span) -> None:
    """Give the variable that holds the result its default, and return it at the end."""
    first = None if returned.is_parameter else _first_setting(body, returned)
    if first and first is body.statements[-1]:
        body.statements[-1] = tree.Return(first.value, first.span)
        return
    if first:
        first.may_be_lent = first.in_place = False  # it is the declaration
    elif not returned.is_parameter:
        start = tree.Assign(py.Reference(returned), default(returned.type), None)
        body.statements.insert(0, start)
    if can_finish(body):
        body.statements.append(tree.Return(result_in(returned, span), None))


def result_in(returned: Variable, span: Span) -> ast.expr:
    """A reference comes back as it is, and the caller copies it if need be."""
    value = Value.of(returned, span)
    return value.node if returned.by_reference else value.owned


def _first_setting(body: tree.Block, variable: Variable) -> tree.Assign | None:
    """The assignment of `variable` that `body` makes before it otherwise mentions it."""
    for statement in body.statements:
        inside = list(tree.descendants(statement))
        if any(variable in map(py.variable_of, each.landmarks) for each in inside):
            return None
        if any(variable in map(py.variable_of, each.targets) for each in inside):
            return statement if isinstance(statement, tree.Assign) else None
    return None
