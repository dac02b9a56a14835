"""The layout in MEI, the engraver's own format.

Given MusicXML, verovio cannot be told to hide empty staves, and gives every staff the
new key of the first, which puts sharps on a drum staff.
"""

from collections.abc import Iterator, Sequence

from runtime_lib.formats.markup import escaped, shortened
from runtime_lib.formats.notation.engraver import mei_notes
from runtime_lib.formats.notation.layout.dynamics import Dynamic
from runtime_lib.formats.notation.layout.pedals import Pedal
from runtime_lib.formats.notation.layout.rhythm import SHAPE_NAMES, WHOLE
from runtime_lib.formats.notation.layout.tempos import TempoMark
from runtime_lib.formats.notation.layout.written import (
    Layout,
    Mark,
    StaffBar,
    WrittenPart,
    bar_id,
)
from runtime_lib.formats.notation.layout.written_bars import WrittenBar
from runtime_lib.signatures import Key, Meter

LONGEST_TITLE = 70  # verovio wraps no text
_LONGEST_NAME = 28
_NEAR_BARS = 4
_PEDALS = {"start": "down", "change": "bounce", "stop": "up"}
_OPENING = (
    '<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1">'
    "<meiHead><fileDesc><titleStmt><title/></titleStmt><pubStmt/></fileDesc></meiHead>"
    "<music><body><mdiv><score>"
)
_CLOSING = "</section></score></mdiv></body></music></mei>"


def document(layout: Layout, bar_count: int) -> str:
    """The first `bar_count` bars."""
    staves = [staff for part in layout.parts for staff in part.staves]
    pieces = [_OPENING, *_score_definition(layout), "<section>"]
    for index in range(bar_count):
        if index:
            pieces += _changes(layout.bars, staves, index)
        pieces += _measure(layout.bars, staves, index)
    return "".join([*pieces, _CLOSING])


def _score_definition(layout: Layout) -> Iterator[str]:
    is_ensemble = len(layout.parts) > 1
    yield f'<scoreDef optimize="{str(is_ensemble).lower()}">'
    yield from _heading(layout)
    yield "<staffGrp>"
    first = 1
    for part in layout.parts:
        yield from _part(part, first, layout.bars[0].meter, is_ensemble)
        first += len(part.staves)
    if is_ensemble:
        yield '<grpSym symbol="bracket"/>' if _is_choir(layout) else ""
    yield "</staffGrp></scoreDef>"


def _is_choir(layout: Layout) -> bool:
    """Whether one bracket suits the whole score, as no part has a sign of its own."""
    return all(len(part.staves) == 1 for part in layout.parts)


def _heading(layout: Layout) -> Iterator[str]:
    yield '<pgHead func="first">'
    if title := escaped(shortened(layout.title, LONGEST_TITLE)):
        size = "xx-large" if len(layout.title) < LONGEST_TITLE * 0.7 else "x-large"
        yield f'<rend halign="center" valign="top" fontsize="{size}">{title}</rend>'
    if composer := escaped(shortened(layout.composer, LONGEST_TITLE)):
        yield '<rend halign="center" valign="middle">\u00a0</rend>'  # a blank line
        yield f'<rend halign="right" valign="bottom">{composer}</rend>'
    yield "</pgHead>"


def _part(part: WrittenPart, first: int, meter: Meter, is_named: bool) -> Iterator[str]:
    """A lone part needs its name only on the first line."""
    name = escaped(shortened(part.name, _LONGEST_NAME))
    label = f"<label>{name}</label>" if name else ""
    label += f"<labelAbbr>{escaped(part.short_name)}</labelAbbr>" if is_named else ""
    is_group = len(part.staves) > 1
    if is_group:
        symbol = "brace" if part.is_braced else "bracket"
        yield f'<staffGrp bar.thru="true"><grpSym symbol="{symbol}"/>{label}'
    for number, staff in enumerate(part.staves, first):
        yield f'<staffDef n="{number}" lines="5">{"" if is_group else label}'
        yield mei_notes.clef(staff[0].clef) + _key(staff[0].key) + _meter(meter)
        yield "</staffDef>"
    if is_group:
        yield "</staffGrp>"


