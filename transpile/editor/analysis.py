"""One check of one score, and the questions about its text that several answers share."""

import os
import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from transpile import pipeline
from transpile.core.entries import Mention
from transpile.core.index import Index
from transpile.highlighting.rules import words_of
from transpile.languages import Language
from transpile.source import decoding
from transpile.source.diagnostics import Report, ScoreError
from transpile.source.lexicon import Scan, scan
from transpile.source.text import Source, Span

NAME = re.compile(r"(?:\w|[^\x00-\x7f])+")
_ACCESS = re.compile(r"(?:::|(?<!\.)\.)[ \t]*\Z")
_NEARBY = 200


class Analysis:
    """`texts` holds what is open in the editor, by path. `files` are all that were read."""

    def __init__(self, path: str, language: Language, texts: Mapping[str, str]) -> None:
        self.path, self.language = path, language
        self.files = {path}
        self._source = Source("", path)
        report = Report(self.files.add)
        with decoding.unsaved(texts):
            try:
                self._source = decoding.read(path, report)
            except ScoreError as problem:
                self.diagnostics, self.index = list(problem.diagnostics), Index()
            else:
                self.diagnostics, self.index = pipeline.analyse(
                    self._source, language, report
                )

    @cached_property
    def scan(self) -> Scan:
        """Of the score itself. Offsets are into the text of its source."""
        return scan(self._source, words_of(self.language).lexicon)

    def mention_at(self, offset: int) -> Mention | None:
        """The name at a place in the score, even in a statement that does not parse."""
        if known := self.index.mention_at(self.path, offset):
            return known
        near = max(offset - _NEARBY, 0), offset + _NEARBY
        words = NAME.finditer(self.scan.code, *near)
        word = next(
            (each for each in words if each.start() <= offset <= each.end()), None
        )
        return word and self._looked_up(Span(self.scan.source, *word.span()))

    def mentions(self) -> Iterator[Mention]:
        """Every name in the score and its packages, those in skipped text included."""
        for path in sorted(self.files):
            yield from self.index.mentions(path)
        places = (each.place for each in self.diagnostics)
        for source in {place.source for place in places if isinstance(place, Span)}:
            if source.gaps:
                yield from self._skipped_mentions(source)

    def access_before(self, source: Source, start: int) -> int | None:
        """Where the `.` or `::` starts, if one stands before `start`."""
        access = _ACCESS.search(source.text, max(start - _NEARBY, 0), start)
        return access.start() if access else None

    def _skipped_mentions(self, source: Source) -> Iterator[Mention]:
        known = {each.span.start for each in self.index.mentions(source.path)}
        code = scan(source, words_of(self.language).lexicon).code
        code = re.sub(r"""(["'])(?:\\.|(?!\1).)*\1""", lambda m: " " * len(m[0]), code)
        for gap in source.gaps:
            for word in NAME.finditer(code, *gap):
                span = Span(source, *word.span())
                if word.start() not in known and (found := self._looked_up(span)):
                    yield found

    def _looked_up(self, word: Span) -> Mention | None:
        path, access = word.source.path, self.access_before(word.source, word.start)
        members = [] if access is None else self.index.members(path, access)
        entries = members or self.index.visible(path, word.start)
        entry = next((each for each in entries if each.name == word.text), None)
        return entry and Mention(word, entry)


def identity(path: str) -> str:
    """The same for all the paths of one file."""
    return os.path.realpath(path)
