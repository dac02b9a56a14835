"""Which names are in sight at a place of a score, even where its text did not parse."""

import re

from transpile.core.glossary import Glossary
from transpile.core.places import holds, open_brackets
from transpile.core.scopes import Scope
from transpile.core.signatures import Builtin, Signature
from transpile.core.symbols import Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import Array
from transpile.source.model import Node
from transpile.source.text import Source, Span

_NAME_BEFORE = re.compile(r"(?:(\.|::)\s*)?(\w+)\s*\Z")
_ACCESS = re.compile(r"(?:::|(?<!\.)\.)[ \t]*\Z")
_LONGEST_NAME = 200


class Sight:
    """The scopes, names and types that an `Index` was told of."""

    def __init__(self, glossary: Glossary) -> None:
        self.glossary = glossary
        self.roots: dict[str, Node] = {}
        self.scopes: list[tuple[Span, Scope]] = []
        self.everywhere: dict[str, Symbol] = {}
        self.names: dict[Span, Symbol] = {}
        self.versions: dict[Span, list[Symbol]] = {}
        self.aliases: dict[tuple[Symbol, str], Symbol] = {}
        self.types: dict[Span, Type] = {}

    def called(self, name: str, symbol: Symbol) -> Symbol:
        """The symbol under that name, which may be an alias."""
        return self.aliases.get((symbol, name), symbol)

    def scope_at(self, path: str, offset: int) -> tuple[Span, Scope] | None:
        around = (p for p in reversed(self.scopes) if holds(p[0], path, offset))
        return min(around, key=lambda p: p[0].end - p[0].start, default=None)

    def likely(self, word: Span) -> Symbol | None:
        """A member if a `.` or `::` leads to any, and else a name that is in sight."""
        source, start, _ = word
        access = access_before(source, start)
        members = [] if access is None else self.members(source.path, access)
        symbols, text = members or self.visible(source.path, start), word.text
        return next((each for each in symbols if _spelling(each) == text), None)

    def visible(self, path: str, offset: int) -> list[Symbol]:
        if not (around := self.scope_at(path, offset)):
            return []
        scope: Scope | None = around[1]
        found: dict[str, Symbol] = {}
        while scope:
            for key, symbol in reversed(scope.names.items()):
                if not _is_yet_to_come(symbol, path, offset):
                    found.setdefault(key, self.called(key, symbol))
            scope = scope.parent
        return [
            *found.values(),
            *[s for n, s in self.everywhere.items() if n not in found],
        ]

    def members(self, path: str, offset: int) -> list[Symbol]:
        if path not in self.roots:
            return []
        text = self.roots[path].span.source.text
        end, is_path = len(text[:offset].rstrip()), text.startswith("::", offset)
        ending = [s for s in self.types if s.end == end and s.source.path == path]
        if ending and not is_path:
            tightest = max(ending, key=lambda span: span.start)
            return list(self.glossary.members(self.types[tightest]))
        for symbol in self.named_before(path, offset):
            if isinstance(symbol, Namespace):
                return [self.called(key, each) for key, each in symbol.members.items()]
            if isinstance(symbol, Variable) and not is_path:
                return list(self.glossary.members(symbol.type))
        is_suffixed = text[:end].endswith((")", "]"))
        return self._members_of_suffixed(path, end) if is_suffixed else []

    def _members_of_suffixed(self, path: str, end: int) -> list[Symbol]:
        """Those of a call's result or of an item, in a statement that did not parse."""
        for opener, _ in open_brackets(self.roots[path].span.source, end - 1):
            for symbol in self.named_before(path, opener):
                if type := self._suffixed_type(symbol):
                    return list(self.glossary.members(type))
            break
        return []

    def _suffixed_type(self, symbol: Symbol) -> Type | None:
        match self.versions.get(symbol.span, [symbol])[-1] if symbol.span else symbol:
            case Routine(result=result):
                return result
            case Builtin(signatures=[Signature(result=result), *_]):
                return result
            case Variable(type=Array(item=item)):
                return item
            case Variable(type=type):
                return self.glossary.items.get(type)
        return None

    def named_before(self, path: str, offset: int) -> list[Symbol]:
        """What the name that ends at `offset` may mean, going by the text alone."""
        source = self.roots[path].span.source
        match = _NAME_BEFORE.search(source.text, max(offset - _LONGEST_NAME, 0), offset)
        if not match:
            return []
        if known := self.names.get(Span(source, *match.span(2))):
            return [known]
        find = self.members if match[1] else self.visible
        return [s for s in find(path, match.start()) if _spelling(s) == match[2]]


def access_before(source: Source, start: int) -> int | None:
    """Where the `.` or `::` starts, if one stands before `start`."""
    access = _ACCESS.search(source.text, max(start - _LONGEST_NAME, 0), start)
    return access.start() if access else None


def _spelling(symbol: Symbol) -> str:
    return symbol.span.text if symbol.span else symbol.name


def lasts(symbol: Symbol) -> bool:
    """Whether it is a variable of a file's outermost scope."""
    return (
        isinstance(symbol, Variable)
        and symbol.is_global
        and symbol.lifetime.end == float("inf")
    )


def _is_yet_to_come(symbol: Symbol, path: str, offset: int) -> bool:
    """Whether it is a variable of a function or a block that is declared further down."""
    if type(symbol) is not Variable or symbol.is_parameter or lasts(symbol):
        return False
    span = symbol.span
    return span is not None and span.source.path == path and span.start > offset
