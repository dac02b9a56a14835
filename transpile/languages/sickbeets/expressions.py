"""Sick Beets' expressions: literals, arrays and phrases."""

import re
from collections.abc import Sequence

from transpile.core import arrays, literals
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.checker import unknown
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type, Variable
from transpile.core.types import UNKNOWN, Array, Value, array_of, with_brackets
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.calls import Calls
from transpile.languages.sickbeets.types import (
    DURATION,
    INSTRUMENT,
    NAMED,
    NOTE,
    TUNE,
    dialect,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import listed

_FOREIGN_NOTE = re.compile(r"([A-Ga-g])([b#]?)(\d)?")


class Expressions(Calls):
    hints = {
        "s": "a sixteenth is `tt`",
        "R|rest": "a rest is `r`",
        "bpm": "write `tempo`",
    }

    def lower(self, node: Node) -> Value:
        match node:
            case model.Note() | model.Duration() if self.scope.find(node.text):
                # It was taken for a name, and that is reported.
                return unknown(node.span)
            case model.Note() | model.Duration():
                type = NOTE if isinstance(node, model.Note) else DURATION
                text = py.constant("".join(node.text.split()))
                return Value(py.call(type.annotation, text), type, node.span)
            case model.Run():
                return self._run(self._words_of(node), node.span)
            case shared.Name():
                return self._variable(node)
            case Binary() if node.operator.text == "=":
                return self.error(
                    node.operator.span,
                    "an assignment cannot stand here",
                    "to compare, write `==`",
                )
            case Binary():
                return self.binary(node)
            case Unary():
                return self.operate(node.operator, self.expression(node.operand))
            case Suffixed(
                operand=shared.Name() as name, suffix=shared.Arguments(items=items)
            ):
                return self.call(name, items, node.span)
            case Suffixed(suffix=shared.Index(index=index)):
                return arrays.index(
                    self,
                    self.expression(node.operand),
                    self.expression(index),
                    node.span,
                )
            case Suffixed():
                cure = "an octave is a plain number, with no space before it: `c(-1)`"
                return self.error(
                    node.suffix.span, "only a function can be called", cure
                )
            case shared.List():
                return self._array(node)
            case model.Phrase():
                voices = [
                    self.convert(v, TUNE, "an item of a phrase").node
                    for v in self._items(node.items)
                ]
                return Value(py.call(dialect("Phrase"), *voices), TUNE, node.span)
            case model.Instrument():
                return self._instrument(node)
            case model.EmptyArray():
                return arrays.literal(self, [], node.span)._replace(
                    type=self.type(node)
                )
            case Token():
                return self.literal(node)
        return self.error(
            node.span, "round brackets hold one value", "an array is written `[1 2 3]`"
        )

    def type(self, token: Token) -> Type:
        name = Token(token.text.split("[")[0].strip(), token.span)
        type = NAMED.get(name.text) or self.undefined(name, "type", NAMED).type
        return with_brackets(type, token.text.count("["))

    def _variable(self, name: Token) -> Value:
        variable = self.scope.find(name.text)
        if isinstance(variable, Variable):
            return Value.of(variable, name.span)
        if self.routine and name.text in self.global_names:
            awaited = self.awaited.setdefault(
                name.text, Variable(name.text, UNKNOWN, name.span)
            )
            awaited.is_global = True
            return Value.of(awaited, name.span)
        if name.text in self.functions or name.text in self.builtins:
            return self.error(
                name.span,
                f"`{name.text}` is a function",
                f"call it: `{name.text}(...)`",
            )
        cure = (
            "a variable that is first assigned inside braces ends with the outermost of"
            " them"
        )
        if name.text in library.INSTRUMENTS:
            cure = f"the instrument is `${name.text}`"
        elif note := _FOREIGN_NOTE.fullmatch(name.text):
            octave = int(note[3] or 4) - 4
            offset = f"({octave})" if octave else ""
            cure = f"the note is written `{note[1].lower()}{note[2]}{offset}`"
            return self.error(
                name.span, f"there is no variable named `{name.text}`", cure
            )
        elif not re.search(
            rf"\b{re.escape(name.text)}\s*=(?!=)",
            name.span.source.text[: name.span.start],
        ):
            cure = "assign it before this line"
        return self.undefined(
            name,
            "variable",
            [*self.scope.visible(), "true", "false", "print", "return"],
            cure,
        )

    def _instrument(self, token: Token) -> Value:
        if token.text[1:] not in library.INSTRUMENTS:
            known = [f"${name}" for name in library.INSTRUMENTS]
            self.undefined(
                token, "instrument", known, f"there are {listed(known, 'and')}"
            )
        return Value(py.constant(token.text[1:]), INSTRUMENT, token.span)

    # Arrays and phrases

    def _words_of(self, run: model.Run) -> list[Token]:
        source, start, end = run.span
        if end - start <= literals.LONGEST_PIECE:  # so no word needs a place of its own
            return [Token(" ".join(run.text[1:-1].split()), run.span)]
        return [
            Token(word[0], Span(source, start + word.start(), start + word.end()))
            for word in re.finditer(r"[^\s\[\]]+", run.text)
        ]

    def _run(self, words: Sequence[Token], span: Span) -> Value:
        type = DURATION if words[0].text[0] in "whqit" else NOTE
        return Value(library.RUN[type](literals.passage(words)), array_of(type), span)

    def _array(self, node: shared.List) -> Value:
        if comma := next(
            (each for each in node.items if isinstance(each, model.Comma)), None
        ):
            self.report.warn(
                comma.span,
                "an array's items are separated by spaces alone",
                "remove the commas",
            )
        if not node.items:
            return self.error(
                node.span, "an empty array needs a type", "write `int[]` or `note[]`"
            )
        items = [
            self.arranged(each)
            for each in node.items
            if not isinstance(each, model.Comma)
        ]
        if {type(item) for item in items} in ({model.Note}, {model.Duration}):
            words = [
                Token("".join(i.text.split()), i.span)
                for i in items
                if isinstance(i, Token)
            ]
            return self._run(words, node.span)
        return arrays.literal(self, self._items(node.items), node.span)

    def _items(self, nodes: Sequence[Node]) -> list[Value]:
        """An instrument belongs to the music before it, or else is an item itself."""
        groups: list[list[Node]] = [[]]
        for node in nodes:
            if not isinstance(node, shared.Expression):
                groups.append([])
            elif groups[-1] and self._opens_with_instrument(
                node.items
            ) > self._opens_with_instrument(groups[-1]):
                groups[-1] += node.items
            else:
                groups += [list(node.items)]
        values: list[Value] = []
        for group in groups:
            if group:
                value = self.expression(self.precedence.arrange(group))
                if value.type is INSTRUMENT and values and values[-1].type is TUNE:
                    value = self.played_by(values.pop(), value)  # a call gave it
                values.append(value)
        return values

    def _opens_with_instrument(self, items: Sequence[Node]) -> bool:
        first = items[0]
        symbol = self.scope.find(first.text) if isinstance(first, shared.Name) else None
        if not isinstance(symbol, Variable):
            return isinstance(first, model.Instrument)
        type = symbol.type
        for suffix in items[1:]:
            if not (isinstance(suffix, shared.Index) and isinstance(type, Array)):
                break
            type = type.item
        return type is INSTRUMENT
