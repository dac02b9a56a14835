"""A timeline as a music21 score that needs no further `makeNotation`."""

# music21 leaves many of its constructors unannotated.
# mypy: allow-untyped-calls

from collections.abc import Iterator, Sequence
from typing import Literal, cast

from music21 import (
    bar,
    chord,
    clef,
    duration,
    dynamics,
    expressions,
    instrument,
    key,
    layout,
    metadata,
    meter,
    note,
    percussion,
    pitch,
    spanner,
    stream,
    tempo,
    tie,
)

from runtime_lib.formats.notation.drum_kit import drum_of
from runtime_lib.formats.notation.layout.beams import Figure
from runtime_lib.formats.notation.layout.clefs import PERCUSSION, Clef
from runtime_lib.formats.notation.layout.dynamics import Dynamic
from runtime_lib.formats.notation.layout.pedals import Pedal
from runtime_lib.formats.notation.layout.rhythm import SHAPE_NAMES
from runtime_lib.formats.notation.layout.score import lay_out
from runtime_lib.formats.notation.layout.tempos import TempoMark
from runtime_lib.formats.notation.layout.ticks import to_beats
from runtime_lib.formats.notation.layout.written import (
    VOICES_PER_STAFF,
    Entry,
    Head,
    Mark,
    StaffBar,
    WrittenPart,
)
from runtime_lib.formats.notation.layout.written_bars import WrittenBar
from runtime_lib.signatures import Key
from runtime_lib.timeline import Timeline

_TIES = {(False, True): "start", (True, True): "continue", (True, False): "stop"}
_BRACKET_ENDS: dict[tuple[bool, bool], Literal["start", "stop", "startStop"]] = {
    (True, False): "start",
    (False, True): "stop",
    (True, True): "startStop",
}
_BEAMS = {
    "begin": ("start", None),
    "continue": ("continue", None),
    "end": ("stop", None),
    "backward hook": ("partial", "left"),
    "forward hook": ("partial", "right"),
}


def convert(timeline: Timeline) -> stream.Score:
    page = lay_out(timeline)
    score = stream.Score()
    score.metadata = metadata.Metadata(title=page.title or None)
    if page.composer:
        score.metadata.composer = page.composer
    for part in page.parts:
        staves = [_staff(part, number, page.bars) for number in range(len(part.staves))]
        for staff in staves:
            score.insert(0, staff)
        if len(staves) > 1:
            group = layout.StaffGroup(staves, barTogether=True)
            group.symbol = "brace" if part.is_braced else "bracket"
            score.insert(0, group)
    return score


def _staff(part: WrittenPart, number: int, bars: Sequence[WrittenBar]) -> stream.Part:
    staff = stream.PartStaff() if len(part.staves) > 1 else stream.Part()
    staff.partName, staff.partAbbreviation = part.name, part.short_name
    staff.insert(0, _instrument(part))
    contents = part.staves[number]
    pedals: list[expressions.PedalMark] = []
    measures = _measures(contents, number, bars)
    for written, content, measure in zip(bars, contents, measures, strict=True):
        for mark in content.marks:
            measure.insert(to_beats(mark.start - written.start), _mark(mark, pedals))
        staff.coreInsert(to_beats(written.start), measure)
    for pedal in pedals:
        staff.coreInsert(0, pedal)
    staff.coreElementsChanged()
    staff.atSoundingPitch = True
    return staff


def _instrument(part: WrittenPart) -> instrument.Instrument:
    if part.instrument.is_drums:
        player: instrument.Instrument = instrument.UnpitchedPercussion()
    else:
        player = instrument.instrumentFromMidiProgram(part.instrument.program)
        player.midiChannel = part.channel
    player.midiProgram = part.instrument.program
    player.instrumentName = part.instrument.name.capitalize()
    player.partName = part.name
    player.transposition = None  # the score is in concert pitch
    return player


def _measures(
    staff: Sequence[StaffBar], number: int, bars: Sequence[WrittenBar]
) -> Iterator[stream.Measure]:
    for index, (written, content) in enumerate(zip(bars, staff, strict=True)):
        measure = stream.Measure(number=written.number)
        measure.paddingLeft = to_beats(written.lead)
        measure.paddingRight = written.meter.duration - to_beats(
            written.end - written.zero
        )
        if written.lead:
            measure.showNumber = stream.enums.ShowNumber.NEVER
        if index == 0 or content.clef != staff[index - 1].last_clef:
            measure.insert(0, _clef(content.clef))
        # Every staff states its key at a change, even one that keeps the old key.
        if content.key and (index == 0 or written.key != bars[index - 1].key):
            measure.insert(0, _key(content.key))
        if index == 0 or written.meter != bars[index - 1].meter:
            measure.insert(0, meter.TimeSignature(str(written.meter)))
        _fill(measure, content, written, number)
        for entry in content.voices[0].entries if content.later_clef else ():
            if entry.clef:
                offset = to_beats(entry.figure.value.start - written.lead)
                measure.insert(offset, _clef(entry.clef))
        if index == len(bars) - 1:
            measure.rightBarline = bar.Barline("final")
        yield measure


