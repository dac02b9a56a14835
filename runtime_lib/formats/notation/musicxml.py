"""MusicXML, written straight from the layout. The same music gives the same bytes."""

import math
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from runtime_lib.formats.markup import escaped
from runtime_lib.formats.notation.drum_kit import drum_name
from runtime_lib.formats.notation.layout.score import lay_out
from runtime_lib.formats.notation.layout.ticks import BEAT
from runtime_lib.formats.notation.layout.written import Layout, WrittenPart, bar_id
from runtime_lib.formats.notation.layout.written_bars import WrittenBar
from runtime_lib.formats.notation.musicxml_notes import Pen, clef_element, drum_id
from runtime_lib.timeline import Timeline

_PROLOGUE = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE score-partwise PUBLIC "-//Recordare//DTD MusicXML 4.0 Partwise//EN" \
"http://www.musicxml.org/dtds/partwise.dtd">
<score-partwise version="4.0">"""
_ENCODING = (
    "<encoding><software>bpm2py</software>"
    '<supports element="accidental" type="yes"/><supports element="beam" type="yes"/>'
    "</encoding>"
)
_FINAL_BAR_LINE = (
    '<barline location="right"><bar-style>light-heavy</bar-style></barline>'
)


def write(timeline: Timeline, file: BinaryIO) -> None:
    file.write("\n".join(_document(lay_out(timeline))).encode())


def _document(layout: Layout) -> Iterator[str]:
    yield _PROLOGUE
    if layout.title:
        yield f"<work><work-title>{escaped(layout.title)}</work-title></work>"
    yield "<identification>"
    if layout.composer:
        yield f'  <creator type="composer">{escaped(layout.composer)}</creator>'
    yield f"  {_ENCODING}\n</identification>\n<part-list>"
    parts = {f"P{number}": part for number, part in enumerate(layout.parts, 1)}
    for name, part in parts.items():
        yield from _score_part(name, part)
    yield "</part-list>"
    step = _step(layout)
    for name, part in parts.items():
        yield f'<part id="{name}">'
        yield from _measures(name, part, layout.bars, step)
        yield "</part>"
    yield "</score-partwise>\n"


def _step(layout: Layout) -> int:
    """The ticks in one of the file's divisions: as many as its rhythms allow."""
    moments = {BEAT, *(bar.length for bar in layout.bars)}
    for part in layout.parts:
        for staff in part.staves:
            for content in staff:
                moments.update(mark.start for mark in content.marks)
                for voice in content.voices:
                    moments.update([entry.figure.value.end for entry in voice.entries])
    return math.gcd(*moments)


def _score_part(name: str, part: WrittenPart) -> Iterator[str]:
    yield f'  <score-part id="{name}">'
    yield f"    <part-name>{escaped(part.name)}</part-name>"
    yield f"    <part-abbreviation>{escaped(part.short_name)}</part-abbreviation>"
    midi = (
        f"<midi-channel>{part.channel + 1}</midi-channel>"
        f"<midi-program>{part.instrument.program + 1}</midi-program>"
    )
    sounds = {f"{name}-I1": (part.instrument.name, midi)}
    if part.instrument.is_drums:
        sounds = {
            drum_id(name, key): (
                drum_name(key),
                f"{midi}<midi-unpitched>{min(max(key, 0), 127) + 1}</midi-unpitched>",
            )
            for key in _keys(part)
        }
    for each, (label, _) in sounds.items():
        called = f"<instrument-name>{label.capitalize()}</instrument-name>"
        yield f'    <score-instrument id="{each}">{called}</score-instrument>'
    for each, (_, settings) in sounds.items():
        yield f'    <midi-instrument id="{each}">{settings}</midi-instrument>'
    yield "  </score-part>"


def _keys(part: WrittenPart) -> list[int]:
    voices = (voice for content in part.staves[0] for voice in content.voices)
    entries = (entry for voice in voices for entry in voice.entries)
    return sorted({head.pitch.midi for entry in entries for head in entry.heads})


def _measures(
    name: str, part: WrittenPart, bars: Sequence[WrittenBar], step: int
) -> Iterator[str]:
    count = len(part.staves)
    pens = [Pen(name, number, count, step) for number in range(count)]
    for index, bar in enumerate(bars):
        implicit = "" if bar.number else ' implicit="yes"'
        identity = f' id="{bar_id(bar)}"' if name == "P1" else ""
        yield f'  <measure number="{bar.number}"{implicit}{identity}>'
        if attributes := "".join(_attributes(part, bars, index, step)):
            yield f"    <attributes>{attributes}</attributes>"
        for pen, staff in zip(pens, part.staves, strict=True):
            yield from pen.write(staff[index], bar)
        if index == len(bars) - 1:
            yield f"    {_FINAL_BAR_LINE}"
        yield "  </measure>"


def _attributes(
    part: WrittenPart, bars: Sequence[WrittenBar], index: int, step: int
) -> Iterator[str]:
    """What is new in a bar."""
    is_first, count = index == 0, len(part.staves)
    key, meter = part.staves[0][index].key, bars[index].meter
    if is_first:
        yield f"<divisions>{BEAT // step}</divisions>"
    # A part states its key at a change in the piece, even if it keeps its own.
    if key and (is_first or bars[index].key != bars[index - 1].key):
        mode = "minor" if key.minor else "major"
        yield f"<key><fifths>{key.sharps}</fifths><mode>{mode}</mode></key>"
    if is_first or meter != bars[index - 1].meter:
        yield f"<time><beats>{meter.numerator}</beats>"
        yield f"<beat-type>{meter.denominator}</beat-type></time>"
    if is_first and count > 1:
        yield f"<staves>{count}</staves>"
        yield f"<part-symbol>{'brace' if part.is_braced else 'bracket'}</part-symbol>"
    for number, staff in enumerate(part.staves, 1):
        if is_first or staff[index].clef != staff[index - 1].last_clef:
            yield clef_element(staff[index].clef, number, count)
