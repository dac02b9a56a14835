"""Which hand plays each note, where the author has not said."""

from collections import Counter
from collections.abc import Sequence

from runtime_lib.formats.notation.layout.chords import by_onset, height
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone
from runtime_lib.pitch import MIDDLE_C

HAND_SPAN = 12  # in semitones

# What a choice costs, where moving a hand by a semitone costs 1.
_STRETCH_COST = 6  # for each semitone beyond the span
_TRESPASS_COST = 0.2  # for each semitone on the other hand's side of middle C
_BUSY_COST = 7  # for holding some notes while playing others
_SPLIT_COST = 4  # for sharing a chord that one hand could take
_FORESIGHT = 8  # notes
_SLACK = BEAT // 8  # an overlap as short as this is only legato


class _Hand:
    """`side` is 1 for the right hand, and -1 for the left."""

    def __init__(self, side: int) -> None:
        self.tones: list[Tone] = []
        self._side = side
        self._position = MIDDLE_C + side * 8.0
        self._held: list[Tone] = []

    def costs(self, chord: Sequence[Tone], coming: Sequence[Tone]) -> list[float]:
        """What it takes to strike none of `chord`, its outermost note, two of them..."""
        side = self._side
        inward = chord[::-side]
        held = [tone.key for tone in self._held if tone.end > chord[0].start + _SLACK]
        keys, total, burden = list(held), 0, 0.0
        costs = [0.0]
        for count, tone in enumerate(inward, 1):
            keys.append(tone.key)
            total += tone.key
            # The hand must also reach whatever is struck beyond a note that it holds.
            beyond = [side * t.key for t in coming if t.start < tone.end - _SLACK]
            reach = max(beyond, default=side * tone.key) - side * tone.key
            burden += _TRESPASS_COST * max(side * (MIDDLE_C - 0.5 - tone.key), 0)
            stretch = max(max(keys) - min(keys), reach, HAND_SPAN) - HAND_SPAN
            is_busy = bool(held) or tone.end != inward[0].end
            move = abs(total / count - self._position) / 2
            costs.append(move + burden + _STRETCH_COST * stretch + _BUSY_COST * is_busy)
        return costs

    def strike(self, chord: Sequence[Tone]) -> None:
        if chord:
            self.tones += chord
            still = [tone for tone in self._held if tone.end > chord[0].start]
            self._held = [*still, *chord][-5:]
            self._position = (self._position + height(chord)) / 2


def share_between_hands(tones: Sequence[Tone]) -> tuple[list[Tone], list[Tone]]:
    """The right hand's and the left's. Each chord is cut where that is easiest."""
    right, left = _Hand(1), _Hand(-1)
    struck = 0
    for chord in by_onset(tones).values():
        chord.sort(key=lambda tone: tone.key)
        struck += len(chord)
        coming = tones[struck : struck + _FORESIGHT]
        pairs = zip(
            left.costs(chord, coming), right.costs(chord, coming)[::-1], strict=True
        )
        costs = [sum(pair) + _parting(chord, cut) for cut, pair in enumerate(pairs)]
        cut = costs.index(min(costs))
        left.strike(chord[:cut])
        right.strike(chord[cut:])
    return right.tones, left.tones


def share_around_voices(tones: Sequence[Tone]) -> tuple[list[Tone], list[Tone]]:
    """The same, but each voice goes whole to the hand that would play most of it."""
    right, left = share_between_hands(tones)
    leaning = Counter(tone.sound.voice for tone in right)
    leaning.subtract(tone.sound.voice for tone in left)
    in_right = {tone.number for tone in right}
    hands: tuple[list[Tone], list[Tone]] = [], []
    for tone in tones:
        voice = tone.sound.voice
        is_right = leaning[voice] >= 0 if voice else tone.number in in_right
        hands[not is_right].append(tone)
    return hands


def _parting(chord: Sequence[Tone], cut: int) -> float:
    """Notes that end together belong together, and others apart."""
    if not 0 < cut < len(chord):
        return 0
    return _SPLIT_COST if chord[cut - 1].end == chord[cut].end else -_SPLIT_COST
