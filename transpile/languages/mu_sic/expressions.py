"""μ-sic's notes, chords, lengths and numbers."""

import ast
from collections.abc import Sequence
from fractions import Fraction

from transpile.core import literals, nodes as py, signatures
from transpile.core.cures import Cure
from transpile.core.literals import worded
from transpile.core.naming import suggestion
from transpile.core.symbols import Variable
from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.state import CHORD, ITERATION, Key, MuSicChecker
from transpile.source.diagnostics import Fix
from transpile.source.model import Node, Token
from transpile.source.text import Span

_ACCIDENTALS = {"": "", "sharp": "#", "flat": "b"}
_COMPARATORS = signatures.COMPARISONS | {"=/=": ast.NotEq()}
_CURES = {
    CHORD: "define it first, as in `chord {} = c_4 & e_4`; a chord that is defined in a"
    " repeat, a branch or a function ends with it",
    ITERATION: "an `if` must be inside a repeat that names it: `repeat 2 rename"
    " iteration to {}`",
}


def find(checker: MuSicChecker, key: Key) -> Variable | None:
    symbol = checker.scope.find(str(key))
    return symbol if isinstance(symbol, Variable) else None


def new_variable(
    checker: MuSicChecker, key: Key, name: Token, extent: Span | None = None
) -> Variable:
    """Where it hides another, or stands in for it, the two are one to the author."""
    variable, outer = checker.temporary(key.name, key.type), find(checker, key)
    variable.span = name.span
    checker.scope.names[str(key)] = variable
    if extent:
        checker.index.define(variable, extent)
    if outer:
        checker.index.join(variable, outer)
    return variable


def use_of(
    checker: MuSicChecker, key: Key, name: Token, call: model.Call | None = None
) -> ast.expr:
    """The variable for `name`, which is inside the function of `call` if given."""
    if variable := find(checker, key):
        checker.index.use(name, variable)
        return py.Reference(variable)
    prefix = str(Key(key.type, ""))
    others = [
        e.removeprefix(prefix) for e in checker.scope.visible() if e.startswith(prefix)
    ]
    message = f"there is no {key.type.name} named `{key.name}`"
    if call:
        message += f" when `{call.name.text}` is called on line {call.span.line}"
    cure = suggestion(checker, name, others) or _CURES[key.type].format(key.name)
    return checker.error(name.span, message, cure).node


def lower_chord(checker: MuSicChecker, sounds: Sequence[Node]) -> ast.expr:
    parts = [_part(checker, sound) for sound in sounds]
    is_chord_already = len(parts) == 1 and py.variable_of(parts[0])
    if is_chord_already:
        return parts[0]
    notes = [sound.span for sound in sounds if isinstance(sound, Token)]
    return worded(py.call(CHORD.annotation, *parts), notes)


def lower_sound(checker: MuSicChecker, sounds: Sequence[Node]) -> ast.expr:
    return (
        _part(checker, sounds[0]) if len(sounds) == 1 else lower_chord(checker, sounds)
    )


def _part(checker: MuSicChecker, sound: Node) -> ast.expr:
    if isinstance(sound, model.ChordUse):
        return use_of(checker, Key(CHORD, sound.name.text), sound.name)
    assert isinstance(sound, Token)
    return py.constant(pitch_name(sound))


def pitch_name(note: Token) -> str:
    letter, octave, accidental = note.text[0], note.text[2], note.text[3:].strip()
    return f"{letter.upper()}{_ACCIDENTALS[accidental]}{octave}"


def lower_length(checker: MuSicChecker, token: Token) -> ast.expr:
    digits = [each.strip() for each in token.text.split("/")]
    terms = [literals.integer(each, token.span, checker.report) for each in digits]
    if terms[1:] == [0]:
        cure = "write `1/2` for half a beat"
        checker.error(token.span, "a length cannot be divided by 0", cure)
        terms = [1]
    beats = Fraction(*terms)
    return py.constant(beats.numerator if beats.denominator == 1 else str(beats))


def whole(checker: MuSicChecker, token: Token, subject: str, least: int = 0) -> int:
    if token.text.isdigit():
        number = literals.integer(token.text, token.span, checker.report)
        if number >= least:
            return number
    checker.error(token.span, f"{subject} must be a whole number, {least} or more")
    return 1


def compare(
    checker: MuSicChecker, iteration: ast.expr, comparator: Token, number: Token
) -> ast.expr:
    if comparator.text == "!=":
        cure = Cure(None, Fix(comparator.span, "=/="))
        checker.warn(comparator.span, "μ-sic writes `!=` as `=/=`", cure)
    limit = py.constant(
        whole(checker, number, "what an iteration number is compared with")
    )
    return signatures.comparing(_COMPARATORS[comparator.text])(iteration, limit)
