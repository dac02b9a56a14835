"""Telling a score's words apart by their looks alone, without parsing it."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache
from importlib import import_module

from transpile.languages import Language
from transpile.source.lexicon import CURLY_QUOTES
from transpile.source.words import Words

_NAME = r"(?!\d)(?:\w|[^\x00-\x7f\s“”„‟‘’‚‛←→⇒≠≤≥×–—])+"
_NUMBER = r"(?:[0-9]+(?:\.(?![.=<>!])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?[uU]?"
HEADING_WORD = r"(?<![\w@])@[a-z]+(?!\w)"


class Kind(Enum):
    COMMENT = auto()
    HEADING = auto()
    STRING = auto()
    KEYWORD = auto()
    TYPE = auto()
    CONSTANT = auto()
    NOTE = auto()
    LENGTH = auto()
    INSTRUMENT = auto()
    FUNCTION = auto()
    NAME = auto()
    NUMBER = auto()
    PUNCTUATION = auto()
    OPERATOR = auto()


def words_of(language: Language) -> Words:
    words: Words = import_module(f"transpile.languages.{language.name}.words").WORDS
    return words


def code_rules(words: Words) -> list[tuple[Kind, str]]:
    """A pattern for each kind of word outside comments. The first that fits counts."""
    marks = [quote + CURLY_QUOTES[quote] for quote in words.lexicon.quotes]
    strings = [
        *(rf"{q}(?:[^{q}\\\n]|\\.)*+{q}" for q in words.lexicon.quotes),
        *(rf"[{each}](?:[^{each}\\\n]|\\.)*+[{each}]?" for each in marks),
    ]
    callers = "|".join(rf"(?<=\b{word} )" for word in words.callers.split())
    rules = [
        (Kind.STRING, "|".join(strings)),
        (Kind.KEYWORD, _any_of(words.keywords)),
        (Kind.TYPE, _any_of(words.types)),
        (Kind.CONSTANT, _any_of(words.constants)),
        (Kind.FUNCTION, callers and f"(?:{callers}){_NAME}"),
        (Kind.NOTE, words.notes),
        (Kind.LENGTH, words.lengths),
        (Kind.INSTRUMENT, words.instruments),
        (Kind.FUNCTION, words.calls and f"{_NAME}+(?={words.calls})"),
        (Kind.NAME, _NAME),
        (Kind.NUMBER, _NUMBER),
        (Kind.PUNCTUATION, r"[()\[\]{},;]"),
        (Kind.OPERATOR, r"\.\.|\S"),
    ]
    return [(kind, pattern) for kind, pattern in rules if pattern]


def classified(text: str, language: Language) -> Iterator[tuple[int, int, Kind]]:
    """The start, end and kind of everything in `text` but its white space."""
    pattern, kinds = _scanner(language)
    for match in pattern.finditer(text):
        start, kind = match.start(), kinds[match.lastgroup]
        if kind is Kind.COMMENT:
            for word in re.compile(HEADING_WORD).finditer(text, *match.span()):
                yield start, word.start(), kind
                yield word.start(), word.end(), Kind.HEADING
                start = word.end()
        if start < match.end():
            yield start, match.end(), kind


@cache
def _scanner(language: Language) -> tuple[re.Pattern[str], dict[str | None, Kind]]:
    words = words_of(language)
    comments = [style.regex for style in words.lexicon.comments]
    unclosed = [f"{re.escape(style.opener)}.*" for style in words.lexicon.comments]
    rules = [(Kind.COMMENT, "|".join(comments + unclosed)), *code_rules(words)]
    pattern = "|".join(f"(?P<_{n}>{rule})" for n, (_, rule) in enumerate(rules))
    return re.compile(pattern), {f"_{n}": kind for n, (kind, _) in enumerate(rules)}


def _any_of(words: str) -> str | None:
    return rf"(?:{'|'.join(words.split())})(?!\w)" if words else None
