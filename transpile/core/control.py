"""The blocks, branches and loops that the curly-bracket languages have in common."""

from collections.abc import Sequence

from transpile.core import model, nodes as py, tree
from transpile.core.assignments import lower_assignment
from transpile.core.checker import Checker
from transpile.core.cures import Advice, rewrite
from transpile.core.overloads import checked_arguments, wrong_count
from transpile.core.precedence import Binary, Suffixed
from transpile.core.rules import Statements
from transpile.core.symbols import Type
from transpile.core.types import INT, NOTHING, UNKNOWN, Value, array_of
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_body(checker: Checker, node: Node) -> tree.Block:
    """A block, or the single statement that stands for one."""
    if isinstance(node, model.Empty):
        tell = checker.error if checker.rules.needs_a_body else checker.warn
        cure = rewrite(node.span, "", "remove it, or write `{ }` for an empty body")
        tell(
            node.span,
            "this `;` leaves the statement before it with nothing to run",
            cure,
        )
    with checker.nested(node.span):
        return open_body(checker, node)


def open_body(checker: Checker, node: Node) -> tree.Block:
    """A body that shares the current scope, as a function's does its parameters'."""
    nodes = node.statements if isinstance(node, model.Block) else [node]
    return tree.Block(checker.statements(nodes), node.span)


def lower_expression_statement(checker: Checker, node: model.Evaluation) -> Statements:
    return spanning(checker.rules.evaluation(checker, node.expression), node.span)


def lower_evaluation(checker: Checker, node: Node) -> Statements:
    """An expression that stands as a statement."""
    node = checker.arranged(node)
    if checker.rules.is_assignment(checker, node):
        return lower_assignment(checker, node)
    value = checker.effect(node)
    is_call = isinstance(node, Suffixed) and isinstance(node.suffix, model.Arguments)
    is_idle = value.type not in (UNKNOWN, NOTHING) and not py.has_effects(value.node)
    if is_idle and not (is_call and checker.rules.may_drop_results):
        cure: Advice = "assign it to a variable, or remove it"
        if isinstance(node, Binary) and node.operator.text in ("==", "=:="):
            cure = rewrite(node.operator.span, "=", "to assign, write `=`")
        message = f"this gives {value.type.noun}, but nothing is done with it"
        checker.warn(node.span, message, cure)
    return [tree.Evaluate(value.node, node.span)]


def lower_if(checker: Checker, node: model.If) -> Statements:
    branches = [
        tree.Branch(
            checker.condition(each.condition), checker.body(each.body), each.span
        )
        for each in node.branches
    ]
    if node.otherwise:
        branches.append(tree.Branch(None, checker.body(node.otherwise), None))
    return [tree.If(branches, node.span)]


def lower_while(checker: Checker, node: model.While) -> Statements:
    test = checker.condition(node.condition)
    return [tree.While(test, checker.body(node.body), node.span)]


def lower_for(checker: Checker, node: model.For) -> Statements:
    with checker.inner_scope(node.span):
        start = checker.statement(node.start) if node.start else []
        test = (
            checker.condition(node.condition) if node.condition else py.constant(True)
        )
        step = checker.rules.evaluation(checker, node.step) if node.step else []
        body = checker.body(node.body)
    return [tree.For(tree.Block(start), test, tree.Block(step), body, node.span)]


def element_loop(
    checker: Checker, node: model.ForEach, items: Value, type: Type
) -> Statements:
    """A loop whose variable is the element itself: assigning it changes `items`."""
    is_place = py.root_of(items.node) and not py.is_slice(items.node)
    array = items.node if is_place else items.owned
    with checker.inner_scope(node.span):
        variable = checker.declare(node.name, type)
        variable.element_of = py.typed(array, items.type)
        return [tree.ForEach([variable], array, checker.body(node.body), node.span)]


def range_of(checker: Checker, name: Token, nodes: Sequence[Node], span: Span) -> Value:
    """`range(stop)` or `range(start, stop)`, which leave out `stop`."""
    if len(nodes) not in (1, 2):
        return wrong_count(checker, name, (1, 2), len(nodes))
    bounds = [
        py.constant(0),
        *checked_arguments(checker, name, nodes, [INT] * len(nodes)),
    ]
    return Value(py.counting(bounds[-2], bounds[-1]), array_of(INT), span)


def spanning(lowered: Statements, span: Span) -> Statements:
    for statement in lowered:
        statement.span = span
    return lowered
