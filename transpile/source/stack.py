"""Room for deep recursion, under a limit that all threads share."""

import sys
from _thread import allocate_lock, get_ident
from collections.abc import Iterator
from contextlib import contextmanager

_OUTSIDE = 0  # the key of the limit that was in force before ours

_lock = allocate_lock()
_limits: dict[int, int] = {}  # what each thread asked for last


@contextmanager
def stack_room(frames: int) -> Iterator[None]:
    """Allow about `frames` more Python calls than are under way now.

    Python has one limit for all threads. So it is the highest that any of them needs,
    and the last to leave puts back the one that the first found.
    """
    depth, frame = 0, sys._getframe()
    while frame.f_back:
        depth, frame = depth + 1, frame.f_back
    outer = _limits.get(get_ident())
    _ask_for(depth + frames)
    try:
        yield
    finally:
        _ask_for(outer)


def _ask_for(limit: int | None) -> None:
    with _lock:
        _limits.setdefault(_OUTSIDE, sys.getrecursionlimit())
        if limit is None:
            del _limits[get_ident()]
        else:
            _limits[get_ident()] = limit
        sys.setrecursionlimit(max(_limits.values()))
        if len(_limits) == 1:
            _limits.clear()
