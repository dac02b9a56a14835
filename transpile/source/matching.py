"""The rules that textX makes of a grammar, set up to build the model as they match.

Left alone, they would first build a parse tree of the whole file, which takes as long
as the matching and several times the memory of the model. This is the only module that
knows the insides of textX and of its parser, Arpeggio.
"""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from types import ModuleType
from typing import Any, NoReturn, Protocol

from arpeggio import Match, NoMatch, Parser, Terminal
from textx.const import MULT_ONEORMORE, MULT_ZEROORMORE

import metamodels
from transpile.source.limits import too_deep
from transpile.source.model import Node, Token
from transpile.source.text import Source, Span

_SPACE = " \t\r\n"

# The statements that were read, each with its attribute's name, by their rule and place.
Lists = dict[tuple[str, int], list[tuple[str, Node]]]


class Mismatch(NoMatch):  # type: ignore[misc]
    """Raised for every alternative that is tried in vain, so it holds nothing."""

    __init__ = Exception.__init__
    __str__ = Exception.__str__


class Rule(Protocol):
    def parse(self, matcher: "Matcher") -> Any:
        """Move past a match and give its parts, or raise `Mismatch`."""


class Matcher(Parser):  # type: ignore[misc]
    """The state of one reading of `code`, which is `source` without its comments."""

    ws = _SPACE  # a plain attribute, where Arpeggio has a slower property

    def __init__(self, source: Source, code: str) -> None:
        super().__init__()
        self.source = source
        self.input = code
        self.position = 0
        self.lists: Lists = {}
        self.failed: set[tuple[Rule, int]] = set()
        # No grammar has a rule for comments, and this spares the search for them.
        self.in_parse_comments = True
        self.comment_positions: dict[int, int] = {}

    def program(self, grammar: "Grammar") -> Node:
        """Match the whole text."""
        try:
            model: Node = grammar.rule("Program").parse(self)
        except RecursionError:
            deepest = Span(self.source, self.position, self.position + 1)
            raise too_deep(deepest, "blocks") from None
        if self.input[self.position :].strip(_SPACE):
            raise Mismatch
        return model

    def statements(self, name: str, one: Rule, many: Rule) -> Any:
        """Match a list of statements, or the like, whose rule has this `name`."""
        start = self.position
        found = self.lists[name, start] = many.parse(self)
        return found

    def _nm_raise(self, rule: Any, position: int, _: Parser) -> NoReturn:
        raise Mismatch


class TrackingMatcher(Matcher):
    """Also knows the furthest place at which it failed, and what it tried there."""

    def __init__(self, source: Source, code: str) -> None:
        super().__init__(source, code)
        self.furthest = 0
        self._tried: list[Any] = []

    def forget_failures(self) -> None:
        self.furthest, self._tried = 0, []

    def expected(self, terms: Mapping[str, str]) -> list[str]:
        """Each rule's name if it is among the `terms`, or else its literal text."""
        return [
            rule.rule_name if rule.rule_name in terms else rule.to_match
            for rule in self._tried
            if isinstance(rule, Match)
            and (
                rule.rule_name in terms
                or getattr(rule, "to_match_regex", None) != rule.to_match
            )
        ]

    def _nm_raise(self, rule: Any, position: int, _: Parser) -> NoReturn:
        if position > self.furthest:
            self.furthest, self._tried = position, []
        if position == self.furthest and not self.in_not:
            self._tried.append(rule)
        raise Mismatch


