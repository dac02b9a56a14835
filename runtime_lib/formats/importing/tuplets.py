"""Tuplets that a MusicXML file could only round.

A file counts in whole divisions of a beat. Sibelius has 256, so its triplets last 85, 85
and 86. Their types say what was meant.
"""

from fractions import Fraction
from xml.etree.ElementTree import Element

_TYPES = "breve whole half quarter eighth 16th 32nd 64th 128th 256th"
_BEATS = {name: Fraction(8, 2**n) for n, name in enumerate(_TYPES.split())}
_DIRECTIONS = {"note": 1, "forward": 1, "backup": -1}


def make_exact(part: Element) -> None:
    """Give them their true durations, and keep each backup and forward in step."""
    if part.find(".//time-modification") is None:
        return
    divisions = 0
    for measure in part.iter("measure"):
        now, moments = 0, {0: Fraction(0)}  # the true one for each that the file counts
        for element in measure:
            divisions = _whole(element, "divisions") or divisions
            duration, stated = element.find("duration"), _whole(element, "duration")
            if duration is None or not stated or element.tag not in _DIRECTIONS:
                continue
            meant = _meant(element, stated, divisions)
            if element.find("chord") is None:
                before, sign = moments[now], _DIRECTIONS[element.tag]
                now += sign * stated
                if element.tag != "note" and now in moments:
                    meant = abs(moments[now] - before)
                moments[now] = before + sign * meant
            if meant != stated:
                duration.text = repr(float(meant))  # music21 finds the fraction again


def _meant(note: Element, stated: int, divisions: int) -> Fraction:
    actual = _whole(note, "time-modification/actual-notes")
    normal = _whole(note, "time-modification/normal-notes")
    plain = _BEATS.get(note.findtext("type", "").strip())
    if not (actual and normal and plain):
        return Fraction(stated)
    dots = 2 - Fraction(1, 2 ** len(note.findall("dot")))
    meant = divisions * plain * dots * Fraction(normal, actual)
    # The last note of a group may make up for what was rounded off all the others.
    is_near = abs(meant - stated) < min(Fraction(actual), meant / 8)
    return meant if is_near and meant.denominator > 1 else Fraction(stated)


def _whole(element: Element, path: str) -> int:
    """0 for a number that is missing or not whole, which is left to music21."""
    text = element.findtext(path, "").strip()
    return int(text) if text.isdecimal() and len(text) <= 9 else 0
