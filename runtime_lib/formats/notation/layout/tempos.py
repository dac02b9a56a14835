"""Which changes of tempo are printed, and in what note value."""

from itertools import pairwise
from typing import NamedTuple

from runtime_lib.formats.notation.layout.rhythm import WHOLE
from runtime_lib.formats.notation.layout.ticks import BEAT, nearest
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.signatures import Meter

# A tempo that is drawn as a curve would otherwise be printed on every beat.
_SETTLED = 2 * BEAT
_NOTICEABLE_CHANGE = 0.03


class TempoMark(NamedTuple):
    """`bpm` counts quarter notes. What is printed counts `shape`s with their `dots`.

    One that is not printed is there for programs that play the score.
    """

    start: int
    bpm: float
    is_printed: bool
    shape: int
    dots: int

    @property
    def pulse(self) -> int:
        return self.shape * 3 // 2 if self.dots else self.shape

    @property
    def per_minute(self) -> int:
        return max(round(self.bpm * BEAT / self.pulse), 1)

    @property
    def stored_per_minute(self) -> float:
        """Closer, where programs that read the mark would else lose a whole tempo."""
        exact = round(round(self.bpm) * BEAT / self.pulse, 2)
        return exact if _is_whole(self.bpm) else self.per_minute


def tempo_marks(barring: Barring) -> list[TempoMark]:
    """The tempos, each on the nearest sixteenth."""
    tempos = {}
    for tempo in barring.timeline.tempo_map:
        position = barring.place(tempo.start)
        bar = barring.bar_at(position)
        position = bar.start + nearest(position - bar.start, BEAT // 4)
        if position < barring.end:
            tempos[position] = tempo.bpm
    marks = []
    shown = 0.0
    for start, following in pairwise([*tempos, barring.end]):
        bpm, bar = tempos[start], barring.bar_at(start)
        lasts = following - start >= min(_SETTLED, bar.length)
        is_printed = not shown or (lasts and abs(bpm / shown - 1) > _NOTICEABLE_CHANGE)
        shown = bpm if is_printed else shown
        marks.append(TempoMark(start, bpm, is_printed, *_pulse(bar.meter, bpm)))
    return marks


def _pulse(meter: Meter, bpm: float) -> tuple[int, int]:
    """The meter's own, but quarter notes for half notes that would not be whole."""
    shape, dots = _counted(meter)
    is_uneven = not dots and _is_whole(bpm) and not _is_whole(bpm * BEAT / shape)
    return (BEAT, 0) if is_uneven else (shape, dots)


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < 0.01  # MIDI's 90 is 90.00009


def _counted(meter: Meter) -> tuple[int, int]:
    """The shape and dots of the note that is counted."""
    is_compound = meter.numerator % 3 == 0 and meter != (3, 4)
    if is_compound and meter.denominator in (4, 8, 16):
        return 2 * WHOLE // meter.denominator, 1
    return (2 * BEAT if meter.denominator == 2 else BEAT), 0
