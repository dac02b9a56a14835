"""Moving sounds to positions that notation can express.

Written music stays as it is. A performance is moved, beat by beat, to the plainest
grid that is near its onsets; releases, which players time loosely, follow.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from runtime_lib.formats.notation.layout.beat_grid import DIVISIONS, Grid, division
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.formats.parts import Part

_PLAIN_DIVISIONS = frozenset((1, 2, 3, 4, 6, 8))
_WRITTEN_SHARE = 0.9

# A release this near an onset, as a share of the note's length, is meant to meet it.
_LEGATO = 0.35
_LEAST_REACH, _MOST_REACH = 0.2 * BEAT, 0.45 * BEAT
# The notes of a chord may differ by this share of its length.
_UNEVEN = 0.4
_LEAST_UNEVEN = 0.15 * BEAT


def is_written(part: Part, tones: Sequence[Tone], barring: Barring) -> bool:
    """Whether the rhythm is an author's rather than a player's.

    A sequencer that holds each note for nine tenths of its length is a player.
    """
    plain = _PLAIN_DIVISIONS if part.is_from_midi else DIVISIONS - {10, 20}
    moments = {tone.start for tone in tones} | {tone.end for tone in tones}
    divisions = {at: division(at - barring.bar_at(at).start) for at in moments}
    onsets = {divisions[tone.start] for tone in tones}
    onsets |= {division(bar.length) for bar in barring.bars}
    finest = math.lcm(*onsets & DIVISIONS)

    def is_exact(tone: Tone) -> bool:
        release = divisions[tone.end]
        return (
            divisions[tone.start] in DIVISIONS
            and release in DIVISIONS
            and (
                release in plain
                or finest % release == 0
                or tone.sound.duration.numerator in (1, 3)
            )
        )

    return sum(map(is_exact, tones)) >= _WRITTEN_SHARE * len(tones)


def round_written(tones: Sequence[Tone], barring: Barring) -> list[Tone]:
    """`tones` as they are, but for the beats that no note values can express."""
    grid = Grid(tones, barring, is_written=True)
    spans = ((grid.snap_onset(tone.start), grid.snap(tone.end)) for tone in tones)
    return _moved(tones, spans, grid)


def round_performed(tones: Sequence[Tone], barring: Barring) -> list[Tone]:
    """Every one of `tones`, as the player may have read it."""
    grid = Grid(tones, barring, is_written=False)
    starts = [grid.snap_onset(tone.start) for tone in tones]
    onsets = sorted(set(starts))
    spans = (
        (start, _performed_end(start, release, onsets, grid))
        for start, release in _released_together(starts, [tone.end for tone in tones])
    )
    return _moved(tones, spans, grid)


def _moved(
    tones: Sequence[Tone], spans: Iterator[tuple[int, int]], grid: Grid
) -> list[Tone]:
    moved = [
        tone.moved(start, end if end > start else grid.after(start))
        for tone, (start, end) in zip(tones, spans, strict=True)
    ]
    return sorted(moved, key=lambda tone: tone.start)


def _performed_end(start: int, release: int, onsets: Sequence[int], grid: Grid) -> int:
    """The onset or the beat that the release leads to, or else the nearest step."""
    following = bisect_right(onsets, start)
    index = max(bisect_left(onsets, release), following)
    nearby = onsets[max(index - 1, following) : index + 1]
    reach = min(max(_LEGATO * (release - start), _LEAST_REACH), _MOST_REACH)
    if near := [onset for onset in nearby if -reach <= onset - release <= reach]:
        return min(near, key=lambda onset: abs(onset - release))
    beat_end = grid.beat_at(release).end
    if beat_end - release <= reach and not any(release < o < beat_end for o in nearby):
        return beat_end
    return grid.snap(release)


def _released_together(
    starts: Sequence[int], releases: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """Each start and release, with one release for a chord that was let go unevenly."""
    chords: dict[int, set[int]] = defaultdict(set)
    for start, release in zip(starts, releases, strict=True):
        chords[start].add(release)
    shared = {}
    for start, own in chords.items():
        last = max(own)
        for release in sorted(own, reverse=True):
            if last - release > max(_UNEVEN * (last - start), _LEAST_UNEVEN):
                last = release
            shared[start, release] = last
    for start, release in zip(starts, releases, strict=True):
        yield start, shared[start, release]
