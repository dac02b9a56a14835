"""What the checker learnt of a program's names and literals, for editors.

A front end fills an index only if it is given one. A place is the path of a source, and
an offset into its text.
"""

import re
from collections.abc import Iterable, Mapping
from copy import copy
from functools import cached_property

from transpile.core.entries import Entry, Mention, OpenCall, Outline, entry_of
from transpile.core.glossary import Glossary, Literal
from transpile.core.places import encloses, holds, in_order, open_brackets, span_at
from transpile.core.recorder import Recorder
from transpile.core.scopes import Scope
from transpile.core.signatures import Builtin, Signature
from transpile.core.symbols import Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import UNKNOWN, Array
from transpile.source.model import Node, Token, descendants
from transpile.source.text import Source, Span

_NAME_BEFORE = re.compile(r"(?:(\.|::)\s*)?(\w+)\s*\Z")
_ACCESS = re.compile(r"(?:::|(?<!\.)\.)[ \t]*\Z")
_LONGEST_NAME = 200


class Index(Recorder):
    def __init__(self) -> None:
        self.glossary = Glossary()
        self.forget()

    def forget(self) -> None:
        self._roots: dict[str, Node] = {}
        self._scopes: list[tuple[Span, Scope]] = []
        self._everywhere: dict[str, Symbol] = {}
        self._names: dict[Span, Symbol] = {}
        self._versions: dict[Span, list[Symbol]] = {}
        self._extents: dict[Span, Span] = {}
        self._joined: dict[Span, Span] = {}
        self._aliases: dict[tuple[Symbol, str], Symbol] = {}
        self._types: dict[Span, Type] = {}
        self._presumed: set[Symbol] = set()
        self._entries: dict[Span | Symbol, Entry] = {}

    # What the checker tells

    def explain(self, glossary: Glossary) -> None:
        self.glossary = glossary

    def file(self, root: Node, scope: Scope) -> None:
        self._roots[root.span.source.path] = root
        self.scope(root.span, scope)

    def scope(self, span: Span, scope: Scope) -> None:
        self._scopes.append((span, scope))

    def everywhere(self, symbols: Mapping[str, Symbol]) -> None:
        self._everywhere |= symbols

    def function(self, name: Token, extent: Span) -> None:
        self._everywhere[name.text] = Symbol(name.text, name.span)
        self.define(self._everywhere[name.text], extent)

    def define(self, symbol: Symbol, extent: Span | None = None) -> None:
        if symbol.span:
            self._versions.setdefault(symbol.span, []).append(symbol)
            self._names[symbol.span] = symbol
            if extent:
                self._extents[symbol.span] = extent

    def alias(self, name: str, span: Span | None, symbol: Symbol) -> None:
        twin = self._aliases[symbol, name] = copy(symbol)
        twin.name, twin.span = name, span
        self.define(twin, span)

    def join(self, symbol: Symbol, other: Symbol) -> None:
        if symbol.span and other.span:
            pair = {self._leader(symbol.span), self._leader(other.span)}
            first, *rest = sorted(
                pair, key=lambda s: (s not in self._versions, s.start)
            )
            self._joined |= dict.fromkeys(rest, first)

    def use(self, name: Token, symbol: Symbol | None) -> None:
        if symbol and name.text == name.span.text:  # and not a name that is implied
            self._names.setdefault(name.span, self._as(name.text, symbol))

    def literal_after_all(self, span: Span, type: Type) -> None:
        self._names.pop(span, None)
        self._types[span] = type

    def call(self, name: Token) -> None:
        self.use(name, self._everywhere.get(name.text))

    def member(self, owner: Type, name: Token) -> None:
        members = self.glossary.members(owner)
        self.use(name, next((each for each in members if each.name == name.text), None))

    def value(self, span: Span, type: Type) -> None:
        if type is not UNKNOWN:
            self._types.setdefault(span, type)

    # What an editor presumes of text that did not parse, once the check is over

    def presume(self, symbol: Symbol, statement: Span, is_local: bool) -> None:
        """A definition, unless the name has a meaning there that it would not hide."""
        name = symbol.span
        around = name and self._scope_at(name.source.path, name.start)
        if not name or not around or name in self._names:
            return
        extent, scope = around
        if is_local and extent != statement:
            self.scope(statement, scope := Scope(scope))
        if isinstance(symbol, Variable):
            root = self._roots[name.source.path]
            symbol.is_global = extent == root.span and not is_local
        hides = isinstance(symbol, Variable) and symbol.type is not UNKNOWN
        if symbol.name in scope.names or (not hides and self._likely(name)):
            return
        scope.names[symbol.name] = symbol
        self._presumed.add(symbol)
        self.define(symbol, None if isinstance(symbol, Variable) else statement)

    def presume_use(self, name: Token) -> None:
        """The checker may have found an outer variable, which a presumed one hides."""
        known, likely = self._names.get(name.span), self._likely(name.span)
        is_hidden = (
            isinstance(known, Variable)
            and known.span != name.span
            and likely in self._presumed
        )
        if likely and (known is None or is_hidden):
            self._names[name.span] = likely

    def presume_literals(self, literals: Iterable[Literal]) -> None:
        self._literals.update({each.span: each for each in literals})

    # What an editor asks

    @property
    def sources(self) -> list[Source]:
        return [root.span.source for root in self._roots.values()]

    def type_named(self, name: Token) -> Type | None:
        symbol = self._likely(name.span)
        if isinstance(symbol, Variable):
            return None
        own = getattr(symbol, "type", None) if isinstance(symbol, Namespace) else None
        return own or self.glossary.types.get(name.text)

    def likely_mention(self, word: Span) -> Mention | None:
        """Of a word that the checker did not come to."""
        symbol = self._likely(word)
        return Mention(word, self._entry(symbol)) if symbol else None

    def mentions(self, path: str) -> list[Mention]:
        """Every name in a file that means something, in order."""
        return [self._mention(span) for span in in_order(self._names, path)]

    def mention_at(self, path: str, offset: int) -> Mention | None:
        span = span_at(self._names, path, offset)
        return span and self._mention(span)

    def references(self, entry: Entry) -> list[Mention]:
        """Its definition and its uses, in all files."""
        every = (each for path in sorted(self._roots) for each in self.mentions(path))
        return [each for each in every if each.entry == entry]

    def literals(self, path: str) -> list[Literal]:
        return [self._literals[span] for span in in_order(self._literals, path)]

    def literal_at(self, path: str, offset: int) -> Literal | None:
        span = span_at(self._literals, path, offset)
        return span and self._literals[span]

    def outline(self, path: str) -> list[Outline]:
        top: list[Outline] = []
        lasting = {s: s for s in self._versions if _lasts(self._names[s])}
        extents = lasting | self._extents
        for name in in_order(extents, path):
            level, extent = top, extents[name]
            while level and encloses(level[-1].extent, extent):
                level = level[-1].children
            entry = self._mention(name).entry._replace(span=name)
            level.append(Outline(entry, extent, []))
        return top

    def visible(self, path: str, offset: int) -> list[Entry]:
        """The names that may be written here, the nearest first."""
        return list(dict.fromkeys(map(self._entry, self._visible(path, offset))))

    def members(self, path: str, offset: int) -> list[Entry]:
        """What may follow the `.` or `::` that starts at `offset`."""
        return list(dict.fromkeys(map(self._entry, self._members(path, offset))))

    def call_at(self, path: str, offset: int) -> OpenCall | None:
        """The innermost call whose brackets are open here. It need not have parsed."""
        root = self._roots.get(path)
        for opener, commas in open_brackets(root.span.source, offset) if root else ():
            for entry in map(self._entry, self._named_before(path, opener)):
                if entry.forms:
                    return OpenCall(entry, commas)
        return None

    def _as(self, name: str, symbol: Symbol) -> Symbol:
        return self._aliases.get((symbol, name), symbol)

    def _leader(self, span: Span) -> Span:
        while span in self._joined:
            span = self._joined[span]
        return span

    def _mention(self, span: Span) -> Mention:
        return Mention(span, self._entry(self._names[span]))

    def _entry(self, symbol: Symbol) -> Entry:
        """Made late, since a type may be settled long after a name is met."""
        span = symbol.span and self._leader(symbol.span)
        key = span or symbol
        if key not in self._entries:
            versions = span and self._versions.get(
                span, [self._names.get(span, symbol)]
            )
            self._entries[key] = entry_of(versions or [symbol], self.glossary)
        return self._entries[key]

    @cached_property
    def _literals(self) -> dict[Span, Literal]:
        """Of two that start together, such as a tone and its pitch, the wider."""
        found = [
            literal
            for node in descendants(self._roots.values())
            if (explain := self.glossary.literals.get(type(node)))
            for literal in explain(node, self._types.get(node.span))
        ]
        widest = {
            each.span[:2]: each
            for each in sorted(found, key=lambda each: each.span.end)
        }
        return {each.span: each for each in widest.values()}

    def _scope_at(self, path: str, offset: int) -> tuple[Span, Scope] | None:
        around = (p for p in reversed(self._scopes) if holds(p[0], path, offset))
        return min(around, key=lambda p: p[0].end - p[0].start, default=None)

    def _likely(self, word: Span) -> Symbol | None:
        """A member if a `.` or `::` leads to any, and else a name that is in sight."""
        source, start, _ = word
        access = access_before(source, start)
        members = [] if access is None else self._members(source.path, access)
        symbols, text = members or self._visible(source.path, start), word.text
        return next((each for each in symbols if _spelling(each) == text), None)

    def _visible(self, path: str, offset: int) -> list[Symbol]:
        if not (around := self._scope_at(path, offset)):
            return []
        scope: Scope | None = around[1]
        found: dict[str, Symbol] = {}
        while scope:
            for key, symbol in reversed(scope.names.items()):
                if not _is_yet_to_come(symbol, path, offset):
                    found.setdefault(key, self._as(key, symbol))
            scope = scope.parent
        return [
            *found.values(),
            *[s for n, s in self._everywhere.items() if n not in found],
        ]

    def _members(self, path: str, offset: int) -> list[Symbol]:
        if path not in self._roots:
            return []
        text = self._roots[path].span.source.text
        end, is_path = len(text[:offset].rstrip()), text.startswith("::", offset)
        ending = [s for s in self._types if s.end == end and s.source.path == path]
        if ending and not is_path:
            tightest = max(ending, key=lambda span: span.start)
            return list(self.glossary.members(self._types[tightest]))
        for symbol in self._named_before(path, offset):
            if isinstance(symbol, Namespace):
                return [self._as(key, each) for key, each in symbol.members.items()]
            if isinstance(symbol, Variable) and not is_path:
                return list(self.glossary.members(symbol.type))
        return (
            self._members_of_suffixed(path, end)
            if text[:end].endswith((")", "]"))
            else []
        )

    def _members_of_suffixed(self, path: str, end: int) -> list[Symbol]:
        """Those of a call's result or of an item, in a statement that did not parse."""
        for opener, _ in open_brackets(self._roots[path].span.source, end - 1):
            for symbol in self._named_before(path, opener):
                if type := self._suffixed_type(symbol):
                    return list(self.glossary.members(type))
            break
        return []

    def _suffixed_type(self, symbol: Symbol) -> Type | None:
        match self._versions.get(symbol.span, [symbol])[-1] if symbol.span else symbol:
            case Routine(result=result) | Builtin(
                signatures=[Signature(result=result), *_]
            ):
                return result
            case Variable(type=type):
                return (
                    type.item
                    if isinstance(type, Array)
                    else self.glossary.items.get(type)
                )
        return None

    def _named_before(self, path: str, offset: int) -> list[Symbol]:
        """What the name that ends at `offset` may mean, going by the text alone."""
        source = self._roots[path].span.source
        match = _NAME_BEFORE.search(source.text, max(offset - _LONGEST_NAME, 0), offset)
        if not match:
            return []
        if known := self._names.get(Span(source, *match.span(2))):
            return [known]
        find = self._members if match[1] else self._visible
        return [s for s in find(path, match.start()) if _spelling(s) == match[2]]


def access_before(source: Source, start: int) -> int | None:
    """Where the `.` or `::` starts, if one stands before `start`."""
    access = _ACCESS.search(source.text, max(start - _LONGEST_NAME, 0), start)
    return access.start() if access else None


def _spelling(symbol: Symbol) -> str:
    return symbol.span.text if symbol.span else symbol.name


def _lasts(symbol: Symbol) -> bool:
    """Whether it is a variable of a file's outermost scope."""
    return (
        isinstance(symbol, Variable)
        and symbol.is_global
        and symbol.lifetime.end == float("inf")
    )


def _is_yet_to_come(symbol: Symbol, path: str, offset: int) -> bool:
    """Whether it is a variable of a function or a block that is declared further down."""
    if type(symbol) is not Variable or symbol.is_parameter or _lasts(symbol):
        return False
    span = symbol.span
    return span is not None and span.source.path == path and span.start > offset