def _clef(ours: Clef) -> clef.Clef:
    if ours == PERCUSSION:
        return clef.PercussionClef()
    return clef.clefFromString(f"{ours.sign}{ours.line}", ours.octaves)


def _key(ours: Key) -> key.Key:
    mode = "minor" if ours.minor else "major"
    return cast(key.Key, key.KeySignature(ours.sharps).asKey(mode))


def _mark(mark: Mark, pedals: list[expressions.PedalMark]) -> object:
    """What stands in the measure. A pedal's also joins the last of `pedals`."""
    match mark:
        case Dynamic():
            return dynamics.Dynamic(mark.name)
        case Pedal():
            if mark.kind == "start":
                pedals.append(expressions.PedalMark())
                pedals[-1].pedalForm = expressions.PedalForm.Line
            is_change = mark.kind == "change"
            sign = expressions.PedalBounce() if is_change else spanner.SpannerAnchor()
            pedals[-1].addSpannedElements(sign)
            return sign
        case TempoMark():
            pulse = float(to_beats(mark.pulse))
            metronome = tempo.MetronomeMark(
                number=mark.per_minute if mark.is_printed else None,
                numberSounding=mark.bpm / pulse,
                referent=pulse,
            )
            metronome.placement = "above"  # type: ignore[assignment]
            return metronome


def _fill(
    measure: stream.Measure, content: StaffBar, written: WrittenBar, staff_number: int
) -> None:
    if not content.voices:
        length = to_beats(written.length)
        measure.insert(0, note.Rest(quarterLength=length, fullMeasure=True))
    for voice in content.voices:
        # Ties are matched by voice, so a lower voice keeps its number even when alone.
        holder: stream.Measure | stream.Voice = measure
        if content.voices[-1].number:
            name = staff_number * VOICES_PER_STAFF + voice.number + 1
            holder = stream.Voice(id=str(name))
        for entry in (e for main in voice.entries for e in (*main.graces, main)):
            element = _element(entry, content.clef == PERCUSSION)
            element.duration = _duration(entry.figure)
            if entry.is_grace:
                element.duration = grace = element.duration.getGraceDuration()
                grace.slash = entry.is_slashed
            if isinstance(element, note.NotRest):
                element.stemDirection = voice.stem
            elif entry.is_hidden:
                element.style.hideObjectOnPrint = True
            holder.coreInsert(
                to_beats(entry.figure.value.start - written.lead), element
            )
        holder.coreElementsChanged()
        if holder is not measure:
            measure.insert(0, holder)


def _element(entry: Entry, is_drums: bool) -> note.GeneralNote:
    element: note.NotRest
    if not entry.heads:
        return note.Rest(fullMeasure=False)
    if is_drums:
        strokes = [_stroke(head) for head in entry.heads]
        element = percussion.PercussionChord(strokes) if strokes[1:] else strokes[0]
    else:
        notes = [_note(head) for head in entry.heads]
        element = chord.Chord(notes) if notes[1:] else notes[0]
    for beam in entry.figure.beams:
        element.beams.append(*_BEAMS[beam])
    if entry.lyric:
        element.addLyric(entry.lyric.text, applyRaw=True)
        element.lyrics[0].syllabic = entry.lyric.place
    return element


def _note(head: Head) -> note.Note:
    letter, alteration = head.pitch.spelling
    height = pitch.Pitch(letter, octave=head.pitch.octave)
    if alteration or head.shows_accidental:
        accidental = pitch.Accidental(alteration)
        accidental.displayStatus = head.shows_accidental
        height.accidental = accidental
    result = note.Note(height)
    _perform(result, head)
    return result


def _stroke(head: Head) -> note.Unpitched:
    drum = drum_of(head.pitch.midi)
    result = note.Unpitched(displayName=drum.position)
    result.notehead = drum.head
    player = instrument.UnpitchedPercussion()
    player.percMapPitch = head.pitch.midi
    result.storedInstrument = player
    _perform(result, head)
    return result


def _perform(element: note.NotRest, head: Head) -> None:
    element.volume.velocity = head.velocity
    if kind := _TIES.get((head.piece > 0, head.is_tied_on)):
        element.tie = tie.Tie(kind)


def _duration(figure: Figure) -> duration.Duration:
    value = figure.value
    result = duration.Duration(type=SHAPE_NAMES[value.shape], dots=value.dots)
    if group := value.tuplet:
        tuplet = duration.Tuplet(group.actual, group.normal, SHAPE_NAMES[group.shape])
        tuplet.type = _BRACKET_ENDS.get((figure.opens_tuplet, figure.closes_tuplet))
        tuplet.bracket = figure.has_bracket
        result.appendTuplet(tuplet)
    return result
