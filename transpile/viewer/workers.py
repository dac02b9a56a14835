"""Starting and killing workers, from the server's side."""

import asyncio
import json
import os
import pickle
import signal
import socket
import subprocess
import sys
from collections.abc import AsyncGenerator
from contextlib import suppress

from transpile.running.request import Request
from transpile.viewer.protocol import Update

# -P keeps a user's own `random.py` from standing in for Python's.
_COMMAND = [sys.executable, "-P", "-m", f"{__package__}.worker"]
_LONGEST_LINE = 2**32
_SECONDS_TO_END = 2


class ColdWorkers:
    """A new process for each save, where the system cannot fork."""

    def __init__(self, request: Request) -> None:
        self._order = pickle.dumps(request)

    async def run(self) -> AsyncGenerator[Update, None]:
        """What a worker says, until it ends. Closing this kills it."""
        worker = await asyncio.create_subprocess_exec(
            *_COMMAND,
            "once",
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            limit=_LONGEST_LINE,
        )
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(self._order)
            while update := await _next_update(worker.stdout):
                yield update
        finally:
            with suppress(ProcessLookupError):
                worker.kill()
            await worker.wait()

    def close(self) -> None:
        """Nothing outlives a run."""


class WarmWorkers:
    """Each save is recorded in a fork of one process, which has everything loaded."""

    def __init__(self, request: Request) -> None:
        self._order = pickle.dumps(request)
        self._start()

    async def run(self) -> AsyncGenerator[Update, None]:
        """What a worker says, until it ends. Closing this kills it."""
        for _ in range(2):
            reader, writer = await self._connect()
            process = None
            try:
                while update := await _next_update(reader):
                    process = update.get("process", process)
                    yield update
            finally:
                # A worker ends when its socket closes, but not within a long computation.
                if process and not reader.at_eof():
                    with suppress(ProcessLookupError):
                        os.kill(process, signal.SIGKILL)
                writer.close()
            if process:
                return
            self.close()  # nothing was forked, so the warm process has been killed
            self._start()

    def close(self) -> None:
        """End the warm process and its workers, and wait for that."""
        self._line.close()
        self._signal(signal.SIGTERM)
        try:
            self._parent.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            self._signal(signal.SIGKILL)
            self._parent.wait()

    async def _connect(self) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        ours, theirs = socket.socketpair()
        ours.sendall(self._order)
        with theirs, suppress(ConnectionError):
            socket.send_fds(self._line, [b"."], [theirs.fileno()])
        return await asyncio.open_connection(sock=ours, limit=_LONGEST_LINE)

    def _start(self) -> None:
        self._line, theirs = socket.socketpair()
        self._line.sendall(self._order)
        with theirs:
            self._parent = subprocess.Popen(
                [*_COMMAND, "warm"],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                # A process with threads cannot fork safely, and numpy would start some.
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # Ctrl-C is for the server, which ends the rest
            )

    def _signal(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):  # if all have ended
            os.killpg(self._parent.pid, number)


async def _next_update(reader: asyncio.StreamReader) -> Update | None:
    """None when the worker has ended, even within a line."""
    try:
        update: Update = json.loads(await reader.readuntil())
    except (asyncio.IncompleteReadError, ConnectionError):
        return None
    return update


Workers = WarmWorkers | ColdWorkers


def workers_for(request: Request) -> Workers:
    return WarmWorkers(request) if hasattr(os, "fork") else ColdWorkers(request)
