"""What an author calls a part, which a program says only by naming a variable."""

import sys
from collections import Counter
from collections.abc import Sequence
from types import FrameType


def variable_holding(value: object) -> str:
    """Its name in the module that called our caller, or "" if it has none there.

    The outermost name wins, since a parameter is only passing it on.
    """
    frame: FrameType | None = sys._getframe(2)
    assert frame is not None
    module, scopes = frame.f_globals, []
    while frame and frame.f_globals is module:
        scopes.append(frame.f_locals)
        frame = frame.f_back
    for scope in (module, *reversed(scopes)):
        for name, held in scope.items():
            if held is value and not name.startswith("_"):
                return name
    return ""


def labels_for(names: Sequence[str]) -> list[str]:
    """As a page shows them. One that several parts had, as in a loop, tells nothing."""
    counts = Counter(names)
    words = [name.replace("_", " ").strip() * (counts[name] == 1) for name in names]
    return [each[:1].upper() + each[1:] for each in words]
