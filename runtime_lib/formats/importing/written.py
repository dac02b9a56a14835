"""A score as it stands on the page, before its repeats, ties and graces are played."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from runtime_lib.durations import Beats
from runtime_lib.formats.importing.repeats import Signs
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import Pitch
from runtime_lib.timeline import Bar, Track

T = TypeVar("T")


class Head(NamedTuple):
    """A note head. A grace note has no `length`, and starts with the note that it adorns.

    `turn` orders the grace notes of a run; those of one chord share it.
    """

    start: Beats
    length: Beats
    pitch: Pitch
    instrument: Instrument
    velocity: int
    voice: int
    starts_tie: bool = False
    ends_tie: bool = False
    turn: int = 0


class Syllable(NamedTuple):
    """Its text ends in a hyphen if the word goes on."""

    start: Beats
    verse: int
    text: str


class Part(NamedTuple):
    track: Track | None
    heads: Sequence[Head]
    syllables: Sequence[Syllable]


class Written(NamedTuple):
    """`signs` has an item for each bar, or none if the bars are played as they stand.

    `form` gives the stretches of bars to play in turn, where the piece names its parts.
    """

    bars: Sequence[Bar]
    parts: Sequence[Part]
    tempos: dict[Beats, float]
    title: str | None
    composer: str | None
    signs: Sequence[Signs] = ()
    form: Sequence[range] = ()


class Changes(Generic[T]):
    """A setting that holds from each change to the next. At one beat, the last wins."""

    def __init__(self, changes: Iterable[tuple[Beats, T]], default: T) -> None:
        by_start = dict(changes)
        self.starts = sorted(by_start)
        self._values = [default, *(by_start[start] for start in self.starts)]

    def at(self, beat: Beats) -> T:
        return self._values[bisect_right(self.starts, beat)]
