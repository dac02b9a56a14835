"""Beats++'s aliases and functions."""

from transpile.core import nodes as py, tree
from transpile.core.control import open_body
from transpile.core.cures import rewrite
from transpile.core.naming import suggestion, undefined
from transpile.core.routines import function_definition
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Symbol, Variable
from transpile.core.types import UNKNOWN
from transpile.languages.beats import model
from transpile.languages.beats.expressions import lower_literal
from transpile.languages.beats.names import bind, find, type_named
from transpile.languages.beats.operators import operate
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import (
    NAMED,
    Synonym,
    TypeAlias,
    ValueAlias,
    results_of,
)
from transpile.source.model import Token


def lower_alias(checker: BeatsChecker, node: model.Alias) -> Statements:
    name = node.name
    alias: Variable
    if node.type:
        type, value = type_named(checker, node.type)
        alias = TypeAlias(name.text, type, name.span)
    elif node.value:
        literal = lower_literal(checker, node.value)
        if node.negative:
            literal = operate(checker, Token("-", node.span), [literal])
        alias, value = ValueAlias(name.text, literal.type, name.span), literal.node
        alias.known_value = py.known_number(value)
    else:
        bind(checker, name, _synonym(checker, node))
        return []
    alias.is_global, alias.is_imported = True, not checker.is_score
    bind(checker, name, alias)
    checker.index.define(alias, node.span)
    return [tree.Assign(py.Reference(alias), value, node.span)]


def _synonym(checker: BeatsChecker, node: model.Alias) -> Symbol:
    name, path, first = node.name, node.names, node.names[0]
    known = checker.scope.find(first.text)
    if len(path) == 1 and isinstance(known, ValueAlias | TypeAlias):
        checker.index.use(first, known)
        checker.index.alias(name.text, name.span, known)
        return known  # so a variable that hides the one does not change the other
    if checker.words[first.text] == 1 and not find(checker, first):
        undefined(checker, first, "type or name", [*NAMED, *checker.scope.visible()])
        return ValueAlias(name.text, UNKNOWN)
    synonym = Synonym(name, path)
    checker.index.define(synonym, node.span)
    return synonym


def declare_function(
    checker: BeatsChecker, node: model.Function, has_start: bool
) -> Routine:
    name = node.name
    results = [type_named(checker, each.type) for each in node.results]
    result = results_of(*[type for type, _ in results])
    routine = Routine(name.text, result, name.span)
    routine.is_imported = not checker.is_score
    if len(results) == 1:
        routine.annotation = results[0][1]
    for each in node.parameters:
        type, annotation = type_named(checker, each.type)
        span = each.name.span if each.name else None
        parameter = Variable(each.name.text if each.name else "_", type, span)
        parameter.annotation, parameter.is_parameter = annotation, True
        parameter.by_reference = type.copy is not None
        routine.parameters.append(parameter)
    if node.stray:
        cure = rewrite(node.stray.span, "", "remove it")
        checker.warn(node.stray.span, "this `from` is not needed", cure)
    _check_name(checker, routine, name, has_start)
    bind(checker, name, routine)
    return routine


def _check_name(
    checker: BeatsChecker, routine: Routine, name: Token, has_start: bool
) -> None:
    if name.text == "main" and not has_start:
        renamed = rewrite(name.span, "start", "rename `main`")
        checker.warn(name.span, "a Beats++ program begins at `start`", renamed)
        routine.name = "start"
    if routine.name == "start":
        if routine.parameters:
            checker.error(
                name.span, f"`{name.text}` can take no parameters", "write `[None]`"
            )
    elif name.text in ("value", "String"):
        checker.error(name.span, f"`{name.text}` is a keyword, so it cannot be a name")
    elif name.text[0].lower() != name.text[0].upper():
        cure = suggestion(checker, name, [] if has_start else ["start"])
        message = "the name of a function should start with `_`"
        checker.warn(name.span, message, cure or f"call it `_{name.text}`")


def lower_function(
    checker: BeatsChecker, node: model.Function, routine: Routine
) -> tree.Function:
    with checker.inside(routine, checker.scope, node.span):
        for written, parameter in zip(node.parameters, routine.parameters, strict=True):
            if written.name:
                checker.declare(written.name, parameter.type)
                checker.scope.names[parameter.name] = parameter
                checker.index.define(parameter)
        return function_definition(routine, open_body(checker, node.body), node.span)
