"""One staff's notes, rests and marks in MusicXML, each on a line of its own."""

from collections import deque
from collections.abc import Iterator
from functools import lru_cache

from runtime_lib.formats.markup import escaped
from runtime_lib.formats.notation.drum_kit import drum_of
from runtime_lib.formats.notation.layout.beams import Figure
from runtime_lib.formats.notation.layout.clefs import PERCUSSION, Clef
from runtime_lib.formats.notation.layout.dynamics import Dynamic
from runtime_lib.formats.notation.layout.pedals import Pedal
from runtime_lib.formats.notation.layout.rhythm import SHAPE_NAMES, Value
from runtime_lib.formats.notation.layout.tempos import TempoMark
from runtime_lib.formats.notation.layout.written import (
    VOICES_PER_STAFF,
    Entry,
    Head,
    Mark,
    StaffBar,
    Voice,
)
from runtime_lib.formats.notation.layout.written_bars import WrittenBar
from runtime_lib.formats.parts import note_id
from runtime_lib.pitch import Pitch

_ACCIDENTALS = {
    -2: "flat-flat",
    -1: "flat",
    0: "natural",
    1: "sharp",
    2: "double-sharp",
}
_FORTE = 90  # the velocity that MusicXML calls 100 percent


def drum_id(part: str, key: int) -> str:
    return f"{part}-I{key + 1}"


def clef_element(clef: Clef, staff: int, count: int) -> str:
    """For `staff`, from 1, of a part's `count`."""
    text = f"<sign>{clef.sign}</sign>"
    if clef != PERCUSSION:
        text += f"<line>{clef.line}</line>"
    if clef.octaves:
        text += f"<clef-octave-change>{clef.octaves}</clef-octave-change>"
    number = f' number="{staff}"' if count > 1 else ""
    return f"<clef{number}>{text}</clef>"


class Pen:
    """Writes staff `number` of a part's `count`, with `step` ticks to a division."""

    def __init__(self, part: str, number: int, count: int, step: int) -> None:
        self._part = part
        self._number = number
        self._count = count
        self._staff = f"<staff>{number + 1}</staff>" if count > 1 else ""
        self._step = step

    def write(self, content: StaffBar, bar: WrittenBar) -> Iterator[str]:
        """A bar. Its marks stand among the notes of its first voice."""
        length = f"<duration>{bar.length // self._step}</duration>"
        marks = deque(content.marks)
        if self._number:
            yield f"    <backup>{length}</backup>"
        if not content.voices:
            yield from self._directions(marks, bar.start, bar.end)
            place = self._voice(0) + self._staff
            yield f'    <note><rest measure="yes"/>{length}{place}</note>'
        for rank, voice in enumerate(content.voices):
            if rank:
                yield from self._directions(marks, bar.end, bar.end + 1)
                yield f"    <backup>{length}</backup>"
            for entry in voice.entries:
                if marks:
                    start, end = entry.figure.value.start, entry.figure.value.end
                    yield from self._directions(marks, bar.zero + start, bar.zero + end)
                if entry.clef:
                    clef = clef_element(entry.clef, self._number + 1, self._count)
                    yield f"    <attributes>{clef}</attributes>"
                for each in (*entry.graces, entry):
                    yield from self._entry(each, voice, content.key is None)
        yield from self._directions(marks, bar.end, bar.end + 1)

    def _voice(self, number: int) -> str:
        return f"<voice>{self._number * VOICES_PER_STAFF + number + 1}</voice>"

    def _entry(self, entry: Entry, voice: Voice, is_drums: bool) -> Iterator[str]:
        figure, value = entry.figure, entry.figure.value
        length = f"<duration>{(value.end - value.start) // self._step}</duration>"
        shape, ratio = self._voice(voice.number) + _shape(value), _ratio(value)
        tuplet = _tuplet(figure) if ratio else ""
        if not entry.heads:
            hidden = ' print-object="no"' if entry.is_hidden else ""
            rest = f"{length}{shape}{ratio}{self._staff}{_notations(tuplet)}"
            yield f"    <note{hidden}><rest/>{rest}</note>"
            return
        stem = f"<stem>{voice.stem}</stem>" if voice.stem else ""
        grace = ""
        if entry.is_grace:
            grace, length = (
                '<grace slash="yes"/>' if entry.is_slashed else "<grace/>"
            ), ""
        # The lowest note speaks for its chord.
        chord, beams, lyric = "", _beams(figure), _lyric(entry)
        for head in entry.heads:
            if is_drums:
                pitch, drum, sign, look = self._stroke(head)
            else:
                pitch, drum, sign, look = _pitch(head.pitch), "", _accidental(head), ""
            ties = _ties(head)
            yield (
                f'    <note id="{note_id(head.number, head.piece)}"'
                f' dynamics="{100 * head.velocity / _FORTE:.2f}">'
                f"{grace}{chord}{pitch}{length}{ties}{drum}{shape}{sign}{ratio}{stem}{look}"
                f"{self._staff}{beams}"
                f"{_notations(ties.replace('<tie', '<tied') + tuplet)}{lyric}</note>"
            )
            chord, beams, lyric, tuplet = "<chord/>", "", "", ""

    def _stroke(self, head: Head) -> tuple[str, str, str, str]:
        drum = drum_of(head.pitch.midi)
        letter, octave = drum.position[0], drum.position[1]
        return (
            f"<unpitched><display-step>{letter}</display-step>"
            f"<display-octave>{octave}</display-octave></unpitched>",
            f'<instrument id="{drum_id(self._part, head.pitch.midi)}"/>',
            "",
            "" if drum.head == "normal" else f"<notehead>{drum.head}</notehead>",
        )

    def _directions(self, marks: deque[Mark], now: int, until: int) -> Iterator[str]:
        """Take the marks that come before `until`."""
        while marks and marks[0].start < until:
            mark = marks.popleft()
            delay = (mark.start - now) // self._step
            offset = f'<offset sound="yes">{delay}</offset>' if delay else ""
            if isinstance(mark, Pedal) and mark.kind == "change":
                # Not every program reads a change, so it is spelt out.
                marks.appendleft(mark._replace(kind="start"))
                mark = mark._replace(kind="stop")
            side, sign, sound = _direction(mark)
            if sign:
                yield (
                    f'    <direction placement="{side}"><direction-type>{sign}'
                    f"</direction-type>{offset}{self._staff}"
                    f"{sound and f'<sound {sound}/>'}</direction>"
                )
            else:
                yield f"    <sound {sound}>{offset}</sound>"


