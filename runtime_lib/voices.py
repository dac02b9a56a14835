"""Numbering an author's lines, so that each keeps its voice from bar to bar."""

import heapq
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from runtime_lib.durations import Beats
from runtime_lib.instruments import Instrument
from runtime_lib.timeline import Sound, Timeline, Track

_MOST_VOICES = 8
_FAR = 12.5  # semitones; a line that leaps further would rather have a voice of its own


def overlay(timelines: Sequence[Timeline]) -> Timeline:
    """All of them at once, in the bars of the longest and the first tempos given.

    Where several have the same player, each has voices of its own.
    """
    counts = [_voice_counts(timeline.sounds) for timeline in timelines]
    sharing = Counter(player for count in counts for player in count)
    taken: Counter[Track | Instrument] = Counter()
    sounds: list[Sound] = []
    for timeline, count in zip(timelines, counts, strict=True):
        for sound in timeline.sounds:
            if sharing[player := sound.track or sound.instrument] > 1:
                sound = sound._replace(voice=taken[player] + (sound.voice or 1))
            sounds.append(sound)
        taken.update(count)
    return Timeline(
        max(timelines, key=lambda timeline: timeline.duration).bars,
        sorted(sounds, key=lambda sound: sound.start),
        next((each.tempos for each in timelines if each.tempos), ()),
        sorted((e for each in timelines for e in each.events), key=lambda e: e.start),
    )


def _voice_counts(sounds: Sequence[Sound]) -> dict[Track | Instrument, int]:
    counts: dict[Track | Instrument, int] = {}
    for sound in sounds:
        player = sound.track or sound.instrument
        counts[player] = max(counts.get(player, 1), sound.voice)
    return counts


def voiced(lines: Sequence[Sequence[Sound]]) -> list[Sound]:
    """The sounds of one player's lines, in the order given, with their voices.

    There are as many voices as lines ever sound at once. A line takes over the silent
    voice that is nearest to it in pitch. One that finds none is left without.
    """
    lines = [line for line in lines if line]
    ends = [_end(line) for line in lines]
    order = sorted(range(len(lines)), key=lambda index: lines[index][0].start)
    count = _most_at_once([(lines[index][0].start, ends[index]) for index in order])
    numbers = [1] * len(lines)
    if count > 1:
        numbers = _numbers(lines, ends, order, min(count, _MOST_VOICES))
    return [
        sound if sound.voice == number else sound._replace(voice=number)
        for line, number in zip(lines, numbers, strict=True)
        for sound in line
    ]


def _end(line: Sequence[Sound]) -> Beats:
    """Where its last note or chord ends."""
    _, last = next(groupby(reversed(line), lambda sound: sound.start))
    return line[-1].start + max(sound.duration for sound in last)


def _most_at_once(spans: Sequence[tuple[Beats, Beats]]) -> int:
    ends: list[Beats] = []
    for start, end in spans:
        if ends and ends[0] <= start:
            heapq.heapreplace(ends, end)
        else:
            heapq.heappush(ends, end)
    return len(ends)


def _numbers(
    lines: Sequence[Sequence[Sound]], ends: list[Beats], order: list[int], count: int
) -> list[int]:
    numbers = [0] * len(lines)
    busy_until: dict[int, Beats] = dict.fromkeys(range(1, count + 1), 0)
    heights: dict[int, float] = {}
    for start, together in groupby(order, lambda index: lines[index][0].start):
        entering = {index: _height(lines[index]) for index in together}
        silent = {voice for voice, end in busy_until.items() if end <= start}
        for _, index, voice in sorted(
            (abs(heights[voice] - height) if voice in heights else _FAR, index, voice)
            for index, height in entering.items()
            for voice in silent
        ):
            if voice in silent and not numbers[index]:
                silent.remove(voice)
                numbers[index], busy_until[voice] = voice, ends[index]
                heights[voice] = entering[index]
    return numbers


def _height(line: Sequence[Sound]) -> float:
    return sum(sound.pitch.midi for sound in line) / len(line)
