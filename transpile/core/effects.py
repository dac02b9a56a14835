"""What running some statements may assign, change or show, and by which other names."""

import ast
from collections import defaultdict
from typing import NamedTuple

from transpile.core import nodes as py, tree
from transpile.core.symbols import Array, Routine, Type, Variable

# Stands for any value that no variable holds.
_UNNAMED = Variable("", Type("unnamed", py.constant(None)))


def home_of(place: ast.expr) -> Variable:
    """The variable that holds `place`, looking through those that stand for others."""
    home = py.root_of(place) or _UNNAMED
    while home.stands_for and (outer := py.root_of(home.stands_for)):
        home = outer
    return home


def may_overlap(first: Variable, second: Variable) -> bool:
    """Whether two homes may hold one value between them, as a whole or as a part."""
    return first is second or _reaches(first, second) or _reaches(second, first)


def _reaches(variable: Variable, other: Variable) -> bool:
    if other.type.copy is None:
        return False
    if variable.by_reference:
        return other.by_reference or other.is_global
    return any(map(other.type.can_hold, variable.adopts))


def is_changeable(node: ast.expr) -> bool:
    type = py.type_of(node)
    return type is None or type.copy is not None


class Change(NamedTuple):
    """A value of `type`, somewhere in `home`, is changed in place."""

    home: Variable
    type: Type | None  # None for any
    is_deep: bool = True  # so are the values inside it
    sets_an_item: bool = False  # and does nothing more, so its length stays
    through: Variable | None = None  # the loop variable by which it sets that
    replaces_items: bool = False  # any number of them, by any number

    def reaches(self, type: Type | None) -> bool:
        """Whether it may change a value of that type at its top."""
        if self.type is None or type is None or None in (self.type.parts, type.parts):
            return True
        return self.type.can_hold(type) if self.is_deep else self.type is type

    def shows_in(self, type: Type | None) -> bool:
        """Whether it may change a value of that type at any depth."""
        if self.type is None or type is None:
            return True
        return type.can_hold(self.type) or self.reaches(type)


class Effects:
    def __init__(self) -> None:
        self.assigned: set[Variable] = set()
        self.changes: set[Change] = set()
        self.reaches_outside = False

    @property
    def changed(self) -> set[Variable]:
        return {change.home for change in self.changes}

    @property
    def size(self) -> int:
        return len(self.assigned) + len(self.changes) + self.reaches_outside

    def include(self, other: "Effects") -> None:
        self.assigned |= other.assigned
        self.changes |= other.changes
        self.reaches_outside |= other.reaches_outside

    def change(self, place: ast.expr) -> None:
        """Note that anything in the value of `place` may change."""
        self.changes.add(Change(home_of(place), py.type_of(place)))

    def _near(self, place: ast.expr) -> list[Change]:
        if not self.changes or (home := home_of(place)) is _UNNAMED:
            return []
        return [each for each in self.changes if may_overlap(each.home, home)]

    def on(self, place: ast.expr) -> list[Change]:
        """The changes that may be to the value of `place`, at its top."""
        type = py.type_of(place)
        return [each for each in self._near(place) if each.reaches(type)]

    def touches(self, place: ast.expr) -> bool:
        """Whether the value of `place` may change, at any depth."""
        type = py.type_of(place)
        return is_changeable(place) and any(c.shows_in(type) for c in self._near(place))

    def resizes(self, place: ast.expr) -> bool:
        return any(not change.sets_an_item for change in self.on(place))

    def moves(self, place: ast.expr) -> bool:
        """Whether `place` may come to hold another value, were its indices fixed."""
        if variable := py.variable_of(place):
            items = variable.element_of
            return variable in self.assigned or bool(items and self.on(items))
        container = py.container_of(place)
        if container is None:
            return False
        if isinstance(place, ast.Subscript | py.Member):
            return bool(self.on(container)) or self.moves(container)
        # A field of the runtime's may be worked out from anything in its owner.
        is_field = isinstance(place, ast.Attribute)
        return is_field and self.touches(container) or self.moves(container)

    def disturbs(self, node: ast.expr) -> bool:
        """Whether `node`, which has no effects itself, may come to give another value."""
        is_length = isinstance(node, ast.Call) and node.func is py.builtin("len")
        place = py.children(node)[1] if is_length else node
        if py.root_of(place) is None:
            return any(map(self.disturbs, py.children(node)))
        if self.moves(place) or (self.resizes if is_length else self.touches)(place):
            return True
        return any(map(self.disturbs, indices_of(place)))


def indices_of(place: ast.expr) -> list[ast.expr]:
    """The indices on the way to `place`, the last first."""
    indices = []
    while container := py.container_of(place):
        if isinstance(place, ast.Subscript):
            indices.append(place.slice)
        place = container
    return indices


