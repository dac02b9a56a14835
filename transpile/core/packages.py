"""Loading the other files of a program, each once."""

import os
from collections.abc import Callable
from typing import Generic, TypeVar

from transpile.source import decoding
from transpile.source.diagnostics import Report
from transpile.source.limits import MAX_SOURCE_BYTES, too_large
from transpile.source.text import Source, Span

Package = TypeVar("Package")


class Packages(Generic[Package]):
    """`check` turns a file into whatever the language needs to know of a package."""

    def __init__(
        self, score: Source, report: Report, check: Callable[[Source], Package]
    ) -> None:
        self._report, self._check = report, check
        self._score = score
        self._bytes = len(score.text.encode(errors="replace"))
        self._loaded: dict[str, Package] = {}
        self._loading = {os.path.realpath(score.path): score.path}

    def path_of(self, name: str, place: Span) -> str:
        """Where a file of this name is, for an import at `place`."""
        folder = os.path.dirname(place.source.path) if place.source.is_file else ""
        return os.path.normpath(os.path.join(folder, name))

    def load(self, name: str, place: Span) -> Package | None:
        path = self.path_of(name, place)
        if not os.path.isfile(path):
            self._report.error(
                place,
                f"there is no file {path}",
                help="the path is relative to the file that imports it",
            )
            return None
        identity = os.path.realpath(path)
        if identity in self._loading:
            circle = list(self._loading.values())[list(self._loading).index(identity) :]
            self._report.error(
                place,
                f"the imports go in a circle: {' -> '.join([*circle, path])}",
                help="move what both files need into a third",
            )
            return None
        if identity not in self._loaded:
            self._bytes += os.path.getsize(path)
            if self._bytes > MAX_SOURCE_BYTES:
                raise too_large(self._score.path)
            self._loading[identity] = path
            self._loaded[identity] = self._check(decoding.read(path, self._report))
            del self._loading[identity]
        return self._loaded[identity]
