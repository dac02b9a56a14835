"""The scores that are open in the editor, and their latest checks."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from transpile.editor.analysis import Analysis, identity
from transpile.editor.positions import Positions
from transpile.languages import Language, language_of
from transpile.source import decoding
from transpile.source.diagnostics import Fix, Report, ScoreError
from transpile.source.text import Source, Span


class Document(NamedTuple):
    """One that was never saved has a `path` in `< >`."""

    uri: str
    path: str
    language: Language
    text: str
    version: int | None


class Client(NamedTuple):
    """How the editor counts columns, what it can show, and the folders that it has open."""

    encoding: str = "utf-16"
    capabilities: types.ClientCapabilities = types.ClientCapabilities()
    folders: Sequence[str] = ()

    def supports(self, feature: str) -> Any:
        """What it said under a dotted path about text documents, or None."""
        said = self.capabilities.text_document
        for name in feature.split("."):
            said = getattr(said, name, None)
        return said


class Cursor(NamedTuple):
    analysis: Analysis
    offset: int


# For each score: its analysis, and the state of each file that this rests on.
Checks = dict[str, tuple[Analysis, dict[str, object]]]


class Desk:
    """All that is open at one moment. `checks` outlives it, and is kept up to date."""

    def __init__(
        self, documents: Mapping[str, Document], client: Client, checks: Checks
    ) -> None:
        self.documents, self.client, self._checks = documents, client, checks
        self.texts = {each.path: each.text for each in documents.values()}
        self._open = {identity(each.path): each for each in documents.values()}
        self._positions: dict[Source, Positions] = {}
        self._uris: dict[str, str] = {}
        for path in checks.keys() - self.texts.keys():
            del checks[path]

    def analysis(self, path: str, language: Language) -> Analysis:
        """A new one only if a file that the last one read has changed."""
        analysis, states = self._checks.get(path, (None, {}))
        is_stale = any(self._state(file) != state for file, state in states.items())
        if analysis is None or is_stale or analysis.language != language:
            self._checks.pop(path, None)  # which is spoilt, even if the new one fails
            memory = analysis.memory if analysis else {}
            analysis = Analysis(path, language, self.texts, memory)
            self._checks[path] = analysis, {
                file: self._state(file) for file in analysis.files
            }
        return analysis

    def document(self, uri: str) -> Document | None:
        """The score that is open under this name or another, or else is on the disk."""
        path = to_fs_path(uri)
        if uri in self.documents or not path:
            return self.documents.get(uri)
        if document := self._open.get(identity(path)):
            return document
        language = language_of(path)
        if language is None or not os.path.isfile(path):
            return None
        return Document(uri, path, language, self.text(path), None)

    def analysis_of(self, uri: str) -> Analysis:
        document = self.document(uri)
        if document is None:
            raise FileNotFoundError(uri)
        return self.analysis(document.path, document.language)

    def cursor(self, uri: str, position: types.Position) -> Cursor:
        analysis = self.analysis_of(uri)
        return Cursor(analysis, self.positions(analysis.scan.source).offset(position))

    def uri(self, path: str) -> str:
        if path not in self._uris:
            document = self._open.get(identity(path))
            self._uris[path] = document.uri if document else from_fs_path(path) or path
        return self._uris[path]

    def range(self, span: Span) -> types.Range:
        return self.positions(span.source).range(span.start, span.end)

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.source.path), self.range(span))

    def edits(self, fix: Fix | None) -> Iterator[types.TextEdit]:
        while fix:
            newline = self.positions(fix.span.source).newline
            yield types.TextEdit(self.range(fix.span), fix.text.replace("\n", newline))
            fix = fix.also

    def positions(self, source: Source) -> Positions:
        if source not in self._positions:
            typed = self.text(source.path) if source.text else ""
            self._positions[source] = Positions(typed, source, self.client.encoding)
        return self._positions[source]

    def text(self, path: str) -> str:
        """As the editor has it, or would show it. A file that is no score has none."""
        if document := self._open.get(identity(path)):
            return document.text
        try:
            return decoding.read(path, Report()).text
        except ScoreError:
            return ""

    def _state(self, path: str) -> object:
        if document := self._open.get(identity(path)):
            return document.text
        if not os.path.isfile(path):
            return None
        status = os.stat(path)
        return status.st_mtime_ns, status.st_size
