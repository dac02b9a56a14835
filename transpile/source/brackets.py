"""Finding the bracket that has lost its partner."""

from collections.abc import Mapping, Sequence

from transpile.source.diagnostics import Diagnostic
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.text import Span

CLOSERS = {"(": ")", "[": "]", "{": "}"}


def check_depth(brackets: Sequence[Span]) -> None:
    depths = {"blocks": 0, "brackets": 0}
    for bracket in brackets:
        mark = bracket.text
        kind = "blocks" if mark in "{}" else "brackets"
        depths[kind] += 1 if mark in CLOSERS else -1
        if depths[kind] > MAX_NESTING:
            raise too_deep(bracket, kind)


def find_unmatched(
    brackets: Sequence[Span], closers: Mapping[str, str] = CLOSERS
) -> Diagnostic | None:
    """The first bracket without a partner. `closers` may pair words as well as signs."""
    openers = {closer: opener for opener, closer in closers.items()}
    marks = [" ".join(bracket.text.split()) for bracket in brackets]
    surplus = {kind: marks.count(kind) - marks.count(closers[kind]) for kind in closers}

    def unclosed(opener: Span) -> Diagnostic:
        cure = f"add the `{closers[opener.text]}` that ends it"
        return Diagnostic(
            "error", opener, f"this `{opener.text}` is never closed", cure
        )

    def unopened(closer: Span, mark: str) -> Diagnostic:
        message = f"this `{mark}` has no `{openers[mark]}` to close"
        return Diagnostic(
            "error", closer, message, f"add the `{openers[mark]}`, or remove this"
        )

    open_now: list[Span] = []
    for bracket, mark in zip(brackets, marks, strict=True):
        if mark in closers:
            open_now.append(bracket)
            continue
        if not open_now:
            return unopened(bracket, mark)
        opener, kind = open_now.pop(), openers[mark]
        if opener.text != kind:
            is_spare = surplus[kind] < 0 and surplus[opener.text] <= 0
            return unopened(bracket, mark) if is_spare else unclosed(opener)
        # When the counts are off, a pair whose lines are indented unlike is no pair.
        if surplus[kind] and _line(bracket).lstrip().startswith(bracket.text):
            if surplus[kind] > 0 and _indent(bracket) < _indent(opener):
                return unclosed(opener)
            if surplus[kind] < 0 and _indent(bracket) > _indent(opener):
                return unopened(bracket, mark)
    return unclosed(open_now[-1]) if open_now else None


def _line(span: Span) -> str:
    return span.source.line(span.line).text[:200]


def _indent(span: Span) -> int:
    return len(_line(span)) - len(_line(span).lstrip())
