"""What editors are told of C♭'s library and literals."""

import re
from collections.abc import Iterator
from functools import cache

from runtime_lib.dialects.cflat import Note
from runtime_lib.dialects.cflat.notes import MIDDLE_OCTAVE, RHYTHMS
from transpile.core import model as shared
from transpile.core.glossary import (
    Glossary,
    Literal,
    beats_in_words,
    library_method,
    pitch_in_words,
)
from transpile.core.symbols import Symbol, Type
from transpile.languages.cflat import library, model
from transpile.languages.cflat.types import CHAR, MEASURE, NAMED, NOTE
from transpile.source.model import Node

_OCTAVE = re.compile(r"[-+]?\d")


def _char(node: Node, type: Type | None) -> Iterator[Literal]:
    """A tone or a rhythm. A rhythm's letter may be a variable's name instead."""
    text = node.span.text.strip("/ ")
    if text in RHYTHMS and (type is CHAR or not isinstance(node, shared.Name)):
        yield Literal(node.span, "duration", beats_in_words(RHYTHMS[text]))
    elif text[0].isupper() and not isinstance(node, shared.Name):
        yield Literal(node.span, "note", pitch_in_words(Note(text).pitch).rstrip("4"))


def _note(node: model.Note, type: Type | None) -> Iterator[Literal]:
    """Its tone means a pitch, if the octave is written out."""
    if isinstance(node.tone, model.Tone | model.Slashed):
        yield from _pitch(node.tone, node.octave)


def _pitch(first: Node, second: Node) -> Iterator[Literal]:
    tone, octave = (each.span.text.strip("/ ") for each in (first, second))
    if tone[0].isupper() and _OCTAVE.fullmatch(octave):
        middle = MIDDLE_OCTAVE if isinstance(second, model.Slashed) else 0
        pitch = Note(tone).pitch
        moved = pitch and pitch.transposed(12 * (int(octave) - middle))
        yield Literal(first.span.to(second.span), "note", pitch_in_words(moved))


@cache
def _members(type: Type) -> list[Symbol]:
    return [library_method(*pair) for pair in library.methods_of(type).items()]


GLOSSARY = Glossary(
    literals={
        model.Note: _note,
        model.Tone: _char,
        model.Slashed: _char,
        shared.Name: _char,
    },
    descriptions={
        "print": "Prints any value, and a newline.",
        "len": "How many items an array has, notes a measure, or characters a string.",
        "range": "The whole numbers that a `for` runs over; the end is left out.",
        "play": "Plays a note, a measure, or an array of either, at 120 beats a minute.",
        "bplay": "Plays a note, a measure, or an array of either, at the given tempo.",
        "playnote": "Writes a note to the MIDI file of that name.",
        "bplaynote": "Writes a note, at the given tempo, to the MIDI file of that name.",
        "playtrack": "Writes an array of notes to the MIDI file of that name.",
        "printb": "Prints a bool as 1 or 0, on a line.",
        "printf": "Prints a float to six digits, on a line.",
        "prints": "Prints a string, on a line.",
        "printt": "Prints a tone between slashes, on a line.",
        "printo": "Prints an octave between slashes, where middle C's is /5/.",
        "printr": "Prints a rhythm between slashes, on a line.",
        "printn": "Prints a note's three items between slashes, on a line.",
        "getTone": "The note's tone.",
        "getOct": "The note's octave, where middle C's is 0.",
        "getRthm": "The note's rhythm.",
        "setTone": "Gives the note a tone, or a step of the chromatic scale from A.",
        "setOct": "Gives the note an octave, where middle C's is 0.",
        "setRthm": "Gives the note a rhythm.",
        "tone": "The note's tone; with an argument, sets it.",
        "octave": "The note's octave; with an argument, sets it.",
        "rhythm": "The note's rhythm; with an argument, sets it.",
        "raiseOctave": "Moves the note up by so many octaves, and returns it.",
        "lowerOctave": "Moves the note down by so many octaves, and returns it.",
        "raiseTone": "Moves the note up by so many semitones, and returns it.",
        "getVoice": "A copy of one voice, as a measure.",
        "setVoice": "Replaces a voice by the other measure's; one past the last adds one.",
        "addVoice": "Adds the other measure's voices, which must fit.",
        "addNote": "Adds a note at the end of the first voice.",
        "removeNote": "Removes the note at that index from the first voice.",
        "numVoices": "How many voices the measure has.",
        "numBeats": "How many beats the measure has.",
        "numNotes": "How many notes the first voice has.",
        "indexOf": "The index of the first item that is equal to this one, or -1.",
        "length": "How many items the array has.",
    },
    parameters={"print": ["value"], "len": ["items"], "range": ["end", "start, end"]},
    members=_members,
    items={MEASURE: NOTE},
    types=NAMED,
    definers={"def": "function"},
    spellings={
        r"\( *([A-GR][-+.]?) +([-+]?\d)\b": _pitch,
        r"\( *[A-GR][-+.]? +[-+]?\d +([seqhw]\.?)(?!\w)": lambda r: _char(r, CHAR),
    },
)
