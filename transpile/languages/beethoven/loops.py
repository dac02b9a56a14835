"""Beethoven's `for` over items, and its `match`."""

import ast
from collections.abc import Sequence

from transpile.core import model as shared, nodes as py, signatures, tree
from transpile.core.control import element_loop, range_of
from transpile.core.precedence import Suffixed
from transpile.core.rules import Statements
from transpile.core.symbols import Type, Variable
from transpile.core.types import BOOL, INT, STRING, UNKNOWN, Value
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.coercions import as_chord
from transpile.languages.beethoven.expressions import item_type
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import EnumType, function_key
from transpile.source.model import Node, Token


def lower_for_each(checker: BeethovenChecker, node: shared.ForEach) -> Statements:
    source = checker.arranged(node.items)
    if numbers := _range_in(checker, source):
        counter = _declared_counter(checker, node.name)
        if counter and isinstance(numbers.node, ast.Call):
            return [_counting(checker, node, counter, numbers.node.args)]
    items = numbers or as_chord(checker.expression(source))
    type = item_type(items.type) or UNKNOWN
    if not item_type(items.type) and items.type is not UNKNOWN:
        kinds = "a sequence, a chord, an array or a range"
        checker.error(items.span, f"a `for` runs over {kinds}, not {items.type.noun}")
    if items.type is STRING:  # its characters cannot be changed in place
        items = items._replace(node=py.call(py.builtin("list"), items.node))
    return element_loop(checker, node, items, type)


def _range_in(checker: BeethovenChecker, node: Node) -> Value | None:
    match node:
        case Suffixed(
            operand=shared.Name(text="range") as name,
            suffix=shared.Arguments(items=bounds),
        ) if (
            checker.scope.find(function_key("range")) is library.RANGE
        ):
            checker.index.use(name, library.RANGE)
            return range_of(checker, name, bounds, node.span)
    return None


def _declared_counter(checker: BeethovenChecker, name: Token) -> Variable | None:
    """The int of that name that is this function's own, if there is one.

    A top-level one is hidden, or a call would upset the caller's loop over it.
    """
    counter = checker.scope.find(name.text)
    if not isinstance(counter, Variable) or counter not in checker.declared:
        return None
    is_own = counter.is_global == (checker.routine is None)
    return counter if is_own and counter.type is INT else None


def _counting(
    checker: BeethovenChecker,
    node: shared.ForEach,
    counter: Variable,
    bounds: Sequence[ast.expr],
) -> tree.Statement:
    """C's loop, which leaves its last value in `counter`."""
    checker.index.use(node.name, counter)
    *_, first, stop = py.constant(0), *bounds
    name, span = py.Reference(counter), node.name.span
    checker.declared.remove(counter)  # a loop inside, of the same name, has its own
    body = checker.body(node.body)
    checker.declared.add(counter)
    start = tree.Block([tree.Assign(name, first, span)])
    test = signatures.comparing(ast.Lt(), integers=True)(name, stop)
    step = tree.Block([tree.Update(name, ast.Add(), py.constant(1), span)])
    loop = tree.For(start, test, step, body, node.span)
    loop.has_fixed_bound = True
    return loop


def lower_match(checker: BeethovenChecker, node: model.Match) -> Statements:
    subject = checker.expression(node.subject)
    arms = _reached_arms(checker, node, subject.type)
    if not arms:
        return [tree.Evaluate(subject.node, node.span)]
    if all(_is_pattern(pattern) for pattern, _ in arms if pattern):
        cases = [tree.Branch(p and p.node, body, body.span) for p, body in arms]
        return [tree.Match(subject.node, cases, node.span)]
    prelude: Statements = []
    held = subject.node
    if not py.variable_of(held) or any(p and py.has_effects(p.node) for p, _ in arms):
        held = py.Reference(checker.temporary("subject", subject.type))
        prelude = [tree.Assign(held, subject.owned, subject.span)]
    branches = [
        tree.Branch(p and _fits(held, p.node), body, body.span) for p, body in arms
    ]
    return [*prelude, tree.If(branches, node.span)]


def _fits(subject: ast.expr, pattern: ast.expr) -> ast.expr:
    sign = ast.Is() if isinstance(pattern, py.Null) else ast.Eq()
    return ast.Compare(subject, [sign], [pattern])


def _reached_arms(
    checker: BeethovenChecker, node: model.Match, type: Type
) -> list[tuple[Value | None, tree.Block]]:
    """Each pattern and its body, up to a `_`, whose pattern is None."""
    arms: list[tuple[Value | None, tree.Block]] = []
    for arm in node.arms:
        is_reached = not arms or arms[-1][0] is not None
        if not is_reached:
            message = "this arm is never reached, since `_` comes before it"
            checker.warn(arm.pattern.span, message)
        pattern = None
        if not isinstance(arm.pattern, model.Wildcard):
            pattern = checker.expecting(arm.pattern, type, "this pattern")
        with checker.nested(arm.span):
            body = tree.Block(checker.statements(arm.statements), arm.span)
        if is_reached:
            arms.append((pattern, body))
    return arms


def _is_pattern(value: Value) -> bool:
    """Whether Python's `case` can take it."""
    node = value.node.operand if isinstance(value.node, ast.UnaryOp) else value.node
    if isinstance(value.type, EnumType):
        return (
            isinstance(node, ast.Attribute)
            and py.root_of(node) is None
            and isinstance(node.value, py.Reference)
        )
    return isinstance(node, ast.Constant) and not (
        value.type is BOOL and node is not value.node
    )
