"""Beethoven's functions and methods, which may say which variable holds their result."""

import ast

from transpile.core import nodes as py, tree
from transpile.core.control import open_body
from transpile.core.flow import can_finish
from transpile.core.routines import function_definition
from transpile.core.symbols import Variable
from transpile.core.types import BOOL, NOTHING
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


def signature_of(
    checker: BeethovenChecker, node: model.Function, owner: StructType | None = None
) -> Procedure:
    name = node.name or node.operator
    assert name is not None
    if "::" in name.text or (node.operator and owner is None):
        place = "a struct" if node.operator else "its module"
        checker.error(name.span, f"this can only be defined inside {place}")
    function = Procedure(name.text, NOTHING, name.span)
    function.owner = owner
    function.kind = "method" if owner else "function"
    function.parameters = [Variable("self", owner)] if owner else []
    function.parameters += [
        Variable(
            each.name.text,
            type_named(checker, each.type, each.brackets),
            each.name.span,
        )
        for each in node.parameters
    ]
    for parameter in function.parameters:
        parameter.is_parameter = True
        parameter.by_reference = is_passed_by_reference(parameter.type)
    _type_result(checker, node, function)
    if node.operator:
        function.name = "is_less_than" if function.result is BOOL else "take"
    return function


def _type_result(
    checker: BeethovenChecker, node: model.Function, function: Procedure
) -> None:
    written = node.result.span.text if node.result else "unit"
    named = [
        p
        for p in function.parameters
        if p.span and p.name == (node.label.text if node.label else written)
    ]
    if named:
        function.returned = named[0]
        if result := node.label or (node.result and node.result.name):
            checker.index.use(result, named[0])
        if node.label and node.result:
            checker.index.use(
                node.result.name, checker.scope.find(type_key(node.result.name.text))
            )
    elif node.result and (written != "unit" or checker.scope.find(type_key(written))):
        function.result = type_named(checker, node.result)
        if node.label:
            function.returned = Variable(
                node.label.text, function.result, node.label.span
            )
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
    own = [each for each in function.parameters if each.span]
    is_new = returned is not None and not returned.is_parameter
    with checker.inside(function, checker.scope, node.span):
        checker.receiver = function.parameters[0] if function.owner else None
        for variable in [*own, returned] if returned and is_new else own:
            if variable.span:
                bind(
                    checker,
                    variable.name,
                    Token(variable.name, variable.span),
                    variable,
                )
        body = open_body(checker, node.body)
        checker.receiver = None
    if returned and is_new and not _is_set_first(body, returned):
        first = default(returned.type)
        body.statements.insert(
            0,
            tree.Assign(
                py.Reference(returned), first, None, isinstance(first, ast.List)
            ),
        )
    if returned and can_finish(body):
        body.statements.append(tree.Return(py.Reference(returned), None))
    return function_definition(function, body, node.span)


def _is_set_first(body: tree.Block, variable: Variable) -> bool:
    """Whether `body` assigns `variable` before anything could read it."""
    for statement in body.statements:
        inside = tree.descendants(statement)
        if any(variable in map(py.variable_of, each.landmarks) for each in inside):
            return False
        if (
            isinstance(statement, tree.Assign)
            and py.variable_of(statement.targets[0]) is variable
        ):
            return True
    return False
