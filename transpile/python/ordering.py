"""Operands are evaluated left to right: one rule, for every kind of node.

An operand keeps the value that it had in its turn. So it is copied if a later one may
change that, and it is put in a temporary if a later one needs statements of its own.
"""

import ast
from collections.abc import Sequence
from enum import Enum, auto

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Effects, is_changeable
from transpile.core.symbols import Array, Lifetime, Temporary, Type
from transpile.core.types import BOOL, UNKNOWN, copy_of

Steps = list[tree.Statement]


class Role(Enum):
    """What an operand stands for."""

    VALUE = auto()
    OBJECT = auto()  # the very value that it has in its turn, which may go on changing
    PLACE = auto()  # a variable or a part of one, whatever that comes to hold


class Order:
    """Lowers the expressions of one statement. `steps` collect what must run first."""

    def __init__(self, analysis: Analysis, own_lines: set[ast.expr]) -> None:
        """The assignments in `own_lines` become statements even if `:=` would do."""
        self._analysis, self._own_lines = analysis, own_lines
        self.lifetime = Lifetime()

    def value(self, node: ast.expr, steps: Steps, role: Role = Role.VALUE) -> ast.expr:
        if isinstance(node, tree.Embedded):
            result = self._embedded(node, steps)
            is_taken = role is not Role.VALUE and is_changeable(result)
            return copy_of(result) if is_taken else result
        if isinstance(node, ast.BoolOp):
            return self._short_circuit(node, steps)
        if isinstance(node, ast.IfExp):
            return self._conditional(node, steps)
        if operands := py.children(node):
            py.set_children(node, self._in_turn(operands, _roles(node, role), steps))
        return node

    def store(self, statement: tree.Simple, is_read_again: bool = False) -> Steps:
        """An assignment or an update, after all that it needs."""
        if isinstance(statement, tree.Update) and self._is_overtaken(statement):
            statement = _spelt_out(statement)
        if is_read_again or len(statement.targets) != 1:
            effects = self._analysis.of(statement)
        else:
            effects = self._analysis.of_value(statement.value)
        steps: Steps = []
        targets = [self.value(each, steps, Role.PLACE) for each in statement.targets]
        later: Steps = []
        value = self.value(statement.value, later)
        is_overwrite = isinstance(statement, tree.Assign) and statement.in_place
        if is_overwrite and self._analysis.of_value(value).moves(targets[0]):
            value = self._held(value, later)  # or the old value would be overwritten
        # Python works out an assignment's value first, and only then its indices.
        is_harmless = isinstance(statement, tree.Update) or py.known_number(value)
        if later or is_read_again or not is_harmless:
            for target in targets:
                effects.include(self._analysis.of_value(target))
            targets = [
                self._pinned(each, Role.PLACE, effects, steps) for each in targets
            ]
        statement.targets, statement.value = targets, value
        statement.forget_landmarks()
        return [*steps, *later, statement]

    def _is_overtaken(self, update: tree.Update) -> bool:
        """Whether in `a += f()` Python could read or find `a` at the wrong moment."""
        (target,) = update.targets
        effects = self._analysis.of_value(update.value)
        return effects.moves(target) or effects.touches(target)

    def _in_turn(
        self, operands: Sequence[ast.expr], roles: list[Role], steps: Steps
    ) -> list[ast.expr]:
        own: list[Steps] = [[] for _ in operands]
        results = list(map(self.value, operands, own, roles))
        later = Effects()  # of all the operands after the one in hand
        is_overtaken = False  # by steps that those need

        def pin(number: int) -> None:
            results[number] = self._pinned(
                results[number], roles[number], later, own[number]
            )

        for number in reversed(range(len(results))):
            if roles[number] is Role.PLACE and later.moves(results[number]):
                # It can be found only once all that may replace it has run.
                is_overtaken = True
                for other in range(number + 1, len(results)):
                    pin(other)
            if roles[number] is Role.VALUE and later.changes:
                results[number] = _kept(results[number], later)
            if is_overtaken:
                pin(number)
            if number and (own[number] or py.has_effects(results[number])):
                later.include(self._analysis.of(*own[number]))
                later.include(self._analysis.of_value(results[number]))
                is_overtaken |= bool(own[number])
        steps += [step for some in own for step in some]
        return results

    def _pinned(
        self, node: ast.expr, role: Role, effects: Effects, steps: Steps
    ) -> ast.expr:
        """What still stands for the same after `effects`."""
        if role is Role.OBJECT and effects.moves(node):
            return self._held(node, steps)
        is_path = py.container_of(node) and not (
            isinstance(node, py.Action) and node.acts
        )
        if isinstance(node, ast.Slice) or (is_path and role is not Role.VALUE):
            return self._pinned_path(node, role, effects, steps)
        if role is not Role.VALUE and isinstance(node, py.Reference):
            return node
        may_fail_late = effects.reaches_outside and _can_fail(node)
        if py.has_effects(node) or effects.disturbs(node) or may_fail_late:
            return self._held(node, steps)
        return node

    def _pinned_path(
        self, node: ast.expr, role: Role, effects: Effects, steps: Steps
    ) -> ast.expr:
        both, count = self._analysis.of_value(node), len(steps)
        both.include(effects)
        parts = zip(py.children(node), _roles(node, role), strict=True)
        py.set_children(node, [self._pinned(*part, both, steps) for part in parts])
        for step in steps[count:]:
            if (held := py.variable_of(step.targets[0])) and not held.type.copy:
                held.name = "index"
        return node

    def _held(self, node: ast.expr, steps: Steps, name: str = "value") -> ast.expr:
        held = self._temporary(name, py.type_of(node))
        held.alias_of = node if py.root_of(node) and is_changeable(node) else None
        steps.append(tree.Assign(py.Reference(held), node, None))
        return py.Reference(held)

    def _temporary(self, name: str, type: Type | None) -> Temporary:
        temporary = Temporary(name, type or Type(UNKNOWN.name, UNKNOWN.annotation))
        temporary.lifetime = self.lifetime
        return temporary

    def _embedded(self, node: tree.Embedded, steps: Steps) -> ast.expr:
        if node not in self._own_lines and (walrus := _as_walrus(node)):
            return self.value(walrus, steps)
        for statement in node.statements:
            assert isinstance(statement, tree.Simple)
            steps += self.store(statement, is_read_again=True)
        if not node.is_postfix:
            return node.value
        change = steps.pop()
        previous = self._held(node.value, steps, "previous")
        steps.append(change)
        return previous

    def _short_circuit(self, node: ast.BoolOp, steps: Steps) -> ast.expr:
        known = [self.value(node.values[0], steps)]
        outcome = py.Reference(self._temporary("outcome", BOOL))

        def so_far() -> ast.expr:
            return ast.BoolOp(node.op, known) if known[1:] else known[0]

        for operand in node.values[1:]:
            own: Steps = []
            result = self.value(operand, own)
            if not own:
                known.append(result)
                continue
            if known != [outcome]:
                steps.append(tree.Assign(outcome, py.truth(so_far()), None))
            own.append(tree.Assign(outcome, py.truth(result), None))
            is_open = outcome if isinstance(node.op, ast.And) else py.negation(outcome)
            steps.append(tree.If([tree.Branch(is_open, tree.Block(own), None)], None))
            known = [outcome]
        return so_far()

    def _conditional(self, node: ast.IfExp, steps: Steps) -> ast.expr:
        first: Steps = []
        second: Steps = []
        node.test = self.value(node.test, steps)
        node.body = self.value(node.body, first)
        node.orelse = self.value(node.orelse, second)
        if not first and not second:
            return node
        chosen = self._temporary("chosen", type := py.type_of(node))
        chosen.needs_annotation = isinstance(type, Array)
        first.append(tree.Assign(py.Reference(chosen), node.body, None))
        second.append(tree.Assign(py.Reference(chosen), node.orelse, None))
        arms = zip((node.test, None), (first, second), strict=True)
        steps.append(
            tree.If([tree.Branch(t, tree.Block(s), None) for t, s in arms], None)
        )
        return py.Reference(chosen)


