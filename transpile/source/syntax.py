"""What a language tells the parser about itself."""

import re
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import NamedTuple

from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.lexicon import Lexicon
from transpile.source.text import Span
from transpile.source.words import Words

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

    The pattern's first group, if any, is the place to point at, and `fix` is what should
    stand there. All three texts may quote groups, as `\\1`, and the cure may say `{fix}`.
    """

    pattern: str
    message: str
    cure: str = "write `{fix}`"
    fix: str | Callable[[re.Match[str]], str] | None = None
    unless: str | None = None  # where this was expected, it is not the slip

    def find(self, failure: Failure) -> Diagnostic | None:
        """A match must start on the failing line and reach the failure."""
        if self.unless in failure.expected:
            return None
        source, position, _ = failure.found
        reach = failure.previous.end if failure.previous else position
        line = source.line(source.line_number(reach))
        start = max(line.start, reach - 200)
        end = min(source.line(failure.found.line).end, position + 200)
        for match in re.compile(self.pattern, re.M).finditer(failure.code, start, end):
            if match.start() <= position and match.end() >= reach:
                group = next((n for n, g in enumerate(match.groups(), 1) if g), 0)
                return self._error(match, Span(source, *match.span(group)))
        return None

    def _error(self, match: re.Match[str], place: Span) -> Diagnostic:
        message, cure, fix = match.expand(self.message), match.expand(self.cure), None
        if self.fix is not None:
            text = self.fix(match) if callable(self.fix) else match.expand(self.fix)
            cure, fix = cure.replace("{fix}", text), Fix(place, text)
        return Diagnostic("error", place, message, cure, fix=fix)


class Structure(NamedTuple):
    """How statements are put together, for going on after one that has an error.

    `lists` names the rules that are repeated like statements; the last is a block's.
    `closers` pairs what opens and closes a block. If those are words, the first group of
    `marks` finds them. The other fields are patterns too:

    - `telltale` is a sure sign of a statement, which no literal holds.
    - `continuation` starts a line that belongs to the statement before it.
    - `dividers` end a list early, by its block's opener or by the name of its rule.
    - `outer` starts what can only stand at the top level.
    - `imports` starts a statement that brings in names without listing them.
    """

    lists: Sequence[str]
    telltale: str = r";|[)\]]\s*\{"
    continuation: str = r"(?:else|elif)\b"
    has_semicolons: bool = True
    closers: Mapping[str, str] = {"{": "}"}
    marks: str | None = None
    dividers: Mapping[str, str] = {}
    cures: Mapping[str, str] = {}  # for a closer that has nothing to close
    outer: str = "(?!)"
    imports: str = "(?!)"


class Syntax(NamedTuple):
    """A grammar, the modules of its model classes, and words for its syntax errors.

    `terms` gives what a person calls each rule that matches a pattern; a pattern that
    it leaves out is never mentioned. `statement` is the language's word for one, `joiner`
    its sign between two bars of music, if any, and `explain` sees a failure first.
    `settings` has the statement that does the work of a heading line, where there is one.

    """

    grammar: str
    models: Sequence[ModuleType]
    words: Words
    structure: Structure
    terms: Mapping[str, str]
    slips: Sequence[Slip] = ()
    statement: str = STATEMENT
    speculative: Sequence[str] = ()  # see `Grammar`
    joiner: str = ""
    settings: Mapping[str, str] = {}
    explain: Callable[[Failure], Diagnostic | None] = lambda failure: None

    @property
    def lexicon(self) -> Lexicon:
        return self.words.lexicon
