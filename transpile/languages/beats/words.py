"""Beats++'s comments, quotes, keywords and musical literals."""

from transpile.source.lexicon import CommentStyle, Lexicon
from transpile.source.words import Words

# A word processor may turn `--` into one long dash, and `<--` into an arrow.
_DASHES = r"(?:[-\u2010-\u2015\u2212]{2}|[\u2013\u2014])"
_OPENER = r"(?:<(?:[-\u2010-\u2015\u2212]{2}|\u2014|\u2013(?![\d(]))|←)"
_TEXT = rf"((?:(?!{_OPENER})(?s:.))*?)"
_COMMENT = rf"{_OPENER}{_TEXT}{_DASHES}>|{_OPENER}{_TEXT}→(?=[ \t]*(?:\n|\Z))"

WORDS = Words(
    Lexicon(
        [CommentStyle("<--", "-->", _COMMENT, (_OPENER, rf"{_DASHES}>|→[ \t]*$"))],
        quotes="\"'",
        respellings={"[\u2013\u2014](?=\\s*[;)])": "--", "→": "->", "≠": "=/="},
    ),
    keywords="""alias break class const constant continue delete elif else for from func
        heap if import in new return returns static while""",
    types="auto double duration float freq int Measure Note pitch Sheet String",
    constants="None none null",
    calls=r"\[",
    callers="func",
    entries=("start", "main"),
)
