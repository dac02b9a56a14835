"""Running a score in this process, with its failures told in its own lines."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from runtime_lib.errors import MusicWarning
from transpile.pipeline import Score
from transpile.python.compiling import compile_listing
from transpile.running import failures
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.parsing import stack_room

_FRAMES = 5000


class Program:
    """A score compiled so that tracebacks and debuggers show its own files and lines."""

    def __init__(self, score: Score, interactive: bool = False) -> None:
        self.sources = {source.path: source for source in score.module.sources}
        self.path = score.module.sources[-1].path
        listing = score.to_listing(interactive)
        self.entry, self.imported = listing.entry, listing.imported
        with stack_room(_FRAMES), warnings.catch_warnings():
            # About Python that no one sees.
            warnings.simplefilter("ignore", SyntaxWarning)
            self._pieces = compile_listing(listing, self.path)

    def define(self, namespace: dict[str, Any]) -> None:
        """Do what importing the generated module does."""
        for piece in self._pieces:
            exec(piece, namespace)

    def run(self, namespace: dict[str, Any]) -> None:
        """Do what running it does."""
        self.define(namespace)
        if self.entry:
            namespace[self.entry]()

    @contextmanager
    def explaining(self, show: Callable[[Diagnostic], None]) -> Iterator[None]:
        """Turn the score's failures into a `ScoreError`, and `show` its warnings."""
        show_other = warnings.showwarning

        def show_warning(
            message: Warning | str,
            category: type[Warning],
            filename: str,
            lineno: int,
            file: TextIO | None = None,
            line: str | None = None,
        ) -> None:
            if issubclass(category, MusicWarning):
                source = self.sources.get(filename)
                place = failures.statement_at(source, lineno) if source else self.path
                show(Diagnostic("warning", place, str(message)))
            else:
                show_other(message, category, filename, lineno, file, line)

        try:
            with warnings.catch_warnings(), stack_room(_FRAMES):
                warnings.simplefilter("default", MusicWarning)
                warnings.showwarning = show_warning
                yield
        except Exception as problem:
            if diagnostic := failures.explain(problem, self.sources, self.path):
                raise ScoreError([diagnostic]) from problem
            raise
