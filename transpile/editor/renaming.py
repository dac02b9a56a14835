"""Renaming, which is refused unless the program would mean the same afterwards."""

import unicodedata
from collections import Counter, defaultdict

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from transpile.core.entries import Mention
from transpile.editor.analysis import Analysis, identity
from transpile.editor.desk import Cursor, Desk
from transpile.editor.navigation import mentions_of, place, sharing
from transpile.highlighting.rules import Kind, classified, words_of
from transpile.source.text import Span

_MEMBERS = ("field", "method", "member")


class Refusal(JsonRpcException):
    CODE = types.LSPErrorCodes.RequestFailed


def prepare_rename(desk: Desk, params: types.PrepareRenameParams) -> types.Range:
    return desk.range(
        _renamed(desk.cursor(params.text_document.uri, params.position)).span
    )


def rename(desk: Desk, params: types.RenameParams) -> types.WorkspaceEdit:
    cursor = desk.cursor(params.text_document.uri, params.position)
    entry, name = _renamed(cursor).entry, unicodedata.normalize("NFC", params.new_name)
    _check_spelling(name, cursor.analysis)
    library = cursor.analysis.index.visible(cursor.analysis.path, cursor.offset)
    if entry.kind not in _MEMBERS and any(
        e.name == name and not e.span for e in library
    ):
        raise Refusal(f"`{name}` would clash with the language's own `{name}`")
    analyses = sharing(desk, cursor.analysis, entry)
    spans = [each.span for each in mentions_of(entry, analyses)]
    texts = desk.texts | _rewritten(spans, name)
    for before in analyses:
        _check_meaning(before, Analysis(before.path, before.language, texts), name)
    changes = defaultdict(list)
    for span in spans:
        changes[desk.uri(span.source.path)].append(
            types.TextEdit(desk.range(span), name)
        )
    return types.WorkspaceEdit(changes=dict(changes))


def _renamed(cursor: Cursor) -> Mention:
    analysis, offset = cursor
    mention = analysis.mention_at(offset)
    if mention is None:
        raise Refusal("there is no name here to rename")
    entry = mention.entry
    if entry.span is None:
        raise Refusal(
            f"`{entry.name}` is not defined in the score, so it keeps its name"
        )
    if entry.kind == "function" and entry.name in words_of(analysis.language).entries:
        raise Refusal(f"the program starts at `{entry.name}`, so it keeps its name")
    return mention


def _check_spelling(name: str, analysis: Analysis) -> None:
    words = words_of(analysis.language)
    if name in f"{words.keywords} {words.types} {words.constants}".split():
        raise Refusal(f"`{name}` is a keyword, so it cannot be a name")
    if name in words.entries:
        raise Refusal(f"`{name}` is the name of the function at which a program starts")
    kinds = [kind for _, _, kind in classified(name, analysis.language)]
    if kinds in ([Kind.NOTE], [Kind.LENGTH]):
        raise Refusal(f"`{name}` is a {kinds[0].name.lower()}, so it cannot be a name")
    if not name.isidentifier():
        raise Refusal(f"`{name}` cannot be a name: use letters, digits and `_`")


def _rewritten(spans: list[Span], name: str) -> dict[str, str]:
    """The text of each file, with `name` in place of the `spans`, which are in order."""
    by_file = defaultdict(list)
    for span in spans:
        by_file[identity(span.source.path)].append(span)
    texts = {}
    for some in by_file.values():
        source = some[0].source
        starts, ends = [0, *(s.end for s in some)], [*(s.start for s in some), None]
        pieces = (source.text[a:b] for a, b in zip(starts, ends, strict=True))
        texts[source.path] = name.join(pieces)
    return texts


def _check_meaning(before: Analysis, after: Analysis, name: str) -> None:
    old, new = _errors(before), _errors(after)
    for found in after.diagnostics:
        line = found.path, found.line
        if found.severity == "error" and new[line] > old[line]:
            raise Refusal(f"with that name, on line {found.line}: {found.message}")
    if _bindings(before) != _bindings(after):
        raise Refusal(f"`{name}` would clash with another `{name}` that is in use")


def _errors(analysis: Analysis) -> Counter[tuple[str, int | None]]:
    errors = (each for each in analysis.diagnostics if each.severity == "error")
    return Counter((each.path, each.line) for each in errors)


def _bindings(analysis: Analysis) -> list[int]:
    """For each name in the program, the number of the first that means the same."""
    first: dict[object, int] = {}
    mentions = sorted(analysis.mentions(), key=lambda each: place(each.span))
    return [first.setdefault(each.entry, n) for n, each in enumerate(mentions)]
