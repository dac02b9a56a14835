"""Which note-off ends which note, where a key is struck again before it is released."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

_LEGATO = 0.25  # beats: notes that are merely joined overlap by no more
_LONGEST_OVERLAPPING = 4  # beats


class Stroke(NamedTuple):
    """A key going down, for the note with that index, or (with no `note`) coming up."""

    tick: int
    track: int
    note: int | None = None


def ends(
    strokes: Sequence[Stroke], beat: int, is_drums: bool
) -> Iterator[tuple[int, int]]:
    """Each note's index and last tick, but for one that nothing ever ends.

    `strokes` are those of one key, in the order of play, and `beat` is in ticks. Notes
    end in the order in which they began, each in its own track if it can. One that has
    no note-off ends when the key next moves, as a synthesiser would end it.
    """
    released: dict[int | None, int] = {}
    for own in _by_track(strokes):
        # A drum is often released on the very tick on which it is struck.
        ordered = own if is_drums else list(_releases_first(own))
        for run in _runs(_without_unreleased(ordered)):
            released.update(_pair(run, beat))
    following = dict(pairwise(sorted({stroke.tick for stroke in strokes})))
    for tick, _, note in strokes:
        if (
            note is not None
            and (end := released.get(note, following.get(tick))) is not None
        ):
            yield note, end


def _by_track(strokes: Sequence[Stroke]) -> list[Sequence[Stroke]]:
    """Each track's strokes apart, unless one releases what another struck."""
    tracks: dict[int, list[Stroke]] = defaultdict(list)
    held: Counter[int] = Counter()
    for stroke in strokes:
        tracks[stroke.track].append(stroke)
        held[stroke.track] += -1 if stroke.note is None else 1
        if held[stroke.track] < 0:
            return [strokes]
    return list(tracks.values())


def _releases_first(strokes: Sequence[Stroke]) -> Iterator[Stroke]:
    """Many files strike a repeated note before they release the last, on one tick."""
    held = 0
    for _, group in groupby(strokes, key=lambda stroke: stroke.tick):
        at_once = list(group)
        ups = [stroke for stroke in at_once if stroke.note is None]
        downs = [stroke for stroke in at_once if stroke.note is not None]
        yield from (*ups[:held], *downs, *ups[held:])
        held += len(downs) - len(ups)


def _without_unreleased(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Those that match as brackets do, which leaves out the notes that lack an end."""
    held: list[Stroke] = []
    for stroke in strokes:
        if stroke.note is None:
            held.pop()
        else:
            held.append(stroke)
    unreleased = set(held)
    return [stroke for stroke in strokes if stroke not in unreleased]


def _runs(strokes: Sequence[Stroke]) -> Iterator[Sequence[Stroke]]:
    """The stretches throughout which the key is down."""
    first = held = 0
    for place, stroke in enumerate(strokes, start=1):
        held += -1 if stroke.note is None else 1
        if not held:
            yield strokes[first:place]
            first = place


def _pair(run: Sequence[Stroke], beat: int) -> Iterator[tuple[int | None, int]]:
    downs = [stroke for stroke in run if stroke.note is not None]
    ups = [stroke.tick for stroke in run if stroke.note is None]
    if _has_late_release([down.tick for down in downs], ups, beat):
        ups.insert(0, ups.pop())
    return zip((down.note for down in downs), ups, strict=True)


def _has_late_release(downs: list[int], ups: list[int], beat: int) -> bool:
    """Whether the first note's end comes last, after several whole notes.

    Notes that each overlap the next give messages in the same order. The reading in
    which the lengths are more alike is taken, unless its notes are mere overlaps.
    """
    inner = [up - down for down, up in zip(downs[1:], ups, strict=False)]
    is_apart = all(up <= down for up, down in zip(ups, downs[2:], strict=False))
    if len(inner) < 2 or not is_apart or not min(inner):
        return False
    chained = [up - down for down, up in zip(downs, ups, strict=True)]
    is_stretched = max(chained) > _LONGEST_OVERLAPPING * beat
    return max(inner) * min(chained) < max(chained) * min(inner) and (
        is_stretched or sum(inner) / len(inner) > _LEGATO * beat
    )
