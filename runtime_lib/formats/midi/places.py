"""Where something is, in the words of an error message."""

from bisect import bisect_right

from runtime_lib.durations import Beats
from runtime_lib.timeline import Sound, Timeline


def place(timeline: Timeline, beat: Beats) -> str:
    """Bars and beats count from 1, as musicians count them."""
    number = bisect_right(timeline.bars, beat, key=lambda bar: bar.start)
    offset = beat - timeline.bars[number - 1].start if number else beat
    return f"bar {max(number, 1)}, beat {float(offset + 1):g}"


def the_note(timeline: Timeline, sound: Sound) -> str:
    line = f" (from line {sound.origin.line})" if sound.origin else ""
    return f"the note {sound.pitch} in {place(timeline, sound.start)}{line}"
