"""Typed model objects, built from what a textX parser matched.

textX's own model objects are untyped, give no position for a name or an operator, and
take about as long to build as the parse itself. So each grammar rule that has
attributes has a `Node` class of the same name, and this builds those instead.
"""

from collections.abc import Sequence
from types import ModuleType
from typing import Any

from arpeggio import NonTerminal, Terminal
from textx.const import MULT_ONEORMORE, MULT_ZEROORMORE

from transpile.source.text import Source, Span

_ASSIGNMENT = "__asgn"
_FLAG = "__asgn_optional"
_SEPARATOR = "sep"


class Node:
    """What one rule matched. An attribute that matched nothing is None, or empty."""

    span: Span


class Token(Node):
    """A word, a literal or a sign. Its rule may name a subclass."""

    def __init__(self, text: str, span: Span) -> None:
        self.text = text
        self.span = span


class ModelBuilder:
    def __init__(self, models: Sequence[ModuleType], source: Source) -> None:
        self._classes: dict[str, Any] = {
            name: value
            for model in models
            for name, value in vars(model).items()
            if isinstance(value, type) and issubclass(value, Node)
        }
        self._source = source
        self._lists: dict[str, dict[str, bool]] = {}

    def build(self, match: Terminal | NonTerminal) -> Node:
        while type(match) is not Terminal:
            if match.rule_name in self._classes and match.rule._tx_class._tx_attrs:
                return self._node(match)
            match = match[0] if len(match) == 1 else _chosen(match)
        start, text = match.position, match.value
        token_class = self._classes.get(match.rule_name, Token)
        token: Node = token_class(text, Span(self._source, start, start + len(text)))
        return token

    def _node(self, match: NonTerminal) -> Node:
        is_list = self._lists.get(match.rule_name) or self._learn(match)
        attributes: dict[str, Any] = {
            name: [] if many else None for name, many in is_list.items()
        }
        for part in match:
            kind = part.rule_name
            if not kind.startswith(_ASSIGNMENT):
                continue
            name = part.rule._attr_name
            if not is_list[name]:
                attributes[name] = kind == _FLAG or self.build(part[0])
                continue
            for item in part:
                if item.rule_name != _SEPARATOR:
                    attributes[name].append(self.build(item))
        attributes["span"] = Span(self._source, match.position, match.position_end)
        node: Node = object.__new__(self._classes[match.rule_name])
        node.__dict__ = attributes
        return node

    def _learn(self, match: NonTerminal) -> dict[str, bool]:
        """Which of a rule's attributes are lists."""
        self._lists[match.rule_name] = {
            name: attribute.mult in (MULT_ZEROORMORE, MULT_ONEORMORE)
            for name, attribute in match.rule._tx_class._tx_attrs.items()
        }
        return self._lists[match.rule_name]


def _chosen(match: NonTerminal) -> Terminal | NonTerminal:
    """What a rule that only chooses among others has matched, apart from punctuation."""
    return next((part for part in match if type(part) is not Terminal), match[0])