def _roles(node: ast.expr, role: Role) -> list[Role]:
    """Those of the operands of `node`. A slice, unlike an item, is cut from a value."""
    operands = py.children(node)
    roles = [Role.VALUE for _ in operands]
    if isinstance(node, py.Action):
        for number in node.by_reference:
            roles[number] = Role.OBJECT if number in node.by_sharing else Role.PLACE
        if not node.acts and role is not Role.PLACE and node.gives is not None:
            roles[node.gives] = Role.OBJECT
    elif isinstance(node, ast.Subscript | ast.Attribute) and is_changeable(node.value):
        if role is Role.PLACE:
            roles[0] = Role.PLACE
        elif not py.is_slice(node):
            roles[0] = Role.OBJECT
    # A slice is a place only as the whole target of an assignment.
    return [
        Role.OBJECT if each is Role.PLACE and py.is_slice(operand) else each
        for operand, each in zip(operands, roles, strict=True)
    ]


def _kept(node: ast.expr, later: Effects) -> ast.expr:
    """`node`, with a copy of whatever it holds that may change `later`."""
    if py.root_of(node):
        return copy_of(node) if later.touches(node) else node
    if isinstance(node, ast.List | ast.Tuple | ast.IfExp | ast.BinOp):
        type = py.type_of(node)
        is_joining = type is None or isinstance(type, Array) and type.item.copy
        if is_joining or not isinstance(node, ast.BinOp):
            py.set_children(node, [_kept(each, later) for each in py.children(node)])
    return node


def _can_fail(node: ast.expr) -> bool:
    failing = ast.Call | ast.Subscript | ast.BinOp | py.SignGuard
    return any(isinstance(each, failing) for each in py.walk(node))


def _spelt_out(update: tree.Update) -> tree.Assign:
    """`a += b` as `a = a + b`, which other names for `a` must still see."""
    (target,) = update.targets
    value = ast.BinOp(target, update.operator, update.value)
    assign = tree.Assign(target, value, update.span)
    root = py.root_of(target)
    assign.in_place = is_changeable(target) and bool(root and root.is_shared)
    return assign


def _as_walrus(node: tree.Embedded) -> ast.expr | None:
    """`x := ...`, for a variable whose value no other name can share."""
    variable, (statement, *more) = py.variable_of(node.value), node.statements
    if more or not variable or variable.type.copy or variable.element_of:
        return None
    assert isinstance(statement, tree.Simple)
    if isinstance(statement, tree.Update):
        statement = _spelt_out(statement)
    walrus = py.typed(py.bind(variable, statement.value), variable.type)
    if not node.is_postfix:
        return walrus
    match statement.value:
        case ast.BinOp(op=sign) if variable.annotation is py.builtin("int"):
            return py.offset(walrus, -1 if isinstance(sign, ast.Add) else 1)
    return None