class Analysis:
    """The effects of every function, through all that it calls."""

    def __init__(self, module: tree.Module) -> None:
        bodies = module.bodies
        self._summaries: dict[Routine, Effects] = defaultdict(Effects)
        self.of_any_function = Effects()
        callers: dict[Routine | None, set[Routine]] = defaultdict(set)
        for routine, body in bodies.items():
            for statement in tree.descendants(body):
                for call in statement.calls:
                    if call.runs_the_score:
                        callers[call.routine].add(routine)
        pending = dict.fromkeys(reversed(bodies))
        while pending:
            routine, _ = pending.popitem()
            summary = self._seen_by_callers(bodies[routine])
            if summary.size != self._summaries[routine].size:
                self._summaries[routine] = summary
                self.of_any_function.include(_on_globals(summary))
                pending |= dict.fromkeys(callers[routine] | callers[None])

    def _seen_by_callers(self, body: tree.Block) -> Effects:
        seen = Effects()
        rebound: set[Variable | None] = set()  # these hold no caller's value any more
        for statement in body.statements:
            effects = self.of(statement)
            seen.reaches_outside |= effects.reaches_outside
            seen.assigned.update(each for each in effects.assigned if each.is_global)
            seen.changes.update(
                each._replace(through=None)
                for each in effects.changes
                if each.home.is_global
                or (each.home.by_reference and each.home not in rebound)
            )
            if isinstance(statement, tree.Assign) and not statement.in_place:
                rebound.update(map(py.variable_of, statement.targets))
        return seen

    def of(self, *statements: tree.Statement) -> Effects:
        """Of the statements and all that is nested in them."""
        effects = Effects()
        for statement in tree.descendants(*statements):
            self.gather(statement, effects)
        return effects

    def changes(self, routine: Routine, parameter: Variable) -> bool:
        """Whether a call may change what it passes for that parameter."""
        return parameter in self._summaries[routine].changed

    def of_value(self, node: ast.expr) -> Effects:
        effects = Effects()
        self.gather(tree.Evaluate(node, None), effects)
        return effects

    def gather(self, statement: tree.Statement, effects: Effects) -> None:
        """Add what the statement does by itself, apart from its blocks."""
        _gather_stores(statement, effects)
        for node in statement.landmarks:
            if isinstance(node, py.Action):
                self.gather_call(node, effects)
            elif isinstance(node, tree.Embedded):
                for each in node.statements:
                    _gather_stores(each, effects)
            elif isinstance(node, ast.NamedExpr):
                effects.assigned.update(filter(None, [py.variable_of(node.target)]))

    def gather_call(self, call: py.Action, effects: Effects) -> None:
        """Add what the call does by itself, apart from its operands."""
        effects.reaches_outside |= call.reaches_outside
        for number in call.changes:
            if is_changeable(operand := py.children(call)[number]):
                effects.change(operand)
        if call.is_opaque:
            effects.include(self.of_any_function)
        if call.routine and (summary := self._summaries[call.routine]).size:
            effects.include(_on_globals(summary))
            for parameter, number in call.bindings:
                effects.changes.update(
                    each._replace(home=home_of(py.children(call)[number]))
                    for each in summary.changes
                    if each.home is parameter
                )


def _gather_stores(statement: tree.Statement, effects: Effects) -> None:
    if isinstance(statement, tree.Raise):
        effects.reaches_outside = True
    elif isinstance(statement, tree.Delete):
        effects.assigned.add(statement.variable)
    for target in statement.targets:
        variable = py.variable_of(target)
        if isinstance(statement, tree.Assign) and statement.in_place:
            home, type = home_of(target), py.type_of(target)
            effects.changes.add(Change(home, type, replaces_items=True))
        elif isinstance(statement, tree.Update) and is_changeable(target):
            effects.changes.add(_change_to(target))
        elif variable:
            effects.assigned.add(variable)
            if variable.element_of and not isinstance(statement, tree.ForEach):
                change = _change_to(variable.element_of)
                effects.changes.add(
                    change._replace(sets_an_item=True, through=variable)
                )
        if isinstance(target, ast.Subscript):
            is_item = not isinstance(target.slice, ast.Slice)
            change = _change_to(target.value)._replace(replaces_items=not is_item)
            effects.changes.add(change._replace(sets_an_item=is_item))
        elif isinstance(target, py.Member):
            effects.changes.add(_change_to(target.value)._replace(is_deep=False))
        elif isinstance(target, ast.Attribute):
            effects.change(target.value)


def _change_to(place: ast.expr) -> Change:
    """Only a list is known to leave alone the items that it keeps or loses."""
    type = py.type_of(place)
    return Change(home_of(place), type, not isinstance(type, Array))


def _on_globals(summary: Effects) -> Effects:
    effects = Effects()
    effects.assigned, effects.reaches_outside = (
        summary.assigned,
        summary.reaches_outside,
    )
    effects.changes = {each for each in summary.changes if each.home.is_global}
    return effects
