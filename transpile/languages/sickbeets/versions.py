"""Sick Beets' functions: from a version for each list of types to as few as will do."""

import ast
from collections.abc import Hashable, Iterator, Sequence

from transpile.core import nodes as py, tree
from transpile.core.routines import function_definition
from transpile.core.rules import Statements
from transpile.core.symbols import Routine, Symbol, Type, Variable
from transpile.core.types import UNKNOWN, deep_copy
from transpile.languages.sickbeets.calls import version
from transpile.languages.sickbeets.state import SickBeetsChecker
from transpile.languages.sickbeets.vagueness import widen_results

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
        if leader is not routine:
            _widen(leader, routine, checker.inference.bodies)
    bodies = {each: checker.inference.bodies[each] for each in leaders.values()}
    widen_results(bodies, script)
    definitions: dict[str, Statements] = {}
    for routine, body in bodies.items():
        span = checker.functions[routine.name].span
        definition = function_definition(routine, body, span)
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


def _shape(body: tree.Block, leaders: dict[Routine, Routine]) -> tuple[object, ...]:
    """All that tells one version's Python from another's."""

    def identity(symbol: Symbol) -> Hashable:
        if isinstance(symbol, Routine):
            return leaders[symbol]
        return symbol.name if isinstance(symbol, Variable) else symbol

    return tuple(
        (type(each), py.shape([*each.targets, *each.expressions], identity))
        for each in tree.descendants(body)
    )


def _widen(leader: Routine, other: Routine, bodies: dict[Routine, tree.Block]) -> None:
    """Where two versions differ in a type, their one function takes any."""
    if leader.result is not other.result:
        leader.annotation = UNKNOWN.annotation
    nodes = (_nodes(each, bodies[each]) for each in (leader, other))
    for node, twin in zip(*nodes, strict=True):
        ours, theirs = py.type_of(node), py.type_of(twin)
        if ours and theirs and ours is not theirs:
            variable = py.variable_of(node)
            if variable:
                variable.annotation = UNKNOWN.annotation
            if ours.copy or theirs.copy:
                py.typed(node, _ANY_ARRAY)
                if variable:
                    variable.type = _ANY_ARRAY


def _nodes(routine: Routine, body: tree.Block) -> Iterator[ast.expr]:
    yield from map(py.Reference, routine.parameters)
    for statement in tree.descendants(body):
        yield from py.walk(*statement.targets, *statement.expressions)
