"""What a page that opens now must be told, and what open pages have yet to hear."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing

from transpile.viewer.protocol import Update

# The kinds of update that one of each kind makes obsolete. Music makes all obsolete.
_REPLACES = {
    "working": ("working",),
    "slow": ("slow", "mistakes"),
    "mistakes": ("working", "slow", "mistakes"),
}


class Board:
    """The updates of the last good music and of what followed, each with its number."""

    def __init__(self) -> None:
        self.updates: dict[int, Update] = {}
        self.latest = 0
        self._is_closed = False
        self._changed = asyncio.Event()

    def post(self, update: Update) -> None:
        obsolete = _REPLACES.get(update["kind"], ())
        self.updates = {
            number: old
            for number, old in self.updates.items()
            if update["kind"] != "music" and old["kind"] not in obsolete
        }
        self.latest += 1
        self.updates[self.latest] = update
        self._wake()

    def close(self) -> None:
        self._is_closed = True
        self._wake()

    async def first_result(self) -> None:
        """Return when there is a page or a mistake to show, or the board is closed."""
        async with aclosing(self.after(0)) as updates:
            async for update in updates:
                if update["kind"] in ("page", "mistakes"):
                    return

    async def after(self, heard: int) -> AsyncGenerator[Update, None]:
        """Until the board is closed. A slow reader misses only what is obsolete."""
        while not self._is_closed:
            if following := next((n for n in self.updates if n > heard), None):
                heard = following
                yield self.updates[heard]
            else:
                await self._changed.wait()

    def _wake(self) -> None:
        self._changed.set()
        self._changed = asyncio.Event()
