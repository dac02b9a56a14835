"""Words for Sick Beets' syntax errors."""

import re

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS, SINGLE_BAR
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.words import WORDS
from transpile.source.syntax import STATEMENT, UNSPOKEN, VALUE, Slip, Structure, Syntax

_HALVES = {"w": "h", "h": "q", "q": "i", "i": "tt", "t": ""}


def dotted(length: str, dots: int) -> str:
    """The letters of a duration with so many dots."""
    added = length
    for _ in range(dots):
        halves = "".join(_HALVES[each] for each in added)
        added = halves + "t" * (added.count("t") // 2)
        length += added
    return length


def _in_octave(match: re.Match[str]) -> str:
    """From a number, of which 4 is middle C's, or from a `'` for each step up."""
    octave = match["octave"]
    shift = int(octave) - 4 if octave.isdigit() else len(octave)
    return match["letter"].lower() + match["sign"] + (f"({shift})" if shift else "")


_HABITS = [
    Slip(
        r"(?<!\w)((?P<length>[whqi]+)(?P<dots>\.{1,2}))(?![\w.])",
        "a duration takes no dot: its letters add up",
        fix=lambda match: dotted(match["length"], len(match["dots"])),
    ),
    Slip(
        r"(?<!\w)(([whqit]+) *~ *([whqit]+))(?!\w)",
        "there are no ties: the letters of a duration add up",
        fix=r"\2\3",
    ),
    Slip(
        r"(?<!\w)((?P<letter>[a-gA-G])(?P<sign>[#b]?)_?(?P<octave>(?<=[#_])\d|'+))(?!\w)",
        "an octave stands in brackets, and counts from that of middle C",
        fix=_in_octave,
    ),
    Slip(
        r"(?<!\w)((?P<letter>[a-gA-G])(?P<octave>\d)(?P<sign>#))",
        "an octave stands in brackets, and counts from that of middle C",
        fix=_in_octave,
    ),
    Slip(
        r"(?<!\w)([A-G]#)",
        "a note is written in lower case",
        fix=lambda match: match[1].lower(),
    ),
    Slip(
        r"(?<!\w)([a-g]##)",
        "a note takes one accidental",
        "write the note that sounds the same",
    ),
    Slip(
        r"(?<![\w.])(3[whqit]|[whqit]\*?3\()",
        "there are no triplets",
        "open the score with `// @unit 1/12`: then `q` is a triplet eighth, and `qqq`"
        " a quarter note",
    ),
]

SYNTAX = Syntax(
    "sickbeets",
    (shared, model),
    WORDS,
    Structure(
        ("Statement",),
        telltale=r"\w[ \t]*=(?!=)|\b(?:function|if|while|for|return|print|play|render)\b",
        has_semicolons=False,
        outer=r"function\b",
    ),
    terms=C_TERMS
    | dict.fromkeys(("Note", "Duration", "Run", "EmptyArray"), VALUE)
    | dict.fromkeys(("Instrument", "Newlines", "Comma"), UNSPOKEN)
    | {"End": "the end of the line", "TypeName": "a type", "function": STATEMENT},
    slips=[
        *_HABITS,
        SINGLE_BAR,
        Slip(
            r"(;[ \t]*)",
            "Sick Beets has no semicolons",
            "end each statement with a new line",
            lambda match: (
                "\n"
                if match.string[match.end() : match.end() + 80].split("\n")[0].strip()
                else ""
            ),
        ),
        Slip(
            r"([-+*/:.=]|&&|\|\|)[ \t]*$",
            r"the line ends after `\1`",
            r"finish it, or end it with `\\` to go on in the next line",
        ),
        Slip(
            r"^[ \t]*([+*/:.])",
            r"a line cannot start with `\1`",
            r"end the line before it with `\\` to join the two",
        ),
        Slip(
            r"\b(?:if|elif|while)\s+([^\s(]+)",
            "this needs round brackets",
            "write `if (x > 0) {`",
        ),
        Slip(
            r"\bfor\s+(\w+)",
            "a `for` needs round brackets and a type",
            r"write `for (int \1 : numbers) {`",
        ),
        Slip(
            r"\bfor\s*\(\s*(\w+)\s*(?::|in\b)",
            "a `for` names the type of its variable",
            r"write `for (int \1 : numbers) {`",
        ),
        Slip(
            r"\b((play|render)[ \t]+([\w\[{].*?))[ \t\r]*$",
            r"`\2` needs round brackets",
            r"write `\2(song)`",
            r"\2(\3)",
        ),
        Slip(
            r"(%)",
            "Sick Beets has no `%`",
            "write `n - n / 2 * 2` for the remainder by 2",
        ),
        Slip(
            r"^[ \t]*(#)",
            "this is not how a comment starts",
            "write `//` before it",
            "//",
        ),
        *C_SLIPS,
    ],
    joiner=".",
    settings={"tempo": "tempo = {}"},
)
