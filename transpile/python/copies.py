"""The languages copy on assignment. Python need only do so where it could show.

A copy is dropped on one of two proofs. Either neither the original nor the variable that
takes the copy changes afterwards, by any name; or a function that is ending hands over a
value of its own.
"""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterator

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Change, Effects, home_of, may_overlap
from transpile.core.symbols import Array, Type, Variable


def drop_needless_copies(
    module: tree.Module, analysis: Analysis, interactive: bool
) -> set[Variable]:
    """Gives the variables that then share a value with another.

    Later code may change the globals of an `interactive` module.
    """
    everything = tree.descendants(*module.files)
    if not any(isinstance(n, py.Copy) for each in everything for n in each.landmarks):
        return set()
    bodies = [_Body(function.body, analysis, None) for function in module.functions]
    if not interactive:
        # Any function may be called once the top level has run.
        bodies.append(_Body(module.top_level, analysis, analysis.of_any_function))
    sharing = {variable for body in bodies for variable in body.drop_copies()}
    tree.expand(module.files, lambda each: [] if _is_idle(each) else [each])
    return sharing


class _Body:
    """Statements numbered in order, and the last number at which each change is made."""

    def __init__(
        self, body: tree.Block, analysis: Analysis, afterwards: Effects | None
    ) -> None:
        """`afterwards` is None for a function, whose own variables end with it."""
        self._statements = list(tree.descendants(body))
        self._in_function = afterwards is None
        self._adopters = [each for each in analysis.of(body).changed if each.adopts]
        self._last: dict[Variable, dict[Change, int]] = defaultdict(dict)
        self._far_reaching: set[Variable] = set()  # homes that others may overlap
        loop_end = -1
        for number, statement in enumerate(self._statements):
            if number > loop_end and isinstance(statement, tree.Loop):
                loop_end = number + sum(1 for _ in tree.descendants(statement)) - 1
            effects = Effects()
            analysis.gather(statement, effects)
            if isinstance(statement, tree.Return):  # the caller may change its result
                handed = self._handed_over(statement, effects)
                effects.changes.update(Change(home_of(each), None) for each in handed)
            self._note(effects, max(number, loop_end))
        self._note(afterwards or Effects(), len(self._statements))

    def _note(self, effects: Effects, moment: int) -> None:
        for change in effects.changes:
            self._last[change.home][change] = moment
            if change.home.by_reference or change.home.adopts:
                self._far_reaching.add(change.home)

    def _handed_over(self, statement: tree.Return, effects: Effects) -> list[ast.expr]:
        """The function's own values that its result holds, once their copies are gone."""
        held = list(_held(statement.value))
        places = [each.plain if isinstance(each, py.Copy) else each for each in held]
        homes = Counter(map(home_of, places))
        handed = []
        for node, place in zip(held, places, strict=True):
            if isinstance(node, py.Copy):
                is_alone = py.root_of(place) is None or homes[home_of(place)] == 1
                is_adopted = any(may_overlap(a, home_of(place)) for a in self._adopters)
                if is_adopted or not is_alone or effects.touches(place):
                    continue
                if _is_loose(place):
                    node.drop()
            if _is_loose(place):
                handed.append(place)
        return handed

    def drop_copies(self) -> Iterator[Variable]:
        """Gives the variables on both sides of each one dropped."""
        for number, statement in enumerate(self._statements):
            if not isinstance(statement, tree.Assign | tree.ForEach):
                continue
            holders = [py.variable_of(target) for target in statement.targets]
            if not all(map(self._ends_here, holders)):
                continue
            for copy in _held(statement.value):
                if isinstance(copy, py.Copy):
                    homes = [home_of(copy.plain), *filter(None, holders)]
                    if self._is_needless(copy, homes, number):
                        copy.drop()
                        yield from homes

    def _is_needless(self, copy: py.Copy, homes: list[Variable], number: int) -> bool:
        if py.root_of(copy.plain) is None and _is_loose(copy.plain):
            return True  # a part of a value that no one else has
        if homes[0].is_parameter and homes[0] in homes[1:]:
            # What a parameter is given by value may be any of its caller's.
            homes = homes + [h for h in self._last if h.is_global or h.by_reference]
        return not any(self._changes(home, py.type_of(copy), number) for home in homes)

    def _ends_here(self, holder: Variable | None) -> bool:
        """Whether all that can happen to the value of `holder` is in sight."""
        if holder is None or (holder.element_of and py.root_of(holder.element_of)):
            return False
        return not (holder.is_global and self._in_function)

    def _changes(self, home: Variable, type: Type | None, since: int) -> bool:
        """Whether a value of that type in `home` may change, from a statement on."""
        is_far_reaching = home.by_reference or home.adopts
        others = self._last if is_far_reaching else (home, *self._far_reaching)
        return any(
            moment >= since and change.shows_in(type)
            for other in others
            if other in self._last and may_overlap(other, home)
            for change, moment in self._last[other].items()
        )


def _held(value: ast.expr) -> Iterator[ast.expr]:
    """The copies and the places that may become a part of `value`, and of nothing else."""
    pending = [value]
    while pending:
        node = pending.pop()
        if isinstance(node, py.Copy) or py.root_of(node):
            if isinstance(node, py.Copy) or node is value:
                yield node
        elif _only_holds(node):
            pending += py.children(node)
            if isinstance(node, ast.List | ast.Tuple):
                yield from (each for each in node.elts if py.root_of(each))


def _only_holds(node: ast.expr) -> bool:
    """Whether its operands can go nowhere but into its result."""
    if isinstance(node, py.Action):
        return node.routine is not None and node.routine.is_constructor
    return not isinstance(node, ast.NamedExpr | ast.Lambda)


def _is_loose(place: ast.expr) -> bool:
    """Whether it is the running function's own, and tied to nothing that holds it."""
    while True:
        if variable := py.variable_of(place):
            if variable.stands_for is None:
                return not variable.is_shared
            whole, is_free = variable.stands_for, variable.alias_of is not None
        elif container := py.container_of(place):
            whole, is_free = container, isinstance(place, py.Member | py.Action)
        else:
            return True
        if not is_free and not isinstance(py.type_of(whole), Array):
            return False
        place = whole


def _is_idle(statement: tree.Statement) -> bool:
    """Whether it has come down to `x = x`."""
    match statement:
        case tree.Assign(targets=[py.Reference() as target], value=py.Copy() as copy):
            return py.variable_of(copy.chosen) is target.symbol
    return False
