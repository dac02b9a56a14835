"""Beats++. A measure is `(beats, ((position, note), ...))`, in time order."""

import operator

from random_programs import meanings
from random_programs.meanings import require, transposed
from random_programs.nodes import BOOL, CODE, INT, MEASURE, NOTE, SHEET, SMALL, STRING
from random_programs.store import never_null
from random_programs.vocabulary import (
    ARITHMETIC,
    REMAINDER,
    WHOLE_NUMBERS,
    Access,
    Language,
    Operation,
    equalities,
)


def _note(pitch, beats=1):
    require(beats > 0, "a note of no length")
    return meanings.moved(pitch, 0), beats


def _measure(beats, placed):
    for position, note in placed:
        require(note and 0 <= position <= beats - note[1], "a note outside its measure")
    require(len(placed) <= meanings.LONGEST, "too many notes")
    return beats, tuple(sorted(placed, key=lambda each: each[0]))


def _two_notes(root):
    return 4, ((0, _note(root, 2)), (2, _note(root + 4, 2)))


def _added(measure, note, position):
    return _measure(measure[0], (*measure[1], (position, note)))


def _superimposed(a, b):
    require(a[0] == b[0], "measures of two lengths")
    return _measure(a[0], a[1] + b[1])


def _raised(measure):
    return measure[0], tuple((at, transposed(note, 2)) for at, note in measure[1])


def _alone(note):
    return note[1], ((0, note),)


def _entering(place, note):
    beats, placed = place.container(3)
    _measure(beats, [(placed[place.path[-2]][0], note)])
    return note


def _pitch_text(pitch):
    name, octave = meanings.name_and_octave(pitch)
    return f"{name}{octave + 4}"


def _letters(codes):
    require(all(48 <= code <= 122 for code in codes), "not a printing character")
    return "".join(map(chr, codes))


def _note_text(note):
    require(note, "null is printed")
    return f"({_pitch_text(note[0])}, {note[1]})"


def _measure_text(measure):
    require(measure, "null is printed")
    return "".join(_note_text(note) for _, note in measure[1]) + f"/{measure[0]} "


_OPERATIONS = {
    INT: [*ARITHMETIC, REMAINDER, *equalities(INT, "=:=", "=/=")]
    + [Operation("{} & {}", BOOL, (BOOL, BOOL), operator.and_)],
    CODE: [Operation("{} - 97", INT, (CODE,), lambda code: code - 97)],
    STRING: [
        Operation("{} + {}", STRING, (STRING, STRING), operator.add, "update"),
        Operation("{}.length", INT, (STRING,), len),
        *equalities(STRING, "=:=", "=/="),
    ],
    NOTE: [
        Operation("({}, 1)", NOTE, (INT,), _note, "build"),
        Operation("({}, {} + 1)", NOTE, (INT, SMALL), lambda p, d: _note(p, d + 1)),
        Operation("{} + {}", NOTE, (NOTE, INT), transposed, "update"),
        Operation("{} =:= {}", BOOL, (NOTE, NOTE), operator.eq),
    ],
    MEASURE: [
        Operation(
            "std.arpeggiate[new Measure[4], ({}, 2)]",
            MEASURE,
            (INT,),
            _two_notes,
            "build",
        ),
        Operation("new Measure[4]", MEASURE, (), lambda: (4, ())),
        Operation("{} ++ ({})", MEASURE, (MEASURE, MEASURE), _superimposed, "update"),
        Operation("std.transpose[{}, 2]", MEASURE, (MEASURE,), _raised),
        Operation("{}.length", INT, (MEASURE,), lambda measure: len(measure[1])),
        Operation("{}.add[{}, {}]", None, (MEASURE, NOTE, SMALL), _added, "change"),
        Operation(
            "{}.append_blank[1]", None, (MEASURE,), lambda m: (m[0] + 1, m[1]), "change"
        ),
        Operation("{}.applyToAllNotes[_up]", None, (MEASURE,), _raised, "change"),
    ],
    SHEET: [
        Operation("{} + {}", SHEET, (MEASURE, MEASURE), meanings.together, "build"),
        Operation("2 * {}", SHEET, (MEASURE,), lambda measure: (measure, measure)),
        Operation("{} + {}", SHEET, (SHEET, SHEET), operator.add, "update"),
        Operation("{} + {}", SHEET, (SHEET, MEASURE), meanings.appended, "update"),
        Operation(
            "{} + {}", SHEET, (SHEET, NOTE), lambda s, n: (*s, _alone(n)), "update"
        ),
        Operation("{} * 2", SHEET, (SHEET,), meanings.twice),
        Operation("{}.length", INT, (SHEET,), len),
        Operation(
            "{}.applyToAllNotes[_up]",
            None,
            (SHEET,),
            lambda sheet: tuple(map(_raised, sheet)),
            "change",
        ),
    ],
}
_ACCESSES = {
    STRING: [Access("{}[{}]", STRING, CODE)],
    MEASURE: [Access("{}[{}]", MEASURE, NOTE, (1, ..., 1), _entering)],
    SHEET: [
        Access(form, SHEET, MEASURE, entering=never_null)
        for form in ("{}[{}]", "{}<({})>")
    ],
}

