"""Statements that Python would run in another order, or could not compile as they are."""

import ast
from collections.abc import Callable, Sequence

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.assignments import steps_into
from transpile.core.effects import Analysis
from transpile.core.symbols import Variable
from transpile.core.types import BOOL, INT, UNKNOWN, deep_copy

# CPython's compiler recurses on each `elif` and each operator, and its parser takes at
# most 200 open brackets. These bounds hold on every supported version.
_LONGEST_LADDER = 600
_DEEPEST_CHAIN = 1100
_COST_OF_A_CALL = 25
_SHORT_SOURCE = 150  # characters, in which no chain can be too deep


def rewrite(module: tree.Module, analysis: Analysis) -> None:
    for block in list(tree.descendants(*module.files)):
        if isinstance(block, tree.Block):
            statements: list[tree.Statement] = []
            for statement in block.statements:
                statement = _without_update(statement, analysis)
                _operands_first(statement, analysis)
                if isinstance(statement, tree.Assign):
                    statements += _indices_first(statement, analysis)
                if isinstance(statement, tree.If):
                    statements += _short_ladders(statement)
                else:
                    statements.append(statement)
            block.statements = statements


def _without_update(statement: tree.Statement, analysis: Analysis) -> tree.Statement:
    """`a += f()` as `a = a + f()`, if `f` changes `a`."""
    if not isinstance(statement, tree.Update):
        return statement
    target, value = statement.targets[0], statement.value
    variable = py.variable_of(target)
    if not (variable and variable.type.copy) or variable.by_reference:
        return statement
    if variable not in analysis.of(tree.Evaluate(value, None)).changed:
        return statement
    return tree.Assign(
        target, ast.BinOp(target, statement.operator, value), statement.span
    )


def _operands_first(statement: tree.Statement, analysis: Analysis) -> None:
    """In `a + f(a)`, the left `a` means its value before `f` changes it. Copy that."""
    for head in (statement, *statement.blocks):
        roots = head.expressions
        inner = (
            n for n in head.landmarks if isinstance(n, py.Action) and n not in roots
        )
        if any(call.routine or call.changes or call.is_opaque for call in inner):
            for node in list(py.walk(*roots)):
                _copy_before_changes(node, analysis)
            head.forget_landmarks()


def _copy_before_changes(node: ast.expr, analysis: Analysis) -> None:
    def kept(operand: ast.expr, later: Sequence[ast.expr]) -> ast.expr:
        root, depth = py.root_of(operand)
        if (
            root is None
            or root.type.copy is None
            or not any(map(py.has_effects, later))
        ):
            return operand
        effects = analysis.of(*[tree.Evaluate(each, None) for each in later])
        if root not in effects.changed:
            return operand
        return deep_copy(operand) if depth else root.type.copy(operand)

    if isinstance(node, ast.BinOp):
        node.left = kept(node.left, [node.right])
    elif isinstance(node, ast.Compare):
        node.left = kept(node.left, node.comparators)
    elif isinstance(node, ast.Call | ast.List):
        items = node.args if isinstance(node, ast.Call) else node.elts
        last = max(
            (n for n, each in enumerate(items) if py.has_effects(each)), default=0
        )
        for number, item in enumerate(items[:last]):
            if not (isinstance(node, py.Action) and node.may_change(item)):
                items[number] = kept(item, items[number + 1 : last + 1])


def _indices_first(assign: tree.Assign, analysis: Analysis) -> list[tree.Statement]:
    """In `a[i] = x`, Python evaluates `x` before `i`. Where that could show, set `i`."""
    places = [
        place
        for target in assign.targets
        for place in reversed(steps_into(target))
        if isinstance(place, ast.Subscript) and not isinstance(place.slice, ast.Slice)
    ]
    if not places or py.known_number(assign.value) is not None:
        return []
    assigned = analysis.of(assign).assigned
    prelude: list[tree.Statement] = []
    if any(
        py.has_effects(place.slice)
        or not assigned.isdisjoint(map(py.variable_of, py.walk(place.slice)))
        for place in places
    ):
        for place in places:
            index = py.Reference(Variable("index", INT))
            prelude.append(tree.Assign(index, place.slice, assign.span))
            place.slice = index
        assign.forget_landmarks()
    return prelude


def _short_ladders(ladder: tree.If) -> list[tree.Statement]:
    """A very long ladder in parts, each tried if no branch before it was taken."""
    if len(ladder.blocks) <= _LONGEST_LADDER:
        return [ladder]
    pending = py.Reference(Variable("undecided", BOOL))

    def setting(value: bool) -> tree.Statement:
        return tree.Assign(pending, py.constant(value), None)

    statements = [setting(True)]
    for first in range(0, len(ladder.blocks), _LONGEST_LADDER):
        part = list(ladder.blocks[first : first + _LONGEST_LADDER])
        if part[-1].test is not None:
            part.append(tree.Branch(None, tree.Block([setting(True)]), None))
        inner = tree.If(part, part[0].head) if len(part) > 1 else part[0]
        tried = tree.Branch(pending, tree.Block([setting(False), inner]), None)
        statements.append(tree.If([tried], None))
    return statements


def break_chains(module: tree.Module) -> None:
    """Cut `a + b + ... + z` into `(partial := a + b, partial + ...)[-1] + z`."""
    for statement in tree.descendants(*module.files):
        span = statement.head if isinstance(statement, tree.Branch) else statement.span
        if span and span.end - span.start > _SHORT_SOURCE:
            pending = list(statement.expressions)
            while pending:
                if _cut_chain(pending.pop(), pending):
                    statement.forget_landmarks()


def _cut_chain(root: ast.expr, pending: list[ast.expr]) -> bool:
    """Shorten the run of first operands under `root`, and leave the rest `pending`."""
    cuts: list[tuple[ast.expr, Callable[[ast.expr], None]]] = []
    node, depth = _settle(root), 0
    while link := _first_operand(node):
        first, replace, others = link
        pending += others
        depth += 1 if isinstance(node, ast.BinOp) else _COST_OF_A_CALL
        if depth > _DEEPEST_CHAIN:
            cuts.append((first, replace))
            depth = 0
        node = _settle(first)
    pending += py.children(node)
    if cuts:
        partial = Variable("partial", UNKNOWN)
        for _, replace in cuts[1:]:
            replace(py.Reference(partial))
        cuts[0][1](
            py.last_of(*[py.bind(partial, first) for first, _ in reversed(cuts)])
        )
    return bool(cuts)


def _settle(node: ast.expr) -> ast.expr:
    """What was chosen. From here on, that is the only form."""
    while isinstance(node, py.Choice):
        node.plain = node.chosen
        node = node.chosen
    return node


def _first_operand(
    node: ast.expr,
) -> tuple[ast.expr, Callable[[ast.expr], None], list[ast.expr]] | None:
    """What `node` evaluates first, a way to replace that, and its other operands."""
    match node:
        case ast.BinOp():
            return node.left, lambda new: setattr(node, "left", new), [node.right]
        case ast.Call(func=ast.Attribute() as method):
            others = list(py.children(node)[1:])
            return method.value, lambda new: setattr(method, "value", new), others
        case ast.Call(args=[first, *_]):
            others = list(py.children(node)[2:])
            return first, lambda new: node.args.__setitem__(0, new), others
    return None
