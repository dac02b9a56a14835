"""A file's channel messages as sounds and events."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeAlias

from runtime_lib.formats.controls import BANK, ENDING_NOTES
from runtime_lib.formats.midi import SYSEX, pairing
from runtime_lib.formats.midi.chunks import CONTROL, NOTE_ON, PROGRAM, Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.pairing import Stroke
from runtime_lib.formats.midi.rhythm_parts import RhythmParts
from runtime_lib.instruments import CHANNELS, Instrument
from runtime_lib.limits import check_size
from runtime_lib.pitch import Pitch
from runtime_lib.timeline import Sound, Track

# Indexed by a track's place in the file, and a channel.
Tracks: TypeAlias = Mapping[tuple[int, int], Track]


class _Synthesiser:
    """Hears a file, and keeps each note's tick, key, velocity, instrument and track."""

    def __init__(self, contents: Contents, clock: Clock, tracks: Tracks) -> None:
        self.struck: list[tuple[int, int, int, Instrument, Track]] = []
        self.ends: list[int] = []
        self._beat = clock.first_tick_from(1)
        self._programs: dict[int, int] = {}
        self._ports: dict[int, RhythmParts] = defaultdict(RhythmParts)
        self._instruments: dict[int, Instrument] = {}  # a cache of those two
        # By channel and key: its strokes since it was last up, and its notes beyond one.
        self._strokes: dict[int, dict[int, list[Stroke]]] = defaultdict(dict)
        self._surplus: dict[tuple[int, int], int] = defaultdict(int)
        self._hear(contents, tracks)

    def _hear(self, contents: Contents, tracks: Tracks) -> None:
        sysexes = [meta for meta in reversed(contents.metas) if meta.type == SYSEX]
        for tick, index, kind, channel, key, value in contents.messages:
            while sysexes and sysexes[-1].tick <= tick:
                sysex = sysexes.pop()
                self._ports[sysex.port].receive(sysex.data)
                self._instruments.clear()
            if kind == NOTE_ON and value:
                self._press(channel, key, Stroke(tick, index, len(self.struck)))
                instrument = self._instruments.get(channel) or self._instrument(channel)
                self.struck.append(
                    (tick, key, value, instrument, tracks[index, channel])
                )
                self.ends.append(contents.track_ends[index])
            elif kind <= NOTE_ON:
                self._release(channel, key, tick, index)
            elif kind == PROGRAM:
                self._programs[channel] = key
                self._instruments.pop(channel, None)
            elif kind == CONTROL and key == BANK:
                self._ports[channel // CHANNELS].select_bank(channel % CHANNELS, value)
                self._instruments.pop(channel, None)
            elif kind == CONTROL and key in ENDING_NOTES:
                self._silence(channel, tick, index)
        for keys in self._strokes.values():
            for strokes in keys.values():
                self._settle(strokes)

    def _instrument(self, channel: int) -> Instrument:
        is_drums = self._ports[channel // CHANNELS].plays_drums(channel % CHANNELS)
        self._instruments[channel] = Instrument(
            self._programs.get(channel, 0), is_drums
        )
        return self._instruments[channel]

    def _press(self, channel: int, key: int, stroke: Stroke) -> None:
        keys = self._strokes[channel]
        if key in keys:
            keys[key].append(stroke)
            self._surplus[channel, key] += 1
        else:
            keys[key] = [stroke]

    def _release(self, channel: int, key: int, tick: int, track: int) -> None:
        keys = self._strokes[channel]
        if not (strokes := keys.get(key)):
            return
        if len(strokes) == 1 and (note := strokes[0].note) is not None:
            self.ends[note] = tick
            del keys[key]
            return
        strokes.append(Stroke(tick, track))
        if self._surplus[channel, key]:
            self._surplus[channel, key] -= 1
        else:
            self._settle(keys.pop(key))

    def _silence(self, channel: int, tick: int, track: int) -> None:
        """One track's set-up does not end what another strikes on the same tick."""
        for key, strokes in self._strokes.pop(channel, {}).items():
            self._surplus.pop((channel, key), None)
            spared = [
                stroke
                for stroke in strokes
                if stroke.note is not None
                and stroke.tick == tick
                and stroke.track != track
            ]
            strokes = [stroke for stroke in strokes if stroke not in spared]
            for stroke in strokes:
                if stroke.note is not None:
                    self.ends[stroke.note] = tick
            if len(strokes) > 1:
                self._settle(strokes)
            for stroke in spared:
                self._press(channel, key, stroke)

    def _settle(self, strokes: list[Stroke]) -> None:
        _, _, _, instrument, _ = self.struck[strokes[0].note or 0]
        for note, end in pairing.ends(strokes, self._beat, instrument.is_drums):
            self.ends[note] = end


def sounds(contents: Contents, clock: Clock, tracks: Tracks) -> list[Sound]:
    """A note that nothing ends lasts until its track does."""
    heard = _Synthesiser(contents, clock, tracks)
    check_size(len(heard.struck))
    pitches = [Pitch.from_midi(key) for key in range(128)]
    beats, instant = clock.beats, clock.instant
    return [
        Sound(
            beats(start),
            beats(end - start) if end > start else instant,
            pitches[key],
            instrument,
            velocity,
            track,
        )
        for (start, key, velocity, instrument, track), end in zip(
            heard.struck, heard.ends, strict=True
        )
    ]
