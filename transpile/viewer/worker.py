"""The process that records one version of a score, and the warm one that forks it.

A worker reads a pickled `Request`, and writes lines of JSON: its process id, each file
that the score reads, and the page's updates. It ends when the server does.
"""

import gc
import os
import pickle
import signal
import socket
import sys
import threading
import traceback
from contextlib import suppress
from importlib import import_module
from typing import BinaryIO

from runtime_lib import Note, formats
from runtime_lib.errors import MusicError
from transpile import pipeline
from transpile.languages import LANGUAGES, language_of
from transpile.python.formatting import formatted
from transpile.running.request import Request
from transpile.running.takes import Take, take
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.text import Source
from transpile.viewer.messages import mistakes
from transpile.viewer.protocol import FileNames, Update, encoded
from transpile.viewer.updates import updates
from transpile.viewer.watcher import stamp

_BACKGROUND = 10  # the niceness of engraving later pages, which a newer save outranks


def work(orders: BinaryIO, results: BinaryIO) -> None:
    def send(update: Update) -> None:
        results.write(encoded(update) + b"\n")
        results.flush()

    def reading(path: str) -> None:
        send({"kind": "reading", "path": path, "stamp": stamp(path)})

    send({"kind": "started", "process": os.getpid()})
    request: Request = pickle.load(orders)
    threading.Thread(target=_end_with, args=[orders], daemon=True).start()
    try:
        for update in updates(take(request, trace=True, reading=reading)):
            send(update)
            if update["kind"] == "python" and sys.platform != "win32":
                os.nice(_BACKGROUND)
    except Exception as problem:
        send(mistakes(_explained(problem, request), FileNames(request.path)))


def _end_with(orders: BinaryIO) -> None:
    with suppress(ConnectionError):
        orders.read()
    os._exit(0)


def _explained(problem: Exception, request: Request) -> list[Diagnostic]:
    if isinstance(problem, ScoreError):
        return [*problem.diagnostics]
    if isinstance(problem, MusicError):
        return [Diagnostic("error", request.path, str(problem), problem.help)]
    return [
        Diagnostic(
            "error",
            request.path,
            "internal error: this is a bug in bpm2py, not a mistake in your score",
            "please report it, with the score and the lines above",
            ("".join(traceback.format_exception(problem)),),
        )
    ]


def _warm_up(request: Request) -> None:
    """Load and compile all that a save needs, but run none of the user's code."""
    sample = Take(request)
    sample.music = Note(pitch=0, duration=1).to_sheet().timeline()
    if request.is_music:
        ending = os.path.splitext(request.path)[1].lower()
        import_module(
            f"{formats.__name__}.{formats.READERS[ending].rpartition('.')[0]}"
        )
    elif language := LANGUAGES.get(request.language or "") or language_of(request.path):
        import_module(f"runtime_lib.dialects.{language.name}")
        sample.sources = {request.path: Source("", request.path)}
        with suppress(ScoreError):  # not every language allows an empty score
            pipeline.check(sample.sources[request.path], language)
        formatted("x = 1\n")
    for update in updates(sample):
        encoded(update)


def _fork_workers(server: socket.socket) -> None:
    """Fork a worker for each socket that is sent, and outlive all of them.

    A fork is warm at once and starts clean, so a worker can be killed at no cost.
    """
    gc.freeze()  # a collection would touch, and so copy, every page of memory
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    while descriptors := socket.recv_fds(server, 1, 1)[1]:
        with socket.socket(fileno=descriptors[0]) as channel:
            if not os.fork():
                try:
                    signal.signal(signal.SIGTERM, signal.SIG_DFL)
                    server.close()
                    work(channel.makefile("rb"), channel.makefile("wb"))
                finally:
                    os._exit(0)
    os.killpg(os.getpid(), signal.SIGTERM)
    with suppress(ChildProcessError):
        os.wait()  # for all, since SIGCHLD is ignored
    os._exit(0)


def main(mode: str) -> None:
    """Standard input and output are the server's, so a score gets neither."""
    orders, results = os.dup(0), os.dup(1)
    for descriptor in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    if mode == "once":
        work(open(orders, "rb"), open(results, "wb"))  # noqa: SIM115
        os._exit(0)
    with open(orders, "rb", buffering=0, closefd=False) as stream:
        _warm_up(pickle.load(stream))
    _fork_workers(socket.socket(fileno=orders))


if __name__ == "__main__":
    main(sys.argv[1])
