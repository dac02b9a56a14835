"""What editors are told of μ-sic's literals."""

import re
from collections.abc import Iterator
from fractions import Fraction

from runtime_lib.pitch import Pitch
from transpile.core.glossary import Glossary, Literal, beats_in_words, pitch_in_words
from transpile.core.symbols import Type
from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.expressions import pitch_name
from transpile.source.model import Token

_LENGTH = re.compile(r"(\d{1,9})(?:\s*/\s*([1-9]\d{0,8}))?")


def _sounds(
    node: model.First | model.Definition, type: Type | None
) -> Iterator[Literal]:
    for sound in node.sounds:
        if isinstance(sound, Token):
            yield Literal(sound.span, "note", pitch_in_words(Pitch(pitch_name(sound))))
    if isinstance(node, model.First):
        yield from _length(node.length)
    if isinstance(node, model.Then):
        yield from _length(node.gap)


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
    }
)
