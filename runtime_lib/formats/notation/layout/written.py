"""A score as it is written: what `layout` makes, and each kind of output reads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from runtime_lib.formats.notation.layout.beams import Figure
from runtime_lib.formats.notation.layout.clefs import Clef
from runtime_lib.formats.notation.layout.dynamics import Dynamic
from runtime_lib.formats.notation.layout.lyrics import Lyric
from runtime_lib.formats.notation.layout.pedals import Pedal
from runtime_lib.formats.notation.layout.tempos import TempoMark
from runtime_lib.formats.notation.layout.written_bars import WrittenBar
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key

Mark: TypeAlias = TempoMark | Dynamic | Pedal

VOICES_PER_STAFF = 4  # as notation programs number them


@dataclass(slots=True)
class Head:
    """`number` is its sound's index in the timeline; `piece` counts the ties before."""

    pitch: Pitch
    velocity: int
    number: int
    piece: int
    is_tied_on: bool
    shows_accidental: bool = False


class Entry(NamedTuple):
    """A note, a chord with its heads from the lowest or, with no heads, a rest.

    Its `graces` stand before it, and their values take no time. A `clef` is a new
    one, which stands before those.
    """

    figure: Figure
    heads: Sequence[Head] = ()
    lyric: Lyric | None = None
    is_hidden: bool = False
    graces: Sequence["Entry"] = ()
    clef: Clef | None = None

    @property
    def is_grace(self) -> bool:
        return self.figure.value.start == self.figure.value.end

    @property
    def is_slashed(self) -> bool:
        return self.is_grace and not self.figure.beams


class Voice(NamedTuple):
    """It fills its bar. `number` is 0 for the highest; a `stem` of None is free."""

    number: int
    stem: Literal["up", "down"] | None
    entries: Sequence[Entry]


class StaffBar(NamedTuple):
    """A full bar of silence has no `voices`. Drums have no `key`.

    It opens in `clef`, and one of its entries may bring a `later_clef`.
    """

    clef: Clef
    key: Key | None
    voices: Sequence[Voice]
    marks: Sequence[Mark]
    later_clef: Clef | None = None

    @property
    def last_clef(self) -> Clef:
        return self.later_clef or self.clef

    @property
    def is_silent(self) -> bool:
        return not any(entry.heads for voice in self.voices for entry in voice.entries)


class WrittenPart(NamedTuple):
    """`channel` counts from 0. Several staves are braced if one player reads them."""

    name: str
    short_name: str
    instrument: Instrument
    channel: int
    is_braced: bool
    staves: Sequence[Sequence[StaffBar]]


class Layout(NamedTuple):
    """Each staff has a `StaffBar` for each of `bars`."""

    title: str
    composer: str
    bars: Sequence[WrittenBar]
    parts: Sequence[WrittenPart]


def bar_id(bar: WrittenBar) -> str:
    return f"bar-{bar.number}"
