"""What a space means in Beethoven, where operands side by side are joined."""

from collections.abc import Sequence

from transpile.core import model as shared
from transpile.languages.beethoven import model
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import function_key
from transpile.source.model import Node
from transpile.source.text import Span

COLONS = (":", "..")


def regrouped(checker: BeethovenChecker, items: Sequence[Node]) -> Sequence[Node]:
    """`f (x)` calls if `f` is a function, and `C:1/4 :1/2` is two notes."""
    if len(items) == 1:
        return items
    result = [items[0]]
    is_timed = _is_colon(items[0]) or isinstance(items[0], model.Ratio)
    for item in items[1:]:
        previous = result[-1]
        if isinstance(item, shared.Group) and _is_callee(checker, previous):
            item = _as_arguments(item)
        elif isinstance(item, shared.Infix | shared.Prefix):
            if _is_colon(item) and is_timed and previous.span.end < item.span.start:
                item = shared.Prefix(item.text, item.span)
            is_timed = _is_colon(item)
        elif not isinstance(item, shared.Suffix):
            is_timed &= isinstance(previous, shared.Infix | shared.Prefix)
        is_timed |= isinstance(item, model.Ratio)
        result.append(item)
    return result


def _is_colon(node: Node) -> bool:
    return isinstance(node, shared.Infix | shared.Prefix) and node.text in COLONS


def _as_arguments(group: shared.Group) -> shared.Arguments:
    arguments = shared.Arguments()
    arguments.items, arguments.span = group.items, group.span
    return arguments


def _is_callee(checker: BeethovenChecker, node: Node | None) -> bool:
    if isinstance(node, shared.Field):
        return node.name.text in checker.program.method_names
    if not isinstance(node, shared.Name):
        return False
    if "::" in node.text:
        module = checker.scope.find(f"{node.text.split('::')[0].strip()}::")
        return node.text.split("::")[-1].strip() not in getattr(module, "members", ())
    return not checker.scope.find(node.text) and bool(
        checker.scope.find(function_key(node.text))
    )


def items_of(checker: BeethovenChecker, nodes: Sequence[Node]) -> list[Node]:
    """The items between brackets, where a function takes the `( )` that follows it."""
    items: list[Node] = []
    for node in nodes:
        last = items[-1] if items else None
        if (
            isinstance(last, shared.Expression)
            and isinstance(node, shared.Expression)
            and isinstance(node.items[0], shared.Group)
            and _is_callee(checker, last.items[-1])
        ):
            items[-1] = both = shared.Expression()
            both.items = [*last.items, *node.items]
            both.span = last.span.to(node.span)
        else:
            items.append(node)
    return items


def missing_semicolon(statement: Node) -> Span | None:
    """Operands side by side are joined, so a lost `;` reads as one faulty statement."""
    expressions: list[Node | None] = []
    if isinstance(statement, model.Declaration):
        expressions += [each.value for each in statement.variables]
    elif isinstance(statement, shared.Evaluation):
        expressions.append(statement.expression)
    for expression in expressions:
        items = expression.items if isinstance(expression, shared.Expression) else ()
        for before, item in zip(items, items[1:], strict=False):
            is_joined = isinstance(item, shared.Name) and not isinstance(
                before, shared.Infix | shared.Prefix
            )
            starts_line = item.span.line > before.span.source.line_number(
                before.span.end
            )
            if is_joined and starts_line and item.span.column <= statement.span.column:
                return before.span._replace(start=before.span.end)
    return None
