"""Stopping a loop that never calls into the runtime."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from runtime_lib.errors import EndOfProgram, warn
from runtime_lib.limits import max_idle_seconds

_POLL_SECONDS = 0.1


class _Idle(EndOfProgram):
    """Raised in the watched thread, wherever it happens to be."""


@contextmanager
def stopping_when_idle(progress: Callable[[], float]) -> Iterator[None]:
    """End the block if it computes for too long while `progress` stays the same.

    Only processor time counts, so waiting for a key or in a debugger does not.
    """
    limit = max_idle_seconds()
    finished = threading.Event()
    watched = threading.get_ident()

    def watch() -> None:
        seen, since = progress(), time.process_time()
        while not finished.wait(_POLL_SECONDS):
            if progress() != seen:
                seen, since = progress(), time.process_time()
            elif time.process_time() - since > limit:
                _interrupt(watched)
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        try:
            yield
        finally:
            finished.set()
            watcher.join()
    except _Idle:
        warn(
            f"stopped after {limit:g} seconds of work without playing anything"
            " (BPM2PY_MAX_IDLE_SECONDS sets this limit)"
        )


def _interrupt(thread: int) -> None:
    # Unlike a timer signal, this works on Windows and off the main thread.
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(thread), ctypes.py_object(_Idle)
    )
