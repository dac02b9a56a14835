"""Beethoven. Each item of a sequence is a chord, which may have only one note."""

import operator
from fractions import Fraction
from functools import cache

from random_programs import meanings
from random_programs.meanings import all_transposed, together
from random_programs.nodes import (
    BOOL,
    CHORD,
    DURATION,
    INT,
    ITEM,
    NOTE,
    PART,
    PARTS,
    PITCH,
    SCORE,
    SEQUENCE,
    SMALL,
    STRUCTS,
    array,
)
from random_programs.store import never_null
from random_programs.vocabulary import (
    ARITHMETIC,
    REMAINDER,
    WHOLE_NUMBERS,
    Access,
    Language,
    Operation,
    array_literals,
    equalities,
)

_HALF = Fraction(1, 2)


def _melody(*notes):
    return tuple((note,) for note in notes)


def _transposed(sequence, semitones):
    return tuple(all_transposed(item, semitones) for item in sequence)


def _spliced(sequence, start, end, new):
    items = list(sequence)
    items[start:end] = new
    return tuple(items)


def _placed(part, sequence, start):
    meanings.require(start >= 0, "a start before the beginning")
    return *part, sequence


def _in_halves(sequence):
    return tuple(tuple((pitch, _HALF) for pitch, _ in item) for item in sequence)


def _pitch_text(pitch):
    name, octave = meanings.name_and_octave(pitch)
    return f"{name[0]}{octave + 4}{name[1:]}"


def _note_text(note):
    return f"{_pitch_text(note[0])}:{note[1]}"


def _chord_text(notes):
    return " & ".join(map(_note_text, notes))


def _sequence(template, operands, meaning, role="value"):
    return Operation(template, SEQUENCE, operands, meaning, role)


def _degree(number, above_tonic):
    note = meanings.Degree(above_tonic), _HALF
    return Operation(f"{number}:h", NOTE, (), lambda: note, "build")


def _key(name, tonic):
    template = f"{{}}.setKeySignature(KeyMajor({name}))"
    return Operation(template, None, (SCORE,), lambda _: tonic, "change")


_OPERATIONS = {
    SCORE: [_degree(1, 0), _degree(3, 4), _degree(5, 7), _key("D", 2), _key("G", 7)],
    INT: [*ARITHMETIC, REMAINDER, *equalities(INT)],
    PITCH: [
        Operation("{} + {}", PITCH, (PITCH, INT), meanings.moved),
        Operation("{} - {}", INT, (PITCH, PITCH), operator.sub),
    ],
    NOTE: [
        Operation("{}:{}", NOTE, (PITCH, DURATION), together, "build"),
        Operation("{} + {}", NOTE, (NOTE, INT), meanings.transposed),
        *equalities(NOTE),
    ],
    CHORD: [
        Operation("{} & {}", CHORD, (NOTE, NOTE), together, "build"),
        Operation("{} + {}", CHORD, (CHORD, INT), all_transposed),
        _sequence("{{{} {}}}", (CHORD, NOTE), lambda c, n: (c, (n,)), "build"),
    ],
    ITEM: [
        Operation("{} & {}", ITEM, (NOTE, NOTE), together, "build"),
        _sequence("{{{} {}}}", (ITEM, ITEM), together),
    ],
    SEQUENCE: [
        _sequence("{{{} {}}}", (NOTE, NOTE), _melody, "build"),
        _sequence("{{{} {}}}", (SEQUENCE, NOTE), lambda s, n: (*s, (n,))),
        _sequence("{} {}", (SEQUENCE, SEQUENCE), operator.add),
        _sequence("{} + {}", (SEQUENCE, INT), _transposed),
        _sequence("{} * 2", (SEQUENCE,), meanings.twice),
        _sequence("{}[{}:{}]", (SEQUENCE, SMALL, INT), lambda s, a, b: s[a:b]),
        _sequence("{}[::-1]", (SEQUENCE,), lambda sequence: sequence[::-1]),
        _sequence("Rhythm({{1/2}}, {})", (SEQUENCE,), _in_halves, "change"),
        Operation(
            "{}[{}:{}] = {}", None, (SEQUENCE, SMALL, INT, SEQUENCE), _spliced, "change"
        ),
        Operation("{}.length", INT, (SEQUENCE,), len),
        Operation("{} == {}", BOOL, (SEQUENCE, SEQUENCE), operator.eq),
    ],
    PART: [
        Operation(
            "[{{{} {}}}]", PART, (NOTE, NOTE), lambda *n: (_melody(*n),), "initial"
        ),
        Operation("{} < {}", None, (PART, SEQUENCE), meanings.appended, "change"),
        Operation("{} < ({}, {})", None, (PART, SEQUENCE, SMALL), _placed, "change"),
        Operation("{}.seqs.length", INT, (PART,), len),
    ],
}
_ACCESSES = {
    NOTE: [
        Access("{}.pitch", NOTE, PITCH, (0,)),
        Access("{}.duration", NOTE, DURATION, (1,)),
    ],
    CHORD: [Access("{}[{}]", CHORD, NOTE)],
    SEQUENCE: [
        Access("{}[{}]", SEQUENCE, NOTE, (..., "only")),
        Access("{}[{}]", SEQUENCE, ITEM),
    ],
    PART: [Access("{}.seqs[{}].seq", PART, SEQUENCE, entering=never_null)],
    PARTS: [Access("{}[{}]", PARTS, PART)],
}
_ELEMENTS = {SEQUENCE: [NOTE, ITEM], CHORD: [NOTE], ITEM: [NOTE], PARTS: [PART]}


