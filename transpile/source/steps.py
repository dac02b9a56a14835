"""The parsing expressions of a grammar, as functions.

A step is given a position, and gives the one after its match, or `FAILED`. It adds what
it has read to a list of parts, which a failure leaves as it was. Most tries fail, so a
failure is a value: raising would take longer than the try.
"""

import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from transpile.source.model import Node, Token
from transpile.source.text import Source, Span

FAILED = -1
SPACE = " \t\r\n"


class State:
    """One reading of `input`, which is `source` without its comments."""

    # A failure is noted if it is at least this far on, which in a plain reading none is.
    furthest = sys.maxsize

    def __init__(self, source: Source, code: str) -> None:
        self.source, self.input = source, code
        self.position = 0  # between steps; within one, where the latest node starts
        self.space = SPACE
        self.is_refusing = False  # inside a `!`, where a failure is what is wanted
        self.failed: set[tuple[Step, int]] = set()

    def note_failure(self, terminal: object, position: int) -> None:
        """`terminal` is the grammar's own, or None for a `!`."""


Step = Callable[[State, int, list[Any]], int]


def terminal(
    original: object, word: re.Pattern[str] | str, kind: type[Token] | None
) -> Step:
    """Gives a token of that `kind`, if there is a kind and the match is not empty."""
    match = None if isinstance(word, str) else word.match
    text = word if isinstance(word, str) else ""

    def step(state: State, start: int, parts: list[Any]) -> int:
        code, space = state.input, state.space
        size = len(code)
        while start < size and code[start] in space:
            start += 1
        if match is None and code.startswith(text, start):
            end = start + len(text)
        elif match and (found := match(code, start)):
            end = found.end()
        else:
            if start >= state.furthest:
                state.note_failure(original, start)
            return FAILED
        if kind and end > start:
            parts.append(kind(code[start:end], Span(state.source, start, end)))
        return end

    return step


def sequence(steps: Sequence[Step]) -> Step:
    def step(state: State, position: int, parts: list[Any]) -> int:
        count = len(parts)
        for each in steps:
            position = each(state, position, parts)
            if position < 0:
                del parts[count:]
                break
        return position

    return step


def choice(steps: Sequence[Step]) -> Step:
    def step(state: State, position: int, parts: list[Any]) -> int:
        for each in steps:
            if (end := each(state, position, parts)) >= 0:
                return end
        return FAILED

    return step


def optional(inner: Step) -> Step:
    def step(state: State, position: int, parts: list[Any]) -> int:
        end = inner(state, position, parts)
        return position if end < 0 else end

    return step


def repetition(item: Step, separator: Step | None, may_be_empty: bool) -> Step:
    further = sequence([separator, item]) if separator else item

    def step(state: State, position: int, parts: list[Any]) -> int:
        end = item(state, position, parts)
        if end < 0 and not may_be_empty:
            return FAILED
        while end >= 0 and end != position:
            position, end = end, further(state, end, parts)
        return position

    return step


def look_ahead(inner: Step) -> Step:
    def step(state: State, position: int, parts: list[Any]) -> int:
        return FAILED if inner(state, position, []) < 0 else position

    return step


def refusal(inner: Step) -> Step:
    def step(state: State, position: int, parts: list[Any]) -> int:
        outer, state.is_refusing = state.is_refusing, True
        is_found = inner(state, position, []) >= 0
        state.is_refusing = outer
        if is_found and position >= state.furthest:
            state.note_failure(None, position)
        return FAILED if is_found else position

    return step


def spaced(inner: Step, space: str) -> Step:
    """With other characters as white space, in all that it contains."""

    def step(state: State, position: int, parts: list[Any]) -> int:
        outer, state.space = state.space, space
        end = inner(state, position, parts)
        state.space = outer
        return end

    return step


def tried_once(inner: Step) -> Step:
    """Else the time would double with each level of a nest of such failures."""

    def step(state: State, position: int, parts: list[Any]) -> int:
        if (inner, position) in state.failed:
            return FAILED
        if (end := inner(state, position, parts)) < 0:
            state.failed.add((inner, position))
        return end

    return step


def assignment(name: str, inner: Step) -> Step:
    """Gives the name of an attribute, with the first token or node that is read."""

    def step(state: State, position: int, parts: list[Any]) -> int:
        values: list[Node] = []
        end = inner(state, position, values)
        if values:
            parts.append((name, values[0]))
        return end

    return step


def construction(inner: Step, kind: type[Node], is_list: Mapping[str, bool]) -> Step:
    """Gives a node, with the attributes that the assignments in its rule gave."""

    def step(state: State, start: int, parts: list[Any]) -> int:
        state.position = start
        assigned: list[tuple[str, Node]] = []
        after = end = inner(state, start, assigned)
        if end < 0:
            return FAILED
        node = object.__new__(kind)
        for name, holds_many in is_list.items():
            setattr(node, name, [] if holds_many else None)
        for name, value in assigned:
            if is_list[name]:
                getattr(node, name).append(value)
            else:
                setattr(node, name, value)
        code = state.input
        while start < end and code[start] in SPACE:
            start += 1
        while start < end and code[end - 1] in SPACE:
            end -= 1
        node.span = Span(state.source, start, end)
        parts.append(node)
        return after

    return step
