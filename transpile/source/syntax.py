"""What a language tells the parser about itself."""

import re
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import NamedTuple

from transpile.source.diagnostics import Diagnostic
from transpile.source.lexicon import Lexicon
from transpile.source.text import Span

# Terms with a meaning of their own in `Syntax.terms`.
STATEMENT = "a statement"  # where this is expected, nothing else is mentioned
VALUE = "a value"  # where this is, only what could close the value is
UNSPOKEN = "-"  # never mentioned


class Failure(NamedTuple):
    """Where parsing stopped. `expected` holds rule names and literal words."""

    code: str
    found: Span
    previous: Span | None
    expected: Sequence[str]
    keywords: frozenset[str]

    @property
    def statement(self) -> Span:
        """From the start of the statement, as far as can be told, to the line's end."""
        source, start, _ = self.found
        if self.starts_line and self.previous:
            start = self.previous.end
        first = max(self.code.rfind(mark, 0, start) for mark in ";{}\n") + 1
        text = self.code[first : source.line(source.line_number(start)).end]
        return Span(source, first + len(text) - len(text.lstrip()), first + len(text))

    @property
    def starts_line(self) -> bool:
        """Whether what was found, or the file's end, is past the previous line."""
        last = self.previous
        return last is not None and (last.line < self.found.line or not self.found.text)


class Slip(NamedTuple):
    """A mistake that people often make, known by a pattern near the failure.

    The pattern's first group, if any, is the place to point at. The message and the
    cure may quote groups, as `\\1`.
    """

    pattern: str
    message: str
    cure: str | None = None

    def find(self, failure: Failure) -> Diagnostic | None:
        """A match must start on the failing line and reach the failure."""
        source, position, _ = failure.found
        reach = failure.previous.end if failure.previous else position
        line = source.line(source.line_number(reach))
        start = max(line.start, reach - 200)
        end = min(source.line(failure.found.line).end, position + 200)
        for match in re.compile(self.pattern, re.M).finditer(failure.code, start, end):
            if match.start() <= position and match.end() >= reach:
                place = Span(
                    source,
                    *match.span(
                        next((n for n, g in enumerate(match.groups(), 1) if g), 0)
                    ),
                )
                cure = self.cure and match.expand(self.cure)
                return Diagnostic("error", place, match.expand(self.message), cure)
        return None


class Syntax(NamedTuple):
    """A grammar, the modules of its model classes, and words for its syntax errors.

    `terms` gives what a person calls each rule that matches a pattern; a pattern that
    it leaves out is never mentioned. `statement` is the language's word for one, and
    `explain` sees a failure first.
    """

    grammar: str
    models: Sequence[ModuleType]
    lexicon: Lexicon
    terms: Mapping[str, str]
    slips: Sequence[Slip] = ()
    statement: str = STATEMENT
    explain: Callable[[Failure], Diagnostic | None] = lambda failure: None
