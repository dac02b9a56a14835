"""Words for the syntax errors that the curly-bracket languages have in common."""

from transpile.source.syntax import STATEMENT, UNSPOKEN, VALUE, Slip

C_TERMS = {
    "Name": "a name",
    "Word": "a name",
    "Prefix": VALUE,
    "Integer": VALUE,
    "Decimal": VALUE,
    "Boolean": VALUE,
    "String": VALUE,
    "Infix": UNSPOKEN,
    "Postfix": UNSPOKEN,
    "JumpWord": STATEMENT,
    "Empty": STATEMENT,
}

SINGLE_BAR = Slip(
    r"(?<!\|)(\|)(?!\|)", "`|` is no operator here", "write `||` for or", "||"
)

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
        unless=";",
    ),
]
