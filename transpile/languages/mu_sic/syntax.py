"""μ-sic's syntax errors, in words for people who do not program."""

import re

from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.words import WORDS
from transpile.source.brackets import find_unmatched
from transpile.source.diagnostics import Diagnostic
from transpile.source.syntax import STATEMENT, Failure, Slip, Syntax
from transpile.source.text import Span

_ENDS = {word: f"end {word}" for word in ("repeat", "if", "function")}
_STRUCTURE = re.compile(r"\belse\s+if\b|\b((?:end\s+)?(?:repeat|if|function))\b")
_NOTE = re.compile(r"([A-Ga-g])([#b]?) ?[_-]?(\d+)?([#b]?)(?!\w)")
_ACCIDENTALS = {"": "", "#": " sharp", "b": " flat"}


def _explain(failure: Failure) -> Diagnostic | None:
    return _misspelt_note(failure) or _unended_structure(failure)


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
        proper = f"{letter.lower()}_{octave or 4}{_ACCIDENTALS[before or after]}"
        return Diagnostic(
            "error", place, f"`{place.text.strip()}` is not a note", f"write `{proper}`"
        )
    word = failure.found.text
    if re.search(rf"\bchord\s+{re.escape(word)}\s*=", failure.code):
        message = "the name of a chord needs the word `chord` before it"
        return Diagnostic("error", failure.found, message, f"write `chord {word}`")
    return None


def _unended_structure(failure: Failure) -> Diagnostic | None:
    source, word = failure.found.source, failure.found.text
    after_end = failure.previous is not None and failure.previous.text == "end"
    in_sequence = "play" in failure.expected and word in ("", "end", "else")
    if not in_sequence and not (after_end and word in _ENDS):
        return None
    marks = [
        Span(source, *m.span(1)) for m in _STRUCTURE.finditer(failure.code) if m[1]
    ]
    lone = find_unmatched(marks, _ENDS)
    if lone and "`end if` has no" in lone.message:
        return lone._replace(
            help="remove it: `else if` continues the same conditional, so the whole"
            " chain takes one `end if`"
        )
    return lone


SYNTAX = Syntax(
    "mu_sic",
    (model,),
    WORDS.lexicon,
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
        Slip(r"\btempo\s*(=)", "the tempo is set with a colon", "write `tempo: 120`"),
        Slip(
            r"(?<![\w/])(\d+ +\d+/\d+)",
            "a length is one number or one fraction",
            "write `3/2` for one and a half",
        ),
        Slip(
            r"\bplay\s+(rest|r)\b",
            "a rest is not played",
            "write `wait` and its length",
        ),
        Slip(
            r"_\d(#)",
            "a sharp is written as a word",
            "write `sharp` after the note: `f_4 sharp`",
        ),
        Slip(
            r"\b(\d*\.\d+)",
            "a length cannot have a decimal point",
            "write a fraction, such as `1/2` or `3/2`",
        ),
        Slip(
            r"\b(?:wait|after|_\d|sharp|flat)\s+(-\s*\d+)",
            "a length cannot be negative",
            "the clock only moves forward",
        ),
        Slip(
            r"_\d(?: sharp| flat)?\s*([,+])",
            r"notes are joined by `&`, not `\1`",
            "write `c_4 & e_4`",
        ),
        Slip(
            r"\bthen\s+(play)\b",
            "`then` needs `after` and a length",
            "write `then after 0 play`",
        ),
        Slip(
            r"\bif\s+\w+\s*(=)(?![=/])",
            "a comparison takes two equals signs",
            "write `==`",
        ),
        Slip(
            r"^\s*(#|/\*)", "this is not how a comment starts", "write `//` before it"
        ),
    ],
    statement="a command, such as `play` or `wait`",
    explain=_explain,
)
