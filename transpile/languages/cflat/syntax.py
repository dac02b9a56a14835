"""Words for C♭'s syntax errors."""

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS
from transpile.languages.cflat import model
from transpile.languages.cflat.words import WORDS
from transpile.source.diagnostics import Diagnostic
from transpile.source.syntax import UNSPOKEN, VALUE, Failure, Slip, Syntax

_FORM = "a note is a tone, an octave and a rhythm: `(C+ 0 q)`"


def _sharp_sign(failure: Failure) -> Diagnostic | None:
    """No `Slip` can see this one, since the sign and all after it are a comment."""
    tone = failure.previous
    if (
        tone
        and len(tone.text) == 1
        and "A" <= tone.text <= "G"
        and tone.source.text.startswith("#", tone.end)
    ):
        place = tone._replace(end=tone.end + 1)
        return Diagnostic(
            "error", place, "`#` starts a comment", f"a sharp is `{tone.text}+`"
        )
    return None


SYNTAX = Syntax(
    "cflat",
    (shared, model),
    WORDS.lexicon,
    terms=C_TERMS
    | dict.fromkeys(("Tone", "DottedRhythm", "Slashed", "NoteSlashed", "make"), VALUE)
    | {
        "SignedInteger": "an octave",
        "BuiltInType": "a type",
        "Brackets": UNSPOKEN,
        "?": UNSPOKEN,
        "Size": UNSPOKEN,
        "Separator": "`{`, `then` or `do`",
    },
    slips=[
        Slip(
            r"\(\s*(([A-GR])([-+])(\d+))\s+([\w.]+)\s*\)",
            r"`\1` could be an accidental or a signed octave",
            r"write `(\2\3 \4 \5)` for the accidental, or `(\2 \3\4 \5)` for the"
            r" octave",
        ),
        Slip(
            r"\(\s*[A-GR][-+.]?\s*(,)", "a note's items are separated by spaces", _FORM
        ),
        Slip(r"(\(\s*[A-GR][-+.]?\s+[\w.+-]+\s*\))", "this note lacks an item", _FORM),
        Slip(
            r"\b(?:note|measure|char|int|bool)\s+([A-GR])\b",
            r"`\1` is a tone, so it cannot be a name",
            "choose another name",
        ),
        Slip(
            r"\(\s*([A-G]\d)\s+\w+\.?\s*\)",
            "a space parts the tone from the octave",
            _FORM,
        ),
        Slip(
            r"\w(\([A-GR][-+.]? [-+]?\d+ \w\.?\))",
            "a note needs brackets of its own, inside those of the call",
            r"write `(\1)`",
        ),
        Slip(r"(//)", "this is not how a comment starts", "write `#` before it"),
        Slip(
            r"\b([A-GR])\.[a-z]",
            r"`\1` is a tone, not a note",
            "the names of notes differ in case",
        ),
        Slip(
            r"\b([A-GR][-+.])\w",
            r"`\1` runs into what follows it",
            "put a space between them",
        ),
        *C_SLIPS,
    ],
    explain=_sharp_sign,
)
