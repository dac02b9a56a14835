"""Sick Beets' functions: from a version for each list of types to as few as will do."""

import ast
from collections.abc import Hashable, Sequence

from transpile.core import nodes as py, tree
from transpile.core.routines import function_definition
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import UNKNOWN, deep_copy
from transpile.languages.sickbeets.calls import version
from transpile.languages.sickbeets.state import SickBeetsChecker

_ANY_ARRAY = Type("unknown", UNKNOWN.annotation, deep_copy)


def merged_definitions(
    checker: SickBeetsChecker, script: Sequence[tree.Statement]
) -> dict[str, Statements]:
    """By name, one Python function for all the versions that come out alike."""
    for function in checker.functions.values():
        if function not in checker.checked:
            version(
                checker, function, (UNKNOWN,) * len(function.parameters.names), None
            )
    leaders = _leaders(checker.inference.bodies)
    for statement in tree.descendants(*script, *checker.inference.bodies.values()):
        for node in statement.landmarks:
            if isinstance(node, py.Action) and node.routine in leaders:
                node.routine = leaders[node.routine]
            elif isinstance(node, py.Reference) and isinstance(node.symbol, Routine):
                node.symbol = leaders[node.symbol]
    for routine, leader in leaders.items():
        _widen(leader, routine)
    definitions: dict[str, Statements] = {}
    for routine in dict.fromkeys(leaders.values()):
        span = checker.functions[routine.name].span
        definition = function_definition(
            routine, checker.inference.bodies[routine], span
        )
        definitions.setdefault(routine.name, []).append(definition)
    return definitions


def _leaders(bodies: dict[Routine, tree.Block]) -> dict[Routine, Routine]:
    """For each version, the first that has the same Python.

    All versions of a function start as one group. Groups are split until the members of
    each have the same body, where calls count as the same if they go to the same group.
    """
    first: dict[Hashable, Routine] = {}
    leaders = {routine: first.setdefault(routine.name, routine) for routine in bodies}
    groups = 0
    while groups != len(first) != len(bodies):
        groups, first = len(first), {}
        leaders = {
            routine: first.setdefault(
                (leaders[routine], _shape(body, leaders)), routine
            )
            for routine, body in bodies.items()
        }
    return leaders


def _shape(body: tree.Block, leaders: dict[Routine, Routine]) -> Hashable:
    def detail(node: ast.expr) -> Hashable:
        if isinstance(node, py.Reference):
            symbol = node.symbol
            if isinstance(symbol, Routine):
                return leaders[symbol]
            return symbol.name if isinstance(symbol, Variable) else symbol
        if isinstance(node, py.Choice):
            return tuple(map(detail, py.walk(node.careful)))
        keywords = [each.arg for each in getattr(node, "keywords", ())]
        operator = type(getattr(node, "op", None)).__name__
        return type(node).__name__, operator, getattr(node, "attr", None), *keywords

    return tuple(
        (
            type(statement),
            *map(detail, py.walk(*statement.targets, *statement.expressions)),
        )
        for statement in tree.descendants(body)
    )


def _widen(leader: Routine, other: Routine) -> None:
    """Where two versions differ in a type, their one function takes any."""
    if leader.result is not other.result:
        leader.annotation = UNKNOWN.annotation
    for parameter, twin in zip(leader.parameters, other.parameters, strict=True):
        if parameter.type is not twin.type:
            parameter.annotation = UNKNOWN.annotation
            if parameter.type.copy or twin.type.copy:
                parameter.type = _ANY_ARRAY
