"""How a tune keeps its notes, and numbers its voices."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.origins import Origin
from runtime_lib.pitch import Pitch

# A number of voices for each instrument, and under None that of the lines of all.
Counts: TypeAlias = Mapping[Instrument | None, int]

ONE_LINE: Counts = {PIANO: 1, None: 1}


class Step(NamedTuple):
    """A note or a rest, timed in ticks.

    `voice` counts among its instrument's lines. `line` counts among all, and becomes
    its voice if one instrument is given the whole tune.
    """

    start: int
    length: int
    pitch: Pitch | None
    instrument: Instrument
    origin: Origin | None
    voice: int = 0
    line: int = 0


class Steps:
    """Joining only notes what starts where, so that it takes no time.

    The steps are gathered when someone asks for them.
    """

    __slots__ = ("_own", "_parts", "_counts", "_is_silent", "count", "ticks")

    def __init__(
        self, own: list[Step], ticks: int, counts: Counts | None = None
    ) -> None:
        self._own, self.count, self.ticks = own, len(own), ticks
        self._parts: Sequence[tuple[int, Counts, Steps]] = ()
        self._counts = counts or _counts_of(own)
        self._is_silent = not any(step.pitch for step in own)

    @classmethod
    def together(cls, items: Sequence["Steps"]) -> "Steps":
        """Each item's voices are numbered after those before it, even if they rest."""
        parts: list[tuple[int, Counts, Steps]] = []
        counts: Counts = {}
        for item in items:
            parts.append((0, counts, item))
            counts = _added(counts, item._counts)
        return cls._of(parts, items[0].ticks if items else 0, counts)

    def __add__(self, other: "Steps") -> "Steps":
        # The rests that fill out a violin's line are the piano's, but no voice of it.
        if self._counts is other._counts or other._is_silent:
            counts = self._counts or other._counts
        elif self._is_silent:
            counts = other._counts
        else:
            a, b = self._counts, other._counts
            counts = {key: max(a.get(key, 0), b.get(key, 0)) for key in (*a, *b)}
        parts: list[tuple[int, Counts, Steps]] = [
            (0, {}, self),
            (self.ticks, {}, other),
        ]
        return self._of(parts, self.ticks + other.ticks, counts)

    @classmethod
    def _of(
        cls, parts: list[tuple[int, Counts, "Steps"]], ticks: int, counts: Counts
    ) -> "Steps":
        whole = cls([], ticks, counts)
        whole._parts = [part for part in parts if part[2].count]
        whole.count = sum(part.count for _, _, part in parts)
        whole._is_silent = all(part._is_silent for _, _, part in parts)
        check_size(whole.count)
        return whole

    def gathered(self) -> list[Step]:
        pending = list(reversed(self._parts))
        while pending:
            start, before, steps = pending.pop()
            pending += [
                (start + later, _added(before, more), part)
                for later, more, part in reversed(steps._parts)
            ]
            lines = before.get(None, 0)
            self._own += [
                Step(
                    start + at,
                    length,
                    pitch,
                    player,
                    origin,
                    voice + before.get(player, 0),
                    line + lines,
                )
                for at, length, pitch, player, origin, voice, line in steps._own
            ]
        self._parts = ()
        return self._own


def _added(first: Counts, second: Counts) -> Counts:
    if not (first and second):
        return first or second
    return {key: first.get(key, 0) + second.get(key, 0) for key in (*first, *second)}


def _counts_of(steps: list[Step]) -> Counts:
    counts: dict[Instrument | None, int] = {}
    sounding = {step.instrument for step in steps if step.pitch}
    for step in steps:
        counts[None] = max(counts.get(None, 1), step.line)
        if step.instrument in sounding or not sounding:
            counts[step.instrument] = max(counts.get(step.instrument, 1), step.voice)
    return counts
