"""What editors are told of Beats++'s library and literals."""

import re
from collections.abc import Iterator
from functools import cache

from runtime_lib.pitch import MIDDLE_C, REACH, Pitch
from transpile.core import model as shared
from transpile.core.glossary import (
    Glossary,
    Literal,
    beats_in_words,
    library_field,
    library_method,
    pitch_in_words,
)
from transpile.core.symbols import Symbol, Type
from transpile.languages.beats import library, model
from transpile.languages.beats.types import (
    DURATION,
    FREQ,
    MEASURE,
    NAMED,
    NOTE,
    PITCH,
    SHEET,
)
from transpile.source.model import Node
from transpile.source.text import Span

_SEMITONES = re.compile(r"-?\d{1,3}")
_HERTZ = re.compile(r"\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}")


def _note(node: shared.Group, type: Type | None) -> Iterator[Literal]:
    if len(node.items) == 2:
        yield from _pair(*node.items)


def _pair(height: Node, length: Node) -> Iterator[Literal]:
    is_pitch = _SEMITONES.fullmatch(height.span.text)
    yield from _number(height.span, PITCH if is_pitch else FREQ)
    yield from _number(length.span, DURATION)


def _declared(node: model.Declaration, type: Type | None) -> Iterator[Literal]:
    for each in node.variables:
        if each.value:
            yield from _of_type(node.type, each.value)


def _of_type(type: Node, value: Node) -> Iterator[Literal]:
    return _number(value.span, NAMED.get(type.span.text))


def _number(span: Span, type: Type | None) -> Iterator[Literal]:
    text = span.text
    if type is PITCH and _SEMITONES.fullmatch(text) and abs(int(text)) <= REACH:
        pitch = Pitch.from_midi(MIDDLE_C + int(text))
        yield Literal(span, "note", pitch_in_words(pitch))
    elif type is FREQ and _HERTZ.fullmatch(text):
        yield Literal(span, "note", _frequency(float(text)))
    elif type is DURATION and re.fullmatch(r"\d{1,9}", text):
        yield Literal(span, "duration", beats_in_words(int(text)))


def _frequency(hertz: float) -> str:
    if not hertz:
        return pitch_in_words(None)
    pitch = Pitch.from_hertz(hertz)
    cents = f" {100 * pitch.bend:+.0f} cents" if pitch.is_free else ""
    return f"{hertz:g} Hz: {pitch_in_words(pitch)}{cents}"


@cache
def _members(type: Type) -> list[Symbol]:
    fields, methods = library.FIELDS.get(type, {}), library.METHODS.get(type, {})
    return [
        *[library_field(name, held) for name, (held, _) in fields.items()],
        *[library_method(*pair) for pair in methods.items()],
    ]


_TO_MIDI = "Writes music to a MIDI file, which is NAME.mid unless it is named."

GLOSSARY = Glossary(
    literals={shared.Group: _note, model.Declaration: _declared},
    descriptions={
        "io": "Printing, playing, files and the keyboard.",
        "log": "Prints its values, with no newline. A measure shows as a grid.",
        "play": "Plays music, and waits until it ends. Several arguments sound together.",
        "to_midi": _TO_MIDI,
        "midi_out": _TO_MIDI,
        "to_wav": "Writes music to a WAV file, which is NAME.wav unless it is named.",
        "to_sheet": "Engraves music, as NAME.pdf or as the .pdf, .svg or .musicxml named.",
        "from_midi": "Reads a MIDI file as a sheet, with a measure to each bar.",
        "readKey": "Waits for one key, without Enter.",
        "std": "Chords, arpeggios, transposition and ranges.",
        "range": "The whole numbers that a `for` runs over; both ends are included.",
        "chordify": "A measure with a chord on the note: 1 is major, 2 minor, 3 a seventh.",
        "arpeggiate": "A copy of the measure, filled with a chord's notes up and down.",
        "transpose": "A copy that is so many semitones higher. Rests and drums stay.",
        "String": "Functions that make strings.",
        "toString": "The string of the one character that has this code.",
        "add": "Puts a note in the measure, so many beats from its start.",
        "append_blank": "Lengthens the measure by so many beats of silence at its end.",
        "prepend_blank": "Lengthens the measure by so many beats of silence at its start.",
        "applyToAllNotes": "Replaces each note but rests and drums by the function's.",
        "length": "How many measures a sheet has, notes a measure, or characters a string.",
        "_freq": "The note's frequency in hertz; 0.0 for a rest.",
        "_duration": "How many beats it lasts.",
    },
    parameters={
        "log": ["value, ..."],
        "play": ["music, ..."],
        "range": ["first, last", "first, last, step"],
    },
    members=_members,
    items={SHEET: MEASURE, MEASURE: NOTE},
    brackets="[]",
    types=NAMED,
    definers={"func": "function", "alias": "constant"},
    spellings={
        r"\( *(-?[\d.]+) *, *(\d+)\b": _pair,
        r"\b(pitch|freq|duration) +\w+ *= *(-?[\d.]+) *(?=[;,]|  |\Z)": _of_type,
    },
    packages=r"""\b(?:import|from)\s*["']?((?<=["'])[^"'\n]+|\b\w+)""",
)
