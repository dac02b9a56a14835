"""μ-sic's notes, chords, lengths and iteration numbers."""

import ast
from collections.abc import Sequence
from fractions import Fraction

from transpile.core import nodes as py
from transpile.core.symbols import Variable
from transpile.languages.mu_sic import library, model
from transpile.languages.mu_sic.calls import Calls
from transpile.languages.mu_sic.types import CHORD, ITERATION, Key
from transpile.source.model import Node, Token

_ACCIDENTALS = {"": "", "sharp": "#", "flat": "b"}
_CURES = {
    CHORD: "define it first, as in `chord {} = c_4 & e_4`; a chord that is defined in a"
    " repeat, a branch or a function ends with it",
    ITERATION: "an `if` must be inside a repeat that names it: `repeat 2 rename"
    " iteration to {}`",
}


class Expressions(Calls):
    def find(self, key: Key) -> Variable | None:
        symbol = self.scope.find(str(key))
        return symbol if isinstance(symbol, Variable) else None

    def new_variable(self, key: Key, name: Token) -> Variable:
        variable = self.scope.names[str(key)] = self.temporary(key.name, key.type)
        variable.span = name.span
        return variable

    def use(self, key: Key, name: Token, call: model.Call | None = None) -> ast.expr:
        """The variable for `name`, which is inside the function of `call` if given."""
        if variable := self.find(key):
            return py.Reference(variable)
        prefix = str(Key(key.type, ""))
        others = [
            e.removeprefix(prefix) for e in self.scope.visible() if e.startswith(prefix)
        ]
        message = f"there is no {key.type.name} named `{key.name}`"
        if call:
            message += f" when `{call.name.text}` is called on line {call.span.line}"
        cure = self.suggestion(key.name, others) or _CURES[key.type].format(key.name)
        return self.error(name.span, message, cure).node

    def chord(self, sounds: Sequence[Node]) -> ast.expr:
        return library.chord([self._part(sound) for sound in sounds])

    def sound(self, sounds: Sequence[Node]) -> ast.expr:
        return self._part(sounds[0]) if len(sounds) == 1 else self.chord(sounds)

    def _part(self, sound: Node) -> ast.expr:
        if isinstance(sound, model.ChordUse):
            return self.use(Key(CHORD, sound.name.text), sound.name)
        assert isinstance(sound, Token)
        letter, octave = sound.text[0], sound.text[2]
        return py.constant(
            f"{letter.upper()}{_ACCIDENTALS[sound.text[3:].strip()]}{octave}"
        )

    def length(self, token: Token) -> ast.expr:
        beats: Fraction = self.beats(token)
        return py.constant(beats.numerator if beats.denominator == 1 else str(beats))
