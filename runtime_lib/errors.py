"""How the runtime tells people that something is wrong with their music."""

import sys
import warnings
from types import FrameType


class MusicError(ValueError):
    """A mistake in a piece or a file, with what to do about it in `help`."""

    def __init__(self, message: str, help: str | None = None) -> None:
        super().__init__(message)
        self.help = help
        if help:
            self.add_note(f"help: {help}")


class PositionError(MusicError, IndexError):
    """An index that is outside a piece of music."""


class MusicWarning(UserWarning):
    """Something was left out or cut short, and the program goes on."""


class EndOfProgram(SystemExit):
    """Ends a score normally from the inside, as when its input runs out."""


def warn(message: str) -> None:
    """Issue a `MusicWarning` on the line that called into the runtime."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").startswith("runtime_lib"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MusicWarning, stacklevel=level)


def check_index(index: int, count: int, item: str, holder: str) -> None:
    """Refuse an index outside `count` items. Negative indices do not wrap."""
    if not 0 <= index < count:
        span = f"its {item}s are numbered 0 to {count - 1}" if count else "it is empty"
        raise PositionError(f"this {holder} has no {item} {index}: {span}")
