"""Dynamic marks, where the velocity clearly changes and stays changed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from runtime_lib.formats.notation.layout.chords import by_onset
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone

_VELOCITIES = {
    "ppp": 16,
    "pp": 33,
    "p": 49,
    "mp": 64,
    "mf": 80,
    "f": 96,
    "ff": 112,
    "fff": 127,
}
_CLEAR_CHANGE = 12
# A change must hold for this long, in this share of the onsets. Less is an accent.
_PHRASE, _PERFORMED_PHRASE = 3 * BEAT, 8 * BEAT
_AGREEMENT = 0.75


class Dynamic(NamedTuple):
    start: int
    name: str
    side: Literal["above", "below"] = "below"


def find_dynamics(
    staves: Sequence[Sequence[Tone]], is_performed: bool
) -> list[list[Dynamic]]:
    """The marks of each of a player's staves. None repeats the staff above."""
    phrase = _PERFORMED_PHRASE if is_performed else _PHRASE
    found: list[list[Dynamic]] = []
    for tones in staves:
        marks = list(_changes(tones, phrase))
        found.append(marks if len(marks) > 1 else [])
    above = [mark.start for mark in found[0]]
    for marks in found[1:]:
        marks[:] = [mark for mark in marks if not _is_near(above, mark.start, phrase)]
    return found


def _changes(tones: Sequence[Tone], phrase: int) -> Iterator[Dynamic]:
    """The opening level, and each new one."""
    chords = by_onset(tones)
    onsets = list(chords)
    levels = [max([t.sound.velocity for t in chord]) for chord in chords.values()]
    shown = None
    for index, (start, own) in enumerate(zip(onsets, levels, strict=True)):
        if shown is not None and abs(own - shown) < _CLEAR_CHANGE:
            continue
        ahead = levels[index : bisect_left(onsets, start + phrase)]
        level = _typical(ahead)
        if len(ahead) == 1 and chords[start][0].end - start < 2 * BEAT:
            # A short note alone makes a change only if those before it were steady.
            before = levels[max(index - 2, 0) : index]
            if before and max(before) - min(before) >= _CLEAR_CHANGE:
                continue
        if shown is None or _is_new(level, shown, ahead):
            yield Dynamic(start, _name(level))
            shown = level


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
    return min(_VELOCITIES, key=lambda name: abs(_VELOCITIES[name] - velocity))


def _is_near(starts: Sequence[int], position: int, reach: int) -> bool:
    index = bisect_left(starts, position - reach + 1)
    return index < len(starts) and starts[index] < position + reach
