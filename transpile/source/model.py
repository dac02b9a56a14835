"""The bases of the typed model objects that parsing gives.

textX's own model objects are untyped, give no position for a name or an operator, and
take about as long to build as the parse itself. So each grammar rule that has
attributes has a `Node` class of the same name, and `matching` builds those instead.
"""

from transpile.source.text import Span


class Node:
    """What one rule matched. An attribute that matched nothing is None, or empty."""

    span: Span


class Token(Node):
    """A word, a literal or a sign. Its rule may name a subclass."""

    def __init__(self, text: str, span: Span) -> None:
        self.text = text
        self.span = span
