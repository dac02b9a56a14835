"""One staff of a music21 stream: its notes at sounding pitch, and what is in force."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

from music21 import (
    base,
    chord,
    dynamics,
    harmony,
    instrument,
    interval,
    key,
    meter,
    note,
    spanner,
    stream,
)

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.importing import kits
from runtime_lib.formats.importing.loudness import Loudness
from runtime_lib.formats.importing.written import Changes, Head, Syllable
from runtime_lib.formats.notation.drum_kit import Drum, key_of
from runtime_lib.instruments import (
    DRUM_CHANNEL,
    DRUMS,
    PIANO,
    Instrument,
    find_instrument,
)
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import Key, Meter, stated_meter

Stream: TypeAlias = "stream.Stream[Any]"
Element = TypeVar("Element", bound=base.Music21Object)

_TIED_TO = ("stop", "continue")
_TIED_FROM = ("start", "continue")


class Staff:
    """One part, with what is in force at each of its beats."""

    def __init__(self, part: Stream, score: Stream) -> None:
        self.part = part
        self._origin = 0 if part is score else exact(part.getOffsetInHierarchy(score))
        self._flat = part.flatten()
        # As in music21 itself, only music that says so is at written pitch.
        stated = [s.atSoundingPitch for s in (part, score)]
        self._is_transposed = next((s for s in stated if s != "unknown"), True) is False
        self.end = exact(self._origin + exact(part.highestTime))
        self.measures = [
            (exact(self._origin + start), measure)
            for start, measure in timed(part, stream.Measure)
        ]
        # A chord symbol names a harmony, and plays no notes.
        self._notes = [
            each
            for each in self.all(note.NotRest)
            if not isinstance(each[1], harmony.Harmony)
        ]
        players = list(self.all(instrument.Instrument))
        first = players[0][1] if players else instrument.Instrument()
        self.name: str = getattr(part, "partName", None) or first.partName or ""
        self._players = Changes(players, first)
        self.meters = Changes(
            (
                (start, stated_meter(sign.numerator, sign.denominator))
                for start, sign in self.all(meter.TimeSignature)
            ),
            Meter(),
        )
        self.keys = Changes(self._keys(), None)
        self.dynamics = list(self.all(dynamics.Dynamic))
        self._voices = {
            id(element): place
            for holder in (part, *(measure for _, measure in self.measures))
            for place, voice in enumerate(holder.voices)
            for element in voice.recurse()
        }
        self.voice_count = max(self._voices.values(), default=0) + 1

    def all(self, kind: type[Element]) -> Iterator[tuple[Beats, Element]]:
        for start, element in timed(self._flat, kind):
            yield exact(self._origin + start), element

    def heads(
        self,
        first_voice: int,
        marks: Sequence[tuple[Beats, dynamics.Dynamic]],
        ottavas: Sequence[spanner.Ottava],
    ) -> Iterator[Head]:
        """`marks` are those of the whole instrument, and `ottavas` of the whole score."""
        onsets = [start for start, _ in self._notes]
        loudness = Loudness([*marks, *self.dynamics], onsets)
        octaves, kit = self._octaves(ottavas), self._kit()
        for turn, (start, element) in enumerate(self._notes):
            length = exact(element.quarterLength)
            voice = first_voice + self._voices.get(id(element), 0)
            for head in _heads_of(element):
                player = head.storedInstrument or self._players.at(start)
                if isinstance(head, note.Unpitched):
                    pitch, played_on = _drum(head, player, kit), DRUMS
                else:
                    pitch = self._pitch(head, start, octaves.at(start))
                    played_on = _instrument(player)
                velocity = _velocity(head, element) or loudness.at(start)
                tie = head.tie.type if head.tie else None
                ties = tie in _TIED_FROM, tie in _TIED_TO
                yield Head(
                    start, length, pitch, played_on, velocity, voice, *ties, turn
                )

    def syllables(self) -> Iterator[Syllable]:
        for start, element in self._notes:
            for word in element.lyrics:
                if word.text:
                    hyphen = "-" if word.syllabic in ("begin", "middle") else ""
                    yield Syllable(start, _verse(word), word.text + hyphen)

    def _pitch(self, head: note.NotRest, start: Beats, octaves: int) -> Pitch:
        [written] = head.pitches
        shift = self._transposition(start)
        sounding = written.transpose(shift) if shift else written
        if not sounding.isTwelveTone():
            return Pitch.from_hertz(sounding.frequency * 2**octaves)
        if written.spellingIsInferred:
            return Pitch.from_midi(round(sounding.ps) + 12 * octaves)
        spelling = Spelling(sounding.step, round(sounding.alter))
        return Pitch.spelt(spelling, sounding.implicitOctave + octaves)

    def _octaves(self, ottavas: Sequence[spanner.Ottava]) -> Changes[int]:
        """An 8va may hold only its first and last notes, and covers all between."""
        elements = self.all(note.GeneralNote) if ottavas else ()
        spans = {
            id(e): (start, start + exact(e.quarterLength)) for start, e in elements
        }
        starts: list[tuple[Beats, int]] = []
        ends: list[tuple[Beats, int]] = []
        for ottava in ottavas:
            if covered := [spans[id(each)] for each in ottava if id(each) in spans]:
                shift = ottava.interval()  # type: ignore[no-untyped-call]
                starts.append((min(covered)[0], shift.semitones // 12))
                ends.append((max(covered)[1], 0))
        return Changes(ends + starts, 0)

    def _kit(self) -> dict[Drum, int]:
        heads = (head for _, element in self._notes for head in _heads_of(element))
        return kits.keys_of({_look(h) for h in heads if isinstance(h, note.Unpitched)})

    def _keys(self) -> Iterator[tuple[Beats, Key | None]]:
        if _instrument(self._players.at(0)).is_drums:
            return
        for start, written in self.all(key.KeySignature):
            if not written.isNonTraditional:
                shift = self._transposition(start)
                sounding = written.transpose(shift) if shift else written
                is_minor = isinstance(written, key.Key) and written.mode == "minor"
                yield start, Key(sounding.sharps, is_minor)

    def _transposition(self, start: Beats) -> interval.Interval | None:
        return self._players.at(start).transposition if self._is_transposed else None


def timed(flat: Stream, kind: type[Element]) -> Iterator[tuple[Beats, Element]]:
    for element in flat.getElementsByClass(kind):
        yield exact(flat.elementOffset(element)), element


def _heads_of(element: note.NotRest) -> Sequence[note.NotRest]:
    return element.notes if isinstance(element, chord.ChordBase) else [element]


def _look(head: note.Unpitched) -> Drum:
    return Drum(head.displayName, head.notehead)


def _drum(
    head: note.Unpitched, player: instrument.Instrument, kit: dict[Drum, int]
) -> Pitch:
    """music21 gives a whole kit the sound of one drum, so there the staff must tell."""
    if head.storedInstrument is None and len(kit) > 1:
        return Pitch.from_midi(kit[_look(head)])
    return Pitch.from_midi(getattr(player, "percMapPitch", None) or key_of(_look(head)))


def _instrument(player: instrument.Instrument) -> Instrument:
    if player.midiChannel == DRUM_CHANNEL:
        return DRUMS
    if player.midiProgram is not None:
        return Instrument(player.midiProgram % 128)
    name = player.instrumentName or player.partName or ""
    # A part called only Bass is a choir's, and must sound as the other voices do.
    return PIANO if name.lower() == "bass" else find_instrument(name) or PIANO


def _velocity(*sources: note.NotRest) -> int | None:
    volumes = (source.volume for source in sources if source.hasVolumeInformation())
    return next((volume.velocity for volume in volumes if volume.velocity), None)


def _verse(word: note.Lyric) -> int:
    """Where verses have names, such as "part1verse2", music21 numbers them by the note."""
    digits = re.search(r"\d{1,4}$", str(word.identifier))
    return int(digits[0]) if digits else word.number
