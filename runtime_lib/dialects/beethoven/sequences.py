"""Sequences of notes and chords."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, overload

from runtime_lib import origins, pickling
from runtime_lib.dialects.beethoven.notes import (
    Material,
    Note,
    checked,
    items_of,
    passage_in,
    sheet_of,
)
from runtime_lib.dialects.beethoven.pitches import Tonality
from runtime_lib.errors import MusicError
from runtime_lib.limits import check_size
from runtime_lib.music import Music
from runtime_lib.sheet import Sheet


@pickling.stored(items="_items", lent="_lent")
class Seq(Music):
    """Notes and chords one after another: `Seq("1 1 5:h", chord, other_seq)`.

    It copies what it is given, and flattens it. `seq[i]` is the item itself; a slice,
    `seq * 2`, `seq + other` and the transposition `seq + 12` are copies.
    """

    # Sequences share their items, so that joining them is cheap. A shared item never
    # changes: one that is asked for is first replaced by a copy, and counts as lent.
    __slots__ = ("_items", "_lent")

    def __init__(self, *parts: Material) -> None:
        self._items: list[Note] = []
        self._lent: set[int] = set()
        self.extend(*parts)

    @property
    def duration(self) -> Fraction:
        return sum((item.duration for item in self._items), Fraction(0))

    def items(self) -> Sequence[Note]:
        """Its notes and chords, only to be read."""
        return self._items

    def extend(self, *parts: Material) -> None:
        """Append copies of `parts`."""
        check_size(
            len(self) + sum(len(part) for part in parts if isinstance(part, Seq))
        )
        added: list[Note] = []
        for part in parts:
            added += part._shareable() if isinstance(part, Seq) else _placed(part)
        self._items += added

    def _shareable(self, span: slice = slice(None)) -> list[Note]:
        items, positions = self._items[span], range(len(self))[span]
        for index in self._lent if len(self._lent) < len(positions) else positions:
            if index in self._lent and index in positions:
                items[positions.index(index)] = self._items[index].copy()
        return items

    def _lend(self, index: int) -> Note:
        if index not in self._lent:
            self._items[index] = self._items[index].copy()
            self._lent.add(index)
        return self._items[index]

    def copy(self) -> "Seq":
        return Seq(self)

    def become(self, other: "Seq") -> None:
        """Take on copies of the items of `other`, in place."""
        self._items, self._lent = other._shareable(), set()

    def follow(self, tonality: Tonality) -> None:
        """Let the degrees that it holds follow that key."""
        for index, item in enumerate(self._items):
            if any(
                note.pitch.within(tonality) is not note.pitch for note in item.notes
            ):
                self._lend(index).follow(tonality)

    def to_sheet(self) -> Sheet:
        return sheet_of(self._items)

    def sheet_in(self, score: Mapping[str, Any]) -> Sheet:
        return passage_in(score, self)

    def __mul__(self, times: int) -> "Seq":
        if times < 0:
            raise MusicError(f"a sequence can be repeated 0 times or more, not {times}")
        check_size(times * sum(len(item.notes) or 1 for item in self._items))
        return _sharing(self._shareable() * times if self._items else [])

    __rmul__ = __mul__

    def __add__(self, other: Material) -> "Seq":
        if isinstance(other, int):
            return Seq([item + other for item in self._items])
        return Seq(self, other)

    def __iadd__(self, other: Material) -> "Seq":
        if isinstance(other, int):
            return self + other
        self.extend(other)
        return self

    def __sub__(self, semitones: int) -> "Seq":
        return self + -semitones

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[Note]:
        return iter([self._lend(index) for index in range(len(self))])

    @overload
    def __getitem__(self, index: int) -> Note: ...

    @overload
    def __getitem__(self, index: slice) -> "Seq": ...

    def __getitem__(self, index: int | slice) -> "Note | Seq":
        if isinstance(index, slice):
            return _sharing(self._shareable(index))
        return self._lend(checked(index, len(self), "sequence"))

    def __setitem__(self, index: int | slice, value: "Note | Seq") -> None:
        """A single item is taken as it is, as a list would take it."""
        if isinstance(index, slice):
            lent = {id(self._items[position]) for position in self._lent}
            self._items[index] = Seq(value)._items
            self._lent = {n for n, item in enumerate(self._items) if id(item) in lent}
        elif isinstance(value, Note):
            position = checked(index, len(self), "sequence")
            self._items[position] = value
            self._lent.add(position)
            value.place(origins.current(), anew=True)
        else:
            raise MusicError("only a note or a chord can take the place of one item")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Seq) and self._items == other._items

    def __str__(self) -> str:
        return "{" + " ".join(map(str, self._items)) + "}"

    def __repr__(self) -> str:
        return f"<Seq {self}>"


def _sharing(items: list[Note]) -> Seq:
    seq = Seq()
    seq._items = items
    return seq


def _placed(part: Material) -> list[Note]:
    """Copies of its items, marked with the running line of the score if that is traced."""
    items = [item.copy() for item in items_of([part])]
    if here := origins.current():
        for item in items:
            item.place(here)
    return items
