"""What Beats++'s operators, fields, methods, `io` and `std` take and give."""

import ast
from itertools import product

from transpile.core import nodes as py, signatures
from transpile.core.signatures import Builtin, Row, builtins, table
from transpile.core.symbols import Symbol, Type
from transpile.core.types import FLOAT, INT, NOTHING
from transpile.languages.beats.types import (
    DURATION,
    FREQ,
    MEASURE,
    MUSIC,
    NOTE,
    PITCH,
    SHEET,
    STRING,
    dialect,
    function_of,
    runtime,
)

_SIGNS = {"+": py.add, "-": py.subtract}


def _transposing(sign: py.Builder) -> py.Builder:
    return lambda freq, pitch: py.call(dialect("transpose_freq"), freq, sign(pitch))


def _adding_hertz(pitch: ast.expr, freq: ast.expr) -> ast.expr:
    return py.add(py.call(dialect("freq_of"), pitch), freq)


def _numbers() -> list[Row]:
    rows = signatures.integer_arithmetic(INT, INT, INT)
    for type in (PITCH, DURATION):
        for pair in (type, type), (type, INT), (INT, type):
            rows += signatures.integer_arithmetic(*pair, type)
    for pair in (FLOAT, FLOAT), (FLOAT, INT), (INT, FLOAT):
        rows += signatures.real_arithmetic(*pair, FLOAT)
    for pair in (FREQ, FREQ), (FREQ, FLOAT), (FREQ, INT), (FLOAT, FREQ), (INT, FREQ):
        rows += [(sign, pair, FREQ, build) for sign, build in _SIGNS.items()]
    for factor in (INT, FLOAT, PITCH, DURATION):
        rows += [
            ("*", (FREQ, factor), FREQ, py.multiply),
            ("*", (factor, FREQ), FREQ, py.multiply),
            ("/", (FREQ, factor), FREQ, signatures.true_quotient),
        ]
    for hertz in (FREQ, FLOAT):
        rows += [
            ("+", (hertz, PITCH), FREQ, _transposing(py.same)),
            ("-", (hertz, PITCH), FREQ, _transposing(py.negative)),
            ("+", (PITCH, hertz), FREQ, _adding_hertz),
            ("/", (hertz, FREQ), FLOAT, signatures.true_quotient),
        ]
    rows += [("-", (type,), type, py.negative) for type in (INT, PITCH, FLOAT)]
    return [
        *rows,
        ("-", (DURATION,), DURATION, py.negative),
        ("-", (FREQ,), FLOAT, py.negative),
    ]


def _music() -> list[Row]:
    rows: list[Row] = [("+", pair, SHEET, py.add) for pair in product(MUSIC, MUSIC)]
    for step in (INT, PITCH, FLOAT, FREQ):
        rows += [(sign, (NOTE, step), NOTE, build) for sign, build in _SIGNS.items()]
        rows.append(("+", (step, NOTE), NOTE, py.add))
    for type, factor, result in (
        (NOTE, INT, NOTE),
        (NOTE, DURATION, NOTE),
        (MEASURE, INT, SHEET),
        (SHEET, INT, SHEET),
    ):
        rows += [
            ("*", pair, result, py.multiply)
            for pair in ((type, factor), (factor, type))
        ]
    return [*rows, ("++", (MEASURE, MEASURE), MEASURE, py.infix(ast.BitAnd()))]


OPERATORS = table(*_numbers(), *_music(), ("+", (STRING, STRING), STRING, py.add))

FIELDS: dict[Type, dict[str, tuple[Type, py.Builder]]] = {
    NOTE: {
        "_freq": (FREQ, py.getting("freq")),
        "_duration": (DURATION, py.getting("duration")),
    },
    MEASURE: {
        "length": (INT, py.length),
        "_duration": (DURATION, py.getting("duration")),
    },
    SHEET: {
        "length": (INT, py.length),
        "_duration": (DURATION, py.getting("duration")),
    },
    STRING: {"length": (INT, py.length)},
}


def _add(measure: ast.expr, note: ast.expr, position: ast.expr) -> ast.expr:
    return py.mutation(measure, "add", note, at=position)


def _changing(name: str) -> py.Builder:
    return lambda measure, beats: py.mutation(measure, name, beats)


def _apply_to_all_notes(music: ast.expr, function: ast.expr) -> ast.expr:
    call = py.mutation(music, "apply_to_all_notes", function)
    call.is_opaque = True
    return call


_NOTE_FUNCTION = function_of((NOTE,), NOTE)
METHODS = {
    MEASURE: table(
        ("add", (MEASURE, NOTE, DURATION), NOTHING, _add),
        ("append_blank", (MEASURE, DURATION), NOTHING, _changing("append_blank")),
        ("prepend_blank", (MEASURE, DURATION), NOTHING, _changing("prepend_blank")),
        ("applyToAllNotes", (MEASURE, _NOTE_FUNCTION), NOTHING, _apply_to_all_notes),
    ),
    SHEET: table(
        ("applyToAllNotes", (SHEET, _NOTE_FUNCTION), NOTHING, _apply_to_all_notes)
    ),
}

# These take any number of arguments, or a form that a table cannot hold.
LOG, PLAY, RANGE = Builtin("log"), Builtin("play"), Builtin("range")
STRING_MEMBERS = builtins(
    ("toString", (INT,), STRING, py.calling(dialect("character")))
)


def io(name: str) -> py.Builder:
    function = py.attribute(runtime("io"), name)
    return lambda *arguments, **named: py.output(function, *arguments, **named)


def _std(name: str) -> py.Builder:
    return py.calling(py.attribute(runtime("std"), name))


def _writer(name: str, python_name: str, default_path: str) -> list[Row]:
    write = io(python_name)

    def path_first(path: ast.expr, music: ast.expr) -> ast.expr:
        if isinstance(path, ast.Constant):
            return write(music, path)
        return write(path=path, music=music)

    forms: list[Row] = []
    for type in MUSIC:
        forms += [
            (
                name,
                (type,),
                NOTHING,
                lambda music: write(music, py.constant(default_path)),
            ),
            (name, (type, STRING), NOTHING, write),
            (name, (STRING, type), NOTHING, path_first),
        ]
    return forms


def libraries(stem: str) -> dict[str, dict[str, Symbol]]:
    """The members of `io` and `std`, for a score whose files are called `stem`."""
    io_members = builtins(
        *_writer("to_midi", "to_midi", f"{stem}.mid"),
        *_writer("midi_out", "to_midi", f"{stem}.mid"),
        *_writer("to_wav", "to_wav", f"{stem}.wav"),
        *_writer("to_sheet", "to_sheet", f"{stem}.pdf"),
        ("from_midi", (STRING,), SHEET, io("from_midi")),
        ("readKey", (), STRING, io("read_key")),
    )
    std_members = builtins(
        ("chordify", (NOTE, INT), MEASURE, py.labelling(_std("chordify"), "kind")),
        ("arpeggiate", (MEASURE, NOTE), MEASURE, _std("arpeggiate")),
        (
            "arpeggiate",
            (MEASURE, NOTE, INT),
            MEASURE,
            py.labelling(_std("arpeggiate"), "kind"),
        ),
        *[
            (
                "transpose",
                (type, PITCH),
                type,
                py.labelling(_std("transpose"), "semitones"),
            )
            for type in MUSIC
        ],
    )
    return {
        "io": {"log": LOG, "play": PLAY, **io_members},
        "std": {"range": RANGE, **std_members},
    }
