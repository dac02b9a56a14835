"""Running a score in this process, with its failures told in its own lines."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from types import CodeType, ModuleType
from typing import Any

from transpile import pipeline
from transpile.python.compiling import compile_listing
from transpile.python.statements import Place
from transpile.running import failures
from transpile.source.diagnostics import error
from transpile.source.stack import stack_room

_FRAMES = 5000
_MODULE = "__score__"


class Program:
    """A score compiled so that tracebacks and debuggers show its own files and lines.

    With `words`, a note learns where its literal stands. `moved` gives the true place of
    a line, for a score that was put together from several texts.
    """

    def __init__(
        self,
        score: pipeline.Score,
        words: bool = False,
        moved: Callable[[Place], Place] | None = None,
    ) -> None:
        self.sources = {source.path: source for source in score.module.sources}
        self.path = score.module.sources[-1].path
        self.listing = score.to_listing(words)
        if moved:
            places = [each and moved(each) for each in self.listing.places]
            self.sources |= {each.source.path: each.source for each in places if each}
            self.listing = self.listing._replace(places=places)
        with pipeline.compiling(), stack_room(_FRAMES), warnings.catch_warnings():
            # About Python that no one sees.
            warnings.simplefilter("ignore", SyntaxWarning)
            self.pieces = compile_listing(self.listing, self.path)

    def define(self, namespace: dict[str, Any]) -> None:
        """Do what importing the generated module does."""
        for piece in self.pieces:
            exec(piece, namespace)

    def run(self, namespace: dict[str, Any]) -> None:
        """Do what running it does."""
        self.define(namespace)
        if self.listing.entry:
            namespace[self.listing.entry]()

    def run_alone(self) -> None:
        """Run it in a module of its own. Dataclasses look theirs up in `sys.modules`."""
        if self.listing.entry is None:
            raise error(
                self.path,
                "this is a package, with nothing to run",
                help="add a `start` function, or run a score that imports this one",
            )
        module = sys.modules[_MODULE] = ModuleType(_MODULE)
        try:
            self.run(vars(module))
        finally:
            sys.modules.pop(_MODULE, None)

    def as_one_piece(self) -> CodeType:
        """The whole module, which calls its entry point if it is run as `__main__`.

        Code has one file, so the pieces of several are constants of one that runs them.
        """
        pieces = {f"piece {number}": code for number, code in enumerate(self.pieces)}
        steps = [f"__import__('builtins').exec({label!r})" for label in pieces]
        if self.listing.entry:
            steps.append(f"__name__ == '__main__' and {self.listing.entry}()")
        whole = compile("; ".join(steps), self.path, "exec", dont_inherit=True)
        return whole.replace(co_consts=tuple(pieces.get(c, c) for c in whole.co_consts))

    @contextmanager
    def explaining(self, show: failures.Show | None = None) -> Iterator[None]:
        """Turn the score's failures into a `ScoreError`, and `show` its warnings.

        With no `show` they stay Python's, whose filters all threads share.
        """
        with (
            failures.explaining(self.path, self.sources),
            failures.telling(show, self.path, self.sources) if show else nullcontext(),
            stack_room(_FRAMES),
        ):
            yield
