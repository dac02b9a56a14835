"""Moving sounds to positions that notation can express.

Written music stays as it is. A performance is moved, beat by beat, to the plainest
grid that is near its onsets; releases, which players time loosely, follow.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from runtime_lib.durations import Beats, exact
from runtime_lib.formats.notation.written_bars import Barring
from runtime_lib.timeline import Sound

# The numbers of equal parts into which written music divides a beat.
_DIVISIONS = frozenset((1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32))
_PLAIN_DIVISIONS = frozenset((1, 2, 3, 4, 6, 8))
_WRITTEN_SHARE = 0.9
_FINEST_MIXTURE = 96

# What each grid costs a reader, as the error in beats that it must save to be chosen.
_GRID_COSTS = {
    Fraction(1, 2): 0.0,
    Fraction(1, 4): 0.04,
    Fraction(1, 3): 0.09,
    Fraction(1, 6): 0.19,
    Fraction(1, 8): 0.2,
    Fraction(1, 16): 0.7,
}
_SIXTEENTH = Fraction(1, 4)
# A release this near an onset, as a share of the note's length, is meant to meet it.
_LEGATO = 0.35
# The notes of a chord may differ by this share of its length.
_UNEVEN = 0.4
# Notes of one pitch that are nearer than this are one stroke, doubled.
_ONE_STROKE = 0.04


def is_written(sounds: Sequence[Sound], barring: Barring, is_imported: bool) -> bool:
    """Whether the rhythm is an author's rather than a player's.

    A sequencer that holds each note for nine tenths of its length is a player.
    """
    plain = _PLAIN_DIVISIONS if is_imported else _DIVISIONS - {10, 20}

    def division(position: Beats) -> int:
        return (position - barring.bar_at(position).start).denominator

    onsets = {division(sound.start) for sound in sounds}
    onsets |= {bar.duration.denominator for bar in barring.bars}
    finest = math.lcm(*onsets & _DIVISIONS)

    def is_exact(sound: Sound) -> bool:
        release = division(sound.start + sound.duration)
        return {division(sound.start), release} <= _DIVISIONS and (
            release in plain
            or finest % release == 0
            or sound.duration.numerator in (1, 3)
        )

    return sum(map(is_exact, sounds)) >= _WRITTEN_SHARE * len(sounds)


def quantise(sounds: Sequence[Sound], barring: Barring, written: bool) -> list[Sound]:
    """Every one of `sounds`, at a writable place and of a writable length."""
    grid = _Grid(sounds, barring, written)
    starts = [grid.snap_onset(sound.start) for sound in sounds]
    releases = [sound.start + sound.duration for sound in sounds]
    if written:
        ends = [grid.snap(release) for release in releases]
    else:
        onsets = sorted(set(starts))
        ends = [
            _performed_end(start, release, onsets, grid)
            for start, release in _released_together(starts, releases)
        ]
    moved = [
        sound._replace(
            start=start,
            duration=exact((end if end > start else grid.after(start)) - start),
        )
        for sound, start, end in zip(sounds, starts, ends, strict=True)
    ]
    return sorted(moved, key=lambda sound: sound.start)


def _performed_end(
    start: Beats, release: Beats, onsets: Sequence[Beats], grid: "_Grid"
) -> Beats:
    """The onset or the beat that the release leads to, or else the nearest step."""
    following = bisect_right(onsets, start)
    index = max(bisect_left(onsets, release), following)
    nearby = onsets[max(index - 1, following) : index + 1]
    reach = min(max(_LEGATO * (release - start), 0.2), 0.45)
    if near := [onset for onset in nearby if -reach <= onset - release <= reach]:
        return min(near, key=lambda onset: math.fabs(onset - release))
    beat_end = grid.beat_around(release)[1]
    if beat_end - release <= reach and not any(release < o < beat_end for o in nearby):
        return beat_end
    return grid.snap(release)


def _released_together(
    starts: Sequence[Beats], releases: Sequence[Beats]
) -> Iterator[tuple[Beats, Beats]]:
    """Each start and release, with one release for a chord that was let go unevenly."""
    chords: dict[Beats, set[Beats]] = defaultdict(set)
    for start, release in zip(starts, releases, strict=True):
        chords[start].add(release)
    shared = {}
    for start, own in chords.items():
        last = max(own)
        for release in sorted(own, reverse=True):
            if last - release > max(_UNEVEN * (last - start), 0.15):
                last = release
            shared[start, release] = last
    for start, release in zip(starts, releases, strict=True):
        yield start, shared[start, release]


class _Grid:
    """The step of each beat of one part."""

    def __init__(
        self, sounds: Sequence[Sound], barring: Barring, written: bool
    ) -> None:
        self._barring = barring
        onsets: dict[Beats, list[Sound]] = defaultdict(list)
        points: dict[Beats, set[Beats]] = defaultdict(set)
        for sound in sounds:
            onsets[self._beat_origin(sound.start)].append(sound)
            for point in (sound.start, sound.start + sound.duration) if written else ():
                origin = self._beat_origin(point)
                points[origin].add(point - origin)
        self._steps = {
            origin: step
            for origin, offsets in points.items()
            if (step := _exact_step(offsets))
        }
        for origin in onsets.keys() - self._steps.keys():
            unit = self._unit(onsets[origin][0].start)
            self._steps[origin] = _plainest_step(onsets[origin], origin, unit)

    def snap(self, position: Beats) -> Beats:
        origin, step = self._step_at(position)
        start, end = self.beat_around(position)
        nearest = origin + round((position - origin) / step) * step
        return exact(min(max(nearest, start), end))

    def snap_onset(self, position: Beats) -> Beats:
        """Like `snap`, but never onto the final bar line."""
        start = self.snap(position)
        if start < self._barring.bars[-1].end:
            return start
        origin, step = self._step_at(position)
        return exact(origin + (position - origin) // step * step)

    def after(self, position: Beats) -> Beats:
        """The step that follows the one at `position`."""
        origin, step = self._step_at(position)
        following = origin + ((position - origin) // step + 1) * step
        return exact(min(following, self.beat_around(position)[1]))

    def beat_around(self, position: Beats) -> tuple[Beats, Beats]:
        bar, origin = self._barring.bar_at(position), self._beat_origin(position)
        return max(origin, bar.start), min(origin + self._unit(position), bar.end)

    def _step_at(self, position: Beats) -> tuple[Beats, Fraction]:
        origin = self._beat_origin(position)
        return origin, self._steps.get(origin, _SIXTEENTH)

    def _unit(self, position: Beats) -> Beats:
        meter = self._barring.bar_at(position).meter
        return 1 if meter.denominator <= 4 else Fraction(1, 2)

    def _beat_origin(self, position: Beats) -> Beats:
        """Where the beat begins. In a pickup, that may be before the music does."""
        bar = self._barring.bar_at(position)
        return position - (position - bar.start + bar.lead) % self._unit(position)


def _exact_step(offsets: Iterable[Beats]) -> Fraction | None:
    divisions = {offset.denominator for offset in offsets}
    common = math.lcm(*divisions)
    is_writable = divisions <= _DIVISIONS and common <= _FINEST_MIXTURE
    return Fraction(1, common) if is_writable else None


def _plainest_step(sounds: Sequence[Sound], origin: Beats, unit: Beats) -> Fraction:
    """The grid that best fits the onsets of one beat, and keeps repeated notes apart."""
    strokes = [(float(sound.start - origin), sound.pitch.midi) for sound in sounds]
    moments: list[float] = []
    for offset, _ in strokes:
        if not moments or offset - moments[-1] > _ONE_STROKE:
            moments.append(offset)

    def cost(step: Fraction) -> float:
        size = float(step)
        error = sum(abs(math.remainder(moment, size)) for moment in moments)
        collisions = len(strokes) - len({(round(at / size), k) for at, k in strokes})
        return _GRID_COSTS[step] + error + 0.3 * collisions

    return min((step for step in _GRID_COSTS if unit % step == 0), key=cost)
