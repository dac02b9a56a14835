"""Finding one's way in a score's text, for the index."""

import re
from collections.abc import Iterable, Iterator

from transpile.source.text import Source, Span

_STRING = re.compile(r"""(["'])(?:\\.|(?!\1)[^\\\n])*\1""")


def holds(span: Span, path: str, offset: int) -> bool:
    return span.start <= offset <= span.end and span.source.path == path


def encloses(outer: Span, inner: Span) -> bool:
    return outer != inner and outer.start <= inner.start and inner.end <= outer.end


def in_order(spans: Iterable[Span], path: str) -> list[Span]:
    """Those of one file."""
    return sorted((s for s in spans if s.source.path == path), key=lambda s: s.start)


def span_at(spans: Iterable[Span], path: str, offset: int) -> Span | None:
    """The span that holds `offset`, or else one that ends there."""
    around = [span for span in spans if holds(span, path, offset)]
    return max(around, key=lambda span: span.start, default=None)


def open_brackets(source: Source, offset: int) -> Iterator[tuple[int, int]]:
    """Each `(` or `[` that is open at `offset`, the innermost first, and its commas."""
    text = _code(source, offset)
    depth = commas = 0
    for position in reversed(range(len(text))):
        sign = text[position]
        depth += (sign in ")]}") - (sign in "([{")
        commas += sign == "," and depth == 0
        if sign == ";" and depth == 0:
            return
        if depth < 0:
            if sign != "{":
                yield position, commas
            depth = commas = 0


def _code(source: Source, offset: int) -> str:
    """The text before `offset`, with its comments and strings blanked."""
    text = list(source.text[:offset])
    for start, end, _ in source.comments:
        text[start:end] = " " * len(text[start:end])
    return _STRING.sub(lambda string: " " * len(string[0]), "".join(text))
