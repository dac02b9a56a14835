"""A progress bar for work that turns out to be slow."""

import sys
from time import monotonic
from typing import Self

_PATIENCE = 1.0  # seconds before it appears
_WIDTH = 30


class ProgressBar:
    """Draws on standard error, if that is a terminal, and erases itself at the end."""

    def __init__(self, label: str, total: int) -> None:
        self._label = label
        self._total = total
        self._done = 0
        self._line = ""
        self._on_terminal = sys.stderr is not None and sys.stderr.isatty()
        self._began = monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._line:
            self._draw(" " * len(self._line) + "\r")

    def advance(self, amount: int) -> None:
        self._done += amount
        if self._on_terminal and monotonic() - self._began > _PATIENCE:
            percent = 100 * self._done // self._total
            bar = "#" * (_WIDTH * percent // 100)
            self._draw(f"{self._label} [{bar:{_WIDTH}}] {percent:3}%")

    def _draw(self, line: str) -> None:
        if line != self._line:
            self._line = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
