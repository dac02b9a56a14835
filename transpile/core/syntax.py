"""Words for the syntax errors that the curly-bracket languages have in common."""

from transpile.source.syntax import Slip

C_TERMS = {
    "Name": "a name",
    "Word": "a name",
    "Prefix": "a value",
    "Integer": "a value",
    "Decimal": "a value",
    "Boolean": "a value",
    "String": "a value",
    "Infix": "-",
    "Postfix": "-",
    "JumpWord": "a statement",
    "Empty": "a statement",
}

C_SLIPS = [
    Slip(
        r"(?<![\w./])(\d+[^\W\d]\w*)",
        r"`\1` is neither a number nor a name",
        "a name cannot start with a digit",
    ),
    Slip(
        r"\bfor\s*\([^;()]*(,)[^;()]*",
        "the three parts of a `for` are separated by semicolons",
        "write `for (i = 0; i < 4; i = i + 1)`",
    ),
    Slip(
        r"(?:^|[;}])\s*(else|elif)\b(?! *=)",
        r"this `\1` has no `if` before it",
        "it must come straight after the body of an `if`",
    ),
]