class Grammar:
    """`listed` names the rules whose repetitions go through `Matcher.statements`.

    The `speculative` rules may fail after reading far, and be tried there again.
    """

    def __init__(
        self,
        name: str,
        models: Sequence[ModuleType],
        listed: Sequence[str],
        speculative: Sequence[str],
    ) -> None:
        self._metamodel = metamodels.load(name)
        self._listed, self._speculative = listed, speculative
        self._classes = {
            name: value
            for model in models
            for name, value in vars(model).items()
            if isinstance(value, type) and issubclass(value, Node)
        }
        self._rules: dict[int, Rule] = {}

    def rule(self, name: str) -> Rule:
        return self._adapted(self._metamodel[name]._tx_peg_rule)

    def is_name(self, text: str) -> bool:
        return bool(self._metamodel["Name"]._tx_peg_rule.regex.fullmatch(text))

    @property
    def keywords(self) -> frozenset[str]:
        """The words that the rule for names lists in order to refuse them."""
        pattern = self._metamodel["Name"]._tx_peg_rule.regex.pattern
        words = re.findall(r"(?<=[:|])[A-Za-z]{2,}(?=[|)])", pattern)
        return frozenset(word for word in words if not self.is_name(word))

    def _adapted(self, original: Any) -> Rule:
        if isinstance(original, Match):
            terminal: Rule = original
            return terminal
        if id(original) in self._rules:
            return self._rules[id(original)]
        if original.rule_name.startswith("__asgn"):
            return self._assignment(original)
        rule = bare = _bare(original)
        if original.rule_name in self._classes and original._tx_class._tx_attrs:
            attributes = original._tx_class._tx_attrs
            rule = _Construction(bare, self._classes[original.rule_name], attributes)
        if original.rule_name in self._speculative:
            rule = _TriedOnce(rule)
        self._rules[id(original)] = rule  # before its parts, which may lead back to it
        bare.nodes = [self._adapted(part) for part in original.nodes]
        return self._rules[id(original)]

    def _assignment(self, original: Any) -> Rule:
        (value,) = original.nodes
        one = _Assignment(original._attr_name, self._adapted(value), self._classes)
        if original.rule_name == "__asgn_plain":
            return one
        many: Rule = _bare(original, [one])
        if value.rule_name in self._listed:
            return _Statements(value.rule_name, one, many)
        return many


def _bare(original: Any, parts: Sequence[Rule] = ()) -> Any:
    """A copy that only matches: it builds no tree, and keeps no trace or memo."""
    rule = copy(original)
    rule.nodes = parts
    rule.parse = rule._parse
    return rule


class _Assignment:
    """Gives the name of an attribute, and a value for it."""

    def __init__(self, name: str, rule: Rule, classes: Mapping[str, Any]) -> None:
        self._name, self._rule, self._classes = name, rule, classes

    def parse(self, matcher: Matcher) -> tuple[str, Node]:
        value = self._rule.parse(matcher)
        while type(value) is list:  # a choice among other rules, and any punctuation
            value = value[0]
        if type(value) is Terminal:
            text, start = value.value, value.position
            span = Span(matcher.source, start, start + len(text))
            value = self._classes.get(value.rule_name, Token)(text, span)
        return self._name, value


class _Construction:
    """Gives a node, with the attributes that the assignments in its rule gave."""

    def __init__(self, rule: Rule, kind: type, attributes: Mapping[str, Any]) -> None:
        self._rule, self._kind = rule, kind
        self._is_list = {
            name: attribute.mult in (MULT_ZEROORMORE, MULT_ONEORMORE)
            for name, attribute in attributes.items()
        }

    def parse(self, matcher: Matcher) -> Node:
        start = matcher.position
        parts = self._rule.parse(matcher)
        node: Node = object.__new__(self._kind)
        for name, is_list in self._is_list.items():
            setattr(node, name, [] if is_list else None)
        self._assign(node, parts or ())
        code, end = matcher.input, matcher.position
        while start < end and code[start] in _SPACE:
            start += 1
        while start < end and code[end - 1] in _SPACE:
            end -= 1
        node.span = Span(matcher.source, start, end)
        return node

    def _assign(self, node: Node, parts: Any) -> None:
        for part in parts:
            if type(part) is tuple:
                name, value = part
                if self._is_list[name]:
                    getattr(node, name).append(value)
                else:
                    setattr(node, name, value)
            elif type(part) is list:
                self._assign(node, part)


class _TriedOnce:
    """Else the time would double with each level of a nest of such failures."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule

    def parse(self, matcher: Matcher) -> Any:
        attempt = self, matcher.position
        if attempt in matcher.failed:
            raise Mismatch
        try:
            return self._rule.parse(matcher)
        except Mismatch:
            matcher.failed.add(attempt)
            raise


class _Statements:
    def __init__(self, name: str, one: Rule, many: Rule) -> None:
        self._name, self._one, self._many = name, one, many

    def parse(self, matcher: Matcher) -> Any:
        return matcher.statements(self._name, self._one, self._many)
