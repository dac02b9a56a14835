"""A function that takes `Any` may give it too, as far as a type checker can tell."""

import ast
from collections.abc import Mapping, Sequence

from transpile.core import nodes as py, tree
from transpile.core.symbols import Array, Routine, Variable
from transpile.core.types import UNKNOWN


def widen_results(
    bodies: Mapping[Routine, tree.Block], script: Sequence[tree.Statement]
) -> None:
    """Each function that returns what comes of an `Any` says so."""
    parameters = [each for routine in bodies for each in routine.parameters]
    vague = {each for each in parameters if each.annotation is UNKNOWN.annotation}
    if not vague:
        return
    sources: list[tuple[Variable | Routine, ast.expr]] = []
    typed: set[Variable] = set()  # by the first value that they are given
    for routine, body in [(None, tree.Block(list(script))), *bodies.items()]:
        for each in tree.descendants(body):
            if routine and isinstance(each, tree.Return):
                sources.append((routine, each.value))
            for variable in filter(None, map(py.variable_of, each.targets)):
                if variable not in typed:
                    typed.add(variable)
                    sources.append((variable, each.expressions[-1]))
    while found := {holder for holder, value in sources if _is_vague(value, vague)}:
        sources = [each for each in sources if each[0] not in found]
        for holder in found:
            if isinstance(holder, Routine):
                holder.annotation = UNKNOWN.annotation
            else:
                vague.add(holder)


def _is_vague(node: ast.expr, vague: set[Variable]) -> bool:
    if isinstance(node, py.Action) and node.routine:
        return node.routine.annotation is UNKNOWN.annotation
    if isinstance(node, ast.Call) and not isinstance(py.type_of(node), Array):
        return _is_vague(py.children(node)[0], vague)  # a method's receiver
    parts = py.children(node)
    return py.variable_of(node) in vague or any(_is_vague(e, vague) for e in parts)
