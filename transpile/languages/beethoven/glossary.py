"""What editors are told of Beethoven's library and literals."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import takewhile

from runtime_lib.dialects.beethoven import Pitch
from transpile.core import model as shared, nodes as py
from transpile.core.glossary import (
    Glossary,
    Literal,
    beats_in_words,
    library_field,
    library_method,
    pitch_in_words,
)
from transpile.core.signatures import Signature
from transpile.core.symbols import Symbol, Type
from transpile.core.types import INT, NOTHING
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.calls import has_length
from transpile.languages.beethoven.expressions import ITEMS
from transpile.languages.beethoven.spacing import COLONS
from transpile.languages.beethoven.types import DURATION, NAMED, SCORE, StructType
from transpile.languages.beethoven.words import WORDS
from transpile.source.model import Token
from transpile.source.text import Span
from transpile.source.wording import counted

_DEGREES, _MOST_MARKS = set("01234567"), 10
_RATIO = re.compile(r"\d{1,9}/[1-9]\d{0,8}")


def _ratio(token: Token, type: Type | None) -> Iterator[Literal]:
    if type is DURATION and _RATIO.fullmatch(token.text):
        yield Literal(token.span, "duration", beats_in_words(4 * Fraction(token.text)))


def _plain(token: Token, type: Type | None) -> Iterator[Literal]:
    sound, *length = re.split(r":|\.\.", token.text)
    source, start, end = token.span
    yield Literal(Span(source, start, start + len(sound)), "note", _sound(sound))
    for ratio in length:
        yield from _ratio(Token(ratio, Span(source, end - len(ratio), end)), DURATION)


def _marked(node: shared.Expression, type: Type | None) -> Iterator[Literal]:
    """Each pitch with the octave marks after it, and each degree that has a duration."""
    for number, item in enumerate(node.items):
        after = node.items[number + 1 : number + 1 + _MOST_MARKS]
        marks = list(takewhile(lambda each: isinstance(each, shared.Postfix), after))
        is_timed = bool(after) and after[0].span.text in COLONS
        is_degree = item.span.text in _DEGREES and (marks or is_timed)
        if isinstance(item, model.Pitch) or is_degree:
            text = "".join(each.span.text for each in (item, *marks))
            yield Literal(item.span.to([item, *marks][-1].span), "note", _sound(text))


def _sound(text: str) -> str:
    if text[0] not in "1234567":
        return pitch_in_words(Pitch(text).sounding())
    octaves = text.count("^") - text.count("_")
    way = f", {counted(abs(octaves), 'octave')} {'up' if octaves > 0 else 'down'}"
    return f"degree {text[0]} of the key{way if octaves else ''}"


def _members(type: Type) -> list[Symbol]:
    if isinstance(type, StructType):
        return [*type.fields.values(), *type.methods.values()]
    fields = {name: each.type for name, each in library.FIELDS.get(type, {}).items()}
    members = [library_field(*pair) for pair in fields.items()]
    for setter, field in library.SETTERS.items() if type is SCORE else ():
        signature = Signature((SCORE, fields[field]), NOTHING, py.same)
        members.append(library_method(setter, [signature]))
    return [*members, library_field("length", INT)] if has_length(type) else members


_TRIAD = "The {} chord on a pitch. Each inversion lifts its lowest note an octave."

GLOSSARY = Glossary(
    literals={shared.Expression: _marked, model.Ratio: _ratio, model.Plain: _plain},
    descriptions={
        "print": "Prints its values, with no space and no newline.",
        "len": "How many items an array, a sequence, a chord or a string has.",
        "range": "The whole numbers that a `for` runs over; the end is left out.",
        "Exception": "Stops the program with that error.",
        "Note": "A pitch with a duration.",
        "Chord": "Notes that sound together.",
        "Major": _TRIAD.format("major"),
        "Minor": _TRIAD.format("minor"),
        "Diminished": _TRIAD.format("diminished"),
        "Augmented": _TRIAD.format("augmented"),
        "Dominant7": _TRIAD.format("dominant seventh"),
        "KeyMajor": "The seven pitches of the major key.",
        "KeyMinor": "The seven pitches of the natural minor key.",
        "Rhythm": "Gives the second sequence the durations of the first, and returns it.",
        "add_note": "Appends a note that far from the last, and as long.",
        "contrary_motion": "Moves one on by a tone that way, and the other against it.",
        "RenderMIDI": "Writes the score to NAME.mid or to that path, and returns the path.",
        "RenderMusicXML": "Writes the score as MusicXML, and returns the path.",
        "Play": "Plays the score, and waits until it ends.",
        "render_as_midi": "Writes one sequence to NAME.mid.",
        "render_seqs_as_midi": "Writes so many sequences to NAME.mid, sounding together.",
        "str_of_pitch": "A pitch as `print` shows it.",
        "str_of_duration": "A duration as `print` shows it.",
        "str_of_Note": "A note as `print` shows it.",
        "Score": "The program's one score: its parts, tempo, meter and key.",
        "setKeySignature": "Sets the key in which degrees sound, such as `KeyMajor(D)`.",
        "setTimeSignature": "Sets the meter, such as `{6, 1/8}`.",
        "parts": "The score's parts. `Score.parts < part` adds one.",
        **dict.fromkeys(("tempo", "Tempo"), "Quarter notes a minute; 120 unless set."),
        "timeSignature": "The meter, such as `{6, 1/8}`.",
        "keySignature": "The seven pitches in which degrees sound.",
        "instrument": "What plays the part, such as `Instrument::flute`.",
        "seqs": "The part's sequences, each with its start.",
        "seq": "The notes that are placed.",
        "startTime": "When it starts, in whole notes.",
        **dict.fromkeys(("pitch", "p"), "How high a note sounds."),
        **dict.fromkeys(("duration", "d"), "A length of time, in whole notes."),
        "n": "How many of the meter's unit make a bar.",
        "length": "How many items it has.",
        "w": "A whole note: 4 beats.",
        "h": "A half note: 2 beats.",
        "q": "A quarter note: 1 beat.",
        "e": "An eighth note: ½ beat.",
        "s": "A sixteenth note: ¼ beat.",
    },
    parameters={
        "print": ["value, ..."],
        "len": ["items"],
        "range": ["end", "start, end"],
        "Exception": ["string"],
        "Note": ["pitch", "pitch, duration"],
        "Chord": ["note, ..."],
        "render_seqs_as_midi": ["int, Seq, ..."],
    },
    members=_members,
    items=ITEMS,
    types=NAMED,
    definers={
        "func": "function",
        "module": "module",
        **dict.fromkeys(("struct", "Struct"), "struct"),
        **dict.fromkeys(("enum", "Enum"), "enum"),
    },
    spellings={
        rf"(?<!\w)(?:{WORDS.notes}|[0-7][\^_]*+(?=:|\.\.))": lambda p: _plain(p, None),
        rf"(?::|\.\.)({_RATIO.pattern})": lambda ratio: _ratio(ratio, DURATION),
    },
    clues={r"\b[Ee]num\s+Instrument\s*\{[\w\s,]*": "instrument"},
    packages=r"\b(?:using\s+|(?=\w++\s*::))(\w+)",
)
