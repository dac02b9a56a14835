"""C♭'s comments, quotes, keywords and musical literals."""

from transpile.source.lexicon import CommentStyle, Lexicon
from transpile.source.words import Words

WORDS = Words(
    Lexicon(
        [
            CommentStyle("#"),
            CommentStyle("\\*", "*\\"),
            CommentStyle("/*", "*/"),
            CommentStyle("(:", ":)"),
        ],
        quotes='"',
        respellings={"♯": "+", "♭": "-", "♮": ".", "≠": "!="},
    ),
    keywords="break continue def do else for if in make return then while",
    types="bool char int measure note",
    constants="false true",
    entries=("main",),
    notes=r"[A-GR][-+.♯♭♮]?+(?!\w)",
    lengths=r"[seqhw]\.?(?=\s*[)/])",
)
