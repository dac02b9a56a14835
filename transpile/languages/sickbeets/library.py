"""What Sick Beets' operators and built-in functions take and give."""

import ast
from itertools import product

from transpile.core import nodes as py, signatures
from transpile.core.literals import worded, words_of
from transpile.core.precedence import SIDE_BY_SIDE
from transpile.core.signatures import EQUALITIES, Builtin, Row, builtins, table
from transpile.core.symbols import Symbol, Variable
from transpile.core.types import INT, NOTHING, STRING
from transpile.languages.sickbeets.types import (
    DURATION,
    DURATIONS,
    INSTRUMENT,
    NOTE,
    NOTES,
    TUNE,
    dialect,
)

DEFAULT_TEMPO = 120

_RUNS = {type: py.attribute(type.annotation, "run") for type in (NOTE, DURATION)}
RUN = {type: py.calling(function) for type, function in _RUNS.items()}


def spelt_out(node: ast.expr) -> ast.Constant | None:
    """The text of a literal note or duration, or of a run, where `Tune` can take that."""
    match node:
        case ast.Call(args=[ast.Constant(value=str(text)) as literal]):
            is_single = node.func in (NOTE.annotation, DURATION.annotation)
            # To `Tune`, one word is a single item and not an array of one.
            if is_single or (node.func in _RUNS.values() and " " in text):
                return literal
    return None


def _tune(notes: ast.expr, durations: ast.expr) -> ast.expr:
    text = spelt_out(notes)
    call = py.call(TUNE.annotation, text or notes, spelt_out(durations) or durations)
    return worded(call, words_of(notes)) if text else call


def _tune_from_rhythm(durations: ast.expr, notes: ast.expr) -> ast.expr:
    is_literal = spelt_out(durations) or spelt_out(notes)
    if not is_literal and (py.has_effects(durations) or py.has_effects(notes)):
        return py.call(TUNE.annotation, durations=durations, notes=notes)  # in order
    return _tune(notes, durations)


def _transposing(operator: py.Builder, sign: py.Builder) -> py.Builder:
    """`+` also joins tunes in Python, so a word is clearer. But a parameter keeps the
    operator, by which one function can serve numbers, notes and tunes."""

    def build(tune: ast.expr, semitones: ast.expr) -> ast.expr:
        root = py.root_of(tune)
        if root and root.is_parameter:
            return operator(tune, semitones)
        return py.method(tune, "transposed", sign(semitones))

    return build


def _music() -> list[Row]:
    rows: list[Row] = [
        (".", (TUNE, TUNE), TUNE, py.add),
        (SIDE_BY_SIDE, (TUNE, INSTRUMENT), TUNE, py.calling_method("on")),
        ("+", (DURATION, DURATION), DURATION, py.add),
        *signatures.comparisons(DURATION, DURATION),
    ]
    for notes, durations in product((NOTE, NOTES), (DURATION, DURATIONS)):
        rows += [
            (":", (notes, durations), TUNE, _tune),
            (":", (durations, notes), TUNE, _tune_from_rhythm),
        ]
    rows += [("+", (NOTE, INT), NOTE, py.add), ("-", (NOTE, INT), NOTE, py.subtract)]
    rows += [
        ("+", (TUNE, INT), TUNE, _transposing(py.add, py.same)),
        ("-", (TUNE, INT), TUNE, _transposing(py.subtract, py.negative)),
    ]
    for type in (NOTE, TUNE, INSTRUMENT):
        rows += signatures.comparisons(type, type, EQUALITIES)
    return rows


OPERATORS = table(
    *signatures.numbers(),
    *signatures.logic(),
    ("+", (STRING, STRING), STRING, py.add),
    *signatures.comparisons(STRING, STRING),
    *_music(),
)

LEN = Builtin("len")
PLAY, RENDER = dialect("play"), dialect("render")  # each takes a tempo last


def functions(stem: str, tempo: Variable) -> dict[str, Symbol]:
    """For a score whose files are called `stem`."""
    speed = py.Reference(tempo)

    def render(tune: ast.expr, path: ast.expr | None = None) -> ast.expr:
        return py.output(RENDER, tune, path or py.constant(f"{stem}.mid"), speed)

    return {"len": LEN} | builtins(
        (
            "play",
            (TUNE,),
            NOTHING,
            lambda tune: py.output(PLAY, tune, speed),
        ),
        ("render", (TUNE,), NOTHING, render),
        ("render", (TUNE, STRING), NOTHING, render),
    )
