"""The items that a loop visits, while its body rearranges what holds them."""

from typing import Any, TypeVar, cast

__all__ = ["visited"]

Items = TypeVar("Items")


def visited(items: Items) -> Items:
    """`items` as they are numbered at the start, to be read and assigned one by one.

    A slice that is assigned through the result moves the items after it, and they are
    followed. One that has lost its place keeps its value, and changes nothing else.
    """
    return cast(Items, _Visit(items))


class _Visit:
    def __init__(self, items: Any) -> None:
        self._items, self._values = items, list(items)
        self._places: list[int | None] = list(range(len(items)))

    def _place(self, number: int) -> int | None:
        place = self._places[number]
        return place if place is not None and place < len(self._items) else None

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, number: int) -> Any:
        if (place := self._place(number)) is not None:
            self._values[number] = self._items[place]
        return self._values[number]

    def __setitem__(self, number: int | slice, value: Any) -> None:
        if isinstance(number, slice):
            self._splice(number, value)
            return
        self._values[number] = value
        if (place := self._place(number)) is not None:
            self._items[place] = value

    def _splice(self, span: slice, new: Any) -> None:
        self._values = [self[number] for number in range(len(self))]
        count = len(self._items)
        end = max(span.indices(count)[:2])
        self._items[span] = new
        gain = len(self._items) - count
        for number, place in enumerate(self._places):
            if place is not None and place >= min(end, end + gain):
                self._places[number] = place + gain if place >= end else None
