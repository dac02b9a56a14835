"""The Python for Beethoven's musical literals, which is kept as short as the score."""

import ast
import re
from collections.abc import Sequence
from itertools import groupby

from transpile.core import literals, nodes as py
from transpile.core.literals import worded, words_of
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, Value, array_of
from transpile.languages.beethoven.types import (
    CHORD,
    DURATION,
    NOTE,
    PITCH,
    SEQ,
    dialect,
)
from transpile.source.model import Token
from transpile.source.text import Span

DURATIONS = {"w": "WHOLE", "h": "HALF", "q": "QUARTER", "e": "EIGHTH", "s": "SIXTEENTH"}

_LETTERS = {dialect(long): letter for letter, long in DURATIONS.items()}
_NAMED = {f":{letter}": name for name, letter in _LETTERS.items()}
_RUN = py.attribute(PITCH.annotation, "run")
_IN_KEY = {
    _RUN: "degrees",
    PITCH.annotation: "degree",
    SEQ.annotation: "seq",
    CHORD.annotation: "chord",
}
_HAS_DEGREE = re.compile(r"(?:^| )[1-7]")


class Music:
    """Builds the nodes, and remembers those with degrees, which follow the score's key."""

    def __init__(self) -> None:
        self.relative: set[ast.Call] = set()
        # These get no words, since each number in an array would take one as it runs.
        self._with_numbers: set[ast.expr] = set()

    def pitch(self, spelling: ast.expr, span: Span) -> ast.expr:
        """From a name or a degree."""
        call = py.call(PITCH.annotation, spelling)
        is_absolute = isinstance(spelling, ast.Constant) and not _HAS_DEGREE.match(
            str(spelling.value)
        )
        if not is_absolute:
            self.relative.add(call)
        return worded(call, [span]) if isinstance(spelling, ast.Constant) else call

    def note(
        self, pitch: ast.expr | None, duration: ast.expr | None, span: Span
    ) -> ast.expr:
        lengths = [bare_duration(duration)] if duration else []
        if pitch is None:
            return py.call(NOTE.annotation, duration=lengths[0])
        text = _word(pitch)
        if text and text[0].isalpha():
            return worded(py.call(NOTE.annotation, py.constant(text), *lengths), [span])
        return py.call(NOTE.annotation, pitch, *lengths)

    def collection(self, type: Type, items: Sequence[Value]) -> ast.expr:
        """A `Seq` or a `Chord`. Literal items go into a string, as they were written."""
        arguments: list[ast.expr] = []
        spans: list[Span] = []
        is_relative = has_numbers = any(item.type is array_of(INT) for item in items)
        words = [(_word(item.node), item) for item in items]
        for is_literal, group in groupby(words, key=lambda pair: pair[0] is not None):
            run = list(group)
            if all(word in _NAMED for word, _ in run):
                arguments += [_NAMED[word] for word, _ in run if word]
                continue
            if is_literal:
                tokens = [Token(word or "", item.span) for word, item in run]
                is_relative |= any(_HAS_DEGREE.match(token.text) for token in tokens)
                arguments += literals.passages(tokens)
                spans += [token.span for token in tokens]
                continue
            for _, item in run:
                inner = self.arguments_of(type, item.node)
                is_relative |= inner is not None and item.node in self.relative
                own = py.placed(item.node, item.span.start)
                arguments += [own] if inner is None else inner
                if inner is not None:
                    spans += words_of(item.node)
                    has_numbers |= item.node in self._with_numbers
        call = py.call(type.annotation, *arguments)
        if has_numbers:
            self._with_numbers.add(call)
        elif spans:
            worded(call, spans)
        if is_relative:
            self.relative.add(call)
        return call

    def arguments_of(self, type: Type, node: ast.expr) -> list[ast.expr] | None:
        """What a `Seq(...)` or a `Chord(...)` is made of, if `node` is one."""
        if isinstance(node, ast.Call) and node.func is type.annotation:
            return node.args
        return None

    def bare(self, seq: ast.expr) -> ast.expr:
        """`x` for `Seq(x)`, where anything that a sequence can hold will do."""
        match self.arguments_of(SEQ, seq):
            case [only] if (
                not isinstance(only, ast.Constant) and seq not in self.relative
            ):
                return only
        return seq

    def pitches(self, array: Value) -> Value:
        """A list of several literal pitches as one string."""
        words = literals.run_of(array.node, word_of_pitch, array.span)
        if not words:
            return array
        spans = [span for item in py.children(array.node) for span in words_of(item)]
        call = worded(py.call(_RUN, literals.passage(words)), spans)
        if any(_HAS_DEGREE.match(word.text) for word in words):
            self.relative.add(call)
        return array._replace(node=call)

    def follow_key_of(self, score: Variable) -> None:
        for call in self.relative:
            call.func = py.attribute(py.Reference(score), _IN_KEY[call.func])


def is_predefined(duration: ast.expr) -> bool:
    return duration in _LETTERS


def word_of_pitch(node: ast.expr) -> str | None:
    match node:
        case ast.Call(args=[ast.Constant(value=spelling)]) if (
            node.func is PITCH.annotation
        ):
            return str(spelling)
    return None


def _word_of_duration(node: ast.expr) -> str | None:
    match node:
        case ast.Constant(value=str() | int() as written):
            return str(written)
        case ast.Call() if node.func is DURATION.annotation:
            terms = [each.value for each in node.args if isinstance(each, ast.Constant)]
            return "/".join(map(str, terms)) if len(terms) == len(node.args) else None
    return _LETTERS.get(node)


def bare_duration(node: ast.expr) -> ast.expr:
    """`"3/8"` for `Fraction(3, 8)`, where a note is being made."""
    word = None if node in _LETTERS else _word_of_duration(node)
    return node if word is None else py.constant(int(word) if word.isdigit() else word)


def _word(node: ast.expr) -> str | None:
    """A literal pitch, note or duration as an item of a string."""
    if isinstance(node, ast.Constant):
        return str(node.value)
    if not (isinstance(node, ast.Call) and node.func is NOTE.annotation):
        duration = _word_of_duration(node)
        return f":{duration}" if duration else word_of_pitch(node)
    words = [_word(node.args[0]) if node.args else ""]
    words += map(_word_of_duration, [*node.args[1:], *[k.value for k in node.keywords]])
    return None if None in words else ":".join(word or "" for word in words)
