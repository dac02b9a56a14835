"""What the notes and fields of a tune say, by music21's reading where that is right.

Each raises `ValueError` for text that has no meaning.
"""

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from music21 import abcFormat, key

from runtime_lib.durations import Beats, exact
from runtime_lib.limits import check_size
from runtime_lib.pitch import FIFTHS
from runtime_lib.signatures import Key, Meter, stated_meter

ACCIDENTALS = {"^^": 2, "^": 1, "=": 0, "_": -1, "__": -2}

_MODE_NAMES = "major minor ionian dorian phrygian lydian mixolydian aeolian locrian"
_MODES = {name[:3]: name for name in _MODE_NAMES.split()} | {"m": "minor"}
_WITH_A_MINOR_THIRD = ("minor", "aeolian", "dorian", "phrygian", "locrian")
_KEY = re.compile(
    rf"([A-G]|[a-g](?![a-ln-z]{{2}}))([#b]?)\s*((?i:{'|'.join(_MODES)}))?"
)
_CLEF = re.compile(
    r"(?:clef=)?\b(?:treble|alto|tenor|bass|baritone|perc|none)\d?(?:[+-]8)?|\w+=\S+"
)
_PIPES = Key(2)
# How many notes a tuplet takes the time of. For 5, 7 and 9 the meter decides.
_TUPLETS = {2: 3, 3: 2, 4: 3, 6: 2, 8: 3}


class Signature(NamedTuple):
    """A key, and how it alters each letter: a tune may add accidentals of its own."""

    key: Key | None
    alterations: dict[str, int]


def signature(text: str) -> Signature | None:
    """That of a `K:` field, or None if it names only a clef."""
    if text.lower().startswith("none") or not text:
        return Signature(None, {})
    text = _CLEF.sub("", text.replace("♯", "#").replace("♭", "b")).strip()
    if not text:
        return None
    text = re.sub("^H(?![Pp])", "B", text)  # as German has it
    if text.startswith(("HP", "Hp")):
        named = _PIPES
    elif match := _KEY.match(text):
        mode = _MODES[(match[3] or "maj").lower()]
        tonic = match[1].upper() + match[2].replace("b", "-")
        named = Key(key.pitchToSharps(tonic, mode), mode in _WITH_A_MINOR_THIRD)
    else:
        raise ValueError(text)
    alterations = {
        letter: 0 if "exp" in text else (named.sharps - place + 6) // 7
        for place, letter in enumerate(FIFTHS)
    }
    for sign, letter in re.findall(r"(\^\^|__|[\^_=])([A-Ga-g])", text):
        alterations[letter.upper()] = ACCIDENTALS[sign]
    return Signature(named, alterations)


def meter(text: str) -> Meter | None:
    """That of an `M:` field. Its beats may be a sum, as in (2+2+3)/8."""
    if text.lower() in ("none", ""):
        return None
    if text.upper() in ("C", "C|"):
        figures = text.upper()
    elif match := re.search(
        r"(?<!\d)([1-9]\d?(?:\+\d)*)\)?\s*/\s*([1-9]\d?)(?!\d)", text
    ):
        figures = f"{sum(map(int, match[1].split('+')))}/{match[2]}"
    else:
        raise ValueError(text)
    parameters = _field("M", figures).getTimeSignatureParameters()
    assert parameters
    return stated_meter(*parameters[:2])


def unit(text: str) -> Beats:
    """The length that an `L:` field gives a plain note."""
    match = re.match(r"([1-9]\d{0,3})(?:\s*/\s*([1-9]\d{0,3}))?(?![\d/])", text)
    if not match:
        raise ValueError(text)
    return exact(Fraction(4 * int(match[1]), int(match[2] or 1)))


def usual_unit(of: Meter | None) -> Beats:
    return exact(_field("M", str(of or "none")).getDefaultQuarterLength())


def tempo(text: str, plain_note: Beats) -> float | None:
    """Quarter notes a minute by a `Q:` field, unless it has only unfamiliar words."""
    words = "".join(re.findall(r'"[^"]*"', text)[:1])
    figures = re.sub(r'"[^"]*"', "", text).strip()
    if old := re.fullmatch(r"[CL](\d?)\s*=\s*(\d+)", figures):
        bpm = float(int(old[1] or 1) * plain_note * int(old[2]))
    elif match := re.match(r"(?:(\d+/[1-9]\d*\s*)+=\s*)?\d+(\.\d+)?(?![/\d])", figures):
        bpm = _metronome(re.sub(r"\s*=\s*", "=", " ".join(match[0].split())))
    elif re.search(r"\d", figures):
        raise ValueError(text)
    else:
        return _metronome(words or f'"{figures}"') or None
    if not 0 < bpm < 10_000:
        raise ValueError(text)
    return bpm


@lru_cache(256)
def length(text: str) -> Beats:
    """How many plain notes the figures after a note stand for."""
    if not re.fullmatch(r"([1-9]\d{0,3})?(/[1-9]\d{0,3}|/{0,6})", text):
        raise ValueError(text)
    if text.endswith("//"):
        return exact(Fraction(length(text[:-1]), 2))
    return exact(abcFormat.ABCNote().getQuarterLength(text, 1.0))


@lru_cache(256)
def letter_and_octave(text: str) -> tuple[str, int]:
    name, _ = abcFormat.ABCNote().getPitchName(text)
    assert name
    return name[0], int(name[1:])


def tuplet(text: str, within: Meter | None) -> tuple[Fraction, int]:
    """By how much a sign such as `(3` or `(3:2:4` scales notes, and how many of them."""
    notes, time, count = (int(n or 0) for n in [*text[1:].split(":"), "", ""][:3])
    if not notes:
        raise ValueError(text)
    is_compound = within and within.numerator in (6, 9, 12)
    time = time or _TUPLETS.get(notes, 3 if is_compound else 2)
    return Fraction(time, notes), count or notes


def ending_numbers(text: str) -> Iterator[int]:
    """Those of a bracket such as `1,3` or `1-3`."""
    for first, last in re.findall(r"(\d+)(?:-(\d+))?", text):
        yield from range(int(first), int(last or first) + 1)


def form(text: str) -> str:
    """The parts in turn, by a header's `P:` field such as `(AB)2C`. Prose has none."""
    text = re.sub(r"[.\s]", "", text)
    while match := re.search(r"\(([A-Z]*)\)(\d{0,3})(?!\d)|([A-Z])(\d{1,3})", text):
        parts, times = match[1] or match[3] or "", int(match[2] or match[4] or 1)
        check_size(len(text) + len(parts) * times, "parts")
        text = text[: match.start()] + parts * times + text[match.end() :]
    return text if re.fullmatch("[A-Z]+", text) else ""


def _metronome(text: str) -> float:
    mark = _field("Q", text).getMetronomeMarkObject()
    return (mark.getQuarterBPM() or 0) if mark and mark.number else 0


def _field(letter: str, text: str) -> abcFormat.ABCMetadata:
    field = abcFormat.ABCMetadata(f"{letter}:{text}")
    field.preParse()
    return field
