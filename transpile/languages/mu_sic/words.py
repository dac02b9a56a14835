"""μ-sic's comments, quotes, keywords and musical literals."""

from transpile.source.lexicon import CommentStyle, Lexicon
from transpile.source.words import Words

WORDS = Words(
    Lexicon(
        [CommentStyle("//")],
        respellings={
            r"\b([a-g])♯(_\d)": r"\1\2 sharp",
            r"\b([a-g])♭(_\d)": r"\1\2 flat",
            "♯": " sharp ",
            "♭": " flat ",
            "≠": "=/=",
        },
    ),
    keywords="""after call chord down else end function if iteration play rename repeat
        shift tempo then to up wait""",
    constants="flat sharp",
    notes=r"[a-g][♯♭]?_[0-8](?!\w)(?:[ \t]+(?:sharp|flat)(?!\w))?",
    lengths=r"[0-9]++/[0-9]++(?!\w)",
    calls=None,
    callers="call function",
)
