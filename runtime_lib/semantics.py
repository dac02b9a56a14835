"""Where the five languages differ from Python, and generated code must say so."""

from collections.abc import Callable, Iterable, Sized
from copy import copy, deepcopy
from fractions import Fraction
from functools import wraps
from operator import getitem, setitem
from types import ModuleType
from typing import Any, Generic, TypeVar, cast, overload

from runtime_lib.errors import MusicError, PositionError
from runtime_lib.limits import check_size

__all__ = [
    "Ref",
    "assigned",
    "copied",
    "divide",
    "joined",
    "non_negative",
    "not_null",
    "overwrite",
    "remainder",
    "repeated",
    "rerunnable",
]

Number = TypeVar("Number", bound=float | Fraction)
T = TypeVar("T")


def divide(dividend: Number, divisor: Number) -> Number:
    """C's `/`: between whole values it truncates toward zero."""
    left: Any = dividend
    right: Any = divisor
    if isinstance(left, float) or isinstance(right, float) or left % 1 or right % 1:
        return cast(Number, left / right)
    magnitude = abs(left) // abs(right)
    return cast(Number, magnitude if (left < 0) == (right < 0) else -magnitude)


def remainder(dividend: Number, divisor: Number) -> Number:
    """C's `%`: the result has the sign of the dividend."""
    left: Any = dividend
    magnitude = abs(left) % abs(divisor)
    return cast(Number, -magnitude if left < 0 else magnitude)


def copied(value: T) -> T:
    """A copy all the way down. Unlike `deepcopy`, it leaves no two items the same."""
    result = [value]
    pending: list[Any] = [result]  # and no recursion, which a linked list would exhaust
    while pending:
        holder = pending.pop()
        for key in _keys(holder):
            part = holder[key]
            if _inside(part) is not None:
                holder[key] = list(part) if isinstance(part, list) else copy(part)
                pending.append(_inside(holder[key]))
            elif callable(duplicate := getattr(part, "copy", None)):
                holder[key] = duplicate()
    return result[0]


def overwrite(target: T, value: T) -> T:
    """Make `target` a copy of `value` in place, for all that refers to it or into it.

    Gives what its variable must hold, which is another value only if either is null.
    """
    result = [target]
    pending: list[tuple[Any, Any]] = [(result, [copied(value)])]
    while pending:
        old, new = pending.pop()
        if isinstance(old, list):
            old[len(new) :] = new[len(old) :]
        for key in _keys(new):
            if old[key] is new[key] or not isinstance(old[key], type(new[key])):
                old[key] = new[key]
            elif (inside := _inside(old[key])) is not None:
                pending.append((inside, _inside(new[key])))
            elif callable(become := getattr(old[key], "become", None)):
                become(new[key])
            else:
                old[key] = new[key]
    return result[0]


def _inside(value: object) -> list[Any] | dict[str, Any] | None:
    """The items of an array, or the fields of a struct."""
    if isinstance(value, list):
        return value
    # `dataclasses` is slow to import.
    return vars(value) if hasattr(type(value), "__dataclass_fields__") else None


def _keys(holder: list[Any] | dict[str, Any]) -> Iterable[Any]:
    return range(len(holder)) if isinstance(holder, list) else holder


class Ref(Generic[T]):
    """A place that is passed by reference and may hold null: its `value` can be set."""

    def __init__(self, value: T) -> None:
        self._holder: Any = [value]
        self._key: int | str = 0

    @classmethod
    def to_item(cls, array: list[T], index: int) -> "Ref[T]":
        ref = cls(array[index])
        ref._holder, ref._key = array, index % len(array)
        return ref

    @staticmethod
    def to_field(owner: object, name: str) -> "Ref[Any]":
        ref = Ref(getattr(owner, name))
        ref._holder, ref._key = owner, name
        return ref

    @property
    def value(self) -> T:
        read: Any = getattr if isinstance(self._key, str) else getitem
        return cast(T, read(self._holder, self._key))

    @value.setter
    def value(self, value: T) -> None:
        write: Any = setattr if isinstance(self._key, str) else setitem
        write(self._holder, self._key, value)


@overload
def not_null(value: None) -> Any: ...
@overload
def not_null(value: T | None) -> T: ...
def not_null(value: T | None) -> T:
    """Refuse null where a value is needed."""
    if value is None:
        raise MusicError("a value on this line is null", help="give it a value first")
    return value


@overload
def assigned(value: None, name: str) -> Any: ...
@overload
def assigned(value: T | None, name: str) -> T: ...
def assigned(value: T | None, name: str) -> T:
    """Refuse a variable that the path taken has given no value."""
    if value is None:
        raise MusicError(
            f"`{name}` has no value yet", help="assign it before this line runs"
        )
    return value


def joined(first: list[T], second: list[T]) -> list[T]:
    """`first + second`, where doubling in a loop could outgrow the machine."""
    check_size(len(first) + len(second), "items")
    return first + second


def repeated(items: list[T], times: int) -> list[T]:
    """`items * times`, with each item a copy of its own."""
    if times < 0:
        raise MusicError(f"an array can be repeated 0 times or more, not {times}")
    check_size(len(items) * times, "items")
    changeable = [item for item in items if copied(item) is not item]
    check_size(sum(len(item) for item in changeable if isinstance(item, Sized)) * times)
    return copied(items * times) if changeable else items * times if items else []


def as_text(value: object, separator: str) -> str:
    """Truth as `true` and `false`, and arrays in brackets."""
    if isinstance(value, list):
        return f"[{separator.join(as_text(item, separator) for item in value)}]"
    return str(value).lower() if isinstance(value, bool) else str(value)


def non_negative(index: int) -> int:
    """Refuse an index that Python would count from the end."""
    if index < 0:
        raise PositionError(f"the index {index} is out of range: indices start at 0")
    return index


def rerunnable(main: Callable[[], T]) -> Callable[[], T]:
    """Run on a copy of the module's variables, so that every run starts alike."""
    running = False

    @wraps(main)
    def run() -> T:
        nonlocal running
        if running:
            return main()
        variables = {
            name: value
            for name, value in main.__globals__.items()
            if not (name.startswith("__") or callable(value))
            and not isinstance(value, ModuleType)
        }
        main.__globals__.update(_twin_of(variables))
        running = True
        try:
            return main()
        finally:
            running = False
            main.__globals__.update(variables)

    return run


def _twin_of(variables: dict[str, Any]) -> dict[str, Any]:
    """`deepcopy`, from the innermost values outward, so that it need not recurse far."""
    holders = {id(variables): variables}
    pending = list(variables.values())
    while pending:
        value = pending.pop()
        if (inside := _inside(value)) is not None and id(value) not in holders:
            holders[id(value)] = value
            pending += inside if isinstance(inside, list) else inside.values()
    copies: dict[int, Any] = {}
    for holder in reversed(holders.values()):
        deepcopy(holder, copies)
    return deepcopy(variables, copies)
