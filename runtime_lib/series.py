"""An immutable sequence that is cheap to join and to alter."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, Generic, TypeVar

T = TypeVar("T")

_LEAF = 32  # the most items that a join or a change copies


class Series(Generic[T]):
    """The reason that building a piece in a loop is never quadratic.

    It is a rope: a balanced tree of short tuples. A new series shares all but one path
    with those that it is made of, so adding at either end and replacing an item take
    logarithmic time.
    """

    __slots__ = ("_items", "_halves", "_length", "_height")
    _items: tuple[T, ...]
    _halves: "tuple[Series[T], Series[T]] | None"
    _length: int
    _height: int

    def __init__(self, items: Iterable[T] = ()) -> None:
        run = tuple(items)
        if len(run) <= _LEAF:
            self._items, self._halves = run, None
            self._length, self._height = len(run), 0
        else:
            left, right = Series(run[: len(run) // 2]), Series(run[len(run) // 2 :])
            self._items, self._halves = (), (left, right)
            self._length, self._height = len(run), right._height + 1

    def replaced(self, index: int, item: T) -> "Series[T]":
        if not self._halves:
            return Series((*self._items[:index], item, *self._items[index + 1 :]))
        left, right = self._halves
        if index < left._length:
            return _node(left.replaced(index, item), right)
        return _node(left, right.replaced(index - left._length, item))

    def __add__(self, other: "Series[T]") -> "Series[T]":
        if not (self._length and other._length):
            return self if self._length else other
        if self._length + other._length <= _LEAF:
            return Series(self._items + other._items)
        # A lone leaf goes all the way down, to fill the leaf that it comes to.
        if self._halves and (self._height > other._height + 1 or not other._halves):
            return _balanced(self._halves[0], self._halves[1] + other)
        if other._halves and (other._height > self._height + 1 or not self._halves):
            return _balanced(self + other._halves[0], other._halves[1])
        return _node(self, other)

    def __mul__(self, times: int) -> "Series[T]":
        if times < 1 or not self._length:
            return Series()
        half = self * (times // 2)
        return half + half + self if times % 2 else half + half

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[T]:
        if self._halves:
            return chain.from_iterable(self._leaves())
        return iter(self._items)

    def _leaves(self) -> Iterator[tuple[T, ...]]:
        pending = [self]
        while pending:
            node = pending.pop()
            pending += reversed(node._halves or ())
            yield node._items

    def __getitem__(self, index: int) -> T:
        node, index = self, range(self._length)[index]
        while node._halves:
            node, right = node._halves
            if index >= node._length:
                node, index = right, index - node._length
        return node._items[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Series, (list(self),)


def _node(left: Series[T], right: Series[T]) -> Series[T]:
    node: Series[T] = Series.__new__(Series)
    node._items, node._halves = (), (left, right)
    node._length = left._length + right._length
    node._height = (left if left._height > right._height else right)._height + 1
    return node


def _balanced(left: Series[T], right: Series[T]) -> Series[T]:
    """Join two trees whose heights differ by two at most, as an AVL tree does."""
    if left._halves and left._height > right._height + 1:
        outer, inner = left._halves
        if inner._halves and inner._height > outer._height:
            return _node(_node(outer, inner._halves[0]), _node(inner._halves[1], right))
        return _node(outer, _node(inner, right))
    if right._halves and right._height > left._height + 1:
        inner, outer = right._halves
        if inner._halves and inner._height > outer._height:
            return _node(_node(left, inner._halves[0]), _node(inner._halves[1], outer))
        return _node(_node(left, inner), outer)
    return _node(left, right)
