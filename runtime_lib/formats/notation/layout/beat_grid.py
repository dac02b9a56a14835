"""Into how many equal steps each beat of a part is divided."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from runtime_lib.formats.notation.layout.ticks import BEAT, Tone, nearest
from runtime_lib.formats.notation.layout.written_bars import Barring

# The numbers of equal parts into which written music divides a beat.
DIVISIONS = frozenset((1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32))
_FINEST_MIXTURE = 96

# What each grid costs a reader, as the error in beats that it must save to be chosen.
_GRID_COSTS = {
    BEAT // 2: 0.0,
    BEAT // 4: 0.04,
    BEAT // 3: 0.09,
    BEAT // 6: 0.19,
    BEAT // 8: 0.2,
    BEAT // 16: 0.7,
}
_COLLISION_COST = 0.3
_USUAL_STEP = BEAT // 4
# Onsets that are nearer than this are one stroke.
_ONE_STROKE = 0.04 * BEAT


class Beat(NamedTuple):
    """Its steps count from `origin`; the bar may hold only `start` to `end` of it."""

    origin: int
    start: int
    end: int
    unit: int


class Grid:
    """The steps of one part: exact for written music, and plain for a performance."""

    def __init__(
        self, tones: Sequence[Tone], barring: Barring, *, is_written: bool
    ) -> None:
        self._barring = barring
        self._beats: dict[int, Beat] = {}
        self._steps = self._exact_steps(tones) if is_written else {}
        strokes: dict[Beat, list[tuple[int, int]]] = defaultdict(list)
        for tone in tones:
            if (beat := self.beat_at(tone.start)) not in self._steps:
                strokes[beat].append((tone.start - beat.origin, tone.key))
        for beat, played in strokes.items():
            self._steps[beat] = _plainest_step(tuple(played), beat.unit)

    def beat_at(self, position: int) -> Beat:
        if position not in self._beats:
            bar = self._barring.bar_at(position)
            unit = BEAT if bar.meter.denominator <= 4 else BEAT // 2
            origin = position - (position - bar.zero) % unit
            start, end = max(origin, bar.start), min(origin + unit, bar.end)
            self._beats[position] = Beat(origin, start, end, unit)
        return self._beats[position]

    def snap(self, position: int) -> int:
        beat = self.beat_at(position)
        offset = nearest(position - beat.origin, self._steps.get(beat, _USUAL_STEP))
        return min(max(beat.origin + offset, beat.start), beat.end)

    def snap_onset(self, position: int) -> int:
        """Like `snap`, but never onto the final bar line."""
        start = self.snap(position)
        if start < self._barring.end:
            return start
        beat = self.beat_at(start - 1)
        step = self._steps.get(beat, _USUAL_STEP)
        return max(start - 1 - (start - 1 - beat.origin) % step, beat.start)

    def after(self, position: int) -> int:
        """The step that follows the one at `position`."""
        beat = self.beat_at(position)
        step = self._steps.get(beat, _USUAL_STEP)
        return min(position + step - (position - beat.origin) % step, beat.end)

    def _exact_steps(self, tones: Iterable[Tone]) -> dict[Beat, int]:
        divisions: dict[Beat, set[int]] = defaultdict(set)
        for moment in {moment for tone in tones for moment in (tone.start, tone.end)}:
            beat = self.beat_at(moment)
            divisions[beat].add(division(moment - beat.origin))
        return {
            beat: BEAT // math.lcm(*found)
            for beat, found in divisions.items()
            if found <= DIVISIONS and math.lcm(*found) <= _FINEST_MIXTURE
        }


def division(offset: int) -> int:
    """The fewest equal parts of a beat that reach `offset`: 4 for a dotted eighth."""
    return BEAT // math.gcd(offset, BEAT)


@lru_cache(maxsize=4096)
def _plainest_step(strokes: tuple[tuple[int, int], ...], unit: int) -> int:
    """The grid that best fits one beat's offsets, and keeps repeated keys apart."""
    moments: list[int] = []
    for offset, _ in strokes:
        if not moments or offset - moments[-1] > _ONE_STROKE:
            moments.append(offset)
    best, least = _USUAL_STEP, math.inf
    for step, cost in _GRID_COSTS.items():
        if cost < least and unit % step == 0:
            apart = {(nearest(offset, step), key) for offset, key in strokes}
            cost += sum(abs(at - nearest(at, step)) for at in moments) / BEAT
            cost += _COLLISION_COST * (len(strokes) - len(apart))
            if cost < least:
                best, least = step, cost
    return best
