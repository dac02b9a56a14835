"""Slips that parse as something else: `retrun x;` declares an `x` of type `retrun`."""

import re
from bisect import bisect_left

from transpile.source import habits, syntax_errors
from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.lexicon import Scan
from transpile.source.matching import Grammar, Matcher, Mismatch
from transpile.source.syntax import Syntax
from transpile.source.text import Span
from transpile.source.wording import closest

_BEFORE_STATEMENT = re.compile(r"(?:[;{})\n]|\A|\b(?:else|then|do))[ \t\r]*\Z")
_SHORTEST_KEYWORD = 5  # too many names are like a shorter one
_LONGEST_STATEMENT = 2000


class Misreadings:
    """Each method gives a better error for the checker's, or None."""

    def __init__(self, scan: Scan, syntax: Syntax, grammar: Grammar) -> None:
        self._scan, self._syntax, self._grammar = scan, syntax, grammar

    def heading(self, place: Span) -> Diagnostic | None:
        """For a line such as `time: 3/4`."""
        line = place.source.line(place.line)
        return habits.heading_line(line, self._scan.code, self._syntax, ":")

    def bar_line(self, found: Diagnostic, place: Span) -> Diagnostic | None:
        """For a double bar among the items of a list, where it is read as "or"."""
        if found.help or place.text != "||" or not self._is_among_items(place.start):
            return None
        failure = syntax_errors.locate(self._scan, place.start, ["]"], frozenset())
        return habits.bar_line(failure, self._syntax)

    def keyword(self, found: Diagnostic, word: Span) -> tuple[Diagnostic, Span] | None:
        """For an unknown name that starts a statement. The rest of that comes with it."""
        is_unknown = re.fullmatch(r"there is no .* `(\w+)`", found.message)
        if not is_unknown or is_unknown[1] != word.text:
            return None
        near = max(word.start - 200, 0), word.start
        if not _BEFORE_STATEMENT.search(self._scan.code, *near):
            return None
        keyword = closest(word.text, self._keywords_like(word.text))
        if not keyword or (found.fix and found.fix.text != keyword):
            return None
        if (rest := self._rest_after(keyword, word)) is None:
            return None
        message = f"`{word.text}` is neither a keyword nor a known name"
        cure, fix = f"did you mean `{keyword}`?", Fix(word, keyword)
        return Diagnostic("error", word, message, cure, fix=fix), rest

    def _is_among_items(self, position: int) -> bool:
        brackets, depth = self._scan.brackets, 0
        before = bisect_left(brackets, position, key=lambda each: each.start)
        for bracket in reversed(brackets[max(before - _LONGEST_STATEMENT, 0) : before]):
            depth += 1 if bracket.text in ")]}" else -1
            if depth < 0:
                inside = self._scan.code[bracket.end : position]
                is_block = re.search(r"[;=]|\b(?:return|print)\b", inside)
                return bracket.text != "(" and not is_block
        return False

    def _keywords_like(self, word: str) -> list[str]:
        return [
            each
            for each in self._syntax.words.keywords.split()
            if len(each) >= _SHORTEST_KEYWORD
            and each[0] == word[0].lower()
            and abs(len(each) - len(word)) <= 1
        ]

    def _rest_after(self, keyword: str, word: Span) -> Span | None:
        """None unless the statement parses with the `keyword` in place of the `word`."""
        structure = self._syntax.structure
        rest = self._scan.code[word.end : word.end + _LONGEST_STATEMENT]
        if not structure.has_semicolons:
            rest = rest.partition("\n")[0]
        matcher = Matcher(word.source, keyword + rest)
        try:
            self._grammar.rule(structure.lists[-1]).parse(matcher)
        except Mismatch:
            return None
        return Span(word.source, word.end, word.end + matcher.position - len(keyword))
