"""Functions whose result type is found from their `return` statements."""

import ast
from collections.abc import Callable, Hashable

from transpile.core import model, nodes as py, tree
from transpile.core.checker import Checker
from transpile.core.routines import lower_result
from transpile.core.symbols import Routine, Type
from transpile.core.types import NOTHING, UNKNOWN

_MOST_ROUNDS = 4  # unknown, then `[]`, then an array of something, and once to be sure


class Inference:
    """Under `needs_results`, a function with no `return` is left with an unknown result,
    so that the check of its paths objects."""

    def __init__(self, checker: Checker, needs_results: bool = False) -> None:
        self._checker, self._needs_results = checker, needs_results
        self.bodies: dict[Routine, tree.Block] = {}
        self._instances: dict[Hashable, Routine] = {}  # lowered, or being lowered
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
        with all that it led to, until the result stays as it is.
        """
        if known := self._instances.get(key):
            if known.result is UNKNOWN:
                self._stale.add(known)
            return known
        new = self._instances[key] = routine()
        diagnostics = self._checker.report.diagnostics
        instances, found = len(self._instances), len(diagnostics)
        self._inferring.add(new)
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            assumed, block = new.result, body(new)
            if new.result is UNKNOWN and not (
                self._needs_results or _may_return(block)
            ):
                _settle(new, NOTHING)
            if new not in self._stale or new.result is assumed:
                break
            del diagnostics[found:]
            while len(self._instances) > instances:
                self.bodies.pop(self._instances.popitem()[1], None)
            if rounds_left == 1:
                self._inferring.remove(new)  # so a result that still grows is an error
        self._inferring.discard(new)
        self.bodies[new] = block
        return new

    def result(self, routine: Routine, node: model.Return) -> ast.expr:
        """What a `return` gives, which may settle the function's result."""
        checker, is_open = self._checker, routine in self._inferring
        if is_open and not node.values and routine.result is UNKNOWN:
            _settle(routine, NOTHING)
        if not is_open or not node.values or routine.result is NOTHING:
            return lower_result(checker, routine, node)
        value = checker.expression(node.values[0])
        earlier = value._replace(node=py.constant(None), type=routine.result)
        if routine.result is UNKNOWN:
            _settle(routine, value.type)
        elif not checker.conversion(value, routine.result) and checker.conversion(
            earlier, value.type
        ):
            # It widens, as an int does to a float, or `[]` to any array.
            _settle(routine, value.type)
            self._stale.add(routine)
        role = f"the result of `{routine.name}`"
        return checker.convert(value, routine.result, role).owned


def _may_return(body: tree.Block) -> bool:
    has_gap = body.span is not None and body.span.has_gap
    return has_gap or any(
        isinstance(each, tree.Return) for each in tree.descendants(body)
    )


def _settle(routine: Routine, result: Type) -> None:
    routine.result, routine.annotation = result, result.annotation
