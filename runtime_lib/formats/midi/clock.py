"""From a file's ticks to beats, tempos and bars."""

from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple

from runtime_lib.durations import Beats, exact
from runtime_lib.errors import MusicError
from runtime_lib.formats.midi.chunks import Contents
from runtime_lib.formats.midi.ticks import (
    CLOCKS,
    FINEST_DIVISION,
    MINUTE,
    is_plainly_pickup,
)
from runtime_lib.limits import MAX_ITEMS
from runtime_lib.signatures import Key, Meter
from runtime_lib.timeline import USUAL_TEMPO, Bar, Tempo

_SET_TEMPO, _TIME_SIGNATURE, _KEY_SIGNATURE = 0x51, 0x58, 0x59
_DROP_FRAME = 29  # stands for 30 frames in 1.001 seconds
_SHORTEST_UNIT = 7  # as a power of two: the 128th note


class _TimeSignature(NamedTuple):
    start: Beats
    meter: Meter
    click: Beats | None = None


class Clock:
    """`beats(ticks)` is exact. Impossible values are noted in the contents' losses."""

    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._division: int
        self.beats = cache(self._beats)
        if contents.division > FINEST_DIVISION:
            # Ticks count parts of a film frame, whatever the tempo events say.
            frames, parts = 256 - (contents.division >> 8), contents.division & 0xFF
            slowing = 1.001 if frames == _DROP_FRAME else 1
            self._division = (30 if frames == _DROP_FRAME else frames) * parts
            self._scale = USUAL_TEMPO // 60
            self.tempos = [Tempo(0, USUAL_TEMPO / slowing)]
        else:
            self._division, self._scale = contents.division, 1
            self.tempos = self._read_tempos() if self._division else []
        if not self._division:
            raise MusicError("its MIDI header is damaged: it gives a beat no ticks")
        self._piece_keys, self.track_keys = self._read_keys()

    @property
    def instant(self) -> Beats:
        """A length for notes that have none: a part of a tick, a millisecond or less."""
        slowest, division = min(tempo.bpm for tempo in self.tempos), self._division * 2
        while 60_000 / slowest > division and division * 2 <= FINEST_DIVISION:
            division *= 2
        return Fraction(1, division if division <= FINEST_DIVISION else self._division)

    def first_tick_from(self, beat: Beats) -> int:
        return ceil(Fraction(beat * self._division, self._scale))

    def bars(self, end: Beats) -> list[Bar]:
        """Whole bars up to `end` at least. A new meter cuts short the bar that it is in."""
        signs = [sign for sign in self._read_meters() if sign.start < end]
        sections = list(
            zip(signs, [*(sign.start for sign in signs[1:]), end], strict=False)
        )
        count = sum(
            -((sign.start - stop) // sign.meter.duration) for sign, stop in sections
        )
        if count > MAX_ITEMS:
            raise MusicError(
                f"it would hold {count:,} measures, over the limit of {MAX_ITEMS:,}",
                help="the file is probably damaged: export it again",
            )
        bars: list[Bar] = []
        keys, key = self._piece_keys[::-1], None
        for (start, meter, click), stop in sections:
            length = meter.duration
            while start < stop:
                duration = length if stop == end else exact(min(length, stop - start))
                # A key belongs to the nearest bar line.
                while keys and 2 * (keys[-1][0] - start) < duration:
                    _, key = keys.pop()
                bars.append(Bar(start, duration, meter, key, click))
                start = exact(start + duration)
        return bars

    def _beats(self, ticks: int) -> Beats:
        whole, rest = divmod(ticks * self._scale, self._division)
        return Fraction(ticks * self._scale, self._division) if rest else whole

    def _read_tempos(self) -> list[Tempo]:
        tempos: dict[int, float] = {0: USUAL_TEMPO}
        for tick, _, meta_type, data, _ in self._contents.metas:
            if meta_type != _SET_TEMPO:
                continue
            if len(data) >= 3 and (microseconds := int.from_bytes(data[:3])):
                tempos[tick] = _plainest_tempo(microseconds)
            else:
                self._contents.losses.append("an impossible tempo was left out")
        return [Tempo(self.beats(tick), bpm) for tick, bpm in tempos.items()]

    def _read_meters(self) -> list[_TimeSignature]:
        """In order, one to a tick. A pickup is given the meter that follows it."""
        named = [_TimeSignature(0, Meter())]
        for tick, _, meta_type, data, _ in self._contents.metas:
            if meta_type != _TIME_SIGNATURE:
                continue
            if len(data) >= 2 and data[0] and data[1] <= _SHORTEST_UNIT:
                clocks = int.from_bytes(data[2:3])
                click = (
                    None if clocks in (0, CLOCKS) else exact(Fraction(clocks, CLOCKS))
                )
                meter = Meter(data[0], 2 ** data[1])
                named.append(_TimeSignature(self.beats(tick), meter, click))
            else:
                self._contents.losses.append("an impossible meter was left out")
        first, *later = {sign.start: sign for sign in named}.values()
        if later and later[0].start == first.meter.duration < later[0].meter.duration:
            is_announced = later[0]._replace(start=0) in named[1:]
            if is_announced or is_plainly_pickup(later[0].start, later[0].meter):
                first = later[0]._replace(start=0)
        return [first, *later]

    def _read_keys(self) -> tuple[list[tuple[Beats, Key]], dict[int, Key]]:
        """The piece's keys, and the tracks that keep to a key of their own.

        The first track that names a key speaks for the piece, and so does any track
        that changes key after the start, unless it began in another.
        """
        named: list[tuple[int, int, Key]] = []
        for tick, track, meta_type, data, _ in self._contents.metas:
            if meta_type != _KEY_SIGNATURE:
                continue
            sharps = int.from_bytes(data[:1], signed=True)
            if len(data) >= 2 and abs(sharps) <= 7 and data[1] <= 1:
                named.append((tick, track, Key(sharps, bool(data[1]))))
            else:
                self._contents.losses.append("an impossible key signature was left out")
        opening = {track: key for tick, track, key in named if tick == 0}
        first = next(iter(opening.values()), None)
        own = {track: key for track, key in opening.items() if key != first}
        shared = [(self.beats(t), key) for t, track, key in named if track not in own]
        return shared, own


def _plainest_tempo(microseconds: int) -> float:
    """666,667 microseconds a beat is how a file says 90, not 89.999955."""
    bpm = MINUTE / microseconds
    candidates = (round(bpm), round(bpm, 1), round(bpm, 2))
    return next((c for c in candidates if round(MINUTE / c) == microseconds), bpm)
