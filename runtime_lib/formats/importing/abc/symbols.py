"""The symbols on a line of music, and what each does to its voice."""

import re
from collections.abc import Callable

from runtime_lib.durations import Beats
from runtime_lib.formats.importing import loudness
from runtime_lib.formats.importing.abc import values
from runtime_lib.formats.importing.abc.voice import Typed, Voice
from runtime_lib.formats.importing.repeats import mark_in

_NOTE = r"(\^\^|__|[\^_=]|)([A-Ga-g][,']{0,8})([\d/]*)(-?)"
_DECORATION = r"![^!\s|]*!|![Dd]\.[^!|]*!|\+[^+\s|]*\+"
_NUMBERS = r"[1-9]\d?(?:[,-][1-9]\d?)*"
_BAR_LINE = r":*\[?\|[|\]]*(?::+\|+)?:*|::+"
# Early files have +CEG+ for a chord, and later ones +fff+ for a decoration.
_OLD_CHORD = r"\+(?!f+\+)(?:[\^_=]*[A-Ga-g][,'\d/]*){2,}+\+"
# In the order in which they are tried.
_SYMBOLS = {
    "note": _NOTE,
    "field": r"\[[A-Za-z]:[^\]]*\]",
    "bar_line": rf"(?:{_BAR_LINE})(?:\s*\[{_NUMBERS}|{_NUMBERS})?|\[{_NUMBERS}",
    "chord": rf'\[(?:{_DECORATION}|"[^"]*"|[^\[\]|"!+])*+\][\d/]*|{_OLD_CHORD}',
    "rest": r"[zx][\d/]*",
    "bars_of_rest": r"[ZX]\d{0,4}",
    "tuplet": r"\(\d{1,2}(?::\d{0,2}){0,2}",
    "tie": r"-",
    "broken_rhythm": r">{1,3}|<{1,3}",
    "grace": r"\{/?|\}",
    "overlay": r"&",
    "words": rf"\"[^\"]*\"|{_DECORATION}|[SO]",
    # Spaces, slurs, line breaks, and the letters that stand for ornaments.
    "unheard": r"y\d*|[\s().~`\\$!*;:H-Wh-w]",
    "unknown": r".",
}
SYMBOL = re.compile("|".join(f"(?P<{name}>{form})" for name, form in _SYMBOLS.items()))

_SHORTHANDS = {"S": "segno", "O": "coda"}
_FOREIGN_SIGNS = {"#": ("sharp", "^"), "♯": ("sharp", "^"), "♭": ("flat", "_")}


def advice(symbol: str, before: str) -> str:
    """Why a symbol that follows `before` has no meaning, if there is a likely cause."""
    if re.fullmatch(rf"{_NOTE}|[zx][\d/]*", symbol):
        return " (no note has that length)"
    if symbol not in _FOREIGN_SIGNS:
        return ""
    name, sign = _FOREIGN_SIGNS[symbol]
    note = re.fullmatch(_NOTE, before)
    return f" (a {name} is written before its note: {sign}{note[2] if note else 'F'})"


def _note(voice: Voice, text: str) -> None:
    [note] = _typed(text, 1)
    voice.add([note], note.length)


def _chord(voice: Voice, text: str) -> None:
    """Its first note says when the next one comes."""
    inside, _, figures = text[1:].rpartition("]" if text[0] == "[" else "+")
    heard = re.sub(rf'{_DECORATION}|"[^"]*"', "", inside)
    if notes := _typed(heard, values.length(figures)):
        voice.add(notes, notes[0].length)


def _typed(text: str, factor: Beats) -> list[Typed]:
    return [
        Typed(accidental, name, values.length(figures) * factor, bool(tie))
        for accidental, name, figures, tie in re.findall(_NOTE, text)
    ]


def _bar_line(voice: Voice, text: str) -> None:
    line = text.rstrip("0123456789,-").rstrip("[ ")
    voice.end_bar()
    closing = len(line) - len(line.lstrip(":"))
    if voice.bars:
        if closing:
            voice.ended().times = closing + 1 if "|" in line else 2
        voice.ended().ends_section |= len(line.strip(":")) > 1
    voice.signs[-1].opens |= line.endswith(":")
    if numbers := frozenset(values.ending_numbers(text)):
        voice.signs[-1].ending = numbers


def _words(voice: Voice, text: str) -> None:
    """Of decorations and annotations, only dynamics and the words of a jump are heard."""
    words = _SHORTHANDS.get(text) or text[1:-1].lstrip("^_<>@")
    if text[0] != '"' and loudness.MARK.fullmatch(words):
        voice.dynamics.append((voice.now, loudness.named(words)))
    elif mark := mark_in(words):
        voice.mark(mark)


def _tuplet(voice: Voice, text: str) -> None:
    voice.tuplet = values.tuplet(text, voice.settings.meter)


def _grace(voice: Voice, text: str) -> None:
    voice.in_grace = text != "}"


def _unknown(voice: Voice, text: str) -> None:
    raise ValueError(text)


# Each raises `ValueError` for a symbol that has no meaning. Fields are the tune's affair.
ACTIONS: dict[str, Callable[[Voice, str], None]] = {
    "note": _note,
    "bar_line": _bar_line,
    "chord": _chord,
    "rest": lambda voice, text: voice.add([], values.length(text[1:])),
    "bars_of_rest": lambda voice, text: voice.rest_for(int(text[1:] or 1)),
    "tuplet": _tuplet,
    "tie": lambda voice, _: voice.tie(),
    "broken_rhythm": Voice.break_rhythm,
    "grace": _grace,
    "overlay": lambda voice, _: voice.overlay(),
    "words": _words,
    "unheard": lambda *_: None,
    "unknown": _unknown,
}
