"""The one error that each skipped statement gets."""

import re
from bisect import bisect_left

from transpile.source import syntax_errors
from transpile.source.brackets import CLOSERS
from transpile.source.diagnostics import Diagnostic
from transpile.source.lexicon import Scan
from transpile.source.recovery import lone_marks
from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pair
from transpile.source.recovery.reading import Gap, Stop
from transpile.source.syntax import Failure, Syntax
from transpile.source.text import Span


class Explainer:
    def __init__(
        self, scan: Scan, syntax: Syntax, layout: Layout, keywords: frozenset[str]
    ) -> None:
        self._scan, self._syntax, self._keywords = scan, syntax, keywords
        self._layout = layout
        self._faults = [place.start for place, _ in scan.faults]

    def faults(self) -> list[Diagnostic]:
        """The scan's errors, but a known slip goes before them: `C'` opens no string."""
        return [self._slip_at(place) or fault for place, fault in self._scan.faults]

    def _slip_at(self, fault: Span) -> Diagnostic | None:
        text = fault.source.text
        if not text[fault.start - 1 : fault.start].isalnum():
            return None
        as_typed = self._scan._replace(code=text)
        failure = syntax_errors.locate(as_typed, fault.start, [], self._keywords)
        slips = filter(None, (slip.find(failure) for slip in self._syntax.slips))
        return next((each for each in slips if _covers(each, fault)), None)

    def error(self, gap: Gap) -> Diagnostic | None:
        """None if another error has the same cause."""
        stop = gap.cause
        if not isinstance(stop, Stop):
            return stop
        if self._has_fault(
            gap.start, min(gap.end, self._layout.line_end(stop.position))
        ):
            return None
        failure = self._failure(stop)
        lone = filter(None, (self._lone_mark(pair, failure) for pair in stop.lone))
        return syntax_errors.explain(failure, self._syntax, next(lone, None))

    def lacks_name(self, gap: Gap) -> bool:
        """Whether it would define a name that is missing, or has run into the next word."""
        stop, words = gap.cause, self._syntax.words
        if not isinstance(stop, Stop):
            return False
        head = self._scan.code[gap.start : self._layout.line_end(gap.start)].strip()
        types, previous = words.types.split(), self._failure(stop).previous
        last = previous.text if previous else ""
        if re.match(r"\W*=", head) or last in types:
            return True
        if any(not pair.opener for pair in stop.lone):
            return head.endswith("{") or bool(re.match(r"\w+ \w+\]", head))
        wants_name = not {"Name", "Word"}.isdisjoint(stop.expected)
        is_led = last in [*words.keywords.split(), "]", ","]
        return wants_name and is_led and "Prefix" not in stop.expected

    def _has_fault(self, start: int, end: int) -> bool:
        return bisect_left(self._faults, start) < bisect_left(self._faults, end)

    def _failure(self, stop: Stop) -> Failure:
        return syntax_errors.locate(
            self._scan, stop.position, stop.expected, self._keywords
        )

    def _lone_mark(self, pair: Pair, failure: Failure) -> Diagnostic | None:
        """A lone bracket explains a failure, unless it comes on a later line."""
        structure, layout, position = (
            self._syntax.structure,
            self._layout,
            failure.found.start,
        )
        closer = {**CLOSERS, **structure.closers}[pair.kind]
        if pair.start > (position if structure.marks else layout.line_end(position)):
            return None
        if pair.closer:
            return lone_marks.unopened(
                pair, closer, layout, structure.cures.get(closer)
            )
        if structure.marks:
            return None
        is_missed = closer in failure.expected or position >= pair.end
        end = min(position, pair.end) if is_missed else None
        return lone_marks.unclosed(pair, closer, layout, end)


def _covers(error: Diagnostic, fault: Span) -> bool:
    place = error.place
    return isinstance(place, Span) and place.start < fault.start < place.end
