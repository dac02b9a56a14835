"""Functions whose result type is found from their `return` statements."""

import ast
from collections.abc import Callable, Hashable, Sequence

from transpile.core import arrays, model, tree
from transpile.core import nodes as py
from transpile.core.control import ControlFlow, released
from transpile.core.symbols import Routine, Type
from transpile.core.types import NOTHING, UNKNOWN, Value
from transpile.source.diagnostics import Report
from transpile.source.model import Node


class Inference(ControlFlow):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.instances: dict[Hashable, Routine] = {}  # lowered, or being lowered
        self.bodies: dict[Routine, tree.Block] = {}
        self._inferring: set[Routine] = set()
        self._stale: set[Routine] = set()  # their bodies rest on an outdated result

    def instance(
        self,
        key: Hashable,
        routine: Callable[[], Routine],
        body: Callable[[Routine], tree.Block],
    ) -> Routine:
        """The function for `key`, lowered on first use so that its result is known.

        A recursive call may come before any `return`. Then the body is lowered again,
        with all that it led to, once the result is known.
        """
        if key in self.instances:
            known = self.instances[key]
            if known.result is UNKNOWN:
                self._stale.add(known)
            return known
        new = self.instances[key] = routine()
        instances, diagnostics = len(self.instances), len(self.report.diagnostics)
        self._inferring.add(new)
        block = body(new)
        self._inferring.remove(new)
        if new.result is UNKNOWN and not any(
            isinstance(each, tree.Return) for each in tree.descendants(block)
        ):
            self.without_result(new)
        if new in self._stale and new.result is not UNKNOWN:
            del self.report.diagnostics[diagnostics:]
            while len(self.instances) > instances:
                self.bodies.pop(self.instances.popitem()[1], None)
            block = body(new)
        self.bodies[new] = block
        return new

    def lent(self, nodes: Sequence[Node]) -> list[Value]:
        """Arguments for a function that neither keeps nor changes them."""
        values = [self.expression(node) for node in nodes]
        return [value._replace(node=arrays.borrowed(value.node)) for value in values]

    def without_result(self, routine: Routine) -> None:
        """Deal with a function that has no `return`."""
        _settle(routine, NOTHING)

    def result(self, routine: Routine, node: model.Return) -> ast.expr:
        if routine not in self._inferring or routine.result is NOTHING:
            return super().result(routine, node)
        if not node.values:
            if routine.result is UNKNOWN:
                _settle(routine, NOTHING)
            return super().result(routine, node)
        value = self.expression(node.values[0])
        earlier = value._replace(node=py.constant(None), type=routine.result)
        if routine.result is UNKNOWN:
            _settle(routine, value.type)
        elif not self.conversion(value, routine.result) and self.conversion(
            earlier, value.type
        ):
            _settle(routine, value.type)  # an earlier int widens to this float
            self._stale.add(routine)
        return released(
            self.convert(value, routine.result, f"the result of `{routine.name}`")
        )


def _settle(routine: Routine, result: Type) -> None:
    routine.result, routine.annotation = result, result.annotation
