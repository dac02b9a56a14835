"""Messages about a bracket, or a word that acts as one, that has lost its partner."""

import re

from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.recovery.layout import Layout
from transpile.source.recovery.pairing import Pair
from transpile.source.text import Source, Span

_LINE_END = r"(?=[ \t\r]*(?:\n|\Z))"
_LONE_SIGN = re.compile(rf"[^\w\s}}](?:{_LINE_END}|(?= *el))")
_SHORT_LINE = re.compile(
    rf"[^\n\dA-Za-z]*[A-Za-z]+(?:[^\n\dA-Za-z]+[A-Za-z]+)?[^\n\dA-Za-z]*?{_LINE_END}"
)


def unclosed(pair: Pair, closer: str, layout: Layout, end: int | None) -> Diagnostic:
    """`end` is where the closer is missed, if that is known."""
    assert pair.opener
    source, fix = pair.opener.source, None
    if end is not None and pair.is_block and pair.is_evident:
        line = source.line(pair.opener.line).text
        place = source.line(source.line_number(layout.before_space(end))).end
        indent = line[: len(line) - len(line.lstrip())]
        fix = Fix(Span(source, place, place), f"\n{indent}{closer}")
    elif end is not None and pair.kind in "([{":
        place = layout.before_space(end)
        fix = Fix(Span(source, place, place), closer)
    message = f"this `{pair.kind}` is never closed"
    return Diagnostic(
        "error", pair.opener, message, f"add the `{closer}` that ends it", fix=fix
    )


def unopened(pair: Pair, closer: str, layout: Layout, cure: str | None) -> Diagnostic:
    assert pair.closer
    source, message = (
        pair.closer.source,
        f"this `{closer}` has no `{pair.kind}` to close",
    )
    place = layout.before_space(pair.start)
    if (
        pair.kind == "{"
        and pair.start < pair.end
        and layout.code[place - 1] not in ";}"
    ):
        head = Span(source, place, place)
        cure = f"add the `{{` at the end of line {head.line}"
        return Diagnostic("error", pair.closer, message, cure, fix=Fix(head, " {"))
    cure = cure or f"add the `{pair.kind}`, or remove this"
    return Diagnostic("error", pair.closer, message, cure, fix=Fix(pair.closer, ""))


def doubled(opener: Span) -> Diagnostic:
    message = f"`{opener.text}` stands here twice"
    return Diagnostic("error", opener, message, "remove one", fix=Fix(opener, ""))


def mistyped(source: Source, code: str, position: int, closer: str) -> Span | None:
    """What stands here, if it is a slip for the `closer` of a block."""
    if " " not in closer:
        match = _LONE_SIGN.match(code, position)
        return match and Span(source, *match.span())
    first, last = closer.split()
    alike = rf"(?=[{last[0]}{last[-1]}])[a-z]{{{len(last) - 1},{len(last) + 1}}}"
    within_line = re.compile(rf"{first}\b(?:[ \t]+(?:{alike}\b|[^\w\s]))?")
    match = _SHORT_LINE.match(code, position) or within_line.match(code, position)
    words = set(re.findall("[a-z]+", match[0].lower())) if match else set()
    is_slip = words & {first, last, first + last} and "else" not in words
    return Span(source, *match.span()) if match and is_slip else None


def wrong_closer(found: Span, closer: str) -> Diagnostic:
    message = f"expected `{closer}`, but found `{found.typed.text}`"
    return Diagnostic(
        "error", found, message, f"write `{closer}`", fix=Fix(found, closer)
    )
