"""What Beethoven's operators, fields and library take and give, and the Python for its
musical literals, which is kept as short as the score."""

import ast
import re
from collections.abc import Sequence
from itertools import groupby

from transpile.core import literals, signatures
from transpile.core import nodes as py
from transpile.core.signatures import EQUALITIES, Builtin, Row, builtins, table
from transpile.core.symbols import Symbol, Type, Variable
from transpile.core.types import INT, NOTHING, STRING, Value, array_of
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
from transpile.source.model import Token

INSTRUMENTS = ("piano", "violin", "flute", "clarinet", "trumpet", "guitar")
DURATIONS = {"w": "WHOLE", "h": "HALF", "q": "QUARTER", "e": "EIGHTH", "s": "SIXTEENTH"}
_QUALITIES = ("Major", "Minor", "Diminished", "Augmented", "Dominant7")
_WORDS = {
    INTERVAL: "semitone tone",
    RELATION: "higher lower equal",
    DIRECTION: "up down",
}
_LETTERS = {dialect(long): letter for letter, long in DURATIONS.items()}
_RUN = py.attribute(PITCH.annotation, "run")
_IN_KEY = {
    _RUN: "degrees",
    PITCH.annotation: "degree",
    SEQ.annotation: "seq",
    CHORD.annotation: "chord",
}
_HAS_DEGREE = re.compile(r"(?:^| )[1-7]")


def _durations() -> list[Row]:
    scaled, divide = py.calling(dialect("scaled")), signatures.true_quotient
    rows: list[Row] = [
        (
            "/",
            (DURATION, DURATION),
            DOUBLE,
            lambda *both: py.call(py.builtin("float"), divide(*both)),
        ),
        ("*", (DURATION, DOUBLE), DURATION, scaled),
        ("*", (DOUBLE, DURATION), DURATION, py.swapped(scaled)),
        (
            "/",
            (DURATION, DOUBLE),
            DURATION,
            lambda d, x: scaled(d, divide(py.constant(1), x)),
        ),
        ("-", (DURATION,), DURATION, py.negative),
    ]
    for pair in (DURATION, DURATION), (DURATION, INT), (INT, DURATION):
        rows += signatures.real_arithmetic(*pair, DURATION) + signatures.comparisons(
            *pair
        )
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
    """A function that changes some of its arguments, and may give one back."""

    def build(*arguments: ast.expr) -> ast.expr:
        call = py.action(dialect(name), *arguments)
        call.changes = [arguments[number] for number in changed]
        call.alias = None if gives is None else arguments[gives]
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


def prelude(score: Variable, stem: str) -> dict[str, Symbol]:
    """Every predefined name, by key, for a score whose files are called `stem`."""
    types = {
        name: TypeName(name, type)
        for name, type in (NAMED | {"Instrument": INSTRUMENT}).items()
    }
    types["Instrument"].members = {
        name: Constant(name, py.attribute(INSTRUMENT.annotation, name), INSTRUMENT)
        for name in INSTRUMENTS
    }
    types["Chord"].members = _functions(
        *[
            (
                name,
                parameters,
                CHORD,
                py.calling(py.attribute(CHORD.annotation, name.lower())),
            )
            for name in _QUALITIES
            for parameters in ((PITCH,), (PITCH, INT))
        ]
    )
    types["Seq"].members = _functions(
        ("add_note", (SEQ, INTERVAL, RELATION), SEQ, _changing("add_note", 0, gives=0)),
        (
            "contrary_motion",
            (SEQ, SEQ, DIRECTION),
            NOTHING,
            _changing("contrary_motion", 0, 1),
        ),
    )
    text = py.calling(dialect("text"))
    names = _functions(
        *_rendering(py.Reference(score), stem),
        ("KeyMajor", (PITCH,), KEY, py.calling(dialect("key_major"))),
        ("KeyMinor", (PITCH,), KEY, py.calling(dialect("key_minor"))),
        ("Rhythm", (SEQ, SEQ), SEQ, _changing("rhythm", 1, gives=1)),
        ("str_of_pitch", (PITCH,), STRING, text),
        ("str_of_duration", (DURATION,), STRING, text),
        ("str_of_Note", (NOTE,), STRING, text),
    )
    names |= {function_key(each.name): each for each in _SPECIAL}
    names |= {type_key(name): each for name, each in types.items()}
    names |= {
        name: Constant(name, dialect(long), DURATION)
        for name, long in DURATIONS.items()
    }
    for type, words in _WORDS.items():
        names |= {
            word: Constant(word, py.constant(word), type) for word in words.split()
        }
    names["Score"] = score
    library = names[type_key("Beethoven")] = TypeName("Beethoven")
    library.members = dict(names)
    return names


class Music:
    """Builds the nodes, and remembers those with degrees, which follow the score's key."""

    def __init__(self) -> None:
        self.relative: list[ast.Call] = []

    def pitch(self, spelling: ast.expr) -> ast.expr:
        """From a name or a degree."""
        call = py.call(PITCH.annotation, spelling)
        is_absolute = isinstance(spelling, ast.Constant) and not _HAS_DEGREE.match(
            str(spelling.value)
        )
        if not is_absolute:
            self.relative.append(call)
        return call

    def note(self, pitch: ast.expr | None, duration: ast.expr | None) -> ast.expr:
        lengths = [bare_duration(duration)] if duration else []
        if pitch is None:
            return py.call(NOTE.annotation, duration=lengths[0])
        text = _word(pitch)
        is_named = text and text[0].isalpha()
        return py.call(
            NOTE.annotation, py.constant(text) if is_named else pitch, *lengths
        )

    def collection(self, type: Type, items: Sequence[Value]) -> ast.expr:
        """A `Seq` or a `Chord`. Literal items go into a string, as they were written."""
        arguments: list[ast.expr] = []
        is_relative = any(item.type is array_of(INT) for item in items)
        words = [(_word(item.node), item) for item in items]
        for is_literal, run in groupby(words, key=lambda pair: pair[0] is not None):
            if is_literal:
                tokens = [Token(word or "", item.span) for word, item in run]
                is_relative |= any(_HAS_DEGREE.match(token.text) for token in tokens)
                arguments.append(literals.passage(tokens))
                continue
            for _, item in run:
                inner = self.arguments_of(type, item.node)
                is_relative |= inner is not None and any(map(_has_degrees, inner))
                arguments += [item.node] if inner is None else inner
        call = py.call(type.annotation, *arguments)
        if is_relative:
            self.relative.append(call)
        return call

    def arguments_of(self, type: Type, node: ast.expr) -> list[ast.expr] | None:
        """What a `Seq(...)` or a `Chord(...)` is made of, if `node` is one."""
        if isinstance(node, ast.Call) and node.func is type.annotation:
            return node.args
        return None

    def bare(self, seq: ast.expr) -> ast.expr:
        """`x` for `Seq(x)`, where anything that a sequence can hold will do."""
        match self.arguments_of(SEQ, seq):
            case [only] if not isinstance(only, ast.Constant):
                return only
        return seq

    def pitches(self, array: Value) -> Value:
        """A list of several literal pitches as one string."""
        words = literals.run_of(array.node, word_of_pitch, array.span)
        if not words:
            return array
        call = py.call(_RUN, literals.passage(words))
        if any(_HAS_DEGREE.match(word.text) for word in words):
            self.relative.append(call)
        return array._replace(node=call)

    def follow_key_of(self, score: Variable) -> None:
        for call in self.relative:
            call.func = py.attribute(py.Reference(score), _IN_KEY[call.func])


def _has_degrees(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and bool(_HAS_DEGREE.search(str(node.value)))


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
