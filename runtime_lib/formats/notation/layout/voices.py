"""The notes of one staff as voices, each a line of chords that never overlap."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from runtime_lib.formats.notation.drum_kit import PLAYED_BY_FOOT
from runtime_lib.formats.notation.layout.chords import (
    Chord,
    by_onset,
    height,
    held,
    passages,
    share_among_lines,
    struck_chords,
)
from runtime_lib.formats.notation.layout.rhythm import beat_group
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone
from runtime_lib.formats.notation.layout.written_bars import Barring

_MOST_VOICES = 3
_MOST_PERFORMED_VOICES = 2
_CROWDED_SHARE = 0.2
_LEGATO = BEAT // 4


def find_voices(
    tones: Sequence[Tone], barring: Barring, is_performed: bool
) -> list[list[Chord]]:
    """The voices that a staff shows, highest first.

    Where an author overlaps more notes than there are voices, they become tied chords.
    Where a player does, they were left to ring, and are written as ending sooner.
    """
    voices: list[list[Chord]] = [[] for _ in range(_MOST_VOICES)]
    is_said = len({tone.sound.voice for tone in tones}) > 1
    for section in _sections(tones, barring) if is_said else [tones]:
        said = _authors_lines(section) if is_said else []
        for lines in [said] if said else _found_lines(section, is_performed):
            for voice, line in zip(voices, lines, strict=False):
                voice += _damped(line) if is_performed else _slices(line)
    return voices


def drum_voices(tones: Sequence[Tone], barring: Barring) -> list[list[Chord]]:
    """Hands and feet. A stroke is written as lasting to the next, within its beat."""
    hands = [tone for tone in tones if tone.key not in PLAYED_BY_FOOT]
    feet = [tone for tone in tones if tone.key in PLAYED_BY_FOOT]
    return [list(_strokes(limbs, barring)) for limbs in (hands, feet)]


def _strokes(tones: Sequence[Tone], barring: Barring) -> Iterator[Chord]:
    strokes = by_onset(tones)
    for start, following in pairwise([*strokes, barring.end]):
        bar = barring.bar_at(start)
        beat_end = bar.zero + beat_group(start - bar.zero, bar.meter).end
        yield held(strokes[start], start, min(following, bar.end, beat_end))


def _sections(tones: Sequence[Tone], barring: Barring) -> Iterator[list[Tone]]:
    """The tones of each bar, or of each run of bars that ties join."""
    section: list[Tone] = []
    end = 0
    for tone in tones:
        if section and tone.start >= end:
            yield section
            section = []
        section.append(tone)
        end = max(end, barring.bar_at(tone.end - 1).end)
    yield section


def _authors_lines(section: Sequence[Tone]) -> list[list[Tone]]:
    """The author's voices, if they need stems of their own and the staff has room.

    Voices that keep one rhythm make chords, unless they meet in a unison.
    """
    voices: dict[int, list[Tone]] = defaultdict(list)
    for tone in section:
        voices[tone.sound.voice].append(tone)
    if 0 in voices:  # notes with no voice may belong to any line
        return []
    lines: list[list[Tone]] = []
    for voice in sorted(voices.values(), key=height, reverse=True):
        if lines and _make_chords(lines[-1], voice):
            lines[-1] = sorted(lines[-1] + voice, key=lambda tone: tone.start)
        else:
            lines.append(voice)
    is_one_line = all(len(each) == 1 for each in passages(struck_chords(section)))
    return [] if is_one_line or not 1 < len(lines) <= _MOST_VOICES else lines


def _make_chords(upper: Sequence[Tone], lower: Sequence[Tone]) -> bool:
    above, below = ({(t.start, t.end) for t in line} for line in (upper, lower))
    notes = {(tone.start, tone.key) for tone in upper}
    return (below <= above or above <= below) and not any(
        (tone.start, tone.key) in notes for tone in lower
    )


def _found_lines(
    tones: Sequence[Tone], is_performed: bool
) -> Iterator[list[list[Tone]]]:
    most = _MOST_PERFORMED_VOICES if is_performed else _MOST_VOICES
    for passage in passages(struck_chords(_detached(tones) if is_performed else tones)):
        is_ringing = is_performed and _is_crowded(passage, most)
        yield share_among_lines(passage, 1 if is_ringing else most)


def _detached(tones: Sequence[Tone]) -> list[Tone]:
    """A note that only just overlaps the next was played legato, and ends there."""
    detached = []
    for chord, following in pairwise([*by_onset(tones).values(), []]):
        tone, later = chord[0], following[0] if following else chord[0]
        overlap, rest = tone.end - later.start, later.start - tone.start
        if (
            len(chord) == 1
            and 0 < overlap <= min(_LEGATO, rest)
            and tone.end <= later.end
        ):
            chord = [tone.moved(tone.start, later.start)]
        detached += chord
    return detached


def _is_crowded(passage: Sequence[Chord], most: int) -> bool:
    """Whether many of its chords are struck while every voice is taken."""
    if len(passage) <= most:
        return False
    ends = sorted(chord.end for chord in passage)
    crowded = sum(
        struck - bisect_right(ends, chord.start) >= most
        for struck, chord in enumerate(passage)
    )
    return crowded > _CROWDED_SHARE * len(passage)


def _slices(line: Sequence[Tone]) -> Iterator[Chord]:
    """A chord for each stretch in which no note of the line starts or stops."""
    struck = by_onset(line)
    sounding: list[Tone] = []
    for start, end in pairwise(sorted(struck.keys() | {tone.end for tone in line})):
        sounding = [tone for tone in sounding if tone.end > start] + struck.get(
            start, []
        )
        if sounding:
            yield Chord(start, end, sounding)


def _damped(line: Sequence[Tone]) -> Iterator[Chord]:
    """A chord for each onset, which ends no later than the next."""
    struck = by_onset(line)
    for start, following in pairwise([*struck, max([tone.end for tone in line])]):
        end = min(following, max([tone.end for tone in struck[start]]))
        yield held(struck[start], start, end)
