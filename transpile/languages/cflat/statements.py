"""C♭'s own assignments and loops."""

from transpile.core import arrays, assignments, model as shared, nodes as py, tree
from transpile.core.control import element_loop, range_of
from transpile.core.precedence import Suffixed
from transpile.core.rules import Statements
from transpile.core.symbols import Type
from transpile.core.types import INT, UNKNOWN, Array, Value
from transpile.languages.cflat import model
from transpile.languages.cflat.declarations import contents, measure_of
from transpile.languages.cflat.state import CFlatChecker
from transpile.languages.cflat.types import MEASURE, NOTE, NOTES
from transpile.source.model import Node
from transpile.source.text import Span


def lower_target(checker: CFlatChecker, node: Node) -> Value:
    if isinstance(node, Suffixed) and isinstance(node.suffix, model.Method):
        return checker.error(
            node.span, "this cannot be assigned", "use a setter, such as `n.setOct(1)`"
        )
    value = assignments.lower_target(checker, node)
    checker.altered.add(py.root_of(value.node))
    return value


def assigned(checker: CFlatChecker, target: Value, node: Node, role: str) -> Value:
    """An array of notes fills a measure anew, which keeps its beats."""
    if target.type is not MEASURE:
        return assignments.assigned(checker, target, node, role)
    value = contents(checker, node)
    if value.type is NOTES:
        beats = Value(py.attribute(target.node, "beats"), INT, target.span)
        return Value(measure_of(checker, beats, value, node.span), MEASURE, node.span)
    checker.replaced.add(py.variable_of(target.node))
    return checker.convert(value, MEASURE, role)


def store(checker: CFlatChecker, target: Value, value: Value, span: Span) -> Statements:
    extension = arrays.as_extension(target, value, span)
    return [extension] if extension else assignments.store(checker, target, value, span)


def lower_do_while(checker: CFlatChecker, node: model.DoWhile) -> Statements:
    body = checker.body(node.body)
    return [tree.DoWhile(checker.condition(node.condition), body, node.span)]


def lower_for_each(checker: CFlatChecker, node: shared.ForEach) -> Statements:
    items, type = _run_over(checker, checker.arranged(node.items))
    return element_loop(checker, node, items, type)


def _run_over(checker: CFlatChecker, node: Node) -> tuple[Value, Type]:
    """What a `for` runs over, and the type of its items."""
    if (
        isinstance(node, model.Call)
        and node.name.text == "range" not in checker.functions
    ):
        checker.index.call(node.name)
        return range_of(checker, node.name, node.arguments, node.span), INT
    items = checker.expression(node)
    if isinstance(items.type, Array):
        return items, items.type.item
    if items.type not in (MEASURE, UNKNOWN):
        kinds = "an array, a measure or a range"
        checker.error(items.span, f"a `for` runs over {kinds}, not {items.type.noun}")
    return items, NOTE if items.type is MEASURE else UNKNOWN
