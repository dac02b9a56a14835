"""Words for Beats++'s syntax errors."""

import re

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS
from transpile.languages.beats import model
from transpile.languages.beats.words import WORDS
from transpile.source.syntax import STATEMENT, UNSPOKEN, VALUE, Slip, Structure, Syntax


def _semitones(match: re.Match[str]) -> str:
    step = "c d ef g a b".index(match["letter"].lower())
    return str(step + 1 + 12 * (int(match["octave"] or 4) - 4))


SYNTAX = Syntax(
    "beats",
    (shared, model),
    WORDS,
    Structure(("Part", "Statement"), outer=r"func\b", imports=r"import\s*[\"';]"),
    terms=C_TERMS
    | dict.fromkeys(("Null", "Reserved", "new"), VALUE)
    | dict.fromkeys(("BuiltInType", "f"), "a type")
    | dict.fromkeys(("Modifier", "delete"), STATEMENT)
    | dict.fromkeys(("Arithmetic", "From"), UNSPOKEN)
    | {"None": "`None`", "#": "`#alias`"},
    slips=[
        Slip(
            r"\b((?P<letter>[A-Ga-g])#(?P<octave>\d)?)(?!\w)",
            "a pitch is a number of semitones from middle C",
            fix=_semitones,
        ),
        Slip(
            r",\s*([whqes]\.+|\d+/\d+\.+|\d+ +\d+/\d+)\s*\)",
            "a duration is a whole number of beats",
            "write `<-- @unit 1/8 -->` at the top of the score, and count in eighths",
        ),
        Slip(
            r"\(\s*-?\d+( +)\d+\s*\)",
            "a comma parts a note's pitch from its duration",
            "write `(0, 1)`",
            ", ",
        ),
        Slip(
            r"\b(class)\b\s*\w*",
            "Beats++ has no classes",
            "use functions and variables",
        ),
        Slip(
            r"\bfunc\s+\w+\s*(\()",
            "a function's parameters go in square brackets",
            "write `func _name[int n] returns [None] { ... }`",
        ),
        Slip(
            r"\breturns\s*(\()",
            "a function's results go in square brackets",
            "write `returns [None]`, or `returns [int]`",
        ),
        Slip(
            r"\bfunc\s+\w+\s*\[(?!.*\breturns\b).*\]\s*(return\b|\{)",
            "expected `returns` and a list of results after the parameters",
            "for a function with no result, write `returns [None]`",
        ),
        Slip(
            r"^\s*(\w+)\s*\[.*\]\s*returns\b",
            "a function's definition starts with `func`",
            r"write `func \1[...]`",
        ),
        Slip(
            r"\b(elif)\s*\{",
            "`elif` needs a condition",
            "write `elif (condition)`, or `else`",
        ),
        Slip(
            r"\w\s*<[^<>;]+(>)\s*\w",
            "comparisons cannot be chained",
            "join two with `&&`: `a < b && b > c`",
        ),
        Slip(
            r"(\.\()\s*[=<>]",
            "a dotted operator takes no brackets",
            "write the dot and the operator together: `.=:=`",
        ),
        Slip(
            r"(//|/\*)", "this is not how a comment starts", "write `<-- like this -->`"
        ),
        Slip(r"(-->)", "this `-->` has no `<--` to close", "comments cannot be nested"),
        *C_SLIPS,
    ],
    speculative=("Enclosed",),
)
