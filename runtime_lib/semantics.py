"""Where the five languages differ from Python, and generated code must say so."""

from collections.abc import Callable, Sized
from copy import copy, deepcopy
from fractions import Fraction
from functools import wraps
from types import ModuleType
from typing import Any, TypeVar, cast

from runtime_lib.errors import MusicError, PositionError
from runtime_lib.limits import check_size

__all__ = [
    "copied",
    "divide",
    "joined",
    "non_negative",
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
    if isinstance(value, list):
        return cast(T, [copied(item) for item in value])
    if hasattr(value, "__dataclass_fields__"):  # `dataclasses` is slow to import
        twin = copy(value)
        vars(twin).update({name: copied(part) for name, part in vars(value).items()})
        return twin
    duplicate = getattr(value, "copy", None)
    return cast(T, duplicate()) if callable(duplicate) else value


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
        main.__globals__.update(deepcopy(variables))
        running = True
        try:
            return main()
        finally:
            running = False
            main.__globals__.update(variables)

    return run
