"""Room for the statements that an expression needs: before it, or inside its loop."""

import ast
from collections.abc import Iterator

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, home_of, indices_of, may_overlap
from transpile.core.symbols import clock
from transpile.python import oversized
from transpile.python.ordering import Order, Steps

_MOST_NESTED_TESTS = 20


def rewrite(module: tree.Module, analysis: Analysis) -> None:
    tree.expand(module.files, lambda statement: _sequenced(statement, analysis))


def _sequenced(statement: tree.Statement, analysis: Analysis) -> Steps:
    heads = statement.blocks if isinstance(statement, tree.If) else [statement]
    if not any(_has_a_rival(head, analysis) for head in heads):
        return [statement]
    deferred = _deferred(statement, analysis)
    order = Order(analysis, _own_lines(heads[0]))
    if isinstance(statement, tree.If):
        steps = _ladder(statement, order)
    elif isinstance(statement, tree.While | tree.For):
        steps = [_testing_inside(statement, order)]
    elif isinstance(statement, tree.Assign | tree.Update):
        steps = order.store(statement)
    else:
        steps = []
        statement.rewrite(lambda node: order.value(node, steps))
        steps.append(statement)
    order.lifetime.end = clock()
    if not isinstance(statement, tree.If):
        _place([*steps[:-1], *deferred], statement)
    return [*steps, *deferred]


def _has_a_rival(statement: tree.Statement, analysis: Analysis) -> bool:
    """Whether one part of it may change what another gives, or needs a statement."""
    if isinstance(statement, tree.Definition):
        return False
    calls = []
    for node in statement.landmarks:
        if isinstance(node, tree.Embedded):
            return True
        if isinstance(node, py.Action):
            calls.append(node)
    if not calls:
        return False
    is_overwrite = isinstance(statement, tree.Assign) and statement.in_place
    if is_overwrite or any(indices_of(target) for target in statement.targets):
        return True
    if calls == list(statement.expressions):
        return False
    effects = analysis.of_value(ast.Tuple(list(statement.expressions)))
    return bool(effects.assigned or effects.changes)


def _place(steps: Steps, origin: tree.Statement) -> None:
    """Put the steps on the line of the statement that they serve."""
    span = origin.own_span
    if span and (origin.blocks or isinstance(origin, tree.Branch)):
        span = span._replace(end=span.start)
    for step in tree.descendants(*steps):
        if not isinstance(step, tree.Block):
            step.span = span and (
                span._replace(end=span.start) if step.blocks else span
            )


def _ladder(ladder: tree.If, order: Order) -> Steps:
    """A test that needs statements cannot follow `elif`, so it goes under `else`."""
    preludes: dict[tree.Branch, Steps] = {}
    for branch in ladder.blocks:
        steps = preludes[branch] = []
        if branch.test:
            branch.test = order.value(branch.test, steps)
            branch.forget_landmarks()
        _place(steps, branch)

    def nested(branches: list[tree.Branch]) -> Steps:
        first, *rest = branches
        for number, branch in enumerate(rest):
            if preludes.get(branch):
                inner = tree.Block(nested(rest[number:]))
                rest[number:] = [tree.Branch(None, inner, None)]
                break
        span = ladder.span if first is ladder.blocks[0] else first.head
        return [*preludes[first], tree.If([first, *rest], span)]

    if sum(map(bool, preludes.values())) <= _MOST_NESTED_TESTS:
        return nested(list(ladder.blocks))
    return oversized.in_parts(ladder, _MOST_NESTED_TESTS, nested)


def _testing_inside(loop: tree.While | tree.For, order: Order) -> tree.Statement:
    """A test that needs statements opens the body of an endless loop."""
    steps: Steps = []
    test = loop.value = order.value(loop.value, steps)
    if steps:
        steps.append(leaving_unless(test))
        _place(steps, loop)
        loop.body.statements[:0] = steps
        loop.value = py.constant(True)
    loop.forget_landmarks()
    return loop


def leaving_unless(test: ast.expr) -> tree.If:
    leave = tree.Block([tree.Jump("break", None)])
    return tree.If([tree.Branch(py.negation(test), leave, None)], None)


def _own_lines(statement: tree.Statement) -> set[ast.expr]:
    """The assignments that read best on a line before it. `a = b = 3` stays as it is."""
    if isinstance(statement, tree.While | tree.For):
        return set()
    found: set[ast.expr] = {each for each in _apart(statement) if not each.is_postfix}
    match statement:
        case tree.Assign(value=tree.Embedded(statements=[tree.Assign()]) as chained):
            found.discard(chained)
    return found


def _deferred(statement: tree.Statement, analysis: Analysis) -> Steps:
    """Take out each `i++` that can wait for the line after it."""
    if not isinstance(statement, tree.Evaluate | tree.Assign | tree.Update):
        return []
    effects = analysis.of(statement)
    runs_the_score = any(call.runs_the_score for call in statement.calls)
    waiting = [
        each
        for each in _apart(statement)
        if each.is_postfix
        and len(each.statements) == 1
        and py.root_of(each.value)
        and not (runs_the_score and home_of(each.value).is_shared)
        and not any(
            py.has_effects(i) or effects.disturbs(i) for i in indices_of(each.value)
        )
    ]
    if waiting:
        values: dict[ast.expr, ast.expr] = {each: each.value for each in waiting}
        statement.rewrite(py.rewriting(lambda node: values.get(node, node)))
    return [each.statements[0] for each in waiting]


def _apart(statement: tree.Statement) -> Iterator[tree.Embedded]:
    """The assignments in it that are sure to run, and set what nothing else mentions."""
    roots = list(dict.fromkeys([*statement.targets, *statement.expressions]))
    pending = list(reversed(roots))
    while pending:
        node = pending.pop()
        if isinstance(node, tree.Embedded):
            if _mentions(roots, node) == _mentions([node], node):
                yield node
        else:
            operands = py.children(node)
            is_lazy = isinstance(node, ast.BoolOp | ast.IfExp)
            pending += operands[:1] if is_lazy else reversed(operands)


def _mentions(roots: list[ast.expr], assignment: tree.Embedded) -> int:
    home = home_of(assignment.value)
    names = (each for each in py.walk(*roots) if py.variable_of(each))
    return sum(may_overlap(home_of(name), home) for name in names)
