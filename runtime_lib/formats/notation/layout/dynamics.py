"""Dynamic marks, where the velocity clearly changes and stays changed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from runtime_lib.formats.notation.layout.chords import by_onset
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone

# The greatest velocity of each. A range holds both what sequencers give the mark and
# what music21 does, such as 80 and 70 for mf, so a mark that is read is printed again.
_LOUDEST = {"ppp": 24, "pp": 41, "p": 56, "mp": 67, "mf": 88, "f": 104, "ff": 113}
_CLEAR_CHANGE = 12
# A change must hold for this long, in this share of the onsets. Less is an accent.
_PHRASE, _UNEVEN_PHRASE = 2 * BEAT, 8 * BEAT
_AGREEMENT = 0.75
# A part is even if in this share of its steps the velocity moves no more than this.
_EVEN_SHARE, _EVEN_STEP = 0.5, 3
_ONE_MARK = 3 * BEAT  # the staves of a player that change this close together


class Dynamic(NamedTuple):
    start: int
    name: str
    side: Literal["above", "below"] = "below"


def find_dynamics(staves: Sequence[Sequence[Tone]]) -> list[list[Dynamic]]:
    """The marks of each of a player's staves. None repeats the staff above."""
    found = [list(_changes(tones)) for tones in staves]
    top, *lower = (marks if len(marks) > 1 else [] for marks in found)
    starts = [mark.start for mark in top]
    return [top, *([m for m in own if not _is_near(starts, m.start)] for own in lower)]


def _changes(tones: Sequence[Tone]) -> Iterator[Dynamic]:
    """The opening level, and each new one."""
    chords = by_onset(tones)
    onsets = list(chords)
    levels = [max([t.sound.velocity for t in chord]) for chord in chords.values()]
    phrase = _PHRASE if _is_even(onsets, levels) else _UNEVEN_PHRASE
    shown = None
    for index, (start, own) in enumerate(zip(onsets, levels, strict=True)):
        if shown is not None and abs(own - shown) < _CLEAR_CHANGE:
            continue
        ahead = levels[index : bisect_left(onsets, start + phrase)]
        level = _typical(ahead)
        if len(ahead) == 1 and chords[start][0].end - start < _PHRASE:
            # A short note alone makes a change only if those before it were steady.
            before = levels[max(index - 2, 0) : index]
            if before and max(before) - min(before) >= _CLEAR_CHANGE:
                continue
        if shown is None or _is_new(level, shown, ahead):
            yield Dynamic(start, _name(level))
            shown = level


def _is_even(onsets: Sequence[int], levels: Sequence[int]) -> bool:
    """Whether it moves in steps, as written dynamics do, rather than note by note."""
    steps = [
        abs(levels[index] - levels[index - 1]) <= _EVEN_STEP
        for index in range(1, len(onsets))
        if onsets[index] - onsets[index - 1] < _PHRASE
    ]
    return sum(steps) >= _EVEN_SHARE * len(steps)


def _typical(levels: Sequence[int]) -> int:
    """The median, or of two the nearer to the first."""
    ordered = sorted(levels)
    middle = ordered[(len(levels) - 1) // 2], ordered[len(levels) // 2]
    return min(middle, key=lambda level: abs(level - levels[0]))


def _is_new(level: int, shown: int, ahead: Sequence[int]) -> bool:
    sign = 1 if level > shown else -1
    agree = [sign * (each - shown) >= _CLEAR_CHANGE for each in ahead]
    is_held = all(agree[:2]) and sum(agree) >= _AGREEMENT * len(ahead)
    return is_held and _name(level) != _name(shown)


def _name(velocity: int) -> str:
    return next((name for name, most in _LOUDEST.items() if velocity <= most), "fff")


def _is_near(starts: Sequence[int], position: int) -> bool:
    index = bisect_left(starts, position - _ONE_MARK + 1)
    return index < len(starts) and starts[index] < position + _ONE_MARK
