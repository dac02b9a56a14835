"""Where something is, in the words of an error message."""

from runtime_lib.durations import Beats
from runtime_lib.timeline import Sound, Timeline


def place(timeline: Timeline, beat: Beats) -> str:
    """As the page numbers its bars."""
    from runtime_lib.formats.notation.bars import barred

    number, within = barred(timeline).position(beat)
    return f"bar {number}, beat {float(within):g}"


def the_note(timeline: Timeline, sound: Sound) -> str:
    line = f" (from line {sound.origin.line})" if sound.origin else ""
    return f"the note {sound.pitch} in {place(timeline, sound.start)}{line}"
