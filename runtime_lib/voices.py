"""Numbering an author's lines, so that each keeps its voice from bar to bar."""

import heapq
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from runtime_lib.durations import GRACE_NOTE, Beats
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import MIDDLE_C
from runtime_lib.timeline import Sound, Timeline, Track

_MOST_GRACE_NOTES = 5  # before one note

_MOST_VOICES = 8
_FAR = 12.5  # semitones; a line that leaps further would rather have a voice of its own
# In semitones: the widest chord of one hand, and a leap that no line makes.
_WIDEST_CHORD, _HOP = 14, 22
_FOURTH = 5
_TWO_HANDED_SHARE = 1 / 3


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


def voiced_chains(chains: Sequence[Sequence[Sound]]) -> list[Sound]:
    """The same for chains on one clock, which may hop between the hands or hold both.

    Where they make no orderly voices, only what is plainly a line has one: 1 for the
    right hand, or 2 for the left.
    """
    cut = [_graces_and_body(chain) for chain in chains]
    bodies = [body for _, body in cut if body]
    sounds = voiced(bodies)
    is_tune = all(sound.voice == 1 for sound in sounds)
    if not (is_tune or (any(map(_moves, bodies)) and _are_orderly(sounds))):
        sounds = _lines_by_hand(bodies, sounds)
    whole: list[Sound] = []
    done = 0
    for graces, body in cut:
        voice = sounds[done].voice if body else int(is_tune)
        whole += [grace._replace(voice=voice) for grace in graces]
        whole += sounds[done : done + len(body)]
        done += len(body)
    return whole


def _graces_and_body(chain: Sequence[Sound]) -> tuple[Sequence[Sound], Sequence[Sound]]:
    """A grace note overlaps the chain before, but needs no voice of its own."""
    for count, sound in enumerate(chain[: _MOST_GRACE_NOTES + 1]):
        if sound.duration > GRACE_NOTE:
            return chain[:count], chain[count:]
    return (chain, ()) if len(chain) <= _MOST_GRACE_NOTES else ((), chain)


def _moves(line: Sequence[Sound]) -> bool:
    return line[0].start != line[-1].start


def _are_orderly(sounds: Sequence[Sound]) -> bool:
    """Whether each voice suits one hand, and no two ever change places."""
    latest: dict[int, list[Sound]] = {}
    above = set()  # pairs of voices
    for start, together in groupby(sounds, lambda sound: sound.start):
        for voice, group in groupby(together, lambda sound: sound.voice):
            chord = list(group)
            if _leap(latest.get(voice, chord), chord) >= _HOP:
                return False
            latest[voice] = chord
        held = [c for c in latest.values() if c[0].start + c[0].duration > start]
        if len(held) > 1 and any(map(_is_wide, held)):
            return False
        heights = [(_height(chord), chord[0].voice) for chord in held]
        above |= {(a, b) for high, a in heights for low, b in heights if high > low}
    return not any((lower, upper) in above for upper, lower in above)


def _lines_by_hand(
    chains: Sequence[Sequence[Sound]], sounds: Sequence[Sound]
) -> list[Sound]:
    """`sounds`, which are those of `chains`, with a voice only where they make a line."""
    starts = [sound.start for sound in sounds]
    struck = Counter(starts)
    result = []
    for strand in (strand for chain in chains for strand in _strands(chain, struck)):
        voice = 0
        if _moves(strand):
            start, end = strand[0].start, _end(strand)
            first = max(bisect_left(starts, start) - _MOST_VOICES, 0)
            nearby = sounds[first : bisect_left(starts, end)]
            heard = [each for each in nearby if each.start + each.duration > start]
            middle = _height(heard) if len(heard) > len(strand) else MIDDLE_C
            voice = 1 if _height(strand) >= middle else 2
        result += [sound._replace(voice=voice) for sound in strand]
    return result


def _strands(chain: Sequence[Sound], struck: Counter[Beats]) -> Iterator[list[Sound]]:
    """The stretches of a chain that one hand can play.

    `struck` counts the song's notes by their starts. Where others start too, `then` may
    have led to either hand, so that a smaller leap is a hop.
    """
    chords = [list(chord) for _, chord in groupby(chain, lambda sound: sound.start)]
    holds_both = sum(map(_is_wide, chords)) > _TWO_HANDED_SHARE * len(chords)
    strand = list(chords[0])
    for last, chord in pairwise(chords):
        reach = _FOURTH if struck[chord[0].start] > len(chord) else _FAR
        if (
            holds_both
            or any(map(_is_wide, (last, chord)))
            or _leap(last, chord) > reach
        ):
            yield strand
            strand = []
        strand += chord
    yield strand


def _is_wide(chord: Sequence[Sound]) -> bool:
    keys = [sound.pitch.midi for sound in chord]
    return max(keys) - min(keys) > _WIDEST_CHORD


def _leap(last: Sequence[Sound], chord: Sequence[Sound]) -> int:
    """The semitones between the nearest notes of two chords."""
    return min(abs(a.pitch.midi - b.pitch.midi) for a in last for b in chord)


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
