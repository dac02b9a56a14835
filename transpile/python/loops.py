"""C's loops as Python's: `range` where that means the same, `while` elsewhere."""

import ast
from collections import Counter

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Effects
from transpile.core.flow import can_finish
from transpile.core.symbols import Variable
from transpile.core.types import INT
from transpile.python.sequencing import leaving_unless

# For each comparison, the sign of a step towards the bound, and whether it is included.
_DIRECTIONS: dict[type, tuple[int, bool]] = {
    ast.Lt: (1, False),
    ast.LtE: (1, True),
    ast.Gt: (-1, False),
    ast.GtE: (-1, True),
}


def test_last_as_a_step(module: tree.Module) -> None:
    """`do { } while c` is an endless `for` whose step may leave it."""

    def as_for(loop: tree.Statement) -> list[tree.Statement]:
        if not isinstance(loop, tree.DoWhile):
            return [loop]
        test = leaving_unless(loop.value)
        test.span = loop.span and loop.span._replace(start=loop.span.end - 1)
        start, step = tree.Block([]), tree.Block([test])
        return [tree.For(start, py.constant(True), step, loop.body, loop.span)]

    tree.expand(module.files, as_for)


def hold_fixed_bounds(module: tree.Module, analysis: Analysis) -> None:
    """Work out before its loop each bound that must not change, but could."""

    def held(loop: tree.Statement) -> list[tree.Statement]:
        if not (isinstance(loop, tree.For) and loop.has_fixed_bound):
            return [loop]
        (start,), test = loop.start.statements, loop.value
        assert isinstance(start, tree.Assign) and isinstance(test, ast.Compare)
        bound = test.comparators[0]
        if _is_invariant(bound, analysis.of(loop.body, loop.step)):
            return [loop]
        span = loop.span and loop.span._replace(end=loop.span.start)
        steps: list[tree.Statement] = []

        def named(name: str, value: ast.expr) -> ast.expr:
            steps.append(tree.Assign(py.Reference(Variable(name, INT)), value, span))
            return steps[-1].targets[0]

        first = start.value
        if py.has_effects(first) or analysis.of_value(bound).disturbs(first):
            start.value = named("first", first)
            start.forget_landmarks()
        test.comparators = [named("stop", bound)]
        loop.forget_landmarks()
        return [*steps, loop]

    tree.expand(module.files, held)


def rewrite(module: tree.Module, analysis: Analysis) -> None:
    everything = list(tree.descendants(*module.files))
    loops = [each for each in everything if isinstance(each, tree.For)]
    if not loops:
        return
    effects = {loop: analysis.of(loop.body) for loop in loops}
    mere_counters = _mere_counters(everything, effects)

    def in_python(loop: tree.Statement) -> list[tree.Statement]:
        if not isinstance(loop, tree.For):
            return [loop]
        is_counted = _counter(loop) in mere_counters
        counted = _as_range(loop, effects[loop]) if is_counted else None
        return [counted] if counted else _as_while(loop)

    tree.expand(module.files, in_python)


def _counter(loop: tree.Statement) -> Variable | None:
    """The variable that a C loop starts by setting."""
    if isinstance(loop, tree.For):
        match loop.start.statements:
            case [tree.Assign(targets=[target])]:
                return py.variable_of(target)
    return None


def _mere_counters(
    everything: list[tree.Statement], bodies: dict[tree.For, Effects]
) -> set[Variable]:
    """The variables that are read only inside loops that start by setting them.

    `range` leaves its variable one step short of C's, which these cannot show, as long
    as nothing that one of their loops reaches sets them too.
    """
    counters = set(filter(None, map(_counter, bodies)))
    reads = Counter(
        py.variable_of(node) for each in everything for node in each.landmarks
    )
    for loop, effects in bodies.items():
        if counter := _counter(loop):
            if counter in effects.assigned:
                counters.discard(counter)
            inside = (loop, *tree.descendants(loop.body, loop.step))
            nodes = [node for each in inside for node in each.landmarks]
            reads[counter] -= sum(py.variable_of(node) is counter for node in nodes)
            # Its test or its step may run another of them.
            if counter.is_global and _calls_the_score(loop, *loop.step.statements):
                counters.discard(counter)
    return {each for each in counters if not reads[each] and not each.element_of}


def _calls_the_score(*statements: tree.Statement) -> bool:
    return any(call.runs_the_score for each in statements for call in each.calls)


def _as_range(loop: tree.For, effects: Effects) -> tree.ForEach | None:
    counter, test = _counter(loop), loop.value
    assert counter is not None
    if not isinstance(test, py.Counting) or py.variable_of(test.left) is not counter:
        return None
    step, bound = _step(loop.step, counter), test.comparators[0]
    direction, inclusive = _DIRECTIONS.get(type(test.ops[0]), (0, False))
    effects.assigned.add(counter)
    if step * direction <= 0 or not _is_invariant(bound, effects):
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


def _is_invariant(bound: ast.expr, effects: Effects) -> bool:
    if py.has_effects(bound) or effects.disturbs(bound):
        return False
    # What adopts values may also give them their meaning, as a key does its degrees.
    return not any(each.adopts for each in effects.changed) or _is_arithmetic(bound)


def _is_arithmetic(node: ast.expr) -> bool:
    if isinstance(node, ast.Call):
        return node.func is py.builtin("len")
    if (type := py.type_of(node)) and type.annotation is not py.builtin("int"):
        return False
    return py.root_of(node) is not None or all(map(_is_arithmetic, py.children(node)))


def _as_while(loop: tree.For) -> list[tree.Statement]:
    step = loop.step.statements
    _before_each_continue(loop.body, step)
    _append(loop.body, step)
    for statement in loop.start.statements:
        statement.span = loop.span and loop.span._replace(end=loop.span.start)
    return [*loop.start.statements, tree.While(loop.value, loop.body, loop.span)]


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
