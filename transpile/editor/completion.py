"""What may be written at the cursor: names, members, instruments and heading lines."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lsprotocol import types
from lsprotocol.types import CompletionItemKind as Item

from transpile.core.entries import Entry
from transpile.core.sight import access_before
from transpile.editor.analysis import Analysis
from transpile.editor.desk import Cursor, Desk
from transpile.editor.kinds import KINDS
from transpile.highlighting.rules import Kind, classified, words_of
from transpile.source import heading_words
from transpile.source.text import Span

TRIGGERS = [".", ":", "$", "@"]

_WORD = re.compile(r"[$@]?(?:\w|[^\x00-\x7f\s])*\Z")
_HEADING = re.compile(r"[^\w@]*(?:(?P<word>@\w*)|@(?P<name>\w+)[ \t]+(?P<value>.*))?")
_FARTHEST_CLUE = 2000
_MAJOR, _MINOR = "C G D A E B F# F Bb Eb Ab Db Gb", "A E B F# C# G# D G C F Bb Eb"
_VALUES = {
    "key": [f"{each} major" for each in _MAJOR.split()]
    + [f"{each} minor" for each in _MINOR.split()],
    "meter": ["2/4", "3/4", "4/4", "2/2", "3/8", "6/8", "9/8", "12/8"],
    "unit": ["1/4", "1/8", "1/12", "1/16", "1/2"],
}


class _Choice(NamedTuple):
    label: str
    kind: Item
    detail: str | None = None
    description: str | None = None
    text: str | None = None  # what is written, if that is not the label


def complete(desk: Desk, params: types.CompletionParams) -> list[types.CompletionItem]:
    cursor = desk.cursor(params.text_document.uri, params.position)
    is_asked_for = not (params.context and params.context.trigger_character)
    start, choices = _choices(cursor, is_asked_for)
    typed = desk.range(Span(cursor.analysis.scan.source, start, cursor.offset))
    distinct = {each.label: each for each in reversed(list(choices))}
    return [
        types.CompletionItem(
            choice.label,
            kind=choice.kind,
            detail=choice.detail,
            documentation=choice.description,
            sort_text=f"{number:04}",
            text_edit=types.TextEdit(typed, choice.text or choice.label),
        )
        for number, choice in enumerate(reversed(distinct.values()))
    ]


def _choices(cursor: Cursor, is_asked_for: bool) -> tuple[int, Iterable[_Choice]]:
    """Where the word starts that is being typed, and what it could become."""
    analysis, offset = cursor
    source = analysis.scan.source
    line = source.line(source.line_number(offset))
    word = _WORD.search(source.text, max(line.start, offset - 200), offset)
    start = word.start() if word else offset
    within = _prose_at(cursor)
    if within is Kind.COMMENT:
        return _in_comment(cursor, line.start)
    if within is Kind.STRING:
        return start, ()
    if source.text.startswith("$", start, offset):
        return start, _players(analysis)
    if source.text.startswith("@", start, offset):
        is_at_top = not analysis.scan.code[:start].strip()
        return start, _heading_lines(cursor, whole_comment=True) if is_at_top else ()
    access = access_before(source, start)
    if access is not None and (members := analysis.index.members(source.path, access)):
        return start, map(_named, members)
    # With a space after it, a dot may be an operator.
    is_member = access is not None and not source.text[start - 1].isspace()
    if is_member or not is_asked_for:
        return start, ()
    return start, _names_and_words(cursor, _wanted(analysis, start))


def _names_and_words(cursor: Cursor, wanted: str | None) -> Iterable[_Choice]:
    if wanted == "instrument":
        names = (re.sub(r"\W+", "_", each) for each in _values(wanted))
        return (_Choice(each, Item.EnumMember, wanted) for each in names)
    analysis, offset = cursor
    visible = analysis.index.visible(analysis.scan.source.path, offset)
    if wanted:
        return (_named(each) for each in visible if each.kind == wanted)
    words = words_of(analysis.language)
    keywords = f"{words.keywords} {words.constants}".split()
    return [
        *map(_named, visible),
        *_players(analysis),
        *(_Choice(each, Item.Class) for each in words.types.split()),
        *(_Choice(each, Item.Keyword) for each in keywords),
    ]


def _players(analysis: Analysis) -> list[_Choice]:
    players = words_of(analysis.language).players
    return [_Choice(each, Item.EnumMember, "instrument") for each in players]


def _wanted(analysis: Analysis, start: int) -> str | None:
    """The one kind of word that can stand here, if the words before it settle that."""
    before = analysis.scan.code[max(start - _FARTHEST_CLUE, 0) : start]
    clues = analysis.index.glossary.clues.items()
    return next((kind for clue, kind in clues if re.search(rf"{clue}\Z", before)), None)


def _named(entry: Entry) -> _Choice:
    detail = entry.detail.split("\n")[0]
    return _Choice(
        entry.name, KINDS[entry.kind].item, detail, entry.description or None
    )


def _prose_at(cursor: Cursor) -> Kind | None:
    """Whether the cursor is inside a comment or a string, closed or not."""
    analysis, offset = cursor
    text, lexicon = analysis.scan.source.text, words_of(analysis.language).lexicon
    closers = (
        *lexicon.quotes,
        *(each.closer for each in lexicon.comments if each.closer),
    )
    for start, end, kind in classified(text, analysis.language):
        if start < offset <= end and kind in (Kind.COMMENT, Kind.HEADING, Kind.STRING):
            if offset == end and text.endswith(closers, start + 1, end):
                return None
            return Kind.STRING if kind is Kind.STRING else Kind.COMMENT
    return None


def _in_comment(cursor: Cursor, line_start: int) -> tuple[int, Iterable[_Choice]]:
    analysis, offset = cursor
    typed = _HEADING.fullmatch(analysis.scan.source.text, line_start, offset)
    if not typed or analysis.scan.code[:offset].strip():
        return offset, ()
    if typed["name"]:
        values = (_Choice(each, Item.Value) for each in _values(typed["name"]))
        return typed.start("value"), values
    start = typed.start("word") if typed["word"] else offset
    return start, _heading_lines(cursor, whole_comment=False)


def _heading_lines(cursor: Cursor, whole_comment: bool) -> Iterator[_Choice]:
    style = words_of(cursor.analysis.language).lexicon.comments[0]
    for name, (description, example) in heading_words.WORDS.items():
        line = f"@{name} {example}"
        text = style.around(line) if whole_comment else f"@{name} "
        yield _Choice(f"@{name}", Item.Property, line, description, text)


def _values(name: str) -> Iterable[str]:
    if name != "instrument":
        return _VALUES.get(name, ())
    from runtime_lib.instruments import DRUMS, NAMES

    return (*NAMES, DRUMS.name)
