"""The live loop: each save is recorded by a worker, whose updates go to the page."""

import asyncio
import os
import signal
import sys
import threading
import webbrowser
from contextlib import aclosing, closing

from transpile.running.request import Request
from transpile.source.diagnostics import Diagnostic, error
from transpile.viewer.board import Board
from transpile.viewer.guards import Door
from transpile.viewer.messages import mistakes
from transpile.viewer.protocol import FileNames, Update
from transpile.viewer.server import Server
from transpile.viewer.watcher import Watcher
from transpile.viewer.workers import Workers, workers_for

_SLOW_SECONDS = 1


def watch(request: Request, port: int, browser: bool) -> None:
    if not os.path.isfile(request.path):
        raise error(
            request.path,
            "there is no such file to watch",
            "check its name, or create it first: it may be empty",
        )
    door = Door(port)
    # Ending by an exception, as Ctrl-C does, ends the workers on the way out.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    with door.socket, closing(workers_for(request)) as workers:
        print(door.address, flush=True)
        print(f"Watching {request.path}. Press Ctrl-C to stop.", file=sys.stderr)
        if browser:  # in a thread, since some browsers return only when they are closed
            threading.Thread(target=_open, args=[door.address], daemon=True).start()
        asyncio.run(_Loop(request, workers).serve(door))


def _open(address: str) -> None:
    if not webbrowser.open(address):
        print("No browser was found: open the address above.", file=sys.stderr)


class _Loop:
    """A newer save cancels the run of an older one.

    A run that has given its music goes on engraving until a newer one gives some too,
    so that the last good music is whole when the newer one has mistakes.
    """

    def __init__(self, request: Request, workers: Workers) -> None:
        self._request, self._workers = request, workers
        self._board = Board()
        self._watcher = Watcher(os.path.abspath(request.path))
        self._shown: asyncio.Task[object] | None = None
        self._timer: asyncio.TimerHandle | None = None

    async def serve(self, door: Door) -> None:
        server = Server(door, self._board, self._request.stem)
        following = asyncio.create_task(self._follow())
        following.add_done_callback(lambda _: setattr(server, "should_exit", True))
        await server.serve([door.socket])
        if following.done():  # which only a bug does
            following.result()

    async def _follow(self) -> None:
        async with asyncio.TaskGroup() as runs:
            while True:
                self._post({"kind": "working"})
                run = runs.create_task(self._run())
                await self._watcher.saved()
                if run is not self._shown:
                    run.cancel()

    async def _run(self) -> None:
        read = set()
        async with aclosing(self._workers.run()) as updates:
            async for update in updates:
                match update["kind"]:
                    case "started":
                        self._start_timer()
                        continue
                    case "reading":
                        read.add(update["path"])
                        self._watcher.add(update["path"], update["stamp"])
                        continue
                    case "music":
                        self._watcher.keep(read)
                        if self._shown:
                            self._shown.cancel()
                        self._shown = asyncio.current_task()
                self._post(update)
                if update["kind"] in ("complete", "mistakes"):
                    return
        crash = Diagnostic(
            "error",
            self._request.path,
            "the process that ran this version was ended, perhaps for lack of memory",
            "look for something that grows without end, and save again",
        )
        self._post(mistakes([crash], FileNames(self._request.path)))

    def _start_timer(self) -> None:
        """Say that the run is slow, unless its result or a newer save comes first."""
        loop = asyncio.get_running_loop()
        self._timer = loop.call_later(_SLOW_SECONDS, self._post, {"kind": "slow"})

    def _post(self, update: Update) -> None:
        if self._timer and update["kind"] in ("working", "music", "mistakes"):
            self._timer.cancel()
        self._board.post(update)
