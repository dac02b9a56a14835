"""A MusicXML tree, changed so that music21 reads it rightly and sooner."""

from xml.etree.ElementTree import Element, SubElement

from runtime_lib.formats.importing import tuplets
from runtime_lib.formats.parts import PLACEHOLDERS
from runtime_lib.instruments import DRUM_CHANNEL
from runtime_lib.pitch import Pitch

# What music21 would spend time on, and may stumble over, though none of it is heard.
_UNHEARD = frozenset(
    (
        "print",
        "harmony",
        "figured-bass",
        "stem",
        "beam",
        "slur",
        "wedge",
        "staff-details",
    )
)
# The attributes of <sound> that direct the player, as the words that music21 keeps.
_JUMPS = {
    "dacapo": "D.C.",
    "dalsegno": "D.S.",
    "segno": "Segno",
    "tocoda": "To Coda",
    "fine": "Fine",
}


def prepare(root: Element) -> None:
    if root.tag == "score-timewise":
        _put_measures_in_parts(root)
    for parent in list(root.iter()):
        if parent.text in PLACEHOLDERS:
            parent.text = None
        parent[:] = [child for child in parent if child.tag not in _UNHEARD]
    _name_drums(root)
    for part in root.findall("part"):
        tuplets.make_exact(part)
    for measure in root.iter("measure"):
        _spell_out_jumps(measure)


def _put_measures_in_parts(root: Element) -> None:
    parts: dict[str, Element] = {}
    for measure in root.findall("measure"):
        root.remove(measure)
        for share in measure.findall("part"):
            name = share.get("id", "")
            part = parts.setdefault(name, Element("part", id=name))
            SubElement(part, "measure", measure.attrib).extend(share)
    root.tag = "score-partwise"
    root.extend(parts.values())


def _name_drums(root: Element) -> None:
    """music21 forgets a note's instrument, so each drum becomes a key on channel 10."""
    drums: dict[str | None, Pitch] = {}
    for player in root.iter("midi-instrument"):
        number = player.findtext("midi-unpitched", "").strip()
        if number.isdecimal() and len(number) <= 3:
            drums[player.get("id")] = Pitch.from_midi(int(number) - 1)
            player[:] = [child for child in player if child.tag != "midi-channel"]
            SubElement(player, "midi-channel").text = str(DRUM_CHANNEL + 1)
    for note in root.iter("note") if drums else ():
        place, named = note.find("unpitched"), note.find("instrument")
        if place is None or named is None or named.get("id") not in drums:
            continue
        key = drums[named.get("id")]
        place.clear()
        place.tag = "pitch"
        SubElement(place, "step").text = key.spelling.letter
        SubElement(place, "alter").text = str(key.spelling.alteration)
        SubElement(place, "octave").text = str(key.octave)


def _spell_out_jumps(measure: Element) -> None:
    for sound in list(measure.iter("sound")):
        for jump, words in _JUMPS.items():
            if sound.get(jump, "no") != "no":
                kind = SubElement(SubElement(measure, "direction"), "direction-type")
                SubElement(kind, "words").text = words
