"""μ-sic's syntax errors, in words for people who do not program."""

import re
from fractions import Fraction

from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.words import WORDS
from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.syntax import STATEMENT, Failure, Slip, Structure, Syntax
from transpile.source.text import Span

_NOTE = re.compile(
    r"([A-Ga-g])(#|b| sharp| flat|)(?:(?:[_-]| (?=\d+ +\d))?(\d+))?([#b]?)(?!\w)"
)
_ACCIDENTALS = {"": "", "#": " sharp", "b": " flat"}
_BEATS = {
    "whole|semibreve|w": Fraction(4),
    "half|minim|h": Fraction(2),
    "quarter|crotchet|q": Fraction(1),
    "eighth|quaver|e|i|8th": Fraction(1, 2),
    "sixteenth|semiquaver|s|16th": Fraction(1, 4),
}
_VALUE = rf"(?P<value>{'|'.join(_BEATS)}|\d{{1,4}}(?:/[1-9]\d{{0,3}})?)(?: note)?"
BEFORE_LENGTH = r"(?:_\d|\b(?:sharp|flat|wait|after|chord +\w+)) +"


def _in_beats(match: re.Match[str]) -> str:
    """A note value, perhaps dotted or in a triplet."""
    text, value = match[1], match["value"]
    named = (beats for names, beats in _BEATS.items() if value in names.split("|"))
    beats = next(named, None) or Fraction(value)
    if "triplet" in text:
        beats *= Fraction(2, 3)
    dots = text.count(".") + text.count("dotted")
    return str(beats * (2 - Fraction(1, 2**dots)))


def _misspelt_note(failure: Failure) -> Diagnostic | None:
    source, position, _ = failure.found
    if "Note" not in failure.expected:
        return None
    if match := _NOTE.match(failure.code, position):
        letter, before, octave, after = match.groups()
        place = Span(source, position, match.end())
        if len(octave or "") > 1 or octave == "9":
            return Diagnostic(
                "error", place, f"there is no octave {octave}", "octaves go from 0 to 8"
            )
        proper = (
            f"{letter.lower()}_{octave or 4}{_ACCIDENTALS.get(before or after, before)}"
        )
        message = f"`{place.typed.text}` is not a note"
        return Diagnostic(
            "error", place, message, f"write `{proper}`", fix=Fix(place, proper)
        )
    word = failure.found.text
    if re.search(rf"\bchord\s+{re.escape(word)}\s*=", failure.code):
        message = "the name of a chord needs the word `chord` before it"
        return Diagnostic(
            "error",
            failure.found,
            message,
            f"write `chord {word}`",
            fix=Fix(failure.found, f"chord {word}"),
        )
    return None


SYNTAX = Syntax(
    "mu_sic",
    (model,),
    WORDS,
    Structure(
        ("Command",),
        telltale=r"\b(?:play|wait|call|shift|repeat|if|function|tempo|chord\s+\w+\s*=)(?!\w)",
        continuation=r"then\b",
        has_semicolons=False,
        closers={word: f"end {word}" for word in ("repeat", "if", "function")},
        # The `if` of an `else if` opens nothing, however that is mistyped.
        marks=r"\b(?:else\s+if(?: +if)?|[els]{3,5}[^\w\n]+if)\b|"
        r"\b((?:end[ \t\r]+)?(?:repeat|if|function))\b",
        dividers={"if": r"else\b"},
        cures={
            "end if": "remove it: `else if` continues the same conditional, so the whole"
            " chain takes one `end if`"
        },
        outer=r"function\b",
    ),
    terms={
        "Note": "a note such as `c_4`",
        "Length": "a length in beats, such as `1` or `1/2`",
        "Number": "a whole number",
        "Name": "a name",
        "Direction": "`up` or `down`",
        "Comparator": "a comparison such as `==` or `<`",
        "wait": STATEMENT,
    },
    slips=[
        Slip(
            r"\btempo(\s*=)", "the tempo is set with a colon", "write `tempo: 120`", ":"
        ),
        Slip(
            r"\btempo\s*:\s*\d+( *(?i:bpm))",
            "the tempo is a number alone",
            "remove `bpm`",
            "",
        ),
        Slip(
            rf"{BEFORE_LENGTH}(?![\d/]+(?![\d/]|\.|th| dotted| triplet))"
            rf"((?:dotted |triplet )?{_VALUE}(?:\.+| dotted| triplet)?)(?![\w/.])",
            "a length is a number of beats, of which a quarter note has one",
            fix=_in_beats,
        ),
        Slip(
            r"_\d( +natural)\b",
            "a note is natural unless it says `sharp` or `flat`",
            "remove the word",
            "",
        ),
        Slip(
            r"_\d(?: sharp| flat)?( +)(?=[a-g]_\d)",
            "notes that sound together are joined by `&`",
            "write `c_4 & e_4`, or `then after 0 play` between them",
            " & ",
        ),
        Slip(r"^[ \t]*([a-g]_\d)", "a note needs `play` before it", fix=r"play \1"),
        Slip(
            r"\bthen +after +(\d\S* +)(?=[a-g]_\d)",
            "a note needs `play` before it",
            "write `play` after the length",
            r"\1play ",
        ),
        Slip(
            r"(?<![\w/])(\d{1,4} +\d{1,4}/[1-9]\d{0,3})",
            "a length is one number or one fraction",
            "write `{fix}`",
            lambda match: str(sum(map(Fraction, match[1].split()))),
        ),
        Slip(
            r"\b(play\s+(?:rest|r)|(?<![^\n ])(?<!\w )(?:rest|pause))\b",
            "a rest is not played",
            "write `wait` and its length",
            "wait",
        ),
        Slip(
            r"_\d(#)",
            "a sharp is written as a word",
            "write `sharp` after the note: `f_4 sharp`",
            " sharp",
        ),
        Slip(
            r"(?<![\w.])(\d{0,9}\.\d{1,9})",
            "a length cannot have a decimal point",
            "write a fraction, such as `{fix}`",
            lambda match: str(Fraction(match[1]).limit_denominator(32)),
        ),
        Slip(
            r"\b(?:wait|after|_\d|sharp|flat)\s+(-\s*\d+)",
            "a length cannot be negative",
            "the clock only moves forward",
        ),
        Slip(
            r"_\d(?: sharp| flat)?(\s*([,+]))",
            r"notes are joined by `&`, not `\2`",
            "write `c_4 & e_4`",
            " &",
        ),
        Slip(
            r"\bthen\s+(play)\b",
            "`then` needs `after` and a length",
            "write `then after 0 play`",
            "after 0 play",
        ),
        Slip(
            r"\bif\s+\w+\s*(=)(?![=/])",
            "a comparison takes two equals signs",
            fix="==",
        ),
        Slip(
            r"^\s*(#|/\*)",
            "this is not how a comment starts",
            "write `//` before it",
            "//",
        ),
    ],
    statement="a command, such as `play` or `wait`",
    explain=_misspelt_note,
)
