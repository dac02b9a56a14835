"""Telling the checker's messages that only come of text that it has not seen."""

import re

from transpile.source.diagnostics import Diagnostic
from transpile.source.syntax import Syntax
from transpile.source.text import Span

_NAME = r"(?!\d)(?:\w|[^\x00-\x7f])++"
_PATH = re.compile(rf"{_NAME}(?:\s*::\s*{_NAME})*")
_DECLARATION = re.compile(rf"({_NAME})(?:\[\])* +({_NAME})(?!\.)")
_QUOTED = re.compile("`([^`]+)`")


class FollowOns:
    """Skipped text may have defined or used any name in it, or imported others."""

    def __init__(self, syntax: Syntax) -> None:
        self._syntax = syntax
        self._used: set[str] = set()
        self._defined: set[str] = set()
        self._retyped: set[str] = set()  # these may have hidden a name of another type
        self._nameless = 0
        self._imports = False

    def skip(self, text: str) -> None:
        text = text.lstrip()
        words, imports = self._syntax.words, self._syntax.structure.imports
        self._used.update(re.findall(_NAME, text))
        self._imports |= bool(re.match(imports, text))
        declared = _DECLARATION.match(text)
        if declared and declared[1] in words.types.split():
            self._retyped.add(declared[2])
        call = re.match(rf"(?:{_NAME}\.)+\w*|{_NAME}(?:{words.calls or '(?!)'})", text)
        if call and "{" not in text:  # with a block, it may be the head of a function
            text = text[call.end() :]
        self._defined.update(re.findall(_NAME, text))

    def lose_name(self) -> None:
        """A definition lacks its name, which is taken to be the next that is unknown."""
        self._nameless += 1

    def review(self, found: Diagnostic) -> Diagnostic | None:
        return None if self._follows(found) else found

    def _follows(self, found: Diagnostic) -> bool:
        place = found.place
        if not isinstance(place, Span):
            return False
        if place._replace(end=place.start + 1).has_gap:
            return True
        quoted = set(re.findall(_NAME, " ".join(_QUOTED.findall(found.message))))
        if found.severity != "error":
            if place.has_gap:
                return True
            return not self._used.isdisjoint(quoted) or (self._imports and bool(quoted))
        is_name = _PATH.fullmatch(place.source.text, place.start, place.end)
        if is_name and (names := quoted.intersection(re.findall(_NAME, place.text))):
            return self._is_excused(names)
        line = place.source.line(place.line)
        near = place.source.text[
            max(line.start, place.start - 80) : min(line.end, place.start + 80)
        ]
        return not self._retyped.isdisjoint(re.findall(_NAME, near))

    def _is_excused(self, names: set[str]) -> bool:
        if self._nameless and self._defined.isdisjoint(names):
            self._nameless -= 1
            self._defined |= names
        return self._imports or not self._defined.isdisjoint(names)
