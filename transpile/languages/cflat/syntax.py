"""Words for C♭'s syntax errors."""

import re

from transpile.core import model as shared
from transpile.core.syntax import C_SLIPS, C_TERMS
from transpile.languages.cflat import model
from transpile.languages.cflat.words import WORDS
from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.syntax import UNSPOKEN, VALUE, Failure, Slip, Structure, Syntax

_FORM = "a note is a tone, an octave and a rhythm: `(C+ 0 q)`"
_NOTE_HEAD = r"\(\s*[A-GR][-+.]?\s+[-+]?\d+\s+"
_RHYTHMS = {"1": "w", "2": "h", "4": "q", "8": "e", "16": "s"}


def _parted(match: re.Match[str]) -> str:
    """`C4` is middle C, whose octave is 0."""
    sign = {"b": "-"}.get(match["sign"], match["sign"])
    return f"{match['letter']}{sign} {int(match['octave']) - 4}"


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
            "error",
            place,
            "`#` starts a comment",
            f"a sharp is `{tone.text}+`",
            fix=Fix(place, f"{tone.text}+"),
        )
    return None


SYNTAX = Syntax(
    "cflat",
    (shared, model),
    WORDS,
    Structure(
        ("Part", "Statement"),
        continuation=r"(?:else|then)\b",
        outer=r"(?:def\b|\w+ +\w+\(.*\)\s*\{)",
    ),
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
            r"\(\s*((?P<letter>[A-G])(?P<sign>b?)(?P<octave>\d))\s+\w+\.?\s*\)",
            "a space parts the tone from the octave, which is 0 for middle C",
            _FORM,
            _parted,
        ),
        Slip(
            _NOTE_HEAD + r"([seqhw] ?/ ?3|[seqhw]?3[seqhw]?|\d/(?:3|6|12|24))\s*\)",
            "there are no triplets",
            "open the score with `# @unit 1/6`: then `e` is a triplet eighth, and `q.` a"
            " quarter note",
        ),
        Slip(
            _NOTE_HEAD + r"((?:1/)?(16|[1248])(\.?))\s*\)",
            "a rhythm is a letter: `w`, `h`, `q`, `e` or `s`",
            fix=lambda match: _RHYTHMS[match[2]] + match[3],
        ),
        Slip(
            _NOTE_HEAD + r"([seqhw]\.\.+|[seqhw] ?[+~] ?[seqhw]|\d*\.\d+|\d+/\d+)\s*\)",
            "a rhythm is one of `w`, `h`, `q`, `e` and `s`, with one dot at the most",
            "write the nearest of those, and a rest for what remains",
        ),
        Slip(
            r"[seqhw]\.?\s*(\))[ \t]*(?=\([A-GR])",
            "notes are separated by commas",
            "write `,` between them",
            "),",
        ),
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
            r"\w(\([A-GR][-+.]? [-+]?\d+ \w\.?\))",
            "a note needs brackets of its own, inside those of the call",
            fix=r"(\1)",
        ),
        Slip(r"(//)", "this is not how a comment starts", "write `#` before it", "#"),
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
