"""From exact beats to a file's whole ticks."""

from math import ceil, lcm

from runtime_lib.durations import Beats
from runtime_lib.signatures import Meter
from runtime_lib.timeline import Timeline

FINEST_DIVISION = 0x7FFF
MINUTE = 60_000_000  # in microseconds, in which a file gives the length of a beat
CLOCKS = 24  # to a beat: a file counts the metronome's click in these

_USUAL_DIVISION = 960
# For times that no division holds. It is exact for tuplets up to 10, and half a tick of
# it is a quarter of a millisecond at the slowest tempo.
_ROUNDING_DIVISION = 30240


def choose_division(timeline: Timeline) -> int:
    """How many ticks make a beat: if possible, so many that nothing is rounded."""
    denominators = {sound.duration.denominator for sound in timeline.sounds}
    for items in (timeline.sounds, timeline.events, timeline.tempos):
        denominators |= {item.start.denominator for item in items}
    needed = 1
    for denominator in denominators:
        needed = lcm(needed, denominator)
        if needed > FINEST_DIVISION:
            return _ROUNDING_DIVISION
    # Bar lines and a customary number are worth having, but not at the notes' expense.
    for wish in (*{bar.duration.denominator for bar in timeline.bars}, _USUAL_DIVISION):
        if lcm(needed, wish) <= FINEST_DIVISION:
            needed = lcm(needed, wish)
    return needed * ceil(_USUAL_DIVISION / needed)


def is_plainly_pickup(length: Beats, meter: Meter) -> bool:
    """Whether a first bar with a signature of its own is too short for a real meter."""
    return 2 * length < meter.duration


def tick_at(beat: Beats, division: int) -> int:
    numerator, denominator = beat.as_integer_ratio()
    return (2 * numerator * division + denominator) // (2 * denominator)


def span(start: Beats, duration: Beats, division: int) -> tuple[int, int]:
    """The ticks at which a note starts and ends. They always differ."""
    # Adding two `Fraction`s costs more than all the rest of writing a note.
    a, b = start.as_integer_ratio()
    c, d = duration.as_integer_ratio()
    first = (2 * a * division + b) // (2 * b)
    last = (2 * (a * d + c * b) * division + b * d) // (2 * b * d)
    return first, last if last > first else first + 1
