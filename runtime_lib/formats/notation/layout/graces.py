"""Which short sounds are grace notes, and which notes they adorn.

A grace note is played in the time of the note before, which still sounds. A 32nd
that belongs to the rhythm waits for that note to end.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from runtime_lib.durations import GRACE_NOTE
from runtime_lib.formats.notation.layout.ticks import Tone, to_ticks

# The grace notes, in time order, by the number of the tone that follows them.
Graces: TypeAlias = Mapping[int, Sequence[Tone]]

LONGEST_GRACE = to_ticks(GRACE_NOTE)
_LENGTHS = frozenset(LONGEST_GRACE >> halvings for halvings in range(3))
_MOST_IN_A_RUN = 5
# In semitones: from one note of a line to the next, and between those of a chord.
_REACH, _THIRD = 12, 4


class _Run(NamedTuple):
    """Short tones, one after another, that lead to the longer `goal`."""

    tones: Sequence[Tone]
    goal: Tone


def set_graces_apart(tones: Sequence[Tone]) -> tuple[list[Tone], Graces]:
    """The tones that make the rhythm, and the others.

    After a rest there is no note to overlap. Short notes there are grace notes if the
    part has others, and no short note that is not one.
    """
    short = [tone for tone in tones if _is_short(tone)]
    if not short:
        return list(tones), {}
    line = _Neighbours(tones)
    runs = list(line.runs())
    found = [run for run in runs if line.overlaps_note_before(run) or _delays(run)]
    if not found:
        return list(tones), {}
    likely = [r for r in runs if line.follows_rest(r) or line.overlaps_note_before(r)]
    if sum(len(run.tones) for run in likely) == len(short):
        found = likely
    taken = {tone.number for run in found for tone in run.tones}
    delayed = {(r.goal.start, r.goal.end) for r in found if r.tones[0].start == 0}
    main = [
        tone.moved(0, tone.end) if (tone.start, tone.end) in delayed else tone
        for tone in tones
        if tone.number not in taken
    ]
    main.sort(key=lambda tone: tone.start)
    return main, {run.goal.number: run.tones for run in found}


class _Neighbours:
    """One part's tones, by where they meet."""

    def __init__(self, tones: Sequence[Tone]) -> None:
        self._starting: dict[int, list[Tone]] = defaultdict(list)
        self._ending: dict[int, list[Tone]] = defaultdict(list)
        for tone in tones:
            self._starting[tone.start].append(tone)
            self._ending[tone.end].append(tone)

    def runs(self) -> Iterator[_Run]:
        """No tone is in two of them, or twice in one."""
        taken: set[int] = set()
        for moment, starting in self._starting.items():
            goals: dict[int, list[Tone]] = defaultdict(list)
            for tone in filter(_is_short, self._ending[moment]):
                if (goal := _nearest(tone, starting)) and not _is_short(goal):
                    goals[goal.number].append(tone)
            for goal in starting:
                run = self._run_to(goals[goal.number]) if goal.number in goals else []
                numbers = {tone.number for tone in run}
                if run and len(numbers - taken) == len(run):
                    taken |= numbers
                    yield _Run(run, goal)

    def overlaps_note_before(self, run: _Run) -> bool:
        first, goal = run.tones[0], run.goal
        for held in self._ending[goal.start]:
            # Another line may end there too, but it goes on to a note of its own.
            is_in_line = _are_one_voice(held, goal) or (
                not _are_apart(held, goal)
                and _are_one_chord(_nearest(held, self._starting[goal.start]), goal)
            )
            if is_in_line and held.start < first.start:
                before = _nearest(first, [held, *self._ending[first.start]])
                return before is None or before == held
        return False

    def follows_rest(self, run: _Run) -> bool:
        return _nearest(run.tones[0], self._ending[run.tones[0].start]) is None

    def _run_to(self, last: list[Tone]) -> list[Tone]:
        """The short tones up to `last`, or none if they are too many to be graces."""
        run = last
        for _ in range(_MOST_IN_A_RUN):
            earlier = [
                tone
                for tone in self._ending[run[0].start]
                if _is_short(tone) and abs(tone.key - run[0].key) <= _REACH
            ]
            if not earlier:
                return run
            run = earlier + run
        return []


def _delays(run: _Run) -> bool:
    """Whether it opens the piece, and takes less of its note than a snapped rhythm."""
    return run.tones[0].start == 0 and run.goal.end > 4 * run.goal.start


def _is_short(tone: Tone) -> bool:
    return tone.end - tone.start in _LENGTHS


def _nearest(tone: Tone, others: Sequence[Tone]) -> Tone | None:
    """The one that makes a line with it: in its voice if any is, and within reach."""
    own = [other for other in others if _are_one_voice(tone, other)]
    near = own or [other for other in others if abs(other.key - tone.key) <= _REACH]
    return min(near, key=lambda other: abs(other.key - tone.key), default=None)


def _are_one_chord(heir: Tone | None, goal: Tone) -> bool:
    return (
        heir is not None and heir.end == goal.end and abs(heir.key - goal.key) <= _THIRD
    )


def _are_one_voice(first: Tone, second: Tone) -> bool:
    return first.sound.voice == second.sound.voice != 0


def _are_apart(first: Tone, second: Tone) -> bool:
    return 0 != first.sound.voice != second.sound.voice != 0
