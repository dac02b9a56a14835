"""Diagnostics as the page shows them."""

from collections.abc import Sequence

from transpile.source.diagnostics import Diagnostic
from transpile.source.text import Span
from transpile.viewer.protocol import FileNames, Update

_MOST_SHOWN = 200
_CONTEXT = 80  # characters of an excerpt, in each of its three parts


def mistakes(
    diagnostics: Sequence[Diagnostic], names: FileNames, printed: str = ""
) -> Update:
    """The update for a version that gave no music."""
    return {
        "kind": "mistakes",
        "messages": described(diagnostics, names),
        "printed": printed,
        "texts": [],
    }


def described(diagnostics: Sequence[Diagnostic], names: FileNames) -> list[Update]:
    errors_first = sorted(diagnostics, key=lambda each: each.severity != "error")
    return [_message(each, names) for each in errors_first[:_MOST_SHOWN]]


def _message(diagnostic: Diagnostic, names: FileNames) -> Update:
    span, name = diagnostic.place, names[diagnostic.path]
    message: Update = {
        "severity": diagnostic.severity,
        "text": diagnostic.message,
        "notes": diagnostic.notes,
        "help": diagnostic.help,
    }
    if isinstance(span, str):
        return message | {"heading": name, "place": None, "excerpt": None}
    return message | {
        "heading": f"{name}:{span.line}:{span.column}",
        "place": names.place(diagnostic.path, span.line),
        "excerpt": _excerpt(span.typed),
    }


def _excerpt(span: Span) -> tuple[str, str, str]:
    """The span's first line: before it, within it, and after it."""
    line, text = span.source.line(span.line), span.source.text
    end = min(span.end, line.end, span.start + _CONTEXT)
    before = text[max(line.start, span.start - _CONTEXT) : span.start]
    after = text[end : min(line.end, end + _CONTEXT)]
    return before.lstrip(), text[span.start : end], after
