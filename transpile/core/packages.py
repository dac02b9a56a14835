"""Loading the other files of a program, each once."""

import os
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from transpile.source import decoding
from transpile.source.diagnostics import Report
from transpile.source.limits import MAX_SOURCE_BYTES, too_large
from transpile.source.text import Source, Span

Package = TypeVar("Package")


class Packages(Generic[Package]):
    """`check` turns a file into whatever the language needs to know of a package.

    `mentioned` guesses from a file's text which others it imports, so that a program
    that is too large is refused before any time goes into parsing it.
    """

    def __init__(
        self,
        score: Source,
        report: Report,
        check: Callable[[Source], Package],
        mentioned: Callable[[str], Iterable[str]],
    ) -> None:
        self._report, self._check, self._mentioned = report, check, mentioned
        self._score = score
        self._sizes = {
            os.path.realpath(score.path): len(score.text.encode(errors="replace"))
        }
        self._loaded: dict[str, Package] = {}
        self._loading = {os.path.realpath(score.path): score.path}
        self._weigh_imports(score)

    def _path_of(self, name: str, importer: Source) -> str:
        folder = os.path.dirname(importer.path) if importer.is_file else ""
        return os.path.normpath(os.path.join(folder, name))

    def exists(self, name: str, importer: Source) -> bool:
        path = self._path_of(name, importer)
        self._report.reading(path)  # a file that is missing may yet be made
        return decoding.exists(path)

    def load(self, name: str, place: Span) -> Package | None:
        path = self._path_of(name, place.source)
        if not self.exists(name, place.source):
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
            self._weigh(path)
            self._loading[identity] = path
            self._loaded[identity] = self._check(decoding.read(path, self._report))
            del self._loading[identity]
        return self._loaded[identity]

    def _weigh_imports(self, source: Source) -> None:
        for name in dict.fromkeys(self._mentioned(source.text)):
            path = self._path_of(name, source)
            if decoding.exists(path) and os.path.realpath(path) not in self._sizes:
                self._weigh(path)
                self._weigh_imports(decoding.read(path, Report()))

    def _weigh(self, path: str) -> None:
        self._sizes[os.path.realpath(path)] = decoding.size(path)
        if sum(self._sizes.values()) > MAX_SOURCE_BYTES:
            raise too_large(self._score.path)
