"""A timeline as a music21 score that needs no further `makeNotation`."""

# music21 leaves many of its constructors unannotated.
# mypy: allow-untyped-calls

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Literal, cast

from music21 import (
    bar,
    chord,
    clef,
    duration,
    instrument,
    key,
    layout,
    metadata,
    meter,
    note,
    percussion,
    pitch,
    stream,
    tempo,
    tie,
)

from runtime_lib.formats.markup import shortened
from runtime_lib.formats.notation.directions import TempoMark
from runtime_lib.formats.notation.drum_kit import drum_of
from runtime_lib.formats.notation.layout import (
    Entry,
    Head,
    Staff,
    StaffBar,
    WrittenPart,
    lay_out,
)
from runtime_lib.formats.notation.rhythm import Value, note_values
from runtime_lib.formats.notation.staves import PERCUSSION, Clef
from runtime_lib.formats.notation.written_bars import WrittenBar
from runtime_lib.signatures import Key
from runtime_lib.timeline import Timeline

_TIES = {(False, True): "start", (True, True): "continue", (True, False): "stop"}
_BRACKET_ENDS: dict[tuple[bool, bool], Literal["start", "stop", "startStop"]] = {
    (True, False): "start",
    (False, True): "stop",
    (True, True): "startStop",
}
_MELODIC_CHANNELS = (*range(9), *range(10, 16))
_VOICES_PER_STAFF = 4
_SHORT_NAME_LENGTH = 16


def convert(timeline: Timeline) -> stream.Score:
    page = lay_out(timeline)
    score = stream.Score()
    score.metadata = metadata.Metadata(title=page.title or None)
    tempos = page.tempos
    for part, channel in zip(page.parts, cycle(_MELODIC_CHANNELS)):
        staves = []
        for number, staff in enumerate(part.staves):
            line = stream.PartStaff() if len(part.staves) > 1 else stream.Part()
            line.partName = part.name
            line.partAbbreviation = shortened(part.name, _SHORT_NAME_LENGTH)
            line.insert(0, _instrument(part, channel))
            measures = list(_measures(staff, number, page.bars))
            _add_tempos(measures, page.bars, tempos)
            for written, measure in zip(page.bars, measures, strict=True):
                line.coreInsert(written.start, measure)
            line.coreElementsChanged()
            line.atSoundingPitch = True
            score.insert(0, line)
            staves.append(line)
            tempos = []
        if len(staves) > 1:
            score.insert(0, layout.StaffGroup(staves, symbol="brace", barTogether=True))
    return score


def _instrument(part: WrittenPart, channel: int) -> instrument.Instrument:
    if part.instrument.is_drums:
        player: instrument.Instrument = instrument.UnpitchedPercussion()
    else:
        player = instrument.instrumentFromMidiProgram(part.instrument.program)
        player.midiChannel = channel
    player.midiProgram = part.instrument.program
    player.instrumentName = part.instrument.name.capitalize()
    player.partName = part.name
    player.transposition = None  # the score is in concert pitch
    return player


def _measures(
    staff: Staff, number: int, bars: Sequence[WrittenBar]
) -> Iterator[stream.Measure]:
    first_number = 0 if bars[0].lead else 1
    for index, (written, content) in enumerate(zip(bars, staff.bars, strict=True)):
        measure = stream.Measure(number=first_number + index)
        measure.paddingLeft = written.lead
        measure.paddingRight = written.meter.duration - written.lead - written.duration
        if written.lead:
            measure.showNumber = stream.enums.ShowNumber.NEVER
        if index == 0:
            measure.insert(0, _clef(staff.clef))
        # Every staff states its key at a change, even one that keeps the old key.
        is_new_key = index > 0 and written.key != bars[index - 1].key
        if is_new_key or (index == 0 and content.key):
            measure.insert(0, _key(content.key or Key()))
        if index == 0 or written.meter != bars[index - 1].meter:
            measure.insert(0, meter.TimeSignature(str(written.meter)))
        _fill(measure, content, written, number, staff.clef == PERCUSSION)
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


def _add_tempos(
    measures: Sequence[stream.Measure],
    bars: Sequence[WrittenBar],
    marks: Sequence[TempoMark],
) -> None:
    index = 0
    for start, bpm, is_printed in marks:
        while index < len(bars) and start >= bars[index].end:
            index += 1
        if index < len(bars):
            shown = max(round(bpm), 1) if is_printed else None
            mark = tempo.MetronomeMark(number=shown, numberSounding=bpm)
            mark.placement = "above"  # type: ignore[assignment]
            measures[index].insert(start - bars[index].start, mark)


def _fill(
    measure: stream.Measure,
    content: StaffBar,
    written: WrittenBar,
    staff_number: int,
    is_drums: bool,
) -> None:
    if not content.voices and written.duration == written.meter.duration:
        measure.insert(0, note.Rest(quarterLength=written.duration, fullMeasure=True))
        return
    voices = content.voices or {0: _silence(written)}
    for rank, (number, entries) in enumerate(voices.items()):
        # Ties are matched by voice, so a lower voice keeps its number even when alone.
        holder: stream.Measure | stream.Voice = measure
        if voices.keys() != {0}:
            holder = stream.Voice(id=str(staff_number * _VOICES_PER_STAFF + number + 1))
        stem = ("up", "down")[number > 0] if len(voices) > 1 or is_drums else None
        for index, entry in enumerate(entries):
            element = _element(entry, is_drums)
            element.duration = _duration(entry.value)
            if element.duration.tuplets:
                _bracket(element.duration.tuplets[0], entries, index)
            if isinstance(element, note.NotRest):
                element.stemDirection = stem
            elif rank >= (1 if is_drums else 2) and not entry.value.tuplet:
                element.style.hideObjectOnPrint = True
            holder.coreInsert(entry.value.start - written.lead, element)
        holder.coreElementsChanged()
        if holder is not measure:
            measure.insert(0, holder)


def _silence(written: WrittenBar) -> list[Entry]:
    edges = written.lead, written.lead + written.duration
    [values] = note_values(edges, (True,), written.meter)
    return [Entry(value, []) for value in values]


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
    for beam in entry.beams:
        if beam in ("left", "right"):
            element.beams.append("partial", beam)
        else:
            element.beams.append(beam)
    if entry.lyric:
        element.addLyric(entry.lyric)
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
    if kind := _TIES.get((head.is_tied_to, head.is_tied_from)):
        element.tie = tie.Tie(kind)


def _duration(value: Value) -> duration.Duration:
    shape = duration.convertQuarterLengthToType(value.undotted)
    result = duration.Duration(type=shape, dots=value.dots)
    if group := value.tuplet:
        unit = duration.convertQuarterLengthToType(group.span.length / group.normal)
        result.appendTuplet(duration.Tuplet(group.actual, group.normal, unit))
    return result


def _bracket(tuplet: duration.Tuplet, entries: Sequence[Entry], index: int) -> None:
    """Open or close the tuplet. Under one beam it needs only its number."""
    group = entries[index].value.tuplet
    members = [entry for entry in entries if entry.value.tuplet == group]
    entry = entries[index]
    tuplet.type = _BRACKET_ENDS.get((entry is members[0], entry is members[-1]))
    tuplet.bracket = not all(member.beams for member in members)
