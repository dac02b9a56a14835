"""An immutable sequence that is cheap to grow."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class Series(Generic[T]):
    """The reason that `song = song + bar` in a loop takes linear time.

    A series is a prefix of a list that it may share with longer series. One that
    reaches the end of the list grows by extending it, which no shorter series can see.
    Any other copies its prefix first.
    """

    __slots__ = ("_items", "_length")

    def __init__(self, items: Iterable[T] = ()) -> None:
        self._items = list(items)
        self._length = len(self._items)

    def extended(self, more: Iterable[T]) -> "Series[T]":
        items = self._items
        if not items or len(items) != self._length:
            items = items[: self._length]
        items.extend(more)
        longer: Series[T] = Series.__new__(Series)
        longer._items, longer._length = items, len(items)
        return longer

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        return islice(self._items, self._length)

    def __getitem__(self, index: int) -> T:
        return self._items[range(self._length)[index]]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Series, (list(self),)
