"""C♭'s expressions: notes, chars and arrays."""

import ast

from transpile.core import arrays, literals
from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core.precedence import Binary, Suffixed, Unary
from transpile.core.symbols import Type, Variable
from transpile.core.types import INT, Array, Value, with_brackets
from transpile.languages.cflat import model
from transpile.languages.cflat.calls import Calls
from transpile.languages.cflat.operators import RHYTHM_LETTERS
from transpile.languages.cflat.types import (
    CHAR,
    MEASURE,
    NOTE,
    char,
    default,
    dialect,
    plain,
)
from transpile.source.model import Node, Token

_MIDDLE_OCTAVE = 5  # as the slashed spelling numbers it


class Expressions(Calls):
    hints = {
        "[A-G]b": "a flat is `-` after the tone: `B-`",
        r"[A-G]\d": (
            "a space parts the tone from the octave, which is 0 at middle C: `(C 0 q)`"
        ),
        "[Tt]empo|bpm": "give a tempo when you play: `bplay(song, 90)`",
    }

    def lower(self, node: Node) -> Value:
        match node:
            case shared.Name():
                return self._name(node)
            case model.Note():
                return self._note(node)
            case model.Tone():
                return Value(char(node.text), CHAR, node.span)
            case model.Slashed() | model.SignedInteger():
                return self._note_item(node)
            case Token():
                return self.literal(node)
            case model.Call():
                return self.call(node)
            case _ if self.is_assignment(node):
                return self.assignment_value(node)
            case Suffixed(suffix=model.Method() as method):
                return self.method(self.expression(node.operand), method, node.span)
            case Suffixed(suffix=shared.Index(index=index)):
                return self._index(
                    self.expression(node.operand), self.expression(index), node
                )
            case Binary():
                return self.binary(node)
            case Unary():
                return self.unary(node)
            case shared.List():
                return self._array(node)
            case model.Make():
                return self._make(node)
        return self.error(
            node.span,
            "round brackets hold one value",
            "a note has no commas: `(C 0 q)`",
        )

    def expecting(self, node: Node, type: Type, role: str) -> Value:
        literal = self.arranged(node)
        if not (isinstance(literal, shared.List) and isinstance(type, Array)):
            return super().expecting(literal, type, role)
        role = f"an item of {type.noun}"
        items = [self.expecting(item, type.item, role).owned for item in literal.items]
        return Value(ast.List(items), type, node.span)

    def _name(self, name: Token) -> Value:
        variable = self.scope.find(name.text)
        if variable is None and self.routine:
            variable = self.awaited.get(name.text)
        if isinstance(variable, Variable):
            return Value.of(variable, name.span)
        if name.text in RHYTHM_LETTERS:
            return Value(char(name.text), CHAR, name.span)
        if name.text in self.functions:
            return self.error(
                name.span,
                f"`{name.text}` is a function",
                f"call it: `{name.text}(...)`",
            )
        if name.text[0] in "abcdefgr" and name.text[1:] in ("", "b"):
            tone = name.text[0].upper() + name.text[1:].replace("b", "-")
            cure = f"a tone is a capital, with `+` or `-` after it: `{tone}`"
            return self.error(
                name.span, f"there is no variable named `{name.text}`", cure
            )
        return self.undefined(
            name, "variable", [*self.scope.visible(), "true", "false"]
        )

    def _note(self, node: model.Note) -> Value:
        tone = self.expecting(node.tone, CHAR, "a note's tone")
        octave = self.expecting(node.octave, INT, "a note's octave")
        rhythm = self.expecting(node.rhythm, CHAR, "a note's rhythm")
        self.check_char(tone, is_tone=True)
        self.check_char(rhythm, is_tone=False)
        note = py.call(
            NOTE.annotation, plain(tone.node), octave.node, plain(rhythm.node)
        )
        return Value(note, NOTE, node.span)

    def _note_item(self, token: Token) -> Value:
        text = "".join(token.text.strip("/").split())
        if text[0].isalpha():
            return Value(char(text), CHAR, token.span)
        octave = literals.integer(text, token.span, self.report)
        octave -= _MIDDLE_OCTAVE if isinstance(token, model.Slashed) else 0
        return Value(py.number(octave), INT, token.span)

    def _index(self, value: Value, index: Value, node: Node) -> Value:
        if value.type is MEASURE:
            return Value(
                py.item(value.node, self.convert(index, INT, "an index").node),
                NOTE,
                node.span,
            )
        return arrays.index(self, value, index, node.span)

    def _array(self, node: shared.List) -> Value:
        items = [self.expression(item) for item in node.items]
        if any(item.type is CHAR for item in items):
            items = [
                Value(n, CHAR, v.span) if (n := self.conversion(v, CHAR)) else v
                for v in items
            ]
        return arrays.literal(self, items, node.span)

    def _make(self, node: model.Make) -> Value:
        type = self.type(node.type)
        count = self.expecting(node.count, INT, "the number of items").node
        filler = (
            py.method(NOTE.annotation, "blank")
            if type is NOTE
            else default(type, node.type.name.text)
        )
        array = with_brackets(type, 1)
        return Value(sized(count, ast.List([]), filler), array, node.span)


def sized(count: ast.expr, items: ast.expr, filler: ast.expr) -> ast.expr:
    """An array of `count` items, of which `items` are the first."""
    known = py.known_number(count)
    if isinstance(items, ast.List) and len(items.elts) == known:
        return items
    is_small = known is not None and 0 <= known <= 10_000
    if (
        is_small
        and isinstance(items, ast.List)
        and not items.elts
        and isinstance(filler, ast.Constant)
    ):
        return py.multiply(ast.List([filler]), count)
    return py.call(dialect("sized"), count, items, filler)
