"""What Beethoven's operators, fields and library take and give."""

import ast

from transpile.core import nodes as py, signatures
from transpile.core.signatures import EQUALITIES, Builtin, Row, builtins, table
from transpile.core.symbols import Symbol, Type, Variable
from transpile.core.types import INT, NOTHING, STRING, array_of
from transpile.languages.beethoven.music import DURATIONS
from transpile.languages.beethoven.types import (
    CHAR,
    CHORD,
    DIRECTION,
    DOUBLE,
    DURATION,
    FILE,
    INSTRUMENT,
    INTERVAL,
    KEY,
    METER,
    NAMED,
    NOTE,
    PART,
    PITCH,
    RELATION,
    SCORE,
    SEQ,
    SEQUENCE,
    Attribute,
    Constant,
    TypeName,
    dialect,
    function_key,
    type_key,
)

INSTRUMENTS = ("piano", "violin", "flute", "clarinet", "trumpet", "guitar")
_QUALITIES = ("Major", "Minor", "Diminished", "Augmented", "Dominant7")
_WORDS = {
    INTERVAL: "semitone tone",
    RELATION: "higher lower equal",
    DIRECTION: "up down",
}


def _durations() -> list[Row]:
    scaled, divide = py.calling(dialect("scaled")), signatures.true_quotient
    real = py.calling(py.builtin("float"))

    def inverse(number: ast.expr) -> ast.expr:
        return divide(py.constant(1), number)

    rows: list[Row] = [
        ("/", (DURATION, DURATION), DOUBLE, lambda a, b: real(divide(a, b))),
        ("*", (DURATION, DOUBLE), DURATION, scaled),
        (
            "*",
            (DOUBLE, DURATION),
            DURATION,
            lambda x, d: py.reversed_call(dialect("scaled"), factor=x, duration=d),
        ),
        ("/", (DURATION, DOUBLE), DURATION, lambda d, x: scaled(d, inverse(x))),
        ("-", (DURATION,), DURATION, py.negative),
    ]
    for pair in (DURATION, DURATION), (DURATION, INT), (INT, DURATION):
        rows += signatures.real_arithmetic(*pair, DURATION)
        rows += signatures.comparisons(*pair)
    return rows


def _music() -> list[Row]:
    rows: list[Row] = [
        ("-", (PITCH, PITCH), INT, py.subtract),
        ("+", (INT, PITCH), PITCH, py.add),
    ]
    rows += signatures.comparisons(PITCH, PITCH)
    for type in (PITCH, NOTE, CHORD, SEQ):
        rows += [
            ("+", (type, INT), type, py.add),
            ("-", (type, INT), type, py.subtract),
        ]
    for type in (NOTE, CHORD, SEQ):
        rows += signatures.comparisons(type, type, EQUALITIES)
    return [
        *rows,
        ("*", (SEQ, INT), SEQ, py.multiply),
        ("*", (INT, SEQ), SEQ, py.multiply),
    ]


OPERATORS = table(
    *signatures.numbers(DOUBLE),
    *signatures.logic(),
    *_durations(),
    *_music(),
    ("+", (STRING, STRING), STRING, py.add),
    *signatures.comparisons(CHAR, CHAR),
    *signatures.comparisons(STRING, STRING),
)

_NOTE_FIELDS = {
    "pitch": Attribute(PITCH, "pitch"),
    "duration": Attribute(DURATION, "duration"),
    "p": Attribute(PITCH, "pitch"),
    "d": Attribute(DURATION, "duration"),
}
FIELDS: dict[Type, dict[str, Attribute]] = {
    NOTE: _NOTE_FIELDS,
    CHORD: _NOTE_FIELDS,
    METER: {"n": Attribute(INT, "n"), "d": Attribute(DURATION, "d")},
    SEQUENCE: {
        "seq": Attribute(SEQ, "seq"),
        "startTime": Attribute(DOUBLE, "start_time"),
        "timeSignature": Attribute(METER, "time_signature"),
    },
    PART: {
        "seqs": Attribute(array_of(SEQUENCE), "seqs"),
        "keySignature": Attribute(KEY, "key_signature"),
        "instrument": Attribute(INSTRUMENT, "instrument"),
    },
    SCORE: {
        "parts": Attribute(array_of(PART), "parts"),
        "tempo": Attribute(INT, "tempo"),
        "Tempo": Attribute(INT, "tempo"),
        "timeSignature": Attribute(METER, "time_signature"),
        "keySignature": Attribute(KEY, "key_signature"),
    },
}
SETTERS = {"setKeySignature": "keySignature", "setTimeSignature": "timeSignature"}

