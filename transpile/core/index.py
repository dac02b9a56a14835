"""What the checker learnt of a program's names and literals, for editors.

A front end fills an index only if it is given one. A place is the path of a source, and
an offset into its text.
"""

from collections.abc import Iterable, Mapping
from copy import copy
from functools import cached_property

from transpile.core.entries import Entry, Mention, OpenCall, Outline, entry_of
from transpile.core.glossary import Glossary, Literal
from transpile.core.places import encloses, in_order, open_brackets, span_at
from transpile.core.recorder import Recorder
from transpile.core.scopes import Scope
from transpile.core.sight import Sight, lasts
from transpile.core.symbols import Namespace, Symbol, Type, Variable
from transpile.core.types import UNKNOWN
from transpile.source.model import Node, Token, descendants
from transpile.source.text import Source, Span


class Index(Recorder):
    def __init__(self) -> None:
        self.glossary = Glossary()
        self.forget()

    def forget(self) -> None:
        self._sight = Sight(self.glossary)
        self._extents: dict[Span, Span] = {}
        self._joined: dict[Span, Span] = {}
        self._presumed: set[Symbol] = set()
        self._entries: dict[Span | Symbol, Entry] = {}

    # What the checker tells

    def explain(self, glossary: Glossary) -> None:
        self.glossary = self._sight.glossary = glossary

    def file(self, root: Node, scope: Scope) -> None:
        self._sight.roots[root.span.source.path] = root
        self.scope(root.span, scope)

    def scope(self, span: Span, scope: Scope) -> None:
        self._sight.scopes.append((span, scope))

    def everywhere(self, symbols: Mapping[str, Symbol]) -> None:
        self._sight.everywhere |= symbols

    def function(self, name: Token, extent: Span) -> None:
        symbol = self._sight.everywhere[name.text] = Symbol(name.text, name.span)
        self.define(symbol, extent)

    def define(self, symbol: Symbol, extent: Span | None = None) -> None:
        if symbol.span:
            self._sight.versions.setdefault(symbol.span, []).append(symbol)
            self._sight.names[symbol.span] = symbol
            if extent:
                self._extents[symbol.span] = extent

    def alias(self, name: str, span: Span | None, symbol: Symbol) -> None:
        twin = self._sight.aliases[symbol, name] = copy(symbol)
        twin.name, twin.span = name, span
        self.define(twin, span)

    def join(self, symbol: Symbol, other: Symbol) -> None:
        if symbol.span and other.span:
            pair = {self._leader(symbol.span), self._leader(other.span)}
            first, *rest = sorted(
                pair, key=lambda s: (s not in self._sight.versions, s.start)
            )
            self._joined |= dict.fromkeys(rest, first)

    def use(self, name: Token, symbol: Symbol | None) -> None:
        if symbol and name.text == name.span.text:  # and not a name that is implied
            meant = self._sight.called(name.text, symbol)
            self._sight.names.setdefault(name.span, meant)

    def literal_after_all(self, span: Span, type: Type) -> None:
        self._sight.names.pop(span, None)
        self._sight.types[span] = type

    def call(self, name: Token) -> None:
        self.use(name, self._sight.everywhere.get(name.text))

    def member(self, owner: Type, name: Token) -> None:
        members = self.glossary.members(owner)
        self.use(name, next((each for each in members if each.name == name.text), None))

    def value(self, span: Span, type: Type) -> None:
        if type is not UNKNOWN:
            self._sight.types.setdefault(span, type)

    # What an editor presumes of text that did not parse, once the check is over

    def presume(self, symbol: Symbol, statement: Span, is_local: bool) -> None:
        """A definition, unless the name has a meaning there that it would not hide."""
        name = symbol.span
        around = name and self._sight.scope_at(name.source.path, name.start)
        if not name or not around or name in self._sight.names:
            return
        extent, scope = around
        if is_local and extent != statement:
            self.scope(statement, scope := Scope(scope))
        if isinstance(symbol, Variable):
            root = self._sight.roots[name.source.path]
            symbol.is_global = extent == root.span and not is_local
        hides = isinstance(symbol, Variable) and symbol.type is not UNKNOWN
        if symbol.name in scope.names or (not hides and self._sight.likely(name)):
            return
        scope.names[symbol.name] = symbol
        self._presumed.add(symbol)
        self.define(symbol, None if isinstance(symbol, Variable) else statement)

    def presume_use(self, name: Token) -> None:
        """The checker may have found an outer variable, which a presumed one hides."""
        known, likely = self._sight.names.get(name.span), self._sight.likely(name.span)
        is_hidden = (
            isinstance(known, Variable)
            and known.span != name.span
            and likely in self._presumed
        )
        if likely and (known is None or is_hidden):
            self._sight.names[name.span] = likely

    def presume_literals(self, literals: Iterable[Literal]) -> None:
        self._literals.update({each.span: each for each in literals})

    # What an editor asks

    @property
    def sources(self) -> list[Source]:
        return [root.span.source for root in self._sight.roots.values()]

    def type_named(self, name: Token) -> Type | None:
        symbol = self._sight.likely(name.span)
        if isinstance(symbol, Variable):
            return None
        own = getattr(symbol, "type", None) if isinstance(symbol, Namespace) else None
        return own or self.glossary.types.get(name.text)

    def likely_mention(self, word: Span) -> Mention | None:
        """Of a word that the checker did not come to."""
        symbol = self._sight.likely(word)
        return Mention(word, self._entry(symbol)) if symbol else None

    def mentions(self, path: str) -> list[Mention]:
        """Every name in a file that means something, in order."""
        return [self._mention(span) for span in in_order(self._sight.names, path)]

    def mention_at(self, path: str, offset: int) -> Mention | None:
        span = span_at(self._sight.names, path, offset)
        return span and self._mention(span)

    def references(self, entry: Entry) -> list[Mention]:
        """Its definition and its uses, in all files."""
        files = map(self.mentions, sorted(self._sight.roots))
        return [each for mentions in files for each in mentions if each.entry == entry]

    def literals(self, path: str) -> list[Literal]:
        return [self._literals[span] for span in in_order(self._literals, path)]

    def literal_at(self, path: str, offset: int) -> Literal | None:
        span = span_at(self._literals, path, offset)
        return span and self._literals[span]

    def outline(self, path: str) -> list[Outline]:
        top: list[Outline] = []
        lasting = {s: s for s in self._sight.versions if lasts(self._sight.names[s])}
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
        return self._distinct(self._sight.visible(path, offset))

    def members(self, path: str, offset: int) -> list[Entry]:
        """What may follow the `.` or `::` that starts at `offset`."""
        return self._distinct(self._sight.members(path, offset))

    def call_at(self, path: str, offset: int) -> OpenCall | None:
        """The innermost call whose brackets are open here. It need not have parsed."""
        root = self._sight.roots.get(path)
        for opener, commas in open_brackets(root.span.source, offset) if root else ():
            for entry in map(self._entry, self._sight.named_before(path, opener)):
                if entry.forms:
                    return OpenCall(entry, commas)
        return None

    def _leader(self, span: Span) -> Span:
        while span in self._joined:
            span = self._joined[span]
        return span

    def _distinct(self, symbols: Iterable[Symbol]) -> list[Entry]:
        return list(dict.fromkeys(map(self._entry, symbols)))

    def _mention(self, span: Span) -> Mention:
        return Mention(span, self._entry(self._sight.names[span]))

    def _entry(self, symbol: Symbol) -> Entry:
        """Made late, since a type may be settled long after a name is met."""
        span = symbol.span and self._leader(symbol.span)
        key = span or symbol
        if key not in self._entries:
            named = self._sight.names.get(span, symbol) if span else symbol
            versions = span and self._sight.versions.get(span)
            self._entries[key] = entry_of(versions or [named], self.glossary)
        return self._entries[key]

    @cached_property
    def _literals(self) -> dict[Span, Literal]:
        """Of two that start together, such as a tone and its pitch, the wider."""
        found = [
            literal
            for node in descendants(self._sight.roots.values())
            if (explain := self.glossary.literals.get(type(node)))
            for literal in explain(node, self._sight.types.get(node.span))
        ]
        widest = {
            each.span[:2]: each
            for each in sorted(found, key=lambda each: each.span.end)
        }
        return {each.span: each for each in widest.values()}
