"""A voice as lines of text, a bar to each."""

from collections.abc import Iterator
from itertools import pairwise

from runtime_lib.durations import Beats, exact
from runtime_lib.timeline import Timeline
from transpile.transcription.plan import Line, Step, Tone
from transpile.transcription.voices import Voice


def lines_of(voice: Voice, music: Timeline) -> list[tuple[Beats, Line]]:
    """Each line, after the start of its bar.

    A note stands whole in the bar where it starts, and rests stop at bar lines. So no
    line needs a tie, and a bar that a note fills from before has no line.
    """
    ends = [bar.start + bar.duration for bar in music.bars]
    bars: dict[int, list[Step]] = {}
    index = 0
    for start, end, tones in _spans(voice, ends[-1]):
        while start < end:
            while ends[index] <= start:
                index += 1
            stop = end if tones else min(end, ends[index])
            bars.setdefault(index, []).append(Step(tones, exact(stop - start)))
            start = stop
    return [(music.bars[index].start, tuple(steps)) for index, steps in bars.items()]


def _spans(
    voice: Voice, last: Beats
) -> Iterator[tuple[Beats, Beats, tuple[Tone, ...]]]:
    """Each chord, and each silence around it, with its start and its end."""
    chords = voice.chords
    starts = [chord[0].start for chord in chords]
    yield 0, starts[0], ()
    for chord, (start, following) in zip(
        chords, pairwise([*starts, last]), strict=True
    ):
        tones = tuple(
            Tone(
                s.pitch,
                s.pitch.spelling,
                s.duration,
                s.velocity,
                s.voice if voice.strands else 0,
            )
            for s in chord
        )
        end = min(start + max(tone.length for tone in tones), following)
        yield start, end, tones
        yield end, following, ()
