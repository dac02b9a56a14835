"""What a name or a literal means, what a call takes, and what a file defines."""

from collections.abc import Iterator, Sequence

from lsprotocol import types

from transpile.core.entries import Form, Outline
from transpile.editor.desk import Cursor, Desk
from transpile.editor.kinds import KINDS
from transpile.source import heading, heading_words
from transpile.source.text import Span


def hover(desk: Desk, params: types.HoverParams) -> types.Hover | None:
    cursor = desk.cursor(params.text_document.uri, params.position)
    # Between two things, the cursor is on the second.
    meanings = sorted(_meanings(cursor), key=lambda each: each[0].end == cursor.offset)
    if not meanings:
        return None
    span, code, prose = meanings[0]
    kind = types.MarkupKind.PlainText
    formats = desk.client.supports("hover.content_format")
    if types.MarkupKind.Markdown in (formats or ()):
        kind = types.MarkupKind.Markdown
        code = code and f"```{cursor.analysis.language.name}\n{code}\n```"
    text = "\n\n".join(part for part in (code, prose) if part)
    return types.Hover(types.MarkupContent(kind, text), desk.range(span))


def signature_help(
    desk: Desk, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    analysis, offset = desk.cursor(params.text_document.uri, params.position)
    call = analysis.index.call_at(analysis.path, offset)
    if call is None:
        return None
    forms = call.entry.forms
    signatures = [
        types.SignatureInformation(
            form.label, call.entry.description or None, list(_parameters(desk, form))
        )
        for form in forms
    ]
    fitting = (
        n for n, form in enumerate(forms) if len(form.parameters) > call.argument
    )
    return types.SignatureHelp(signatures, next(fitting, 0), call.argument)


def document_symbols(
    desk: Desk, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation]:
    analysis = desk.analysis_of(params.text_document.uri)
    outline = analysis.index.outline(analysis.path)
    nesting = "document_symbol.hierarchical_document_symbol_support"
    if desk.client.supports(nesting):
        return _nested(desk, outline)
    return list(_flat(desk, outline, None))


def _meanings(cursor: Cursor) -> Iterator[tuple[Span, str, str]]:
    """Each thing at the cursor, with what to show as code, and what as prose."""
    analysis, offset = cursor
    literal = analysis.index.literal_at(analysis.path, offset)
    if named := analysis.index.mention_at(analysis.path, offset) or (
        None if literal else analysis.mention_at(offset)
    ):
        prose = named.entry.description
        if literal and literal.span == named.span:
            prose = f"{literal.meaning}\n\n{prose}".strip()
        yield named.span, named.entry.detail, prose
    if literal:
        yield literal.span, "", literal.meaning
    keywords = analysis.index.glossary.keywords
    if (keyword := analysis.word_at(offset)) and keyword.text in keywords:
        yield keyword, *keywords[keyword.text]
    for line in heading.lines(analysis.scan.source):
        word = heading_words.WORDS.get(line.name)
        if word and line.word.start <= offset <= line.word.end:
            yield line.word, f"@{line.name} {word.example}", word.description


def _parameters(desk: Desk, form: Form) -> Iterator[types.ParameterInformation]:
    """By their places where the editor allows, since two may be spelt alike."""
    by_place = desk.client.supports(
        "signature_help.signature_information"
        ".parameter_information.label_offset_support"
    )
    start = form.label.rfind(
        ", ".join(form.parameters), 0, len(form.label.split(" -> ")[0])
    )
    for parameter in form.parameters:
        first, last = (
            len(form.label[:end].encode("utf-16-le")) // 2
            for end in (start, start + len(parameter))
        )
        yield types.ParameterInformation(
            (first, last) if by_place and start >= 0 else parameter
        )
        start += len(parameter) + len(", ")


def _nested(desk: Desk, outline: Sequence[Outline]) -> list[types.DocumentSymbol]:
    return [
        types.DocumentSymbol(
            entry.name,
            KINDS[entry.kind].symbol,
            desk.range(extent),
            desk.range(entry.span or extent),
            entry.detail.split("\n")[0],
            children=_nested(desk, children),
        )
        for entry, extent, children in outline
    ]


def _flat(
    desk: Desk, outline: Sequence[Outline], container: str | None
) -> Iterator[types.SymbolInformation]:
    for entry, extent, children in outline:
        yield types.SymbolInformation(
            location=desk.location(extent),
            name=entry.name,
            kind=KINDS[entry.kind].symbol,
            container_name=container,
        )
        yield from _flat(desk, children, entry.name)