# These take any number of arguments, or a form that a table cannot hold.
PRINT, LEN, RANGE, EXCEPTION, RENDER_SEQS, NEW_NOTE, NEW_CHORD = _SPECIAL = [
    Builtin(name)
    for name in (
        "print",
        "len",
        "range",
        "Exception",
        "render_seqs_as_midi",
        "Note",
        "Chord",
    )
]


def _changing(name: str, *changed: int, gives: int | None = None) -> py.Builder:
    """A function that changes some of its arguments, counted from 1, and may give one."""

    def build(*arguments: ast.expr) -> ast.expr:
        call = py.action(dialect(name), *arguments)
        call.changes, call.gives = changed, gives
        call.watches = range(1, max(changed))  # the sequences come first
        return call

    return build


def _rendering(score: ast.expr, stem: str) -> list[Row]:
    def method(name: str, *first: ast.expr) -> py.Builder:
        return lambda *more: py.output(py.attribute(score, name), *first, *more)

    midi, xml = py.constant(f"{stem}.mid"), py.constant(f"{stem}.musicxml")
    return [
        ("RenderMIDI", (), FILE, method("render_midi", midi)),
        ("RenderMIDI", (STRING,), FILE, method("render_midi")),
        ("RenderMusicXML", (), FILE, method("render_musicxml", xml)),
        ("RenderMusicXML", (STRING,), FILE, method("render_musicxml")),
        ("Play", (), NOTHING, method("play")),
        (
            "render_as_midi",
            (SEQ,),
            FILE,
            lambda seq: method("render_midi", midi)(ast.List([seq])),
        ),
    ]


def _functions(*rows: Row) -> dict[str, Symbol]:
    return {function_key(name): each for name, each in builtins(*rows).items()}


def _types() -> dict[str, Symbol]:
    """The predefined types, three of which are also modules."""
    types = {name: TypeName(name, type) for name, type in NAMED.items()}
    types["Instrument"] = TypeName("Instrument", INSTRUMENT)
    types["Instrument"].members = {
        name: Constant(name, py.attribute(INSTRUMENT.annotation, name), INSTRUMENT)
        for name in INSTRUMENTS
    }
    chords: list[Row] = []
    for name in _QUALITIES:
        build = py.calling(py.attribute(CHORD.annotation, name.lower()))
        chords += [
            (name, (PITCH,), CHORD, build),
            (name, (PITCH, INT), CHORD, py.labelling(build, "inversion")),
        ]
    types["Chord"].members = _functions(*chords)
    contrary_motion = _changing("contrary_motion", 1, 2)
    types["Seq"].members = _functions(
        ("add_note", (SEQ, INTERVAL, RELATION), SEQ, _changing("add_note", 1, gives=1)),
        ("contrary_motion", (SEQ, SEQ, DIRECTION), NOTHING, contrary_motion),
    )
    return {type_key(name): each for name, each in types.items()}


def _constants() -> dict[str, Symbol]:
    constants = [Constant(n, dialect(long), DURATION) for n, long in DURATIONS.items()]
    for type, words in _WORDS.items():
        constants += [Constant(word, py.constant(word), type) for word in words.split()]
    return {each.name: each for each in constants}


def prelude(score: Variable, stem: str) -> dict[str, Symbol]:
    """Every predefined name, by key, for a score whose files are called `stem`."""
    text = py.calling(dialect("text"))
    names = _functions(
        *_rendering(py.Reference(score), stem),
        ("KeyMajor", (PITCH,), KEY, py.calling(dialect("key_major"))),
        ("KeyMinor", (PITCH,), KEY, py.calling(dialect("key_minor"))),
        ("Rhythm", (SEQ, SEQ), SEQ, _changing("rhythm", 2, gives=2)),
        ("str_of_pitch", (PITCH,), STRING, text),
        ("str_of_duration", (DURATION,), STRING, text),
        ("str_of_Note", (NOTE,), STRING, text),
    )
    names |= {function_key(each.name): each for each in _SPECIAL}
    names |= _types() | _constants() | {"Score": score}
    library = names[type_key("Beethoven")] = TypeName("Beethoven")
    library.members = dict(names)
    return names
