"""A music21 stream as a timeline, at sounding pitch and with its ties joined."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, Generic, TypeAlias, TypeVar

from music21 import (
    base,
    chord,
    dynamics,
    harmony,
    instrument,
    interval,
    key,
    layout,
    meter,
    note,
    stream,
    tempo,
)

from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.formats.notation.drum_kit import Drum, key_of
from runtime_lib.instruments import (
    DRUM_CHANNEL,
    DRUMS,
    PIANO,
    Instrument,
    find_instrument,
)
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.signatures import Key, Meter
from runtime_lib.timeline import (
    DEFAULT_VELOCITY,
    Bar,
    Event,
    Sound,
    Tempo,
    Timeline,
    Track,
    regular_bars,
)

Stream: TypeAlias = "stream.Stream[Any]"
T = TypeVar("T")
Element = TypeVar("Element", bound=base.Music21Object)

_GRACE_NOTE = Fraction(1, 8)
_TIED_TO = ("stop", "continue")
_TIED_FROM = ("start", "continue")
_FILE_ENDING = re.compile(r"\.(mxl|xml|musicxml|krn|abc|midi?)$", re.IGNORECASE)


def convert(source: Stream) -> Timeline:
    if not isinstance(source, stream.Stream):
        raise MusicError(
            f"{source!r} is not a music21 stream",
            help="give a Score, a Part or a Stream, as music21.converter.parse returns",
        )
    if isinstance(source, stream.Opus):
        raise MusicError(
            "this music21 Opus holds several pieces",
            help="choose one of them, such as opus.scores[0]",
        )
    parts: list[Stream] = list(source[stream.Part])
    staves = [_Staff(part, source) for part in parts or [source]]
    sounds: list[Sound] = []
    events: list[Event] = []
    for staff, track in zip(staves, _tracks(source, staves), strict=True):
        sounds += staff.sounds(track)
        events += staff.lyrics(track)
    sounds.sort(key=lambda sound: sound.start)
    events.sort(key=lambda event: event.start)
    bars = _bars(staves, max((s.start + s.duration for s in sounds), default=0))
    return Timeline(bars, sounds, _tempos(source), events, _title(source))


class _Changes(Generic[T]):
    """A setting that holds from each change to the next."""

    def __init__(self, changes: Iterable[tuple[Beats, T]], default: T) -> None:
        in_order = dict(changes)
        self.starts = list(in_order)
        self._values = [default, *in_order.values()]

    def at(self, beat: Beats) -> T:
        return self._values[bisect_right(self.starts, beat)]


class _Staff:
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
            self._origin + start for start, _ in _timed(part, stream.Measure)
        ]
        players = list(self._all(instrument.Instrument))
        first = players[0][1] if players else instrument.Instrument()
        self.name: str = getattr(part, "partName", None) or first.partName or ""
        self._players = _Changes(players, first)
        self.meters = _Changes(
            (
                (start, Meter(sign.numerator, sign.denominator))
                for start, sign in self._all(meter.TimeSignature)
            ),
            Meter(),
        )
        self.keys = _Changes(self._keys(), None)
        self._dynamics = _Changes(
            (
                (start, round(127 * mark.volumeScalar))
                for start, mark in self._all(dynamics.Dynamic)
            ),
            DEFAULT_VELOCITY,
        )

    def sounds(self, track: Track | None) -> list[Sound]:
        sounds: list[Sound] = []
        open_ties: dict[tuple[Pitch, Beats], list[int]] = defaultdict(list)
        # Some scores mark only where a tie starts, so any note may end one; those
        # that say that they do come first.
        for start, length, element, head in sorted(
            self._heads(), key=lambda each: (each[0], _tie(each[3]) not in _TIED_TO)
        ):
            pitch, player = self._pitch_and_player(head, start)
            if waiting := open_ties.get((pitch, start)):
                index = waiting.pop(0)
                held = sounds[index]
                sounds[index] = held._replace(duration=exact(held.duration + length))
            else:
                index = len(sounds)
                velocity = max(_velocity(head, element) or self._dynamics.at(start), 1)
                sounds.append(Sound(start, length, pitch, player, velocity, track))
            if _tie(head) in _TIED_FROM:
                open_ties[pitch, start + length].append(index)
        return sounds

    def lyrics(self, track: Track | None) -> Iterator[Event]:
        """The first verse."""
        for start, element in self._all(note.NotRest):
            if element.lyrics and (word := element.lyrics[0]).text:
                hyphen = "-" if word.syllabic in ("begin", "middle") else ""
                yield Event(start, "lyric", word.text + hyphen, track)

    def _heads(self) -> Iterator[tuple[Beats, Beats, note.NotRest, note.NotRest]]:
        """Each note head, with its start, its length and the chord that it is in."""
        for start, element in self._all(note.NotRest):
            if isinstance(element, harmony.Harmony):
                continue  # a chord symbol names a harmony, and plays no notes
            length = exact(element.quarterLength)
            if not length:
                length = _GRACE_NOTE
                start = exact(start - length) if start >= length else start
            heads = element.notes if isinstance(element, chord.ChordBase) else [element]
            for head in heads:
                yield start, length, element, head

    def _pitch_and_player(
        self, head: note.NotRest, start: Beats
    ) -> tuple[Pitch, Instrument]:
        player = head.storedInstrument or self._players.at(start)
        if isinstance(head, note.Unpitched):
            drum = Drum(head.displayName, head.notehead)
            number = getattr(player, "percMapPitch", None) or key_of(drum)
            return Pitch.from_midi(number), DRUMS
        [written] = head.pitches
        shift = self._transposition(start)
        sounding = written.transpose(shift) if shift else written
        if not sounding.isTwelveTone():
            pitch = Pitch.from_hertz(sounding.frequency)
        elif written.spellingIsInferred:
            pitch = Pitch.from_midi(round(sounding.ps))
        else:
            spelling = Spelling(sounding.step, round(sounding.alter))
            pitch = Pitch.spelt(spelling, sounding.implicitOctave)
        return pitch, _instrument(player)

    def _keys(self) -> Iterator[tuple[Beats, Key | None]]:
        if _instrument(self._players.at(0)).is_drums:
            return
        for start, written in self._all(key.KeySignature):
            if not written.isNonTraditional:
                shift = self._transposition(start)
                sounding = written.transpose(shift) if shift else written
                is_minor = isinstance(written, key.Key) and written.mode == "minor"
                yield start, Key(sounding.sharps, is_minor)

    def _transposition(self, start: Beats) -> interval.Interval | None:
        return self._players.at(start).transposition if self._is_transposed else None

    def _all(self, kind: type[Element]) -> Iterator[tuple[Beats, Element]]:
        for start, element in _timed(self._flat, kind):
            yield exact(self._origin + start), element


def _timed(flat: Stream, kind: type[Element]) -> Iterator[tuple[Beats, Element]]:
    for element in flat.getElementsByClass(kind):
        yield exact(flat.elementOffset(element)), element


def _instrument(player: instrument.Instrument) -> Instrument:
    if player.midiChannel == DRUM_CHANNEL:
        return DRUMS
    if player.midiProgram is not None:
        return Instrument(player.midiProgram % 128)
    return find_instrument(player.instrumentName or player.partName or "") or PIANO


def _tie(head: note.NotRest) -> str | None:
    return head.tie.type if head.tie else None


def _velocity(*sources: note.NotRest) -> int | None:
    volumes = (source.volume for source in sources if source.hasVolumeInformation())
    return next((volume.velocity for volume in volumes if volume.velocity), None)


def _title(source: Stream) -> str | None:
    """music21 names an untitled piece after its file."""
    title = source.metadata.bestTitle if source.metadata else None
    return _FILE_ENDING.sub("", title) if title else None


def _tracks(source: Stream, staves: Sequence[_Staff]) -> Iterator[Track | None]:
    """A track for each part. The staves of one instrument share theirs."""
    leaders = {
        id(part): id(group[0])
        for group in source[layout.StaffGroup]
        for part in group
        if isinstance(part, stream.PartStaff)
    }
    tracks: dict[int, Track] = {}
    common = _common_keys(staves)
    for staff in staves:
        keys = {staff.keys.at(start) for start in staff.keys.starts}
        is_own = len(keys) == 1 and keys != set(map(common.at, common.starts))
        own_key = keys.pop() if is_own else None
        track = Track(staff.name, len(tracks), key=own_key)
        track = tracks.setdefault(leaders.get(id(staff.part), id(staff.part)), track)
        yield track if staff.name or len(staves) > 1 else None


def _common_keys(staves: Sequence[_Staff]) -> _Changes[Key | None]:
    return next((staff.keys for staff in staves if staff.keys.starts), staves[0].keys)


def _bars(staves: Sequence[_Staff], last_release: Beats) -> list[Bar]:
    """The measures of the longest part. Where it has none, its meters draw them."""
    longest = max(staves, key=lambda staff: staff.end)
    end, measures = max(longest.end, last_release), longest.measures
    keys = _common_keys(staves)
    meters = next((s.meters for s in staves if s.meters.starts), longest.meters)
    edges = sorted({0, end, *(measures or meters.starts + keys.starts)})
    bars = []
    for start, following in pairwise(edges):
        length, signs = exact(following - start), (meters.at(start), keys.at(start))
        if measures:
            bars.append(Bar(start, length, *signs))
        else:
            bars += regular_bars(length, *signs, start)
    return bars


def _tempos(source: Stream) -> list[Tempo]:
    """The first tempo holds from the beginning, wherever it is marked."""
    marks = {
        start: bpm
        for start, mark in _timed(source.flatten(), tempo.MetronomeMark)
        if (mark.number or mark.numberSounding) and (bpm := mark.getQuarterBPM())
    }
    tempos: list[Tempo] = []
    for start, bpm in marks.items():
        if not tempos or tempos[-1].bpm != bpm:
            tempos.append(Tempo(start if tempos else 0, bpm))
    return tempos
