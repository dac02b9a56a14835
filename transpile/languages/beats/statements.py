"""Beats++'s own assignments, results and ranges."""

import ast

from transpile.core import assignments, model as shared, nodes as py, routines, tree
from transpile.core.assignments import as_update, is_assignment
from transpile.core.checker import unknown
from transpile.core.overloads import checked_arguments, wrong_count
from transpile.core.precedence import Binary, Suffixed
from transpile.core.rules import Statements
from transpile.core.symbols import Routine
from transpile.core.types import INT, UNKNOWN, Value
from transpile.languages.beats import library, model
from transpile.languages.beats.calls import check_brackets
from transpile.languages.beats.names import meaning_of, value_of
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.types import Results, dialect
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_target(checker: BeatsChecker, node: Node) -> Value:
    symbol = checker.scope.find(node.text) if isinstance(node, shared.Name) else None
    was_used = symbol is not None and symbol.used
    node = checker.arranged(node)
    if isinstance(node, Suffixed) and isinstance(node.suffix, shared.Field):
        if checker.expression(node).type is UNKNOWN:
            return unknown(node.span)
        cure = "make a new value instead, such as `N = (N._freq, 2)`"
        return checker.error(
            node.span, f"`{node.suffix.name.text}` cannot be assigned", cure
        )
    value = _assignable(checker, assignments.place(checker, node))
    if symbol:
        symbol.used = was_used
    return value


def _assignable(checker: BeatsChecker, value: Value) -> Value:
    if not isinstance(value.node, ast.Call) or not _is_character(value.node):
        return assignments.assignable(checker, value)
    text = assignments.assignable(checker, value._replace(node=value.node.args[0]))
    return text if text.type is UNKNOWN else value


def assigned(checker: BeatsChecker, target: Value, node: Node, role: str) -> Value:
    if isinstance(node, Binary) and is_assignment(checker, node):
        checker.error(
            node.operator.span, "assignments do not chain", "write a statement for each"
        )
    return assignments.assigned(checker, target, node, role)


def store(checker: BeatsChecker, target: Value, value: Value, span: Span) -> Statements:
    if isinstance(target.node, ast.Call) and _is_character(target.node):
        return _store_character(checker, target.node, value.node, span)
    if target.type.copy and (update := as_update(target, value, span)):
        # `op=` changes a measure or a sheet in place, so that it reaches a caller's.
        if root := py.root_of(target.node):
            root.used = True
        return [update]
    return assignments.store(checker, target, value, span)


def _store_character(
    checker: BeatsChecker, character: ast.Call, code: ast.expr, span: Span
) -> Statements:
    """The new string is made from the old as it is once the index and code are known."""
    steps: Statements = []

    def held(name: str, node: ast.expr) -> ast.expr:
        temporary = py.Reference(checker.temporary(name, INT))
        steps.append(tree.Assign(temporary, node, span))
        return temporary

    text, index = character.args
    reads_itself = py.variable_of(text) in map(py.variable_of, py.walk(index))
    is_moving = reads_itself or py.has_effects(index) or py.has_effects(code)
    if is_moving and py.known_number(index) is None:
        character.args[1] = held("index", index)
    code = held("code", code) if py.has_effects(code) else code
    changed = py.call(dialect("with_code"), text, character.args[1], code)
    return [*steps, tree.Assign(text, changed, span)]


def _is_character(node: ast.expr) -> bool:
    return isinstance(node, ast.Call) and node.func is dialect("code_at")


def lower_return(checker: BeatsChecker, node: shared.Return) -> Statements:
    """A call's several results may be passed on, and each is then converted."""
    routine = checker.routine
    if not (routine and isinstance(routine.result, Results) and len(node.values) == 1):
        return routines.lower_return(checker, node)
    call = checker.expression(node.values[0])
    if not isinstance(call.type, Results) or call.type is routine.result:
        role = f"the result of `{routine.name}`"
        return [
            tree.Return(checker.convert(call, routine.result, role).node, node.span)
        ]
    parts = [
        Value.of(checker.temporary("result", type), call.span)
        for type in call.type.types
    ]
    return [
        tree.Assign([each.node for each in parts], call.node, node.span),
        tree.Return(_several_results(checker, routine, parts, node.span), node.span),
    ]


def lower_result(
    checker: BeatsChecker, routine: Routine, node: shared.Return
) -> ast.expr:
    if len(node.values) > 1:
        values = [checker.expression(value) for value in node.values]
        return _several_results(checker, routine, values, node.span)
    return routines.lower_result(checker, routine, node)


def _several_results(
    checker: BeatsChecker, routine: Routine, values: list[Value], span: Span
) -> ast.expr:
    wanted = routine.result.types if isinstance(routine.result, Results) else ()
    if len(wanted) != len(values):
        message = (
            f"`{routine.name}` must return {routine.result.noun}, not {len(values)}"
            " values"
        )
        return checker.error(span, message).node
    results = [
        checker.convert(value, type, f"result {number} of `{routine.name}`").owned
        for number, (value, type) in enumerate(zip(values, wanted, strict=True), 1)
    ]
    return ast.Tuple(results)


def lower_for_range(checker: BeatsChecker, node: model.ForRange) -> Statements:
    numbers = _range(checker, checker.arranged(node.range))
    with checker.inner_scope(node.span):
        counter = checker.declare(node.name, INT)
        return [tree.ForEach([counter], numbers, checker.body(node.body), node.span)]


def _range(checker: BeatsChecker, node: Node) -> ast.expr:
    if not (isinstance(node, Suffixed) and isinstance(node.suffix, shared.Arguments)):
        return _not_a_range(checker, checker.expression(node))
    meaning, items = meaning_of(checker, node.operand), node.suffix.items
    if meaning is not library.RANGE:
        return _not_a_range(checker, value_of(checker, meaning, node.operand.span))
    check_brackets(checker, node.suffix)
    name = Token("range", node.operand.span)
    if len(items) not in (2, 3):
        return wrong_count(checker, name, (2, 3), len(items)).node
    first, last, *steps = checked_arguments(checker, name, items, [INT] * len(items))
    step = py.known_number(steps[0]) if steps else 1
    if step is None:
        return py.call(dialect("inclusive_range"), first, last, *steps)
    if step == 0:
        checker.error(items[2].span, "the step of a range cannot be 0")
    return py.counting(first, py.offset(last, 1 if step > 0 else -1), int(step))


def _not_a_range(checker: BeatsChecker, value: Value) -> ast.expr:
    if value.type is not UNKNOWN:
        cure = "write `for value in range[first, last]`"
        checker.error(value.span, "this `for` needs a range to run over", cure)
    return value.node
