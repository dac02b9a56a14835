"""Words for Beethoven's syntax errors."""

import re
from fractions import Fraction

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS, SINGLE_BAR
from transpile.languages.beethoven import model
from transpile.languages.beethoven.words import WORDS
from transpile.source.syntax import UNSPOKEN, VALUE, Slip, Structure, Syntax

_VALUES = ("Pitch", "Ratio", "Character", "Null", "Reserved", "Plain", "Wildcard")


def _dotted(match: re.Match[str]) -> str:
    value = match["value"]
    plain = Fraction(value) if "/" in value else Fraction(1, 2 ** "whqes".index(value))
    length = plain * (2 - Fraction(1, 2 ** len(match["dots"])))
    return f"{length.numerator}/{length.denominator}"


_HABITS = [
    Slip(
        r":((?P<value>[whqes]|\d{1,3}/[1-9]\d{0,2})(?P<dots>\.{1,2}))(?![\w.])",
        "a duration takes no dot: it is a fraction of a whole note",
        fix=_dotted,
    ),
    Slip(
        r"\b(([A-G][#b]?|[1-7])('+))",
        "an octave up is `^`, and an octave down `_`",
        fix=lambda match: match[2] + "^" * len(match[3]),
    ),
    Slip(
        r"\b([A-G]##)",
        "a pitch takes one accidental",
        "write the pitch that sounds the same",
    ),
    Slip(
        r"\b([a-g]#\d?)",
        "a pitch is written in upper case",
        fix=lambda match: match[1].upper(),
    ),
    Slip(r"(~)", "there are no ties", "give one note the whole length, as in `C:5/8`"),
]

SYNTAX = Syntax(
    "beethoven",
    (shared, model),
    WORDS,
    Structure(
        ("Member", "Arm", "ArmStatement", "Statement"),
        dividers={"ArmStatement": r",|[^;{}\n]*=>"},
        outer=r"func\b",
        imports=r"using\b",
    ),
    terms=C_TERMS
    | dict.fromkeys(_VALUES, VALUE)
    | dict.fromkeys(("BuiltInType", "StructWord", "EnumWord"), "a type")
    | {"Path": "a name", "Brackets": UNSPOKEN},
    slips=[
        *_HABITS,
        SINGLE_BAR,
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
        Slip(r"(([\w.]+)\s*([-+])\3)", r"Beethoven has no `\3\3`", fix=r"\2 = \2 \3 1"),
        Slip(
            r"(\w+)\s*([-+*/])=", r"Beethoven has no `\2=`", r"write `\1 = \1 \2 ...`"
        ),
        Slip(
            r"\b(?:if|while|match)\s+([^\s(]+)",
            "this needs round brackets",
            "write `if (x > 0) {`",
        ),
        Slip(
            r"^[ \t]*(#)",
            "this is not how a comment starts",
            "write `//` before it",
            "//",
        ),
        *C_SLIPS,
    ],
    settings={"tempo": "Score.tempo = {};"},
)
