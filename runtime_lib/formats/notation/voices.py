"""A part's sounds in the page's voices, for those who write them down otherwise."""

import math
from collections import defaultdict
from collections.abc import Sequence

from runtime_lib.formats.notation.layout.chords import (
    by_onset,
    passages,
    share_among_lines,
    struck_chords,
)
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.timeline import Sound


def split_voices(sounds: Sequence[Sound]) -> list[list[list[Sound]]]:
    """One part's sounds, unchanged, in as many voices as it takes.

    A voice is a list of chords that never overlap, whose sounds start and end together.
    The author's voices stay apart and in order; any others go from highest to lowest.
    """
    scale = math.lcm(*{t.denominator for s in sounds for t in (s.start, s.duration)})
    authors: dict[int, list[Tone]] = defaultdict(list)
    for number, sound in enumerate(sounds):
        start, end = sound.start * scale, (sound.start + sound.duration) * scale
        tone = Tone(int(start), int(end), sound.pitch.midi, number, sound)
        authors[sound.voice].append(tone)
    voices: dict[tuple[int, int], list[list[Sound]]] = defaultdict(list)
    for author, tones in authors.items():
        for passage in passages(struck_chords(tones)):
            for rank, line in enumerate(share_among_lines(passage, len(passage))):
                for chord in by_onset(line).values():
                    voices[author, rank].append([tone.sound for tone in chord])
    return [voices[place] for place in sorted(voices)]
