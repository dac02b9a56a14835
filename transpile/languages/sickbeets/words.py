"""Sick Beets' comments, quotes, keywords and musical literals."""

from transpile.source.lexicon import CommentStyle, Lexicon
from transpile.source.words import Words

INSTRUMENTS = ("piano", "violin", "flute", "trumpet", "guitar")

WORDS = Words(
    Lexicon(
        [CommentStyle("//"), CommentStyle("/*", "*/")],
        quotes='"',
        respellings={"♯": "#", "♭": "b", "♮": "", "≠": "!="},
        ignored=r"\\[ \t]*(?:\n|\Z)",
    ),
    keywords="elif else for function if print return while",
    constants="false true",
    notes=r"(?:[a-g][b#♯♭♮]?+(?:\(\s*[-+]?\s*[0-9]{1,3}\s*\))?+|r)(?![\w#])",
    lengths=r"[whqit]++(?!\w)",
    instruments=r"\$\w+",
    callers="function",
    players=[f"${name}" for name in INSTRUMENTS],
)
