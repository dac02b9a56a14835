"""One staff's notes and rests in MEI."""

from collections.abc import Iterator

from runtime_lib.formats.markup import escaped
from runtime_lib.formats.notation.drum_kit import drum_of, staff_step
from runtime_lib.formats.notation.layout.clefs import PERCUSSION, Clef
from runtime_lib.formats.notation.layout.lyrics import Lyric
from runtime_lib.formats.notation.layout.rhythm import WHOLE
from runtime_lib.formats.notation.layout.written import Entry, Head, StaffBar, Voice
from runtime_lib.formats.parts import note_id

_ACCIDENTALS = {-2: "ff", -1: "f", 0: "n", 1: "s", 2: "x"}
_HEADS = {
    "normal": "",
    "x": ' head.shape="x"',
    "circle-x": ' head.shape="U+E0B3"',
    "diamond": ' head.shape="diamond"',
}
_SYLLABLES = {
    "single": "",
    "begin": ' wordpos="i" con="d"',
    "middle": ' wordpos="m" con="d"',
    "end": ' wordpos="t"',
}
_UNSEEN_NOTE = '<note grace="unacc" dur="1" loc="4" visible="false" type="unseen"/>'
_BOTTOM_LINE = staff_step("E4")


def clef(sign: Clef) -> str:
    if sign == PERCUSSION:
        return '<clef shape="perc"/>'
    side = "above" if sign.octaves > 0 else "below"
    octave = f' dis="8" dis.place="{side}"' if sign.octaves else ""
    return f'<clef shape="{sign.sign}" line="{sign.line}"{octave}/>'


def layers(content: StaffBar, following: Clef, is_kept: bool) -> Iterator[str]:
    """The voices of a bar. A new clef stands before the bar line.

    A silent staff that `is_kept` in sight gets an unseen note, since verovio hides any
    that has none.
    """
    change = clef(following) if following != content.last_clef else ""
    unseen = _UNSEEN_NOTE if is_kept else ""
    if not content.voices:
        yield f'<layer n="1">{unseen}<mRest/>{change}</layer>'
    for voice in content.voices:
        yield f'<layer n="{voice.number + 1}">{unseen}'
        for entry in voice.entries:
            if entry.clef:
                yield clef(entry.clef)
            for each in (*entry.graces, entry):
                yield _grouped(each, _entry(each, voice, content.key is None))
        yield f"{change}</layer>"
        change = ""


def ties(content: StaffBar) -> list[str]:
    return [
        f'<tie startid="#{note_id(head.number, head.piece)}"'
        f' endid="#{note_id(head.number, head.piece + 1)}"/>'
        for voice in content.voices
        for entry in voice.entries
        for head in entry.heads
        if head.is_tied_on
    ]


def _grouped(entry: Entry, text: str) -> str:
    """`text`, with the beam and the tuplet that it opens or closes."""
    figure = entry.figure
    if figure.beams and figure.beams[0] == "begin":
        text = f"<beam>{text}"
    elif figure.beams and figure.beams[0] == "end":
        text += "</beam>"
    if figure.opens_tuplet and (tuplet := figure.value.tuplet):
        text = (
            f'<tuplet num="{tuplet.actual}" numbase="{tuplet.normal}"'
            f' bracket.visible="{str(figure.has_bracket).lower()}">{text}'
        )
    return text + "</tuplet>" if figure.closes_tuplet else text


def _entry(entry: Entry, voice: Voice, is_drums: bool) -> str:
    value = entry.figure.value
    shape = f' dur="{WHOLE // value.shape or "breve"}"' + ' dots="1"' * value.dots
    if not entry.heads:
        return f"<{'space' if entry.is_hidden else 'rest'}{shape}/>"
    if entry.is_grace:
        shape += ' grace="unacc"' if entry.is_slashed else ' grace="acc"'
    if voice.stem:
        shape += f' stem.dir="{voice.stem}"'
    verse = _verse(entry.lyric) if entry.lyric else ""
    if len(entry.heads) == 1:
        return f"<note{_head(entry.heads[0], is_drums)}{shape}>{verse}</note>"
    notes = "".join([f"<note{_head(head, is_drums)}/>" for head in entry.heads])
    return f"<chord{shape}>{notes}{verse}</chord>"


def _head(head: Head, is_drums: bool) -> str:
    identity = f' xml:id="{note_id(head.number, head.piece)}"'
    if is_drums:
        drum = drum_of(head.pitch.midi)
        step = staff_step(drum.position)
        return f'{identity} loc="{step - _BOTTOM_LINE}"{_HEADS[drum.head]}'
    letter, alteration = head.pitch.spelling
    sign = f' accid="{_ACCIDENTALS[alteration]}"' if head.shows_accidental else ""
    return f'{identity} pname="{letter.lower()}" oct="{head.pitch.octave}"{sign}'


def _verse(lyric: Lyric) -> str:
    return f'<verse n="1"><syl{_SYLLABLES[lyric.place]}>{escaped(lyric.text)}</syl></verse>'