@cache
def _operations(type):
    if type.name != "array":
        return _OPERATIONS.get(type, [])
    item = type.parts[0]
    operations = [*array_literals(type), Operation("len({})", INT, (type,), len)]
    if item in (INT, NOTE):
        longer = Operation("[{}, {}]", type, (type, item), meanings.appended, "initial")
        operations += [longer, *equalities(type)]
    return operations


def _accesses(type):
    return _ACCESSES.get(type) or [Access("{}[{}]", type, item) for item in type.parts]


BOX, CRATE = STRUCTS
LANGUAGE = Language(
    name="beethoven",
    themes=[
        (INT, array(INT)),
        (array(INT), array(array(INT))),
        (NOTE, array(NOTE)),
        (NOTE, SEQUENCE),
        (SEQUENCE, SEQUENCE),
        (CHORD, SEQUENCE),
        (SEQUENCE, array(SEQUENCE)),
        (PART, PART),
        (SEQUENCE, PART),
        (array(INT), BOX),
        (SEQUENCE, BOX),
        (NOTE, BOX, array(BOX)),
        (INT, BOX, CRATE),
    ],
    statements={
        "each": 5,
        "count": 2,
        "range": 1,
        "while": 1,
        "match": 1,
        "recursion": 1,
        "enrol": 2,
    },
    features={
        "globals",
        "keys",
        "named results",
        "references to places",
        "printing several",
        "assignment values",
        "no result",
        "jumps",
        "negative indices",
        "elements themselves",
    },
    literals={
        INT: WHOLE_NUMBERS,
        BOOL: {"true": True, "false": False},
        PITCH: {"C": 0, "D": 2, "E": 4, "G": 7, "A": 9},
        DURATION: {"q": Fraction(1, 4), "h": _HALF},
    },
    operations=_operations,
    accesses=_accesses,
    elements=lambda type: _ELEMENTS.get(type, type.parts),
    by_reference=lambda type: type not in (INT, BOOL, PITCH, DURATION, NOTE),
    nullable=(SEQUENCE, array(INT), BOX),
    templates={
        "function": "func {name}({parameters}) -> {result} {body}",
        "nothing": "()",
        "print": 'print({}, "\\n");',
        "each": "for {name} in {items} {body}",
        "range": "for {name} in range({first}, {last}) {body}",
    },
    type_names={NOTE: "Note", CHORD: "Chord", SEQUENCE: "Seq", PART: "Part"},
    forms={
        "bool": lambda truth: str(int(truth)),
        "pitch": _pitch_text,
        "note": _note_text,
        "chord": _chord_text,
        "item": _chord_text,
        "sequence": lambda items: f"{{{' '.join(map(_chord_text, items))}}}",
    },
    respelt=meanings.respeller(
        r"(?P<letter>[A-G])(?P<octave>\d)(?P<signs>[#b]*)", 4, _pitch_text
    ),
)
