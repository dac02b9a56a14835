"""One check of one score, and the questions about its text that several answers share."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from transpile import pipeline
from transpile.core.entries import Mention
from transpile.core.index import Index
from transpile.editor.unparsed import fill_in
from transpile.highlighting.rules import words_of
from transpile.languages import Language
from transpile.source import decoding
from transpile.source.diagnostics import Report, ScoreError
from transpile.source.lexicon import Scan, scan
from transpile.source.memory import Memory, remembering
from transpile.source.text import Source, Span

_WORD = re.compile(r"(?:\w|[^\x00-\x7f])+")
_NEARBY = 200


class Analysis:
    """`texts` holds what is open in the editor, by path. `files` are all that were read.

    One whose `memory` has been given to another must not be used again.
    """

    def __init__(
        self,
        path: str,
        language: Language,
        texts: Mapping[str, str],
        memory: Memory | None = None,
    ) -> None:
        self.path, self.language, self.memory = path, language, memory
        self.files = {path}
        self._source = Source("", path)
        report = Report(self.files.add)
        with decoding.unsaved(texts), remembering(memory):
            try:
                self._source = decoding.read(path, report)
            except ScoreError as problem:
                self.diagnostics, self._index = list(problem.diagnostics), Index()
            else:
                self.diagnostics, self._index = pipeline.analyse(
                    self._source, language, report
                )

    @cached_property
    def scan(self) -> Scan:
        """Of the score itself. Offsets are into the text of its source."""
        return scan(self._source, words_of(self.language).lexicon)

    @cached_property
    def index(self) -> Index:
        """With what skipped text seems to hold, for which diagnostics need not wait."""
        for source in self._index.sources:
            if source.gaps:
                fill_in(self._index, source, self.language)
        return self._index

    def word_at(self, offset: int) -> Span | None:
        """In the score's code, whatever it means."""
        near = max(offset - _NEARBY, 0), offset + _NEARBY
        words = _WORD.finditer(self.scan.code, *near)
        word = next((w for w in words if w.start() <= offset <= w.end()), None)
        return word and Span(self.scan.source, *word.span())

    def mention_at(self, offset: int) -> Mention | None:
        """The name at a place in the score, even if an error kept the checker from it."""
        if known := self.index.mention_at(self.path, offset):
            return known
        word = self.word_at(offset)
        return word and self.index.likely_mention(word)

    def mentions(self) -> Iterator[Mention]:
        """Every name in the score and its packages."""
        for path in sorted(self.files):
            yield from self.index.mentions(path)

    def packages_named(self, path: str) -> Iterator[tuple[Span, str]]:
        """Each place in a file that names another which was read, and the other's path."""
        source = next((e for e in self._index.sources if e.path == path), None)
        if source is None:
            return
        folder = os.path.dirname(path) if source.is_file else ""
        code = scan(source, words_of(self.language).lexicon).code
        found = {each.path for each in self._index.sources}
        found |= {each.path for each in self.diagnostics}  # those that cannot be read
        for match in re.finditer(self._index.glossary.packages, code):
            named = os.path.normpath(os.path.join(folder, match[1]))
            for each in found & {named, named + self.language.extension}:
                yield Span(source, *match.span(1)), each


def identity(path: str) -> str:
    """The same for all the paths of one file."""
    return os.path.realpath(path)
