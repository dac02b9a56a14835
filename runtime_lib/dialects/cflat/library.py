"""Arrays and printing."""

from typing import TypeVar

from runtime_lib.dialects.cflat.notes import MIDDLE_OCTAVE, Note
from runtime_lib.errors import MusicError
from runtime_lib.semantics import as_text, repeated

T = TypeVar("T")


def sized(count: int, items: list[T], filler: T) -> list[T]:
    """An array of `count` items: those given, and then copies of `filler`."""
    if count < 0:
        raise MusicError(f"an array cannot have {count} items")
    if len(items) > count:
        raise MusicError(
            f"there are {len(items)} items, but the array holds only {count}"
        )
    return items + repeated([filler], count - len(items))


def index_of(items: list[T], item: T) -> int:
    """Where `item` first occurs, or -1."""
    return items.index(item) if item in items else -1


def show(value: object) -> None:
    """Print a value as a score would write it."""
    print(as_text(value, separator=", "))


def show_slashed(value: Note | str | int) -> None:
    """Print a tone, an octave, a rhythm or a note between slashes: `/C-/ /4/ /q/`."""
    parts = (
        [value.tone, value.octave, value.rhythm] if isinstance(value, Note) else [value]
    )
    print(*(f"/{p + MIDDLE_OCTAVE if isinstance(p, int) else p}/" for p in parts))
