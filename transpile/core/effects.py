"""What running some statements may assign, change or show."""

import ast
from collections import defaultdict

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Routine, Variable
from transpile.core.types import UNKNOWN

_UNNAMED = Variable("", UNKNOWN)  # stands for any value that no variable holds


class Effects:
    def __init__(self) -> None:
        self.assigned: set[Variable] = set()
        self.changed: set[Variable] = set()  # in place, at any depth
        self.resized: set[Variable] = set()  # in place, at the top, so `len` may differ
        self.reaches_outside = False

    def change(self, place: ast.expr, depth: int = 0) -> None:
        """Note a change `depth` steps inside the value of `place`."""
        root, steps = py.root_of(place)
        root = root or _UNNAMED
        self.changed.add(root)
        if depth + steps == 0:
            self.resized.add(root)
        if root.element_of is not None:
            self.change(root.element_of, 1)

    def _size(self) -> tuple[int, int, int, bool]:
        return (
            len(self.assigned),
            len(self.changed),
            len(self.resized),
            self.reaches_outside,
        )


class Analysis:
    """The effects of every function, through all that it calls."""

    def __init__(self, module: tree.Module) -> None:
        bodies = {function.symbol: function.body for function in module.functions}
        self._summaries: dict[Routine, Effects] = defaultdict(Effects)
        self.of_any_function = Effects()
        callers: dict[Routine | None, set[Routine]] = defaultdict(set)
        for routine, body in bodies.items():
            for statement in tree.descendants(body):
                for node in statement.landmarks:
                    if isinstance(node, py.Action) and (node.routine or node.is_opaque):
                        callers[node.routine].add(routine)
        pending = dict.fromkeys(reversed(bodies))
        while pending:
            routine, _ = pending.popitem()
            summary = _seen_by_callers(self.of(bodies[routine]))
            if summary._size() != self._summaries[routine]._size():
                self._summaries[routine] = summary
                _absorb_globals(self.of_any_function, summary)
                pending |= dict.fromkeys(callers[routine] | callers[None])

    def of(self, *statements: tree.Statement) -> Effects:
        """Of the statements and all that is nested in them."""
        effects = Effects()
        for statement in tree.descendants(*statements):
            self.gather(statement, effects)
        return effects

    def gather(self, statement: tree.Statement, effects: Effects) -> None:
        """Add what the statement does by itself, apart from its blocks."""
        in_place = isinstance(statement, tree.Update)
        for target in statement.targets:
            if variable := py.variable_of(target):
                effects.assigned.add(variable)
                if in_place and variable.type.copy:
                    effects.change(target)
            elif isinstance(target, ast.Subscript | ast.Attribute):
                keeps_length = isinstance(target, ast.Subscript) and not isinstance(
                    target.slice, ast.Slice
                )
                effects.change(target.value, int(keeps_length))
        if isinstance(statement, tree.Raise):
            effects.reaches_outside = True
        for node in statement.landmarks:
            if isinstance(node, py.Action):
                self._gather_call(node, effects)
            elif isinstance(node, ast.NamedExpr):
                effects.assigned.update(filter(None, [py.variable_of(node.target)]))

    def _gather_call(self, call: py.Action, effects: Effects) -> None:
        for place in call.changes:
            effects.change(place)
        effects.reaches_outside |= call.reaches_outside
        if call.is_opaque:
            _absorb_globals(effects, self.of_any_function)
        if call.routine:
            summary = self._summaries[call.routine]
            _absorb_globals(effects, summary)
            for parameter, operand in zip(
                call.routine.parameters, call.operands, strict=False
            ):
                if parameter in summary.changed:
                    effects.change(operand, int(parameter not in summary.resized))


def _seen_by_callers(effects: Effects) -> Effects:
    effects.assigned = {each for each in effects.assigned if each.is_global}
    effects.changed = {v for v in effects.changed if v.is_global or v.by_reference}
    effects.resized &= effects.changed
    return effects


def _absorb_globals(effects: Effects, summary: Effects) -> None:
    effects.assigned |= summary.assigned
    effects.changed.update(each for each in summary.changed if each.is_global)
    effects.resized.update(each for each in summary.resized if each.is_global)
    effects.reaches_outside |= summary.reaches_outside
