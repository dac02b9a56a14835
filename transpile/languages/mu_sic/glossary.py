"""What editors are told of μ-sic's commands and literals."""

import re
from collections.abc import Iterator
from fractions import Fraction

from runtime_lib.pitch import Pitch
from transpile.core.glossary import Glossary, Literal, beats_in_words, pitch_in_words
from transpile.core.symbols import Type
from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.expressions import pitch_name
from transpile.languages.mu_sic.syntax import BEFORE_LENGTH
from transpile.source.model import Token

_LENGTH = re.compile(r"(\d{1,9})(?:\s*/\s*([1-9]\d{0,8}))?")


def _sounds(
    node: model.First | model.Definition, type: Type | None
) -> Iterator[Literal]:
    for sound in node.sounds:
        if isinstance(sound, Token):
            yield from _note(sound)
    if isinstance(node, model.First):
        yield from _length(node.length)
    if isinstance(node, model.Then):
        yield from _length(node.gap)


def _note(token: Token) -> Iterator[Literal]:
    yield Literal(token.span, "note", pitch_in_words(Pitch(pitch_name(token))))


def _length(token: Token) -> Iterator[Literal]:
    if match := _LENGTH.fullmatch(token.text):
        beats = Fraction(int(match[1]), int(match[2] or 1))
        yield Literal(token.span, "duration", beats_in_words(beats))


GLOSSARY = Glossary(
    literals={
        model.First: _sounds,
        model.Then: _sounds,
        model.Definition: _sounds,
        model.Wait: lambda wait, _: _length(wait.length),
    },
    keywords={
        "tempo": ("tempo: 90", "Sets the beats a minute, for the whole song."),
        "play": ("play NOTES LENGTH", "Sounds notes, and does not move the clock."),
        **dict.fromkeys(
            ("then", "after"),
            (
                "then after LENGTH play NOTES LENGTH",
                "Plays on, so many beats after the notes before have ended.",
            ),
        ),
        "wait": ("wait LENGTH", "Moves the clock on by so many beats."),
        "chord": ("chord NAME = NOTES", "Names notes, for `play chord NAME`."),
        "shift": ("shift chord NAME up 2", "Moves a chord up or down by semitones."),
        "repeat": ("repeat 4 ... end repeat", "Does its commands so many times."),
        "rename": ("rename iteration to NAME", "Names the count of a repeat, from 1."),
        "if": ("if NAME == 1 ... end if", "Does its commands in some rounds only."),
        "function": ("function NAME ... end function", "Names commands, for `call`."),
        "call": ("call NAME", "Does the commands of a function."),
    },
    definers={"function": "function", "to": "variable"},
    spellings={
        r"\b[a-g]_[0-8]\b(?: +(?:sharp|flat)\b)?": _note,
        rf"{BEFORE_LENGTH}(\d+(?:/\d+)?)(?![\w./])": _length,
    },
    clues={r"\bcall\s+": "function", r"\b(?:play|shift)\s+chord\s+": "variable"},
)
