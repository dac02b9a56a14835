"""What editors are told of Sick Beets' library and literals."""

from fractions import Fraction

from runtime_lib.dialects.sickbeets import Duration, Note
from transpile.core.glossary import Glossary, Literal, beats_in_words, pitch_in_words
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.expressions import words_in
from transpile.languages.sickbeets.types import is_duration
from transpile.languages.sickbeets.words import WORDS
from transpile.source.model import Token


def _word(word: Token) -> Literal:
    if not is_duration(word.text):
        pitch = Note("".join(word.text.split())).pitch
        return Literal(word.span, "note", pitch_in_words(pitch))
    beats = Fraction(Duration(word.text).ticks, Duration("q").ticks)
    return Literal(word.span, "duration", beats_in_words(beats))


def _instrument(name: Token) -> Literal:
    return Literal(name.span, "instrument", f"played on the {name.text[1:]}")


GLOSSARY = Glossary(
    literals={
        model.Note: lambda note, _: [_word(note)],
        model.Duration: lambda duration, _: [_word(duration)],
        model.Run: lambda run, _: map(_word, words_in(run)),
        model.Instrument: lambda name, _: [_instrument(name)],
    },
    descriptions={
        "len": "How many items an array has, characters a string, or notes a tune.",
        "play": "Plays a tune, and waits until it ends.",
        "render": "Writes a tune to a MIDI file, which is NAME.mid unless it is named.",
        "tempo": "Quarter notes a minute, for `play` and `render`; 120 unless it is set.",
    },
    parameters={"len": ["items"]},
    keywords={"print": ("print value", "Prints any value, and a newline.")},
    definers={"function": "function"},
    spellings={
        rf"(?<![\w$])(?:{WORDS.notes}|{WORDS.lengths})": lambda word: [_word(word)],
        r"\$\w+": lambda name: [_instrument(name)],
    },
)
