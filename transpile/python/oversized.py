"""Ladders and chains that are too long for CPython to compile as they are."""

import ast
from collections.abc import Callable

from transpile.core import nodes as py, tree
from transpile.core.symbols import Temporary
from transpile.core.types import BOOL, UNKNOWN

# CPython's compiler recurses on each `elif` and each operator, and its parser takes at
# most 200 open brackets. These bounds hold on every supported version.
_LONGEST_LADDER = 600
_DEEPEST_CHAIN = 1100
_COST_OF_A_CALL = 25
_SHORT_SOURCE = 150  # characters, in which no chain can be too deep


def break_up(module: tree.Module) -> None:
    tree.expand(module.files, _short_ladders)
    _break_chains(module)


def _short_ladders(statement: tree.Statement) -> list[tree.Statement]:
    if isinstance(statement, tree.If) and len(statement.blocks) > _LONGEST_LADDER:
        return in_parts(statement, _LONGEST_LADDER, lambda p: [tree.If(p, p[0].head)])
    return [statement]


def in_parts(
    ladder: tree.If,
    length: int,
    written: Callable[[list[tree.Branch]], list[tree.Statement]],
) -> list[tree.Statement]:
    """A ladder in parts, each tried if no branch before it was taken."""
    pending = py.Reference(Temporary("undecided", BOOL))

    def setting(value: bool) -> tree.Statement:
        return tree.Assign(pending, py.constant(value), None)

    statements = [setting(True)]
    for first in range(0, len(ladder.blocks), length):
        part = list(ladder.blocks[first : first + length])
        if part[-1].test is not None:
            part.append(tree.Branch(None, tree.Block([setting(True)]), None))
        inner = written(part) if len(part) > 1 else [*part]
        tried = tree.Branch(pending, tree.Block([setting(False), *inner]), None)
        statements.append(tree.If([tried], None))
    return statements


def _break_chains(module: tree.Module) -> None:
    """Cut `a + b + ... + z` into `(partial := a + b, partial + ...)[-1] + z`."""
    for statement in tree.descendants(*module.files):
        span = statement.own_span
        if span and span.end - span.start > _SHORT_SOURCE:
            pending = list(statement.expressions)
            while pending:
                if _cut_chain(pending.pop(), pending):
                    statement.forget_landmarks()


def _cut_chain(root: ast.expr, pending: list[ast.expr]) -> bool:
    """Shorten the run of first operands under `root`, and leave the rest `pending`."""
    cuts: list[tuple[ast.expr, Callable[[ast.expr], None]]] = []
    node, depth = root, 0
    while link := _first_operand(node):
        first, replace, others = link
        pending += others
        depth += 1 if isinstance(node, ast.BinOp) else _COST_OF_A_CALL
        if depth > _DEEPEST_CHAIN:
            cuts.append((first, replace))
            depth = 0
        node = first
    pending += py.children(node)
    if cuts:
        partial = Temporary("partial", UNKNOWN)
        for _, replace in cuts[1:]:
            replace(py.Reference(partial))
        cuts[0][1](
            py.last_of(*[py.bind(partial, first) for first, _ in reversed(cuts)])
        )
    return bool(cuts)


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
