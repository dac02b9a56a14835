"""The rules that textX makes of a grammar, set up to build the model as they match.

Left alone, they would first build a parse tree of the whole file, which takes several
times as long, and several times the memory of the model. This is the only module that
knows the insides of textX and of its parser, Arpeggio.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import Any

import arpeggio
from textx.const import MULT_ONEORMORE, MULT_ZEROORMORE

import metamodels
from transpile.source import steps
from transpile.source.limits import too_deep
from transpile.source.memory import Shelf
from transpile.source.model import Node, Token
from transpile.source.steps import FAILED, SPACE, State, Step
from transpile.source.text import Source, Span

# The statements that were read, each with its attribute's name, by their rule and place.
Lists = dict[tuple[str, int], list[tuple[str, Node]]]

_COMBINATIONS: dict[type, Callable[[list[Step]], Step]] = {
    arpeggio.Sequence: steps.sequence,
    arpeggio.OrderedChoice: steps.choice,
    arpeggio.Optional: lambda parts: steps.optional(*parts),
    arpeggio.And: lambda parts: steps.look_ahead(*parts),
    arpeggio.Not: lambda parts: steps.refusal(*parts),
}


class Mismatch(Exception):
    """A rule does not match where the matcher stands."""


class Rule:
    def __init__(self, step: Step) -> None:
        self._step = step

    def parse(self, matcher: "Matcher") -> list[Any]:
        """Move past a match and give its parts, or raise `Mismatch`."""
        start = matcher.position
        parts: list[Any] = []
        end = self._step(matcher, start, parts)
        matcher.position = start if end == FAILED else end
        if end == FAILED:
            raise Mismatch
        return parts


class Matcher(State):
    def __init__(self, source: Source, code: str) -> None:
        super().__init__(source, code)
        self.lists: Lists = {}
        self.shelf: Shelf | None = None

    def program(self, grammar: "Grammar") -> Node:
        """Match the whole text."""
        try:
            model: Node = grammar.rule("Program").parse(self)[0]
        except RecursionError:
            deepest = Span(self.source, self.position, self.position + 1)
            raise too_deep(deepest, "blocks") from None
        if self.input[self.position :].strip(SPACE):
            raise Mismatch
        return model

    def statements(self, name: str, one: Rule, many: Rule) -> Any:
        """Match a list of statements, or the like, whose rule has this `name`."""
        start = self.position
        found = self.lists[name, start] = many.parse(self)
        return found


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
            if rule.rule_name in terms
            or getattr(rule, "to_match_regex", None) != rule.to_match
        ]

    def note_failure(self, terminal: object, position: int) -> None:
        if position > self.furthest:
            self.furthest, self._tried = position, []
        if terminal is not None and not self.is_refusing:
            self._tried.append(terminal)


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
        self._classes: dict[str, Any] = {
            name: value
            for model in models
            for name, value in vars(model).items()
            if isinstance(value, type) and issubclass(value, Node)
        }
        self._steps: dict[tuple[int, bool], Step] = {}

    def rule(self, name: str) -> Rule:
        return Rule(self._step(self._metamodel[name]._tx_peg_rule, is_value=True))

    def is_name(self, text: str) -> bool:
        return bool(self._metamodel["Name"]._tx_peg_rule.regex.fullmatch(text))

    @property
    def keywords(self) -> frozenset[str]:
        """The words that the rule for names lists in order to refuse them."""
        pattern = self._metamodel["Name"]._tx_peg_rule.regex.pattern
        words = re.findall(r"(?<=[:|])[A-Za-z]{2,}(?=[|)])", pattern)
        return frozenset(word for word in words if not self.is_name(word))

    def _step(self, original: Any, is_value: bool) -> Step:
        """One that `is_value` gives its tokens and nodes, and any other its assignments."""
        key = id(original), is_value
        if key not in self._steps:
            made = self._steps
            # For those of its parts that lead back to it.
            made[key] = lambda state, start, parts: made[key](state, start, parts)
            made[key] = self._new_step(original, is_value)
        return self._steps[key]

    def _new_step(self, original: Any, is_value: bool) -> Step:
        name = original.rule_name
        if isinstance(original, arpeggio.Match):
            word = getattr(original, "regex", original.to_match)
            kind = self._classes.get(name, Token) if is_value else None
            return steps.terminal(original, word, kind)
        if name.startswith("__asgn"):
            return self._assignment(original)
        attributes = is_value and name in self._classes and original._tx_class._tx_attrs
        parts = [self._step(e, is_value and not attributes) for e in original.nodes]
        step = self._combined(original, parts)
        if attributes:
            is_list = {
                each: attribute.mult in (MULT_ZEROORMORE, MULT_ONEORMORE)
                for each, attribute in attributes.items()
            }
            step = steps.construction(step, self._classes[name], is_list)
        return steps.tried_once(step) if name in self._speculative else step

    def _combined(self, original: Any, parts: list[Step]) -> Step:
        if type(original) in (arpeggio.ZeroOrMore, arpeggio.OneOrMore):
            separator = original.sep and self._step(original.sep, is_value=False)
            may_be_empty = type(original) is arpeggio.ZeroOrMore
            return steps.repetition(parts[0], separator, may_be_empty)
        step = _COMBINATIONS[type(original)](parts)
        space = getattr(original, "ws", None)
        return step if space is None else steps.spaced(step, space)

    def _assignment(self, original: Any) -> Step:
        (value,) = original.nodes
        item = self._step(value, is_value=True)
        if original.rule_name != "__asgn_plain" and value.rule_name in self._listed:
            item = _remembered(value.rule_name, item)
        one = steps.assignment(original._attr_name, item)
        if original.rule_name == "__asgn_plain":
            return one
        many = self._combined(original, [one])
        if value.rule_name in self._listed:
            return _statements(value.rule_name, Rule(one), Rule(many))
        return many


def _remembered(name: str, statement: Step) -> Step:
    def step(matcher: State, position: int, parts: list[Any]) -> int:
        assert isinstance(matcher, Matcher)
        if not (shelf := matcher.shelf):
            return statement(matcher, position, parts)
        if known := shelf.find(name, matcher.source, matcher.input, position):
            parts.append(known)
            return known.span.end
        end = statement(matcher, position, parts)
        if end != FAILED and parts[0].span.end == end:
            shelf.keep(name, matcher.input, parts[0])
        return end

    return step


def _statements(name: str, one: Rule, many: Rule) -> Step:
    def step(matcher: State, position: int, parts: list[Any]) -> int:
        assert isinstance(matcher, Matcher)
        matcher.position = position
        try:
            found = matcher.statements(name, one, many)
        except Mismatch:
            return FAILED
        # A list that was first read in a skipped statement belongs to no attribute.
        parts += [each for each in found if type(each) is tuple]
        return matcher.position

    return step
