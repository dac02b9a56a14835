"""Checks along every path: missing returns, unassigned variables, stray jumps."""

import ast
from typing import TypeAlias

from transpile.core import nodes as py, tree
from transpile.core.symbols import Variable
from transpile.core.types import NOTHING
from transpile.source.diagnostics import Report
from transpile.source.limits import MAX_LOOP_NESTING
from transpile.source.text import Span

# The variables that may lack a value at some point, or None if no path reaches it.
Unset: TypeAlias = frozenset[Variable] | None


def check(module: tree.Module, report: Report) -> None:
    _Paths(report).block(module.top_level, frozenset())
    for function in module.functions:
        routine = function.symbol
        falls_through = _Paths(report).block(function.body, frozenset()) is not None
        if function.span and function.span.has_gap:
            continue  # a syntax error may hide its `return`
        if falls_through and routine.result is not NOTHING and routine.span:
            report.error(
                routine.span,
                f"`{routine.name}` can reach its end without returning a value",
                help="end every path through it with `return` and a value",
            )


def can_finish(block: tree.Block) -> bool:
    """Whether some path reaches the end of `block`."""
    return _Paths(Report()).block(block, frozenset()) is not None


def _joined(*states: Unset) -> Unset:
    reached = [state for state in states if state is not None]
    return frozenset().union(*reached) if reached else None


class _Paths:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._loops: list[dict[str, Unset]] = []  # the state at each kind of jump
        self._implicit: set[Variable] = set()
        self._deleted: set[Variable] = set()
        self._reported: set[Variable] = set()

    def block(self, block: tree.Block, unset: Unset) -> Unset:
        for statement in block.statements:
            unset = self._statement(statement, unset)
        return unset

    def _statement(self, statement: tree.Statement, unset: Unset) -> Unset:
        match statement:
            case tree.Loop():
                return self._loop(statement, unset)
            case tree.Once():
                unset = self._branches(statement, unset)
                return unset and unset.difference(statement.variables)
            case tree.If() | tree.Match():
                return self._branches(statement, self._evaluate(statement, unset))
            case tree.Simple():
                unset = self._assign(statement, self._evaluate(statement, unset))
                return (
                    None if isinstance(statement, tree.Return | tree.Raise) else unset
                )
            case tree.Block():
                return self.block(statement, unset)
            case tree.Declare() if unset is not None:
                if isinstance(statement, tree.Delete):
                    # Python cannot delete what may be gone already.
                    statement.implicit |= statement.variable in unset
                    self._deleted.add(statement.variable)
                elif statement.implicit:
                    self._implicit.add(statement.variable)
                return unset | {statement.variable}
            case tree.Jump():
                return self._jump(statement, unset)
        return unset

    def _branches(self, statement: tree.If | tree.Match, unset: Unset) -> Unset:
        ends = []
        for branch in statement.blocks:
            unset = self._evaluate(branch, unset)
            ends.append(self.block(branch, unset))
            if branch.test is None:
                unset = None
        return _joined(unset, *ends)

    def _loop(self, loop: tree.Loop, unset: Unset) -> Unset:
        if len(self._loops) == MAX_LOOP_NESTING and loop.span:
            self._report.error(
                loop.span._replace(end=loop.span.start + 1),
                f"loops are nested more than {MAX_LOOP_NESTING} deep here,"
                " which is the limit",
                help="move the inner loops into a function",
            )
        jumps: dict[str, Unset] = {"break": None, "continue": None}
        if isinstance(loop, tree.For):
            unset = self.block(loop.start, unset)
        if not isinstance(loop, tree.DoWhile):
            unset = self._evaluate(loop, unset)
        end = self._pass(loop, unset, jumps)
        if end and not self._deleted.isdisjoint(end - (unset or frozenset())):
            if not isinstance(loop, tree.DoWhile | tree.ForEach):
                end = self._evaluate(loop, end)
            end = self._pass(loop, unset := _joined(unset, end), jumps)
        if isinstance(loop, tree.DoWhile):
            unset = end
        endless = isinstance(loop.value, ast.Constant) and loop.value.value is True
        return jumps["break"] if endless else _joined(unset, end, jumps["break"])

    def _pass(self, loop: tree.Loop, unset: Unset, jumps: dict[str, Unset]) -> Unset:
        """Once through the body, and on to where it comes round."""
        self._loops.append(jumps)
        end = self.block(loop.body, self._assign(loop, unset))
        self._loops.pop()
        end = _joined(end, jumps["continue"])
        if isinstance(loop, tree.For):
            return self.block(loop.step, end)
        return self._evaluate(loop, end) if isinstance(loop, tree.DoWhile) else end

    def _jump(self, jump: tree.Jump, unset: Unset) -> Unset:
        if self._loops:
            jumps = self._loops[-1]
            jumps[jump.keyword] = _joined(jumps[jump.keyword], unset)
            return None
        if jump.span:
            self._report.error(
                jump.span, f"`{jump.keyword}` can only stand inside a loop"
            )
        return unset

    def _assign(self, statement: tree.Statement, unset: Unset) -> Unset:
        if not unset:
            return unset
        return unset.difference(map(py.variable_of, statement.targets))

    def _evaluate(self, statement: tree.Statement, unset: Unset) -> Unset:
        span = statement.own_span
        if unset:
            places = [each for each in statement.targets if not py.variable_of(each)]
            for node in (*statement.expressions, *places):
                unset = self._read(node, unset, span)
        return unset

    def _read(
        self, node: ast.expr, unset: frozenset[Variable], span: Span | None
    ) -> frozenset[Variable]:
        variable = py.variable_of(node)
        if variable in unset and variable not in self._reported and span:
            self._unassigned(variable, span)
        if isinstance(node, ast.BoolOp):
            # Only the first operand is sure to be evaluated.
            later = unset = self._read(node.values[0], unset, span)
            for operand in node.values[1:]:
                later = self._read(operand, later, span)
            return unset
        if isinstance(node, ast.IfExp):
            unset = self._read(node.test, unset, span)
            return self._read(node.body, unset, span) | self._read(
                node.orelse, unset, span
            )
        if isinstance(node, tree.Embedded):
            return self.block(tree.Block(node.statements), unset) or frozenset()
        for child in py.children(node):
            unset = self._read(child, unset, span)
        return unset

    def _unassigned(self, variable: Variable, statement: Span) -> None:
        self._reported.add(variable)
        variable.may_be_unset = variable in self._implicit
        tell = self._report.warn if variable.may_be_unset else self._report.error
        if variable in self._deleted:
            message = f"`{variable.name}` may have been deleted when it is used here"
            tell(
                statement.find_word(variable.name),
                message,
                "delete it after its last use",
            )
            return
        tell(
            statement.find_word(variable.name),
            f"`{variable.name}` may have no value yet when it is read here",
            "give it a value on every path that leads here",
        )
