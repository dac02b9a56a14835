"""C's loops as Python's: `range` where that means the same, `while` elsewhere."""

import ast
from collections import Counter

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.effects import Analysis, Effects
from transpile.core.flow import can_finish
from transpile.core.symbols import Variable
from transpile.core.types import Array, shallow_copy

# For each comparison, the sign of a step towards the bound, and whether it is included.
_DIRECTIONS: dict[type, tuple[int, bool]] = {
    ast.Lt: (1, False),
    ast.LtE: (1, True),
    ast.Gt: (-1, False),
    ast.GtE: (-1, True),
}


def rewrite(module: tree.Module, analysis: Analysis) -> None:
    everything = list(tree.descendants(*module.files))
    for statement in everything:
        if isinstance(statement, tree.ForEach):
            _keep_length(statement, analysis)
    if not any(isinstance(each, tree.For | tree.DoWhile) for each in everything):
        return
    mere_counters = _mere_counters(everything)
    for block in reversed(everything):  # inner loops first
        if isinstance(block, tree.Block):
            statements: list[tree.Statement] = []
            for each in block.statements:
                if isinstance(each, tree.For):
                    counted = _as_range(each, mere_counters, analysis)
                    statements += [counted] if counted else _as_while(each)
                elif isinstance(each, tree.DoWhile):
                    statements.append(_as_endless(each))
                else:
                    statements.append(each)
            block.statements = statements


def _keep_length(loop: tree.ForEach, analysis: Analysis) -> None:
    """A loop whose body lengthens its array runs over the items that it began with."""
    match loop.value:
        case ast.Call(args=[items]) if loop.value.func is py.builtin("enumerate"):
            if _is_resized(items, loop, analysis):
                loop.value.args = [shallow_copy(items)]
        case items if _is_resized(items, loop, analysis):
            loop.value = shallow_copy(items)


def _is_resized(items: ast.expr, loop: tree.ForEach, analysis: Analysis) -> bool:
    array = py.variable_of(items)
    is_list = array is not None and isinstance(array.type, Array)
    return is_list and array in analysis.of(loop.body).resized


def _counter(loop: tree.Statement) -> Variable | None:
    """The variable that a C loop starts by setting."""
    if isinstance(loop, tree.For):
        match loop.start.statements:
            case [tree.Assign(targets=[target])]:
                return py.variable_of(target)
    return None


def _mere_counters(everything: list[tree.Statement]) -> set[Variable]:
    """The variables that are read only inside loops that start by setting them.

    `range` leaves its variable one step short of C's, which these cannot show.
    """
    loops = [each for each in everything if isinstance(each, tree.For)]
    counters = set(filter(None, map(_counter, loops)))
    reads = Counter(
        py.variable_of(node) for each in everything for node in each.landmarks
    )
    for loop in loops:
        if counter := _counter(loop):
            inside = list(tree.descendants(loop.body, loop.step))
            if any(_counter(each) is counter for each in inside):
                counters.discard(counter)
            nodes = [node for each in (loop, *inside) for node in each.landmarks]
            reads[counter] -= sum(py.variable_of(node) is counter for node in nodes)
    return {counter for counter in counters if not reads[counter]}


def _as_range(
    loop: tree.For, mere_counters: set[Variable], analysis: Analysis
) -> tree.ForEach | None:
    counter, test = _counter(loop), loop.value
    if counter is None or counter not in mere_counters:
        return None
    if not isinstance(test, py.Counting) or py.variable_of(test.left) is not counter:
        return None
    step, bound = _step(loop.step, counter), test.comparators[0]
    direction, inclusive = _DIRECTIONS.get(type(test.ops[0]), (0, False))
    effects = analysis.of(loop.body)
    if step * direction <= 0 or counter in effects.assigned:
        return None
    effects.assigned.add(counter)
    if not _is_invariant(bound, effects):
        return None
    (start,) = loop.start.statements[0].expressions
    is_whole = counter.type.annotation is py.builtin("int")
    if not is_whole and not isinstance(py.known_number(start), int):
        return None
    stop = py.offset(bound, direction) if inclusive else bound
    return tree.ForEach([counter], py.counting(start, stop, step), loop.body, loop.span)


def _step(block: tree.Block, counter: Variable) -> int:
    """The constant by which `block` moves `counter`, or 0 if it does anything else."""
    match block.statements:
        case [tree.Update(targets=[target]) as update]:
            source, operator, amount = target, update.operator, update.value
        case [tree.Assign(targets=[target], value=ast.BinOp() as value)]:
            source, operator, amount = value.left, value.op, value.right
        case _:
            return 0
    size = py.known_number(amount)
    moves_counter = py.variable_of(target) is py.variable_of(source) is counter
    if not moves_counter or not isinstance(size, int):
        return 0
    return {ast.Add: size, ast.Sub: -size}.get(type(operator), 0)


def _is_invariant(node: ast.expr, effects: Effects) -> bool:
    match node:
        case py.Action() | ast.NamedExpr():
            return False
        case ast.Call(
            args=[py.Reference(symbol=Variable() as variable)]
        ) if node.func is py.builtin("len"):
            changes = effects.resized
        case py.Reference(symbol=Variable() as variable):
            changes = effects.changed
        case _:
            return all(_is_invariant(child, effects) for child in py.children(node))
    if variable in effects.assigned or variable in changes:
        return False
    # Two shared names may hold one value, or one a part of the other's.
    aliases = (
        each for each in effects.changed if each.is_shared and each is not variable
    )
    return not (
        variable.type.copy
        and variable.is_shared
        and any(not (variable.is_global and each.is_global) for each in aliases)
    )


def _as_while(loop: tree.For) -> list[tree.Statement]:
    step = loop.step.statements
    _before_each_continue(loop.body, step)
    _append(loop.body, step)
    for statement in loop.start.statements:
        statement.span = loop.span and loop.span._replace(end=loop.span.start)
    return [*loop.start.statements, tree.While(loop.value, loop.body, loop.span)]


def _as_endless(loop: tree.DoWhile) -> tree.While:
    leave = tree.Branch(
        py.negation(loop.value), tree.Block([tree.Jump("break", None)]), None
    )
    test = tree.If([leave], loop.span and loop.span._replace(start=loop.span.end - 1))
    _before_each_continue(loop.body, [test])
    _append(loop.body, [test])
    return tree.While(py.constant(True), loop.body, loop.span)


def _append(body: tree.Block, extra: list[tree.Statement]) -> None:
    """Add to the end of `body`, after its last comments, unless no path gets there."""
    if can_finish(body):
        body.statements = [tree.Block(body.statements, body.span), *extra]


def _before_each_continue(block: tree.Block, extra: list[tree.Statement]) -> None:
    statements: list[tree.Statement] = []
    for statement in block.statements:
        if isinstance(statement, tree.Jump) and statement.keyword == "continue":
            statements += extra
        elif isinstance(statement, tree.Block):
            _before_each_continue(statement, extra)
        elif not isinstance(statement, tree.Loop):
            for inner in statement.blocks:
                _before_each_continue(inner, extra)
        statements.append(statement)
    block.statements = statements
