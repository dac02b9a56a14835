"""A timeline as all that a copyist needs: parts, staves, bars, voices and notes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation import directions, quantising, spelling, voices
from runtime_lib.formats.notation.beams import Beam, find_beams
from runtime_lib.formats.notation.rhythm import Value, note_values
from runtime_lib.formats.notation.staves import Clef, share_out
from runtime_lib.formats.notation.voices import Chord
from runtime_lib.formats.notation.written_bars import Barring, WrittenBar
from runtime_lib.formats.parts import Part, find_parts
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key, within_seven
from runtime_lib.timeline import Event, Timeline


@dataclass(slots=True)
class Head:
    pitch: Pitch
    velocity: int
    is_tied_to: bool
    is_tied_from: bool
    shows_accidental: bool = False


@dataclass(slots=True)
class Entry:
    """A note, a chord or, with no heads, a rest."""

    value: Value
    heads: list[Head]
    beams: Sequence[Beam] = ()
    lyric: str = ""


@dataclass(slots=True)
class StaffBar:
    """`voices` are numbered from 0, the highest. A silent bar has none."""

    key: Key | None
    voices: dict[int, list[Entry]] = field(default_factory=dict)


class Staff(NamedTuple):
    clef: Clef
    bars: list[StaffBar]


class WrittenPart(NamedTuple):
    name: str
    instrument: Instrument
    staves: list[Staff]


class Layout(NamedTuple):
    """Each staff has a `StaffBar` for each of `bars`."""

    title: str
    bars: list[WrittenBar]
    tempos: list[directions.TempoMark]
    parts: list[WrittenPart]


def lay_out(timeline: Timeline) -> Layout:
    barring = Barring(timeline)
    parts = find_parts(timeline.sounds) or [Part("", PIANO, None, [])]
    lyrics = directions.assign_lyrics(timeline.events, parts)
    likely_key = spelling.likely_key(timeline.sounds)
    written = [
        WrittenPart(
            part.name, part.instrument, list(_staves(part, words, barring, likely_key))
        )
        for part, words in zip(parts, lyrics, strict=True)
    ]
    bars = list(barring.bars)
    staves = [staff for part in written for staff in part.staves]
    # A release that rang a little past the end has been rounded back to it.
    if bars[-1].source >= timeline.duration > 0 and not any(
        staff.bars[-1].voices for staff in staves
    ):
        bars.pop()
        for staff in staves:
            staff.bars.pop()
    tempos = directions.tempo_marks(timeline, barring)
    return Layout(printable(timeline.title or ""), bars, tempos, written)


def _staves(
    part: Part, lyrics: Sequence[Event], barring: Barring, likely_key: Key
) -> Iterator[Staff]:
    is_drums = part.instrument.is_drums
    is_imported = part.track is not None and part.track.channel is not None

    def key_of(bar: WrittenBar) -> Key | None:
        key = (part.track and part.track.key) or bar.key
        return None if is_drums or key is None else within_seven(key)

    sounds = []
    for sound in part.sounds:
        start = barring.place(sound.start)
        end = barring.place(sound.start + sound.duration)
        sounds.append(sound._replace(start=start, duration=end - start))
    is_written = quantising.is_written(sounds, barring, is_imported)
    sounds = quantising.quantise(sounds, barring, is_written)
    if not is_drums:
        sounds = spelling.spell(
            sounds, lambda start: key_of(barring.bar_at(start)) or likely_key
        )
    for clef, share in share_out(sounds, part.instrument):
        if is_drums:
            lines = voices.drum_voices(share, barring)
        else:
            lines = voices.find_voices(
                share, is_performed=is_imported or not is_written
            )
        bars = [StaffBar(key_of(bar)) for bar in barring.bars]
        words = directions.underlay(lyrics, [sound.start for sound in share], barring)
        for number, line in enumerate(lines):
            for index, chords in _by_bar(line, barring).items():
                entries = _entries(chords, barring.bars[index], words)
                bars[index].voices[number] = entries
        for bar in () if is_drums else bars:
            _mark_accidentals(bar)
        yield Staff(clef, bars)
        lyrics = ()


def _by_bar(line: Sequence[Chord], barring: Barring) -> dict[int, list[Chord]]:
    """The chords of each bar that has any, cut at the bar lines."""
    found = defaultdict(list)
    for start, end, sounds in line:
        index = barring.index_at(start)
        while start < end:
            cut = min(end, barring.bars[index].end)
            found[index].append(Chord(start, cut, sounds))
            start, index = cut, index + 1
    return found


def _entries(
    chords: Sequence[Chord], bar: WrittenBar, words: dict[Beats, str]
) -> list[Entry]:
    """One voice of one bar, from end to end. It takes the `words` that it sings."""
    filled = list(_with_rests(chords, bar))
    zero = bar.start - bar.lead
    edges = (bar.lead, *(chord.end - zero for chord in filled))
    rests = tuple(not chord.sounds for chord in filled)
    entries = []
    for chord, values in zip(filled, note_values(edges, rests, bar.meter), strict=True):
        sounds = sorted(chord.sounds, key=lambda sound: sound.pitch.midi)
        for value in values:
            start, end = zero + value.start, zero + value.end
            heads = [
                Head(s.pitch, s.velocity, s.start < start, s.start + s.duration > end)
                for s in sounds
            ]
            is_struck = not all(head.is_tied_to for head in heads)
            lyric = words.pop(start, "") if is_struck else ""
            entries.append(Entry(value, heads, lyric=lyric))
    beams = find_beams([entry.value for entry in entries if entry.heads], bar.meter)
    for entry in entries:
        entry.beams = beams.get(entry.value, ())
    return entries


def _with_rests(chords: Sequence[Chord], bar: WrittenBar) -> Iterator[Chord]:
    position = bar.start
    for chord in chords:
        if position < chord.start:
            yield Chord(position, chord.start, ())
        yield chord
        position = chord.end
    if position < bar.end:
        yield Chord(position, bar.end, ())


def _mark_accidentals(bar: StaffBar) -> None:
    accidentals = spelling.Accidentals(bar.key)
    entries = [entry for voice in bar.voices.values() for entry in voice]
    for entry in sorted(entries, key=lambda entry: entry.value.start):
        for head in entry.heads:
            head.shows_accidental = accidentals.needs_sign(head.pitch, head.is_tied_to)
