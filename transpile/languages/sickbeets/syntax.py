"""Words for Sick Beets' syntax errors."""

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS
from transpile.languages.sickbeets import model
from transpile.languages.sickbeets.words import WORDS
from transpile.source.syntax import STATEMENT, UNSPOKEN, VALUE, Slip, Syntax

SYNTAX = Syntax(
    "sickbeets",
    (shared, model),
    WORDS.lexicon,
    terms=C_TERMS
    | dict.fromkeys(("Note", "Duration", "Run", "EmptyArray"), VALUE)
    | dict.fromkeys(("Instrument", "Newlines", "Comma"), UNSPOKEN)
    | {"End": "the end of the line", "TypeName": "a type", "function": STATEMENT},
    slips=[
        Slip(
            r"(;)", "Sick Beets has no semicolons", "end each statement with a new line"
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
            r"\b(play|render)[ \t]+[\w\[{]",
            r"`\1` needs round brackets",
            r"write `\1(song)`",
        ),
        Slip(
            r"(%)",
            "Sick Beets has no `%`",
            "write `n - n / 2 * 2` for the remainder by 2",
        ),
        Slip(r"^[ \t]*(#)", "this is not how a comment starts", "write `//` before it"),
        *C_SLIPS,
    ],
)
