"""The bases of the typed model objects that parsing gives.

textX's own model objects are untyped, give no position for a name or an operator, and
take about as long to build as the parse itself. So each grammar rule that has
attributes has a `Node` class of the same name, and `matching` builds those instead.
"""

from collections.abc import Iterable, Iterator

from transpile.source.text import Span


class Node:
    """What one rule matched. An attribute that matched nothing is None, or empty."""

    span: Span


class Token(Node):
    """A word, a literal or a sign. Its rule may name a subclass."""

    def __init__(self, text: str, span: Span) -> None:
        self.text = text
        self.span = span


def descendants(roots: Iterable[Node]) -> Iterator[Node]:
    """Every node of these models, in no promised order."""
    pending = list(roots)
    while pending:
        node = pending.pop()
        yield node
        for part in vars(node).values():
            parts = part if isinstance(part, list) else [part]
            pending += [each for each in parts if isinstance(each, Node)]
