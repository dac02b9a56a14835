"""Words for Beethoven's syntax errors."""

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS
from transpile.languages.beethoven import model
from transpile.languages.beethoven.words import WORDS
from transpile.source.syntax import UNSPOKEN, VALUE, Slip, Syntax

_VALUES = ("Pitch", "Ratio", "Character", "Null", "Reserved", "Plain", "Wildcard")

SYNTAX = Syntax(
    "beethoven",
    (shared, model),
    WORDS.lexicon,
    terms=C_TERMS
    | dict.fromkeys(_VALUES, VALUE)
    | dict.fromkeys(("BuiltInType", "StructWord", "EnumWord"), "a type")
    | {"Path": "a name", "Brackets": UNSPOKEN},
    slips=[
        Slip(
            r"(?:[a-z\]]|\bfunc)\s+([A-G](?:[#b]\d?|\d[#b]?)?)\s*(?:=(?!=)|\(.*\)\s*[-{]|in\b)"
            r"|\b(?:int|double|bool|string|pitch|duration|Note|Chord|Seq|Part)\s+([A-G][#b\d]{0,2})\b",
            r"`\1\2` is a pitch, so it cannot be a name",
            "choose another name",
        ),
        Slip(
            r"\b[Ee]num\b[^}]*?\b([A-G][#b\d]{0,2})\b",
            r"`\1` is a pitch, so it cannot be a name",
            "choose another name",
        ),
        Slip(
            r"\b(([1-7])[b#])",
            "a degree takes no accidental",
            r"write the pitch itself, such as `Eb`",
        ),
        Slip(r"(\w+)\s*([-+])\2", r"Beethoven has no `\2\2`", r"write `\1 = \1 \2 1`"),
        Slip(
            r"(\w+)\s*([-+*/])=", r"Beethoven has no `\2=`", r"write `\1 = \1 \2 ...`"
        ),
        Slip(
            r"\b(?:if|while|match)\s+([^\s(]+)",
            "this needs round brackets",
            "write `if (x > 0) {`",
        ),
        Slip(r"^[ \t]*(#)", "this is not how a comment starts", "write `//` before it"),
        *C_SLIPS,
    ],
)