def _changes(
    bars: Sequence[WrittenBar], staves: Sequence[Sequence[StaffBar]], index: int
) -> Iterator[str]:
    """The new meter and keys of a bar, if it has any."""
    meter = bars[index].meter
    changes = _meter(meter) if meter != bars[index - 1].meter else ""
    keys = [
        f'<staffDef n="{number}">{_key(staff[index].key)}</staffDef>'
        for number, staff in enumerate(staves, 1)
        if _key(staff[index].key) != _key(staff[index - 1].key)
    ]
    changes += f"<staffGrp>{''.join(keys)}</staffGrp>" if keys else ""
    if changes:
        yield f"<scoreDef>{changes}</scoreDef>"


def _key(key: Key | None) -> str:
    sharps = key.sharps if key else 0
    signature = f"{abs(sharps)}{'s' if sharps > 0 else 'f'}" if sharps else "0"
    return f'<keySig sig="{signature}"/>'


def _meter(meter: Meter) -> str:
    return f'<meterSig count="{meter.numerator}" unit="{meter.denominator}"/>'


def _measure(
    bars: Sequence[WrittenBar], staves: Sequence[Sequence[StaffBar]], index: int
) -> Iterator[str]:
    bar, is_last = bars[index], index == len(bars) - 1
    yield f'<measure xml:id="{bar_id(bar)}" n="{bar.number}"'
    if is_last or any(staff[index].key != staff[index + 1].key for staff in staves):
        yield f' right="{"end" if is_last else "dbl"}"'
    yield ">" if bar.is_full else ' metcon="false">'
    # A tempo, and a bar in which all rest, need a staff that is not hidden.
    has_tempo = any(_is_printed_tempo(mark) for mark in staves[0][index].marks)
    is_pause = all(staff[index].is_silent for staff in staves)
    top = _top_staff(staves, index) if has_tempo or is_pause else 0
    for number, staff in enumerate(staves, 1):
        following = staff[index if is_last else index + 1].clef
        is_kept = number == top and staff[index].is_silent
        yield f'<staff n="{number}">'
        yield from mei_notes.layers(staff[index], following, is_kept)
        yield "</staff>"
    for number, staff in enumerate(staves, 1):
        yield from mei_notes.ties(staff[index])
        for mark in staff[index].marks:
            yield _mark(mark, bar, top if _is_printed_tempo(mark) else number)
    yield "</measure>"


def _is_printed_tempo(mark: Mark) -> bool:
    return isinstance(mark, TempoMark) and mark.is_printed


def _top_staff(staves: Sequence[Sequence[StaffBar]], index: int) -> int:
    """The number of the highest that plays near a bar."""
    near = slice(max(index - _NEAR_BARS, 0), index + _NEAR_BARS + 1)
    playing = [not all(bar.is_silent for bar in staff[near]) for staff in staves]
    return playing.index(True) + 1 if any(playing) else 1


def _mark(mark: Mark, bar: WrittenBar, staff: int) -> str:
    beat = 1 + (mark.start - bar.start) * bar.meter.denominator / WHOLE
    place = f'staff="{staff}" tstamp="{beat:.4f}"'
    match mark:
        case Dynamic():
            return f'<dynam {place} place="{mark.side}">{mark.name}</dynam>'
        case Pedal():
            return f'<pedal {place} dir="{_PEDALS[mark.kind]}" vgrp="1"/>'
        case TempoMark() if mark.is_printed:
            # The note is drawn afterwards, in the room that the letters keep for it.
            kind = SHAPE_NAMES[mark.shape] + " dotted" * mark.dots
            text = f"m{'.' * mark.dots} = {mark.per_minute}"
            return f'<tempo {place} place="above" type="{kind}">{text}</tempo>'
    return ""
