"""What C♭'s operators, methods and built-in functions take and give."""

import ast

from transpile.core import nodes as py, signatures
from transpile.core.signatures import EQUALITIES, Builtin, Row, Table, builtins, table
from transpile.core.symbols import Symbol, Type
from transpile.core.types import BOOL, FLOAT, INT, NOTHING, STRING, Array
from transpile.languages.cflat.types import (
    CHAR,
    MEASURE,
    MEASURES,
    NOTE,
    NOTES,
    char_text,
    dialect,
    plain,
)

_BITWISE = {"&": ast.BitAnd(), "|": ast.BitOr(), "^": ast.BitXor()}
_SHIFTS = {"<<": ast.LShift(), ">>": ast.RShift()}


def _comparing_chars(operator: ast.cmpop) -> py.Builder:
    def build(left: ast.expr, right: ast.expr) -> ast.expr:
        left = left if char_text(right) else plain(left)  # one `Char` is enough
        return ast.Compare(left, [operator], [plain(right)])

    return build


OPERATORS = table(
    *signatures.numbers(),
    *signatures.logic(),
    *[("+", (type,), type, py.same) for type in (INT, FLOAT)],
    *[(name, (INT, INT), INT, py.infix(o)) for name, o in (_BITWISE | _SHIFTS).items()],
    *[(name, (BOOL, BOOL), BOOL, py.infix(o)) for name, o in _BITWISE.items()],
    ("~", (INT,), INT, lambda operand: ast.UnaryOp(ast.Invert(), operand)),
    ("+", (STRING, STRING), STRING, py.add),
    *signatures.comparisons(STRING, STRING),
    *signatures.comparisons(NOTE, NOTE, EQUALITIES),
    *signatures.comparisons(MEASURE, MEASURE, EQUALITIES),
    *[
        (name, (CHAR, CHAR), BOOL, _comparing_chars(o))
        for name, o in EQUALITIES.items()
    ],
)


def _changing(name: str) -> py.Builder:
    return lambda value, *arguments: py.mutation(value, name, *map(plain, arguments))


def _moving(name: str) -> py.Builder:
    def build(note: ast.expr, distance: ast.expr) -> ast.expr:
        call = py.mutation(note, name, distance)
        call.gives = 0
        return call

    return build


def _attributes() -> list[Row]:
    rows: list[Row] = []
    for short, name, type in (
        ("Tone", "tone", CHAR),
        ("Oct", "octave", INT),
        ("Rthm", "rhythm", CHAR),
    ):
        rows += [
            (each, (NOTE,), type, py.getting(name)) for each in (f"get{short}", name)
        ]
        for given in (type, INT) if name == "tone" else (type,):
            setter = _changing(f"set_{name}")
            rows += [
                (each, (NOTE, given), NOTHING, setter) for each in (f"set{short}", name)
            ]
    return rows


_METHODS = {
    NOTE: table(
        *_attributes(),
        ("raiseOctave", (NOTE, INT), NOTE, _moving("raise_octave")),
        ("lowerOctave", (NOTE, INT), NOTE, _moving("lower_octave")),
        ("raiseTone", (NOTE, INT), NOTE, _moving("raise_tone")),
    ),
    MEASURE: table(
        ("getVoice", (MEASURE, INT), MEASURE, py.calling_method("get_voice")),
        ("setVoice", (MEASURE, INT, MEASURE), NOTHING, _changing("set_voice")),
        ("addVoice", (MEASURE, MEASURE), NOTHING, _changing("add_voice")),
        ("addNote", (MEASURE, NOTE), NOTHING, _changing("add_note")),
        ("removeNote", (MEASURE, INT), NOTHING, _changing("remove_note")),
        ("numVoices", (MEASURE,), INT, py.getting("voice_count")),
        ("numBeats", (MEASURE,), INT, py.getting("beats")),
        ("numNotes", (MEASURE,), INT, py.length),
    ),
}


def methods_of(type: Type) -> Table:
    if not isinstance(type, Array):
        return _METHODS.get(type, {})
    return table(
        ("indexOf", (type, type.item), INT, py.calling(dialect("index_of"))),
        ("length", (type,), INT, py.length),
    )


def _output(function: ast.expr, shown: py.Builder = py.same) -> py.Builder:
    return lambda first, *rest: py.output(function, shown(first), *rest)


def _write_at_tempo(note: ast.expr, tempo: ast.expr, name: ast.expr) -> ast.expr:
    return py.output(dialect("write_midi"), note, tempo=tempo, name=name)


PLAY = dialect("play")
_PRINT, _SLASHED = py.builtin("print"), _output(dialect("show_slashed"), plain)
_PLAYABLE = (NOTE, MEASURE, NOTES, MEASURES)

# These take a value of any type, or stand only in a `for`.
PRINT, LEN, RANGE = Builtin("print"), Builtin("len"), Builtin("range")
FUNCTIONS: dict[str, Symbol] = {"print": PRINT, "len": LEN, "range": RANGE} | builtins(
    *[("play", (type,), NOTHING, _output(PLAY)) for type in _PLAYABLE],
    *[
        ("bplay", (t, bpm), NOTHING, py.labelling(_output(PLAY), "tempo"))
        for t in _PLAYABLE
        for bpm in (INT, FLOAT)
    ],
    ("playnote", (NOTE, STRING), NOTHING, _output(dialect("write_midi"))),
    ("bplaynote", (NOTE, INT, STRING), NOTHING, _write_at_tempo),
    ("playtrack", (NOTES, STRING), NOTHING, _output(dialect("write_midi"))),
    ("printb", (BOOL,), NOTHING, _output(_PRINT, py.calling(py.builtin("int")))),
    (
        "printf",
        (FLOAT,),
        NOTHING,
        _output(_PRINT, lambda x: ast.FormattedValue(x, -1, py.constant("g"))),
    ),
    ("prints", (STRING,), NOTHING, _output(_PRINT)),
    ("printt", (CHAR,), NOTHING, _SLASHED),
    ("printo", (INT,), NOTHING, _SLASHED),
    ("printr", (CHAR,), NOTHING, _SLASHED),
    ("printn", (NOTE,), NOTHING, _SLASHED),
)
