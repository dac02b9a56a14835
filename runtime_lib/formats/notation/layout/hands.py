"""Which hand plays each note, where the author has not said."""

from collections.abc import Sequence

from runtime_lib.formats.notation.layout.chords import by_onset, height
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone
from runtime_lib.pitch import MIDDLE_C

HAND_SPAN = 12  # in semitones

# What a choice costs, where moving a hand by a semitone costs 1.
_STRETCH_COST = 6  # for each semitone beyond the span
_TRESPASS_COST = 0.7  # for each semitone on the other hand's side of middle C
_BUSY_COST = 5  # for striking while other notes are held
_SPLIT_COST = 4  # for sharing a chord that one hand could take
_SLACK = BEAT // 8  # an overlap as short as this is only legato


class _Hand:
    """`side` is 1 for the right hand, and -1 for the left."""

    def __init__(self, side: int) -> None:
        self.tones: list[Tone] = []
        self._side = side
        self._position = MIDDLE_C + side * 8.0
        self._held: list[Tone] = []

    def cost(self, chord: Sequence[Tone]) -> float:
        """What it takes to strike `chord`, whose keys rise."""
        if not chord:
            return 0
        keys = [tone.key for tone in chord]
        held = [tone.key for tone in self._held if tone.end > chord[0].start + _SLACK]
        stretch = max(keys + held) - min(keys + held) - HAND_SPAN
        trespass = sum([max(self._side * (MIDDLE_C - 0.5 - key), 0) for key in keys])
        return (
            abs(height(chord) - self._position) / 2
            + _STRETCH_COST * max(stretch, 0)
            + _TRESPASS_COST * trespass
            + _BUSY_COST * bool(held)
        )

    def strike(self, chord: Sequence[Tone]) -> None:
        if chord:
            self.tones += chord
            still = [tone for tone in self._held if tone.end > chord[0].start]
            self._held = [*still, *chord][-5:]
            self._position = (self._position + height(chord)) / 2


def share_between_hands(tones: Sequence[Tone]) -> tuple[list[Tone], list[Tone]]:
    """The right hand's and the left's. Each chord is cut where that is easiest."""
    right, left = _Hand(1), _Hand(-1)
    for chord in by_onset(tones).values():
        chord.sort(key=lambda tone: tone.key)
        costs = [
            left.cost(chord[:cut]) + right.cost(chord[cut:]) + _parting(chord, cut)
            for cut in range(len(chord) + 1)
        ]
        cut = costs.index(min(costs))
        left.strike(chord[:cut])
        right.strike(chord[cut:])
    return right.tones, left.tones


def _parting(chord: Sequence[Tone], cut: int) -> float:
    """Notes that end together belong together, and others apart."""
    if not 0 < cut < len(chord):
        return 0
    return _SPLIT_COST if chord[cut - 1].end == chord[cut].end else -_SPLIT_COST
