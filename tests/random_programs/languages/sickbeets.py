"""Sick Beets. Its `note` is a pitch, and a tune is a tuple of notes."""

import operator
from functools import cache

from random_programs import meanings
from random_programs.nodes import (
    ANY,
    BOOL,
    DURATION,
    FLOAT,
    INT,
    NUMBER,
    PITCH,
    SEQUENCE,
    array,
)
from random_programs.vocabulary import (
    ARITHMETIC,
    WHOLE_NUMBERS,
    Access,
    Language,
    Operation,
    array_literals,
    equalities,
)


def _tune(duration, *pitches):
    return tuple((pitch, duration) for pitch in pitches)


def _pitch_text(pitch):
    name, octave = meanings.name_and_octave(pitch)
    return name.lower() + (f"({octave})" if octave else "")


def _real(type):
    """What an int and a float can both do, in a function that takes either."""
    return [
        Operation("{} + {}", type, (type, INT), operator.add),
        Operation("{} - {}", type, (type, type), operator.sub),
        Operation("{} / 2", type, (type,), lambda x: meanings.quotient(x, 2)),
        Operation("{} < {}", BOOL, (type, type), operator.lt),
    ]


_OPERATIONS = {
    INT: [*ARITHMETIC, *equalities(INT)],
    FLOAT: _real(FLOAT),
    NUMBER: _real(NUMBER),
    ANY: equalities(ANY),
    PITCH: [
        Operation("{} + {}", PITCH, (PITCH, INT), meanings.moved),
        *equalities(PITCH),
    ],
    SEQUENCE: [
        Operation("{} : {}", SEQUENCE, (DURATION, PITCH), _tune, "build"),
        Operation(
            "{} : {}", SEQUENCE, (array(PITCH), DURATION), lambda p, d: _tune(d, *p)
        ),
        Operation("{} . {}", SEQUENCE, (SEQUENCE, SEQUENCE), operator.add),
        Operation("{} + {}", SEQUENCE, (SEQUENCE, INT), meanings.all_transposed),
        Operation("len({})", INT, (SEQUENCE,), len),
    ],
}


@cache
def _operations(type):
    if type.name != "array":
        return _OPERATIONS.get(type, [])
    return [
        *array_literals(type, " "),
        Operation("{} . {}", type, (type, type), operator.add),
        Operation("len({})", INT, (type,), len),
        *equalities(type),
    ]


LANGUAGE = Language(
    name="sickbeets",
    themes=[
        (INT, FLOAT),
        (FLOAT, array(FLOAT)),
        (array(INT), array(INT)),
        (array(INT), array(array(INT))),
        (array(array(INT)), array(array(INT))),
        (array(PITCH), SEQUENCE),
        (SEQUENCE, array(SEQUENCE)),
        (PITCH, DURATION, SEQUENCE),
    ],
    statements={"each": 3, "while": 2, "recursion": 1},
    features={"globals", "late globals", "generics", "fixed parameters"},
    literals={
        INT: WHOLE_NUMBERS,
        BOOL: {"true": True, "false": False},
        FLOAT: {"1.0": 1.0, "2.5": 2.5, "3.0": 3.0},
        PITCH: {"c": 0, "e": 4, "f#": 6, "g": 7},
        DURATION: {"q": "q", "h": "h"},
    },
    operations=_operations,
    accesses=lambda type: [Access("{}[{}]", type, item) for item in type.parts],
    elements=lambda type: [] if any(map(type.mentions, (ANY, NUMBER))) else type.parts,
    by_reference=lambda type: False,
    nullable=(),
    templates={
        "declare": "{name} = {value}",
        "parameter": "{name}",
        "function": "function {name}({parameters}) {body}",
        "evaluate": "{}",
        "print": "print {}",
        "each": "for ({type} {name} : {items}) {body}",
    },
    type_names={PITCH: "note", SEQUENCE: "tune"},
    forms={
        "bool": lambda truth: str(truth).lower(),
        "pitch": _pitch_text,
        "sequence": lambda tune: " . ".join(f"{d}:{_pitch_text(p)}" for p, d in tune),
        "array": lambda texts: f"[{' '.join(texts)}]",
    },
    respelt=meanings.respeller(
        r"\b(?P<letter>[a-g])(?P<signs>[#b]*)(?![a-z-])(?:\((?P<octave>-?\d)\))?",
        0,
        _pitch_text,
    ),
)
