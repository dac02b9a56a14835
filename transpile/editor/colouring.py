"""Semantic tokens: a word's colour by its looks, and a name's by what it means."""

import re

from lsprotocol import types

from transpile.core.entries import Mention
from transpile.editor.desk import Desk
from transpile.editor.kinds import KINDS
from transpile.highlighting.rules import Kind, classified

# Only the protocol's own types, for which every theme has colours.
_BY_LOOKS = {
    Kind.COMMENT: "comment",
    Kind.HEADING: "macro",
    Kind.STRING: "string",
    Kind.KEYWORD: "keyword",
    Kind.TYPE: "type",
    Kind.CONSTANT: "keyword",
    Kind.NOTE: "enumMember",
    Kind.LENGTH: "number",
    Kind.INSTRUMENT: "macro",
    Kind.FUNCTION: "function",
    Kind.NAME: "variable",
    Kind.NUMBER: "number",
    Kind.OPERATOR: "operator",
}
_LITERALS = {"note": Kind.NOTE, "duration": Kind.LENGTH, "instrument": Kind.INSTRUMENT}
_TYPES = sorted({*_BY_LOOKS.values(), *(kind.token for kind in KINDS.values())})
_MODIFIERS = ["declaration", "readonly", "defaultLibrary"]
_LINE = re.compile(r"\S(?:.*\S)?")

LEGEND = types.SemanticTokensLegend(_TYPES, _MODIFIERS)


def semantic_tokens(
    desk: Desk, params: types.SemanticTokensParams
) -> types.SemanticTokens:
    analysis = desk.analysis_of(params.text_document.uri)
    source, index = analysis.scan.source, analysis.index
    names = {each.span[1:]: each for each in index.mentions(source.path)}
    literals = {
        each.span[1:]: _LITERALS[each.kind] for each in index.literals(source.path)
    }
    positions, data, last = desk.positions(source), [], types.Position(0, 0)
    for start, end, kind in classified(source.text, analysis.language):
        if kind not in _BY_LOOKS:
            continue
        type, modifiers = _BY_LOOKS[literals.get((start, end), kind)], 0
        if (start, end) not in literals and (name := names.get((start, end))):
            type, modifiers = KINDS[name.entry.kind].token, _modifiers(name)
        # A token keeps to one line.
        for piece in _LINE.finditer(source.text, start, end):
            span = positions.range(*piece.span())
            if span.start < last or span.start == span.end:
                continue  # one typed character, such as ½, stands for several words
            data.append((span, _TYPES.index(type), modifiers))
            last = span.end
    return types.SemanticTokens(_encoded(data))


def _modifiers(name: Mention) -> int:
    holds = name.is_definition, name.entry.kind == "constant", name.entry.span is None
    return sum(flag << bit for bit, flag in enumerate(holds))


def _encoded(tokens: list[tuple[types.Range, int, int]]) -> list[int]:
    """Five numbers each, its place being counted from that of the token before it."""
    numbers, previous = [], types.Position(0, 0)
    for span, type, modifiers in tokens:
        start = span.start
        column = start.character - (
            previous.character if start.line == previous.line else 0
        )
        length = span.end.character - start.character
        numbers += [start.line - previous.line, column, length, type, modifiers]
        previous = start
    return numbers
