"""The words of a heading, and the values that they take in a score or as options."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from transpile.source.lexicon import without_invisibles
from transpile.source.wording import closest


class Word(NamedTuple):
    """What a heading line does, and a value that it takes."""

    description: str
    example: str


WORDS = {
    "title": Word("the title, on the page and in the files", "Silent Night"),
    "composer": Word("the composer, on the page and in the files", "Franz Gruber"),
    "key": Word("the key signature and the spelling; no pitch changes", "Bb major"),
    "meter": Word("the time signature, in which the music is barred anew", "6/8"),
    "pickup": Word("the length of an opening short bar, in quarter notes", "1/2"),
    "tempo": Word("the opening tempo, in quarter notes a minute", "90"),
    "instrument": Word("the instrument that plays what the piano would", "flute"),
    "unit": Word("the note value of one written beat, 1/4 if unsaid", "1/8"),
}

# How a bad value was most likely meant: a pattern for it, and what to write.
_REPAIRS = {
    "meter": (r"(\d+)\D+(\d+)\D*", r"\1/\2"),
    "tempo": (r"(?i)(?:[q♩]\s*=\s*)?(\d+)\s*(?:bpm)?[.;]?", r"\1"),
    "unit": (r"(\d+)(?:ths?)?", r"1/\1"),
}
_METER_SIGNS = {"c": "4/4", "common": "4/4", "c|": "2/2", "cut": "2/2"}
# With this, a transcription keeps a title from ending a comment.
ANOTHER_WORD = rf"\s@(?=(?:{'|'.join(WORDS)})\s)"  # which would start a second line
WORD_JOINER = "\u2060"  # it cannot be seen, and parts the characters of a mark


class Fault(NamedTuple):
    """What is wrong with a value, and its cure. `better` may take its place."""

    message: str
    help: str | None
    better: str | None = None

    def __str__(self) -> str:
        return f"{self.message}; {self.help}" if self.help else self.message


def plain(name: str, text: str) -> str:
    """The value as it would be typed in a plain editor. A title is the author's own."""
    if name not in ("title", "composer") and not re.search(r"\d\s*[¼-¾⅐-⅞]", text):
        text = unicodedata.normalize("NFKC", without_invisibles(text))
        text = text.replace("\N{FRACTION SLASH}", "/")
    words = text.replace(WORD_JOINER, "").split()
    return unicodedata.normalize("NFC", " ".join(words))


def fault_in(name: str, text: str, others: Mapping[str, str]) -> Fault | None:
    """What is wrong with a value, alone or beside the good values of other words."""
    if not text:
        return Fault(
            f"the {name} is missing", f"write one such as `{WORDS[name].example}`"
        )
    refusal = _refusal({**others, name: text})
    better = refusal and _repaired(name, text)
    if refusal and better and _refusal({**others, name: better}) is None:
        return Fault(refusal.message, f"did you mean `{better}`?", better)
    return refusal


def pickup_fault(text: str, heading: Mapping[str, str]) -> Fault | None:
    """A score's pickup is measured by its heading's meter, or else by common time."""
    if "meter" in heading:
        return fault_in("pickup", text, {"meter": heading["meter"]})
    if fault := fault_in("pickup", text, {}):
        return fault
    fault = fault_in("pickup", text, {"meter": "4/4"})
    return fault and fault._replace(help=f"{fault.help}, or give a longer meter too")


def _refusal(heading: dict[str, str]) -> Fault | None:
    # The runtime is slow to import, and a score with no heading never needs it.
    from runtime_lib import Heading, MusicError

    try:
        Heading(**heading)
    except MusicError as problem:
        return Fault(str(problem), problem.help)
    return None


def _repaired(name: str, text: str) -> str | None:
    if name == "instrument":
        from runtime_lib.instruments import NAMES

        return closest(text, [*NAMES, "piano", "guitar", "drums"])
    if name == "meter" and text.lower() in _METER_SIGNS:
        return _METER_SIGNS[text.lower()]
    mark = re.fullmatch(r"(\d\d?)/(2|4|8|16) ?= ?(\d{1,3})", text, re.ASCII)
    if name == "tempo" and mark:
        return f"{4 * int(mark[1]) * int(mark[3]) / int(mark[2]):g}"
    pattern, repair = _REPAIRS.get(name, ("", ""))
    match = re.fullmatch(pattern, text)
    return match.expand(repair) if match else None