def _direction(mark: Mark) -> tuple[str, str, str]:
    """Its side of the staff, what is printed, and the attribute for what is played."""
    match mark:
        case Dynamic():
            return mark.side, f"<dynamics><{mark.name}/></dynamics>", ""
        case Pedal():
            return "below", f'<pedal type="{mark.kind}" line="yes"/>', ""
        case TempoMark():
            sign = (
                f"<metronome><beat-unit>{SHAPE_NAMES[mark.shape]}</beat-unit>"
                f"{'<beat-unit-dot/>' * mark.dots}"
                f"<per-minute>{mark.stored_per_minute:g}</per-minute></metronome>"
            )
            tempo = f"{mark.bpm:f}".rstrip("0").rstrip(".")
            return "above", sign if mark.is_printed else "", f'tempo="{tempo}"'


def _pitch(pitch: Pitch) -> str:
    letter, alteration = pitch.spelling
    alter = f"<alter>{alteration}</alter>" if alteration else ""
    return f"<pitch><step>{letter}</step>{alter}<octave>{pitch.octave}</octave></pitch>"


def _accidental(head: Head) -> str:
    if not head.shows_accidental:
        return ""
    return f"<accidental>{_ACCIDENTALS[head.pitch.spelling.alteration]}</accidental>"


def _ties(head: Head) -> str:
    stop = '<tie type="stop"/>' if head.piece else ""
    return stop + '<tie type="start"/>' if head.is_tied_on else stop


def _shape(value: Value) -> str:
    return f"<type>{SHAPE_NAMES[value.shape]}</type>{'<dot/>' * value.dots}"


@lru_cache(maxsize=1024)
def _ratio(value: Value) -> str:
    if not (tuplet := value.tuplet):
        return ""
    normal = f"<normal-type>{SHAPE_NAMES[tuplet.shape]}</normal-type>"
    return (
        f"<time-modification><actual-notes>{tuplet.actual}</actual-notes>"
        f"<normal-notes>{tuplet.normal}</normal-notes>{normal}</time-modification>"
    )


def _tuplet(figure: Figure) -> str:
    start = f'<tuplet type="start" bracket="{"yes" if figure.has_bracket else "no"}"/>'
    return start * figure.opens_tuplet + '<tuplet type="stop"/>' * figure.closes_tuplet


def _beams(figure: Figure) -> str:
    numbered = enumerate(figure.beams, 1)
    return "".join(
        [f'<beam number="{level}">{beam}</beam>' for level, beam in numbered]
    )


def _lyric(entry: Entry) -> str:
    if not (lyric := entry.lyric):
        return ""
    text = f"<text>{escaped(lyric.text)}</text>"
    return f'<lyric number="1"><syllabic>{lyric.place}</syllabic>{text}</lyric>'


def _notations(inner: str) -> str:
    return f"<notations>{inner}</notations>" if inner else ""
