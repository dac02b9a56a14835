"""`a = a + b` grows `a` in place, unless a loop over the old `a` could tell."""

from collections.abc import Iterator, Mapping

from transpile.core import nodes as py, tree
from transpile.core.arrays import Growth
from transpile.core.effects import Analysis, home_of


def spare_what_loops_visit(module: tree.Module) -> None:
    """A loop can tell if, with no growth in place, it would still change its items."""
    loops = [
        each
        for each in tree.descendants(*module.files)
        if isinstance(each, tree.ForEach) and py.root_of(each.value)
    ]
    homes = {home_of(loop.value) for loop in loops}
    growths = [
        each
        for each in (_growths(*module.files) if loops else ())
        if home_of(each.targets[0]) in homes and not each.assignment.in_place
    ]
    if not growths:
        return
    in_functions = set(_growths(*module.bodies.values()))
    inside = {loop: set(_growths(loop.body)) for loop in loops}
    _replace(module, {each: each.assignment for each in growths})
    analysis, harmless = Analysis(module), set(growths)
    for loop in loops:
        effects, home = analysis.of(loop.body), home_of(loop.value)
        if effects.moves(loop.value) and effects.touches(loop.value):
            reached = inside[loop] | in_functions
            harmless -= {each for each in reached if home_of(each.targets[0]) is home}
    _replace(module, {each.assignment: each for each in harmless})


def _growths(*roots: tree.Statement) -> Iterator[Growth]:
    return (each for each in tree.with_embedded(*roots) if isinstance(each, Growth))


def _replace(module: tree.Module, new: Mapping[tree.Statement, tree.Statement]) -> None:
    for old, statement in new.items():
        statement.span = old.span
    for statement in list(tree.descendants(*module.files)):
        for holder in (statement, *statement.landmarks):
            if isinstance(holder, tree.Block | tree.Embedded):
                holder.statements = [new.get(each, each) for each in holder.statements]
                statement.forget_landmarks()