LANGUAGE = Language(
    name="beats",
    themes=[
        (INT,),
        (STRING,),
        (NOTE, MEASURE),
        (MEASURE, MEASURE),
        (MEASURE, SHEET),
        (SHEET, SHEET),
    ],
    statements={
        "count": 2,
        "range": 2,
        "while": 1,
        "receive": 2,
        "alias": 1,
        "recursion": 1,
    },
    features={
        "assignment values",
        "steps",
        "updates",
        "modifiers",
        "several results",
        "no result",
        "jumps",
        "rebinding",
        "inclusive ranges",
        "capitals",
        "printing several",
        "stepping notes",
    },
    literals={
        INT: WHOLE_NUMBERS,
        CODE: {"100": 100, "120": 120},
        STRING: {f'"{text}"': tuple(text.encode()) for text in ("abc", "km")},
    },
    operations=lambda type: _OPERATIONS.get(type, []),
    accesses=lambda type: _ACCESSES.get(type, []),
    elements=lambda type: [],
    by_reference=lambda type: type in (MEASURE, SHEET),
    nullable=(MEASURE, SHEET),
    templates={
        "call": "_{name}[{arguments}]",
        "alias": "f[{types}]->[{result}] _{name} = _{function};",
        "function": "func _{name}[{parameters}] returns [{result}] {body}",
        "main": "func start[None] returns [None] {body}",
        "nothing": "None",
        "is null": "{} =:= null",
        "print": 'io.log[{}, "\\n"];',
        "print measure": '_bar[{}]; io.log["\\n"];',
        "print sheet": "_bars[{}];",
        "range": "for {name} in range[{first}, {last}] {body}",
    },
    type_names={
        INT: "int",
        STRING: "String",
        NOTE: "Note",
        MEASURE: "Measure",
        SHEET: "Sheet",
    },
    forms={
        "bool": lambda truth: str(int(truth)),
        "string": _letters,
        "note": _note_text,
        "measure": _measure_text,
        "sheet": lambda sheet: "".join(map(_measure_text, sheet)),
    },
    respelt=meanings.respeller(
        r"(?<=\()(?P<letter>[A-G])(?P<signs>[#b]*)(?P<octave>\d)", 4, _pitch_text
    ),
    prelude={
        "io.": "import io;",
        "_bar": "import io;",
        "std.": "import std;",
        "_up]": "func _up[Note N] returns [Note] { return N + 2; }",
        "_bars[": "func _bars[Sheet S] returns [None] {"
        ' for k in range[1, S.length] _bar[S[k - 1]]; io.log["\\n"]; }',
        "bar": "func _bar[Measure M] returns [None] {"
        ' for k in range[1, M.length] io.log[M[k - 1]]; io.log["/", M._duration, " "]; }',
    },
)
