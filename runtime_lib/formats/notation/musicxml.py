"""MusicXML, through music21."""

from typing import BinaryIO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from music21.instrument import Instrument
from music21.musicxml.m21ToXml import ScoreExporter
from music21.stream import Score

from runtime_lib.formats.notation import to_music21
from runtime_lib.timeline import Timeline

_PROLOGUE = b"""<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
"http://www.musicxml.org/dtds/partwise.dtd">
"""


def write(timeline: Timeline, file: BinaryIO) -> None:
    root = document(timeline)
    ElementTree.indent(root)
    file.write(_PROLOGUE + ElementTree.tostring(root, encoding="utf-8") + b"\n")


def document(timeline: Timeline) -> Element:
    """The `score-partwise` element. The same music always gives the same one."""
    root = _export(to_music21.convert(timeline))
    _drop_credits(root)
    _number_ids(root)
    return root


def _export(score: Score) -> Element:
    """Export, keeping the MIDI channels.

    music21 moves a second drum part off the drum channel, and complains of a
    sixteenth part. So each part goes through under a channel that no other has.
    """
    channels: list[int] = []
    for player in score[Instrument]:
        channels.append(player.midiChannel or 0)
        player.midiChannel = len(channels) - 1
    root: Element = ScoreExporter(score, makeNotation=False).parse()
    for element in root.iterfind("part-list//midi-channel"):
        element.text = str(channels[int(element.text or 1) - 1] + 1)
    return root


def _drop_credits(root: Element) -> None:
    """music21 signs as the composer, dates the file, and makes up a title."""
    for made_up in root.findall("movement-title"):
        root.remove(made_up)
    for identification in root.findall("identification"):
        identification.clear()
        SubElement(SubElement(identification, "encoding"), "software").text = "bpm2py"


def _number_ids(root: Element) -> None:
    """Replace the random ids of parts and instruments."""
    numbered: dict[str, str] = {}
    for element in root.iterfind(".//*[@id]"):
        old = element.attrib["id"]
        element.set("id", numbered.setdefault(old, f"{old[0]}{len(numbered) + 1}"))
