"""An item of a sequence, passed by reference as a chord."""

from typing import Any

from runtime_lib.dialects.beethoven.notes import Chord, Note, checked
from runtime_lib.semantics import not_null


class ChordAt(Chord):
    """Whatever stands at `items[index]`. A single note there may become a chord."""

    __slots__ = ("_items", "_index")

    def __init__(self, items: Any, index: int) -> None:
        self._items, self._index = items, checked(index, len(items), "sequence")

    @property
    def _item(self) -> Note:
        item: Note = not_null(self._items[self._index])
        return item

    @property
    def _notes(self) -> list[Note]:  # type: ignore[override]
        return self._item.notes

    def __setitem__(self, index: int | slice, value: Note) -> None:
        item = self._item
        chord = item if isinstance(item, Chord) else Chord(item)
        chord[index] = value
        if chord is not item:
            self._items[self._index] = chord[0] if len(chord) == 1 else chord

    def copy(self) -> Any:
        return Chord(self)
