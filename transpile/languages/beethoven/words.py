"""Beethoven's comments, quotes, keywords and musical literals."""

from transpile.source.lexicon import CommentStyle, Lexicon
from transpile.source.words import Words

WORDS = Words(
    Lexicon(
        [CommentStyle("//"), CommentStyle("/*", "*/")],
        quotes="\"'",
        respellings={"♯": "#", "♭": "b", "♮": "", "≠": "!=", "→": "->", "⇒": "=>"},
    ),
    keywords="""and break continue else Enum enum for func if in match module operator or
        range return Struct struct using while""",
    types="bool Chord double duration int Note pitch Seq string",
    constants="false null true",
    notes=r"[A-G](?:[#b♯♭♮][0-9]?|[0-9][#b♯♭♮]?)?+(?!_*[^\W_])[\^_]*",
    lengths=r"[0-9]++/[0-9]++(?!\w)|(?:(?<=:)|(?<=\.\.))[whqes](?!\w)",
    callers="func",
)
