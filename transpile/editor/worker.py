"""The one thread on which scores are checked and requests are answered."""

import asyncio
import gc
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Answer = TypeVar("Answer")

_PAUSE = 0.1  # seconds
# Counts of new objects: those that are worth a collection, and those that cannot wait.
_SOME, _TOO_MANY = 10_000, 1_000_000


class Worker:
    """Collects the process's garbage when the editor pauses, so that no answer waits.

    Left to itself, the collector would add a quarter to the time of each check.
    """

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._timer: asyncio.TimerHandle | None = None
        gc.freeze()  # so that a collection need not go through the libraries
        gc.disable()

    async def do(self, work: Callable[[], Answer]) -> Answer:
        if self._timer and gc.get_count()[0] <= _TOO_MANY:
            self._timer.cancel()
        try:
            return await asyncio.wrap_future(self._thread.submit(work))
        finally:
            self._plan_collection()

    def _plan_collection(self) -> None:
        if self._timer:
            self._timer.cancel()
        if (count := gc.get_count()[0]) > _SOME:
            delay = 0 if count > _TOO_MANY else _PAUSE
            loop = asyncio.get_running_loop()
            self._timer = loop.call_later(delay, self._thread.submit, gc.collect)
