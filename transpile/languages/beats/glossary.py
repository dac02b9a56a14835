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
from transpile.languages.beats import library
from transpile.languages.beats.types import MEASURE, NOTE, SHEET

_SEMITONES = re.compile(r"-?\d{1,3}")
_HERTZ = re.compile(r"\d{1,9}(?:\.\d{0,9})?|\.\d{1,9}")


def _note(node: shared.Group, type: Type | None) -> Iterator[Literal]:
    if len(node.items) != 2:
        return
    height, length = (item.span for item in node.items)
    if _SEMITONES.fullmatch(height.text) and abs(int(height.text)) <= REACH:
        pitch = Pitch.from_midi(MIDDLE_C + int(height.text))
        yield Literal(height, "note", pitch_in_words(pitch))
    elif _HERTZ.fullmatch(height.text):
        yield Literal(height, "note", _frequency(float(height.text)))
    if re.fullmatch(r"\d{1,9}", length.text):
        yield Literal(length, "duration", beats_in_words(int(length.text)))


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
    literals={shared.Group: _note},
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
)
