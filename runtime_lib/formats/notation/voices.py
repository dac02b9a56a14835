"""The notes of one staff as voices, each a line of chords that never overlap."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import fmean
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.notation.drum_kit import PLAYED_BY_FOOT
from runtime_lib.formats.notation.rhythm import beat_group
from runtime_lib.formats.notation.written_bars import Barring
from runtime_lib.timeline import Sound

_MOST_VOICES = 3
_MOST_PERFORMED_VOICES = 2
_CROWDED_SHARE = 0.2


class Chord(NamedTuple):
    """What a voice holds for a while. Its sounds may begin earlier and end later."""

    start: Beats
    end: Beats
    sounds: Sequence[Sound]


def find_voices(sounds: Sequence[Sound], is_performed: bool) -> list[list[Chord]]:
    """The voices, highest first.

    Where an author overlaps more notes than there are voices, they become tied chords.
    Where a player does, they were left to ring, and are written as ending sooner.
    """
    most = _MOST_PERFORMED_VOICES if is_performed else _MOST_VOICES
    voices: list[list[Chord]] = [[] for _ in range(most)]
    for passage in _passages(_struck_chords(sounds)):
        is_ringing = is_performed and _is_crowded(passage, most)
        lines = _lines(passage, 1 if is_ringing else most)
        lines.sort(key=_height, reverse=True)
        for voice, line in zip(voices, lines, strict=False):
            voice += _damped(line) if is_performed else _slices(line)
    return voices


def drum_voices(sounds: Sequence[Sound], barring: Barring) -> list[list[Chord]]:
    """Hands and feet. A stroke is written as lasting to the next, within its beat."""
    hands = [sound for sound in sounds if sound.pitch.midi not in PLAYED_BY_FOOT]
    feet = [sound for sound in sounds if sound.pitch.midi in PLAYED_BY_FOOT]
    return [list(_strokes(limbs, barring)) for limbs in (hands, feet)]


def _strokes(sounds: Sequence[Sound], barring: Barring) -> Iterator[Chord]:
    strokes = _by_onset(sounds)
    for start, following in pairwise([*strokes, barring.bars[-1].end]):
        bar = barring.bar_at(start)
        zero = bar.start - bar.lead
        end = min(following, bar.end, zero + beat_group(start - zero, bar.meter).end)
        yield _held(strokes[start], start, end)


def _struck_chords(sounds: Sequence[Sound]) -> list[Chord]:
    """Notes that start and end together. A unison belongs to a second chord."""
    chords: dict[tuple[Beats, Beats, int], list[Sound]] = defaultdict(list)
    seen: Counter[tuple[Beats, Beats, int]] = Counter()
    for sound in sounds:
        note = sound.start, sound.duration, sound.pitch.midi
        chords[sound.start, sound.start + sound.duration, seen[note]].append(sound)
        seen[note] += 1
    struck = [Chord(start, end, notes) for (start, end, _), notes in chords.items()]
    return sorted(struck, key=lambda chord: (chord.start, -_height(chord.sounds)))


def _passages(chords: Sequence[Chord]) -> Iterator[list[Chord]]:
    """Runs of chords that are chained by overlaps."""
    passage: list[Chord] = []
    end: Beats = 0
    for chord in chords:
        if passage and chord.start >= end:
            yield passage
            passage = []
        passage.append(chord)
        end = max(end, chord.end)
    if passage:
        yield passage


def _is_crowded(passage: Sequence[Chord], most: int) -> bool:
    """Whether many of its chords are struck while every voice is taken."""
    ends = sorted(chord.end for chord in passage)
    crowded = sum(
        struck - bisect_right(ends, chord.start) >= most
        for struck, chord in enumerate(passage)
    )
    return crowded > _CROWDED_SHARE * len(passage)


def _lines(passage: Sequence[Chord], most: int) -> list[list[Sound]]:
    """Each chord goes to the nearest line that is free, or else the nearest of all."""
    lines: list[list[Sound]] = []
    ends: dict[int, Beats] = {}
    heights: dict[int, float] = {}
    for chord in passage:
        height = _height(chord.sounds)
        free = [number for number, end in ends.items() if end <= chord.start]
        if not free and len(lines) < most:
            number = len(lines)
            lines.append([])
        else:
            _, number = min((abs(heights[n] - height), n) for n in free or ends)
        lines[number] += chord.sounds
        ends[number] = max(ends.get(number, 0), chord.end)
        heights[number] = height
    return lines


def _slices(line: Sequence[Sound]) -> Iterator[Chord]:
    """A chord for each stretch in which no note of the line starts or stops."""
    struck = _by_onset(line)
    edges = struck.keys() | {sound.start + sound.duration for sound in line}
    held: list[Sound] = []
    for start, end in pairwise(sorted(edges)):
        held = [sound for sound in held if sound.start + sound.duration > start]
        held += struck.get(start, [])
        if held:
            yield Chord(start, end, held)


def _damped(line: Sequence[Sound]) -> Iterator[Chord]:
    """A chord for each onset, which ends no later than the next."""
    struck = _by_onset(line)
    last_release = max(sound.start + sound.duration for sound in line)
    for start, following in pairwise([*struck, last_release]):
        end = min(following, start + max(sound.duration for sound in struck[start]))
        yield _held(struck[start], start, end)


def _by_onset(sounds: Sequence[Sound]) -> dict[Beats, list[Sound]]:
    return {at: list(group) for at, group in groupby(sounds, lambda s: s.start)}


def _held(sounds: Sequence[Sound], start: Beats, end: Beats) -> Chord:
    return Chord(start, end, [s._replace(duration=end - start) for s in sounds])


def _height(sounds: Sequence[Sound]) -> float:
    return fmean(sound.pitch.midi for sound in sounds)
