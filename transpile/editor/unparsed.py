"""The names and literals of statements that do not parse, going by their looks.

A statement is broken for as long as it is being typed, and what it defines must not
vanish from the rest of the score in the meantime.
"""

import re
from collections.abc import Iterator, Sequence

from transpile.core.index import Index
from transpile.core.symbols import Namespace, Symbol, Type, Variable
from transpile.core.types import UNKNOWN, with_brackets
from transpile.highlighting.rules import Kind, classified
from transpile.languages import Language
from transpile.source.model import Token
from transpile.source.text import Source, Span

_NAMES = (Kind.NAME, Kind.FUNCTION)
_PROSE = (Kind.COMMENT, Kind.HEADING, Kind.STRING)
_LINE = re.compile(r"(?m)^([ \t]*)[^\s)\]}{]")
_MOST_WORDS = 3000  # each is looked up on its own, and no one has mistyped so many


class _Word(Token):
    def __init__(self, span: Span, kind: Kind) -> None:
        super().__init__(span.text, span)
        self.kind = kind


def fill_in(index: Index, source: Source, language: Language) -> None:
    """Tell the `index` what the gaps of `source` seem to define, use and mean."""
    words = [
        _Word(Span(source, start, end), kind)
        for start, end, kind in classified(source.text, language)
        if kind not in _PROSE
    ]
    skipped = [each for each in words if _is_skipped(each)][:_MOST_WORDS]
    code = [" "] * len(source.text)
    for word in skipped:
        code[word.span.start : word.span.end] = word.text
    _add_literals(index, source, "".join(code))
    presumed: set[str] = set()
    for statement in _statements(source, skipped):
        for symbol, is_local in list(_definitions(index, statement)):
            index.presume(symbol, statement[0].span.to(statement[-1].span), is_local)
            presumed |= {symbol.name, *getattr(symbol, "members", ())}
    literals = {each.span.end for each in index.literals(source.path)}
    for word in words:
        if word.kind in _NAMES and word.text in presumed:
            index.presume_use(word)
    for word in skipped:
        if word.text.isidentifier() and word.span.end not in literals:
            index.presume_use(word)


def _is_skipped(word: Token) -> bool:
    return word.span._replace(end=word.span.start + 1).has_gap


def _add_literals(index: Index, source: Source, code: str) -> None:
    for pattern, explain in index.glossary.spellings.items():
        for match in re.finditer(pattern, code):
            spans = [Span(source, *each) for each in match.regs[1:] or match.regs]
            index.presume_literals(explain(*[Token(s.text, s) for s in spans]))


def _statements(source: Source, words: Sequence[_Word]) -> list[list[_Word]]:
    """A gap may hold several: each line starts one, unless it is indented further."""
    starts = set()
    for start, end in source.gaps:
        first = source.line(source.line_number(start)).text
        indent = len(first) - len(first.lstrip())
        lines = _LINE.finditer(source.text, start, end)
        starts |= {start, *(each.end(1) for each in lines if len(each[1]) <= indent)}
    ahead = sorted(starts, reverse=True)
    statements: list[list[_Word]] = []
    for word in words:
        if ahead and ahead[-1] <= word.span.start:
            statements.append([])
        while ahead and ahead[-1] <= word.span.start:
            ahead.pop()
        statements[-1].append(word)
    return statements


def _definitions(index: Index, words: Sequence[_Word]) -> Iterator[tuple[Symbol, bool]]:
    """Each with whether it is local to the statement, as a parameter is."""
    depth, enum = 0, None
    listed: dict[int, Type] = {}  # by depth, the type of a declaration that may go on
    for number, word in enumerate(words):
        depth += (word.text in "([{") - (word.text in ")]}")
        if word.text == ";":
            listed.pop(depth, None)
        if word.kind not in _NAMES:
            continue
        before = words[max(number - 8, 0) : number]
        after = "".join(each.text for each in words[number + 1 : number + 3])
        last, name = before[-1].text if before else "", word.text
        kind = index.glossary.definers.get(last)
        type = _type_ending(index, before)
        if type is None and last == ",":
            type = listed.get(depth) if after[:1] in "=,;[" else None
        symbol: Symbol
        if enum and depth:
            enum.members[name] = member = Symbol(name, word.span)
            member.kind = "member"
            index.define(member)
            continue
        if kind in ("struct", "enum", "module"):
            symbol = space = Namespace(name, {}, word.span)
            symbol.kind, enum = kind, space if kind == "enum" else None
        elif kind == "function" or (type and after.startswith("(")):
            symbol = Symbol(name, word.span)
        elif type:
            symbol, listed[depth] = Variable(name, type, word.span), type
        elif kind or (re.match(r"=(?!=)|in\b", after) and last not in (".", ":")):
            symbol = Variable(name, UNKNOWN, word.span)
        else:
            continue
        yield symbol, depth > 0 or words[0].text == "for"


def _type_ending(index: Index, words: Sequence[_Word]) -> Type | None:
    """The type whose name, and perhaps `[]`, are the last of the `words`."""
    brackets = 0
    while [each.text for each in words[-2:]] == ["[", "]"]:
        words, brackets = words[:-2], brackets + 1
    if not words or not words[-1].text.isidentifier():
        return None
    type = index.type_named(words[-1])
    return type and with_brackets(type, brackets)
