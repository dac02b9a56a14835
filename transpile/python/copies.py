"""The languages copy on assignment. Python need only do so where it could show."""

import ast

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.effects import Analysis, Effects
from transpile.core.symbols import Variable


def drop_needless_copies(module: tree.Module, analysis: Analysis) -> None:
    everything = list(tree.descendants(*module.files))
    if not any(isinstance(n, py.Copy) for each in everything for n in each.landmarks):
        return
    ever_changed = analysis.of(*module.files).changed
    # A function may be called at any time, so to it any change of a global is later.
    _Body(module.top_level, analysis, analysis.of_any_function.changed).decide(
        ever_changed
    )
    for function in module.functions:
        _Body(function.body, analysis, ever_changed, in_function=True).decide(
            ever_changed
        )
    for block in everything:
        if isinstance(block, tree.Block):
            block.statements = [each for each in block.statements if not _is_idle(each)]


class _Body:
    """Statements numbered in order, and the last number at which each value changes."""

    def __init__(
        self,
        body: tree.Block,
        analysis: Analysis,
        changed_elsewhere: set[Variable],
        in_function: bool = False,
    ) -> None:
        self._statements = list(tree.descendants(body))
        self._changed_elsewhere, self._in_function = changed_elsewhere, in_function
        self._last_change: dict[Variable, int] = {}
        self._last_shared_change = -1
        loop_end = -1
        for number, statement in enumerate(self._statements):
            if number > loop_end and isinstance(statement, tree.Loop):
                loop_end = number + sum(1 for _ in tree.descendants(statement)) - 1
            effects = Effects()
            analysis.gather(statement, effects)
            if isinstance(statement, tree.Return):  # the caller may change its result
                for result in _results(statement.value):
                    effects.change(result)
            moment = max(number, loop_end)
            self._last_change |= dict.fromkeys(effects.changed, moment)
            if any(each.is_shared and each.type.copy for each in effects.changed):
                self._last_shared_change = moment

    def decide(self, ever_changed: set[Variable]) -> None:
        for number, statement in enumerate(self._statements):
            for copy in statement.landmarks:
                if isinstance(copy, py.Copy) and not (
                    ever_changed and self._is_needed(copy, statement, number)
                ):
                    copy.chosen = copy.plain

    def _is_needed(self, copy: py.Copy, statement: tree.Statement, number: int) -> bool:
        if isinstance(statement, tree.Return):
            # A local variable is about to end, so the result may take over its value.
            root = py.root_of(copy.plain)[0]
            mentions = sum(py.variable_of(node) is root for node in statement.landmarks)
            is_handed_over = copy.plain in _results(statement.value) and mentions == 1
            return root is None or root.is_shared or not is_handed_over
        if not isinstance(statement, tree.Assign | tree.ForEach):
            return True
        holders = [py.variable_of(target) for target in statement.targets]
        named = map(py.variable_of, py.walk(copy.plain))
        sources = [each for each in named if each and each.type.copy]
        for holder in holders:
            if holder is None or self._may_change(holder, number):
                return True
            if holder.is_global and self._in_function:
                # It outlives the call, and the original may be the caller's.
                return True
        return any(self._may_change(source, number) for source in sources)

    def _may_change(self, variable: Variable, number: int) -> bool:
        if self._last_change.get(variable, -1) >= number:
            return True
        if variable.is_global and variable in self._changed_elsewhere:
            return True
        if variable.element_of and (root := py.root_of(variable.element_of)[0]):
            return self._may_change(root, number)
        aliased = variable.is_parameter or (variable.is_global and self._in_function)
        return aliased and self._last_shared_change >= number


def _results(value: ast.expr, is_whole: bool = True) -> list[ast.expr]:
    """The values that a returned one is, or holds, without a copy that must stay."""
    if isinstance(value, py.Copy):
        root = py.root_of(value.plain)[0]
        return [value.plain] if root and not root.is_shared else []
    if isinstance(value, ast.Tuple | ast.List | ast.BinOp):
        is_whole = not isinstance(value, ast.BinOp)  # which makes a new value
        return [
            part for each in py.children(value) for part in _results(each, is_whole)
        ]
    return [value] if is_whole else []


def _is_idle(statement: tree.Statement) -> bool:
    """Whether it has come down to `x = x`."""
    match statement:
        case tree.Assign(targets=[py.Reference() as target], value=py.Copy() as copy):
            return py.variable_of(copy.chosen) is target.symbol
    return False
