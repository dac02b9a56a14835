"""Tones as chords, and overlapping chords as lines."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from runtime_lib.formats.notation.layout.ticks import Tone


class Chord(NamedTuple):
    """What a voice holds for a while. Its tones may begin earlier and end later."""

    start: int
    end: int
    tones: Sequence[Tone]


def by_onset(tones: Iterable[Tone]) -> dict[int, list[Tone]]:
    """`tones`, which are in time order, by where they start."""
    return {at: list(group) for at, group in groupby(tones, lambda tone: tone.start)}


def height(tones: Sequence[Tone]) -> float:
    return sum([tone.key for tone in tones]) / len(tones)


def held(tones: Sequence[Tone], start: int, end: int) -> Chord:
    """`tones`, which start together, as ending together."""
    return Chord(
        start, end, [t if t.end == end else t.moved(start, end) for t in tones]
    )


def struck_chords(tones: Sequence[Tone]) -> list[Chord]:
    """Notes that start and end together. A unison belongs to a second chord."""
    chords: dict[tuple[int, int, int], list[Tone]] = defaultdict(list)
    seen: dict[tuple[int, int, int], int] = {}
    for tone in tones:
        note = tone.start, tone.end, tone.key
        seen[note] = seen.get(note, 0) + 1
        chords[tone.start, tone.end, seen[note]].append(tone)
    struck = [Chord(start, end, notes) for (start, end, _), notes in chords.items()]
    return sorted(struck, key=lambda chord: (chord.start, -height(chord.tones)))


def passages(chords: Sequence[Chord]) -> Iterator[list[Chord]]:
    """Runs of chords that are chained by overlaps."""
    passage: list[Chord] = []
    end = 0
    for chord in chords:
        if passage and chord.start >= end:
            yield passage
            passage = []
        passage.append(chord)
        end = max(end, chord.end)
    if passage:
        yield passage


def share_among_lines(passage: Sequence[Chord], most: int) -> list[list[Tone]]:
    """Each chord goes to the nearest line that is free, or else the nearest of all."""
    if len(passage) == 1:
        return [list(passage[0].tones)]
    lines: list[list[Tone]] = []
    ends: dict[int, int] = {}
    heights: dict[int, float] = {}
    for chord in passage:
        own = height(chord.tones)
        free = [number for number, end in ends.items() if end <= chord.start]
        if not free and len(lines) < most:
            number = len(lines)
            lines.append([])
        else:
            _, number = min((abs(heights[n] - own), n) for n in free or ends)
        lines[number] += chord.tones
        ends[number] = max(ends.get(number, 0), chord.end)
        heights[number] = own
    return sorted(lines, key=height, reverse=True)
