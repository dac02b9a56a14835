"""Telling when the files of a score have been saved."""

import asyncio
import os
from collections.abc import Collection
from contextlib import aclosing, suppress
from pathlib import Path
from typing import TypeAlias

from watchfiles import awatch

# Enough of a file's state to tell that it changed: its size, time and inode.
# A list, since it comes from the worker as JSON. A missing file's is empty.
Stamp: TypeAlias = list[int]

_QUIET_MILLISECONDS = 10
_LONGEST_BURST_MILLISECONDS = 100
_POLL_MILLISECONDS = 250  # for file systems that tell of nothing
_GRACE_SECONDS = 0.5


def stamp(path: str) -> Stamp:
    try:
        state = os.stat(path)
    except (OSError, ValueError):
        return []
    return [state.st_size, state.st_mtime_ns, state.st_ctime_ns, state.st_ino]


class Watcher:
    """Watches folders, since a file that is renamed over or missing cannot be watched.

    An event only prompts a look at the stamps, which alone say what is a save. So a
    change between the reading of a file and the start of its watch is not lost.
    """

    def __init__(self, path: str) -> None:
        self._stamps = {path: stamp(path)}

    def add(self, path: str, seen: Stamp) -> None:
        self._stamps.setdefault(path, seen)

    def keep(self, paths: Collection[str]) -> None:
        self._stamps = {p: seen for p, seen in self._stamps.items() if p in paths}

    async def saved(self) -> None:
        """Return when a file has changed since the last return."""
        while not self._changed():
            await self._wait()
        # An editor may empty a file, or move it away, before it writes the new one.
        with suppress(TimeoutError):
            async with asyncio.timeout(_GRACE_SECONDS):
                while any(stamp(path)[:1] in ([], [0]) for path in self._changed()):
                    await asyncio.sleep(_QUIET_MILLISECONDS / 1000)
        self._stamps = {path: stamp(path) for path in self._stamps}

    def _changed(self) -> list[str]:
        return [path for path, seen in self._stamps.items() if stamp(path) != seen]

    async def _wait(self) -> None:
        """Until a file has changed, or other folders need watching."""
        folders = self._folders()
        events = awatch(
            *folders,
            watch_filter=None,
            recursive=False,
            step=_QUIET_MILLISECONDS,
            debounce=_LONGEST_BURST_MILLISECONDS,
            rust_timeout=_POLL_MILLISECONDS,
            yield_on_timeout=True,
        )
        try:
            async with aclosing(events):
                async for _ in events:
                    if self._changed() or folders != self._folders():
                        return
        except (
            OSError,
            RuntimeError,
        ):  # a folder has gone, or the system has no watches
            await asyncio.sleep(_POLL_MILLISECONDS / 1000)

    def _folders(self) -> set[Path]:
        """The nearest that exists above each file, and above what it links to."""
        known = [path for path in self._stamps if "\0" not in path]
        paths = {*known, *map(os.path.realpath, known)}
        return {next(filter(os.path.isdir, Path(path).parents)) for path in paths}
