"""What the command says on standard error."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from transpile.source.diagnostics import Diagnostic, render_all

PATIENCE = 1.0  # seconds of work before it is shown
_PULSE = 0.2
_WIDTH = 60  # of a label, since a line that wraps cannot be erased


def show(*diagnostics: Diagnostic) -> None:
    if diagnostics:
        colour = _is_watched() and not os.environ.get("NO_COLOR")
        print(render_all(diagnostics, colour), file=sys.stderr)


def remark(text: str) -> None:
    """Say something to a person, and nothing to a script."""
    if _is_watched():
        print(_printable(text), file=sys.stderr)


@contextmanager
def working(label: str) -> Iterator[None]:
    """On a terminal, show `label` and the seconds spent, if the block takes long.

    Only processor time counts, so a score that waits for a key is left in peace.
    """
    if not _is_watched():
        yield
        return
    import threading

    if len(label) > _WIDTH:  # a path ends with what tells most
        label = f"{label[:17]}...{label[20 - _WIDTH :]}"
    finished, began = threading.Event(), time.process_time()

    def draw() -> None:
        line = ""
        while not finished.wait(_PULSE):
            spent = time.process_time() - began
            latest = f"{_printable(label)} ... {spent:.0f} s"
            if spent > PATIENCE and latest != line:
                line = latest
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if line:
            print(f"\r{' ' * len(line)}\r", end="", file=sys.stderr, flush=True)

    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield
    finally:
        finished.set()
        drawer.join()


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _printable(text: str) -> str:
    return "".join(each if each.isprintable() else "?" for each in text)
