"""From a name to its definition and its uses, in all the scores that share it."""

import os
from collections.abc import Iterator
from itertools import islice

from lsprotocol import types

from transpile.core.entries import Entry, Mention
from transpile.editor.analysis import Analysis, identity
from transpile.editor.desk import Desk
from transpile.editor.positions import START
from transpile.languages import language_of
from transpile.source.text import Span

_MOST_FOLDERS = 2000  # an editor may have been opened on a whole home directory


def definition(desk: Desk, params: types.DefinitionParams) -> types.Location | None:
    analysis, offset = desk.cursor(params.text_document.uri, params.position)
    mention = analysis.mention_at(offset)
    if mention and mention.entry.span:
        return desk.location(mention.entry.span)
    for span, path in analysis.packages_named(analysis.path):
        if span.start <= offset <= span.end:
            return types.Location(desk.uri(path), START)
    return None


def references(desk: Desk, params: types.ReferenceParams) -> list[types.Location]:
    analysis, offset = desk.cursor(params.text_document.uri, params.position)
    mention = analysis.mention_at(offset)
    if mention is None:
        return []
    found = mentions_of(mention.entry, sharing(desk, analysis, mention.entry))
    wanted = params.context.include_declaration
    return [
        desk.location(each.span) for each in found if wanted or not each.is_definition
    ]


def sharing(desk: Desk, analysis: Analysis, entry: Entry) -> list[Analysis]:
    """This analysis, and those of the other scores that read the file defining `entry`."""
    if entry.span is None or not entry.span.source.is_file:
        return [analysis]
    home = entry.span.source
    found = {identity(analysis.path): analysis}
    for path in _neighbours(desk, home.path):
        if identity(path) in found or language_of(path) != analysis.language:
            continue
        text = desk.text(path)
        if identity(path) == identity(home.path) or (
            home.stem in text and entry.name in text
        ):
            found[identity(path)] = desk.analysis(path, analysis.language)
    return [
        each
        for each in found.values()
        if identity(home.path) in map(identity, each.files)
    ]


def mentions_of(entry: Entry, analyses: list[Analysis]) -> list[Mention]:
    """Each once, by file and place."""
    home = entry.span and place(entry.span)
    found = {
        place(each.span): each
        for analysis in analyses
        for each in analysis.mentions()
        if each.entry.name == entry.name
        and (place(each.entry.span) == home if each.entry.span else each.entry == entry)
    }
    return [found[key] for key in sorted(found)]


def place(span: Span) -> tuple[str, int]:
    """The same in every analysis that reads its file."""
    return identity(span.source.path), span.start


def _neighbours(desk: Desk, path: str) -> Iterator[str]:
    """The open files, those beside them and this one, and those in the editor's folders.

    If it has none, the folders of the open files stand in.
    """
    yield from desk.texts
    beside = [os.path.dirname(e) for e in (path, *desk.texts) if os.path.isabs(e)]
    roots = dict.fromkeys(beside, 1)
    roots |= dict.fromkeys(desk.client.folders or beside, _MOST_FOLDERS)
    for root, most in roots.items():
        for folder, inner, names in islice(os.walk(root), most):
            inner[:] = [
                each for each in inner if not each.startswith((".", "node_modules"))
            ]
            yield from (
                os.path.join(folder, name) for name in names if language_of(name)
            )
