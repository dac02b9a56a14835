"""Diagnostics and their quick fixes, as an editor wants them."""

import logging
from collections.abc import Iterable, Iterator

from lsprotocol import types

from transpile.editor.analysis import identity
from transpile.editor.desk import Desk, Document
from transpile.editor.imports import failed_imports
from transpile.editor.positions import START
from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.text import Span

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
    "hint": types.DiagnosticSeverity.Hint,
}
_LOG = logging.getLogger(__name__)


def diagnostics(desk: Desk) -> dict[str, list[types.Diagnostic]]:
    """By URI: of every open score, and of the packages that they import."""
    by_uri: dict[str, list[types.Diagnostic]] = {uri: [] for uri in desk.documents}
    for found in _all(desk, desk.documents.values()):
        by_uri.setdefault(desk.uri(found.path), []).append(_translated(desk, found))
    return by_uri


def quick_fixes(desk: Desk, params: types.CodeActionParams) -> list[types.CodeAction]:
    """For the lines that are asked about, since a cursor is seldom on the very place."""
    uri, asked, only = params.text_document.uri, params.range, params.context.only
    document = desk.document(uri)
    if document is None or (only and types.CodeActionKind.QuickFix not in only):
        return []
    actions = []
    for found in _all(desk, [*desk.documents.values(), document]):
        if found.fix is None or identity(found.path) != identity(document.path):
            continue
        shown = _translated(desk, found)
        if (
            shown.range.start.line <= asked.end.line
            and asked.start.line <= shown.range.end.line
        ):
            changes = {
                desk.uri(found.fix.span.source.path): list(desk.edits(found.fix))
            }
            actions.append(
                types.CodeAction(
                    _title(found.fix),
                    types.CodeActionKind.QuickFix,
                    diagnostics=[shown],
                    is_preferred=True,
                    edit=types.WorkspaceEdit(changes=changes),
                )
            )
    return actions


def _all(desk: Desk, documents: Iterable[Document]) -> Iterator[Diagnostic]:
    """Each once, though a package may be open itself and be imported several times."""
    seen = set()
    for document in documents:
        try:
            analysis = desk.analysis(document.path, document.language)
            found = [*analysis.diagnostics, *failed_imports(analysis)]
        except Exception as problem:  # one score must not keep the others from a check
            _LOG.exception("checking %s", document.path)
            message = f"bpm2py could not check this score: {problem!r}"
            cure = (
                "this is a bug in bpm2py, not a mistake in the score; please report it"
            )
            found = [Diagnostic("error", document.path, message, cure)]
        for each in found:
            place = each.place[1:] if isinstance(each.place, Span) else None
            if (key := (desk.uri(each.path), place, each.message)) not in seen:
                seen.add(key)
                yield each


def _translated(desk: Desk, found: Diagnostic) -> types.Diagnostic:
    lines = [found.message, *(f"note: {note}" for note in found.notes)]
    return types.Diagnostic(
        desk.range(found.place) if isinstance(found.place, Span) else START,
        "\n".join([*lines, f"help: {found.help}"] if found.help else lines),
        _SEVERITIES[found.severity],
        source="bpm2py",
    )


def _title(fix: Fix) -> str:
    old, new = " ".join(fix.span.typed.text.split()), " ".join(fix.text.split())
    more = " throughout the line" if fix.also and fix.span.text else ""
    if not new:
        return f"Remove `{old}`{more}"
    return f"Replace `{old}` with `{new}`{more}" if old else f"Insert `{new}`"
