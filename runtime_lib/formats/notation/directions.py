"""What stands above and below the notes: tempo marks and lyrics."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.formats.markup import printable
from runtime_lib.formats.notation.written_bars import Barring
from runtime_lib.formats.parts import Part
from runtime_lib.timeline import Event, Timeline, Track

# A tempo that is drawn as a curve would otherwise be printed on every beat.
_SETTLED_BEATS = 2
_NOTICEABLE_CHANGE = 0.03


class TempoMark(NamedTuple):
    """One that is not printed is there for programs that play the score."""

    start: Beats
    bpm: float
    is_printed: bool


def tempo_marks(timeline: Timeline, barring: Barring) -> list[TempoMark]:
    """The tempos, each on the nearest sixteenth."""
    end = barring.bars[-1].end
    tempos = {}
    for start, bpm in timeline.tempo_map:
        position = barring.place(start)
        bar = barring.bar_at(position)
        position = bar.start + Fraction(round((position - bar.start) * 4), 4)
        if position < end:
            tempos[position] = bpm
    marks = []
    shown = 0.0
    for start, following in zip(tempos, [*list(tempos)[1:], end], strict=True):
        bpm = tempos[start]
        lasts = following - start >= min(_SETTLED_BEATS, barring.bar_at(start).duration)
        is_printed = not shown or (lasts and abs(bpm / shown - 1) > _NOTICEABLE_CHANGE)
        shown = bpm if is_printed else shown
        marks.append(TempoMark(start, bpm, is_printed))
    return marks


def assign_lyrics(events: Sequence[Event], parts: Sequence[Part]) -> list[list[Event]]:
    """The lyrics of each part. Those of a track with no notes go where they fit best."""
    by_track: dict[Track | None, list[Event]] = defaultdict(list)
    for event in events:
        if event.kind == "lyric":
            by_track[event.track].append(event)
    assigned: list[list[Event]] = [[] for _ in parts]
    for track, lyrics in by_track.items():
        moments = {lyric.start for lyric in lyrics}
        fits = [
            (
                not part.instrument.is_drums,
                track is not None and part.track == track,
                len(moments & {sound.start for sound in part.sounds}),
                -len(part.sounds),
            )
            for part in parts
        ]
        assigned[fits.index(max(fits))] += lyrics
    return assigned


def underlay(
    lyrics: Sequence[Event], onsets: Sequence[Beats], barring: Barring
) -> dict[Beats, str]:
    """The words to sing at `onsets`: each lyric goes to the nearest."""
    words: dict[Beats, str] = {}
    for lyric in lyrics if onsets else ():
        position = barring.place(lyric.start)
        index = bisect_left(onsets, position)
        nearby = onsets[max(index - 1, 0) : index + 1]
        _, onset = min((abs(onset - position), onset) for onset in nearby)
        words[onset] = printable(f"{words.get(onset, '')} {lyric.data}")
    return words
