"""C♭. A note is `(tone, octave, rhythm)`, and a measure is a tuple of voices."""

import operator
from functools import cache

from random_programs import meanings
from random_programs.meanings import require
from random_programs.nodes import BOOL, INT, MEASURE, NOTE, SMALL, array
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

_TONES = [name.replace("#", "+") for name in meanings.NAMES]


def _note(tone, octave, rhythm):
    require(abs(octave) <= 9, "an extreme octave")
    return tone, octave, rhythm


def _raised(note, semitones):
    octave, step = divmod(12 * note[1] + _TONES.index(note[0]) + semitones, 12)
    return _note(_TONES[step], octave, note[2])


def _after(earlier, note):
    """The note as it enters a voice, with any sharp that carries to it."""
    tone, octave, rhythm = note
    alike = [each[0] for each in earlier if (each[0][0], each[1]) == (tone, octave)]
    if tone + "+" not in alike:
        return note
    require(alike[-1] != tone, "a sharp that was put before a plain note")
    return alike[-1], octave, rhythm


def _entering(place, note):
    return _after(place.container(1)[: place.path[-1]], note)


def _added(measure, note):
    first, *others = measure
    require(len(first) < meanings.LONGEST, "too many notes")
    return (*first, _after(first, note)), *others


def _measure(*notes):
    measure = ((),)
    for note in notes:
        measure = _added(measure, note)
    return measure


def _removed(measure, index):
    first, *others = measure
    require(0 <= index < len(first), "an index out of range")
    return first[:index] + first[index + 1 :], *others


def _voice(measure, index):
    require(0 <= index < len(measure), "no such voice")
    return (measure[index],)


def _index_of(items, item):
    return items.index(item) if item in items else -1


def _note_text(note):
    return "({} {} {})".format(*note)


def _measure_text(voices):
    return " & ".join(f"[{', '.join(map(_note_text, notes))}]" for notes in voices)


def _setter(template, operands, meaning, result=None):
    return Operation(template, result, (NOTE, *operands), meaning, "change")


_OPERATIONS = {
    INT: [*ARITHMETIC, REMAINDER, *equalities(INT)],
    NOTE: [
        Operation("(C ({}) q)", NOTE, (INT,), lambda octave: _note("C", octave, "q")),
        Operation("{}.getOct()", INT, (NOTE,), operator.itemgetter(1)),
        Operation("{} == {}", BOOL, (NOTE, NOTE), operator.eq),
        Operation("{} + {}", array(NOTE), (NOTE, NOTE), meanings.together),
        _setter("{}.setOct({})", [INT], lambda n, octave: _note(n[0], octave, n[2])),
        _setter("{}.setTone(G)", [], lambda note: ("G", *note[1:])),
        _setter("{}.setRthm(h)", [], lambda note: (*note[:2], "h")),
        _setter("{}.raiseTone({})", [INT], _raised, NOTE),
        _setter("{}.raiseOctave(1)", [], lambda note: _raised(note, 12), NOTE),
    ],
    MEASURE: [
        Operation("[{}, {}]", MEASURE, (NOTE, NOTE), _measure, "initial"),
        Operation("[{}, {}, {}]", MEASURE, (NOTE,) * 3, _measure, "initial"),
        Operation("{}.getVoice({})", MEASURE, (MEASURE, SMALL), _voice),
        Operation("{}.numNotes()", INT, (MEASURE,), lambda voices: len(voices[0])),
        Operation("{}.addNote({})", None, (MEASURE, NOTE), _added, "change"),
        Operation("{}.removeNote({})", None, (MEASURE, SMALL), _removed, "change"),
        Operation("{}.addVoice({})", None, (MEASURE, MEASURE), operator.add, "change"),
        Operation("{} * 2", array(MEASURE), (MEASURE,), lambda m: (m, m)),
    ],
}


@cache
def _operations(type):
    if type.name != "array":
        return _OPERATIONS.get(type, [])
    item = type.parts[0]
    return [
        *array_literals(type),
        Operation("{} + {}", type, (type, type), operator.add, "update"),
        Operation("{} + {}", type, (type, item), meanings.appended, "update"),
        Operation("{} * 2", type, (type,), meanings.twice),
        Operation("len({})", INT, (type,), len),
        Operation("{}.indexOf({})", INT, (type, item), _index_of),
        Operation("{} == {}", BOOL, (type, type), operator.eq),
    ]


def _accesses(type):
    if type == MEASURE:
        return [Access("{}[{}]", MEASURE, NOTE, (0, ...), _entering)]
    return [Access("{}[{}]", type, item) for item in type.parts]


_NOTES = [("C", 0, "q"), ("C+", 0, "q"), ("D", 0, "e"), ("F", 1, "q")]
LANGUAGE = Language(
    name="cflat",
    themes=[
        (INT, array(INT)),
        (array(INT), array(INT)),
        (array(INT), array(array(INT))),
        (NOTE, array(NOTE)),
        (array(NOTE), array(array(NOTE))),
        (NOTE, MEASURE),
        (MEASURE, MEASURE),
        (MEASURE, array(MEASURE)),
    ],
    statements={"each": 5, "count": 2, "range": 1, "while": 1, "do": 1, "recursion": 1},
    features={
        "globals",
        "empty results",
        "assignment values",
        "steps",
        "updates",
        "no result",
        "jumps",
        "elements themselves",
    },
    literals={
        INT: WHOLE_NUMBERS,
        BOOL: {"true": True, "false": False},
        NOTE: {_note_text(note): note for note in _NOTES},
    },
    operations=_operations,
    accesses=_accesses,
    elements=lambda type: [NOTE] if type == MEASURE else type.parts,
    by_reference=lambda type: False,
    nullable=(),
    templates={
        # Twelve half notes fit, so no measure is ever overfull.
        "declare measure": "measure {name}[24] = {value};",
        "function": "def {name}({parameters}) {body}",
        "main": "def main() {body}",
        "print": "print({});",
        "each": "for ({name} in {items}) {body}",
        "range": "for {name} in range({first}, {last}) {body}",
    },
    type_names={},
    forms={
        "bool": lambda truth: str(truth).lower(),
        "note": _note_text,
        "measure": _measure_text,
    },
)
