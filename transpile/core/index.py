"""What the checker learnt of a program's names and literals, for editors.

A front end fills an index only if it is given one. A place is the path of a source, and
an offset into its text.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

from transpile.core.entries import Entry, Literal, Mention, OpenCall, Outline, entry_of
from transpile.core.scopes import Scope
from transpile.core.symbols import Namespace, Symbol, Type, Variable
from transpile.source.text import Source, Span

_NAME_BEFORE = re.compile(r"(?:(\.|::)\s*)?([\w#]+)\s*\Z")
_STRING = re.compile(r'"(?:\\.|[^"\\\n])*"')


class Index:
    def __init__(self) -> None:
        self.brackets = "()"  # around the arguments of a call
        self.members_of: Callable[[Type], Iterable[Symbol]] = lambda type: ()
        self._sources: dict[str, Source] = {}
        self._versions: dict[Hashable, list[Symbol]] = defaultdict(list)
        self._entries: dict[Hashable, Entry] = {}
        self._names: dict[Span, Symbol] = {}
        self._extents: dict[Span, Span] = {}
        self._scopes: list[tuple[Span, Scope]] = []
        self._types: dict[tuple[str, int], Type] = {}
        self._literals: dict[Span, Literal] = {}

    # Recording

    def define(self, symbol: Symbol, extent: Span | None = None) -> None:
        """Symbols that are defined at one place are versions of one name.

        One with an `extent`, the whole of its definition, is shown in the outline.
        """
        if symbol.span:
            self._versions[symbol.span].append(symbol)
            self._names[symbol.span] = symbol
            if extent:
                self._extents[symbol.span] = extent

    def use(self, span: Span, symbol: Symbol) -> None:
        self._names.setdefault(span, symbol)

    def scope(self, span: Span, scope: Scope) -> None:
        self._sources[span.source.path] = span.source
        self._scopes.append((span, scope))

    def value(self, span: Span, type: Type) -> None:
        self._types.setdefault((span.source.path, span.end), type)

    def literal(self, span: Span, kind: str, meaning: str) -> None:
        self._literals[span] = Literal(span, kind, meaning)

    # Questions

    def mentions(self, path: str) -> list[Mention]:
        """Every name in a file that means something, in order."""
        spans = [span for span in self._names if span.source.path == path]
        return [self._mention(span) for span in sorted(spans, key=_start)]

    def mention_at(self, path: str, offset: int) -> Mention | None:
        span = _at(self._names, path, offset)
        return span and self._mention(span)

    def references(self, entry: Entry) -> list[Mention]:
        """Its definition and its uses, in all files."""
        spans = [s for s, each in self._names.items() if self._entry(each) == entry]
        spans.sort(key=lambda span: (span.source.path, span.start))
        return [Mention(span, entry) for span in spans]

    def literals(self, path: str) -> list[Literal]:
        spans = [span for span in self._literals if span.source.path == path]
        return [self._literals[span] for span in sorted(spans, key=_start)]

    def literal_at(self, path: str, offset: int) -> Literal | None:
        span = _at(self._literals, path, offset)
        return span and self._literals[span]

    def outline(self, path: str) -> list[Outline]:
        top: list[Outline] = []
        for name in sorted(self._extents, key=_start):
            if name.source.path == path:
                level, extent = top, self._extents[name]
                while level and _encloses(level[-1].extent, extent):
                    level = level[-1].children
                level.append(Outline(self._mention(name).entry, extent, []))
        return top

    def visible(self, path: str, offset: int) -> list[Entry]:
        """The names that may be written here, the nearest first."""
        return list(dict.fromkeys(map(self._entry, self._visible(path, offset))))

    def members(self, path: str, offset: int) -> list[Entry]:
        """What may follow the `.` or `::` that starts at `offset`."""
        return list(dict.fromkeys(map(self._entry, self._members(path, offset))))

    def call_at(self, path: str, offset: int) -> OpenCall | None:
        """The innermost call whose brackets are open here. It need not have parsed."""
        source = self._sources.get(path)
        text = _code(source, offset) if source else ""
        depth = commas = 0
        for position in reversed(range(len(text))):
            sign = text[position]
            depth += (sign in ")]}") - (sign in "([{")
            commas += sign == "," and depth == 0
            if sign == ";" and depth == 0:
                break
            if depth < 0:
                entries = map(self._entry, self._named_before(path, position))
                callee = next((entry for entry in entries if entry.forms), None)
                if callee and sign != "{":
                    return OpenCall(callee, commas)
                depth = commas = 0
        return None

    def _mention(self, span: Span) -> Mention:
        return Mention(span, self._entry(self._names[span]))

    def _entry(self, symbol: Symbol) -> Entry:
        """Made late, since a type may be settled long after a name is met."""
        key = symbol.span or symbol
        if key not in self._entries:
            versions = self._versions.get(key) or [symbol]
            self._entries[key] = entry_of(versions, self.brackets)
        return self._entries[key]

    def _visible(self, path: str, offset: int) -> list[Symbol]:
        around = [pair for pair in self._scopes if _holds(pair[0], path, offset)]
        if not around:
            return []
        scope: Scope | None = min(reversed(around), key=lambda p: _length(p[0]))[1]
        found: dict[str, Symbol] = {}
        while scope:
            for key, symbol in reversed(scope.names.items()):
                if not _is_yet_to_come(symbol, path, offset):
                    found.setdefault(key, symbol)
            scope = scope.parent
        return list(found.values())

    def _members(self, path: str, offset: int) -> list[Symbol]:
        if type := self._types.get((path, offset)):
            return list(self.members_of(type))
        is_path = path in self._sources and self._sources[path].text[offset:][:1] == ":"
        for symbol in self._named_before(path, offset):
            if isinstance(symbol, Namespace):
                return list(symbol.members.values())
            if isinstance(symbol, Variable) and not is_path:
                return list(self.members_of(symbol.type))
        return []

    def _named_before(self, path: str, offset: int) -> list[Symbol]:
        """What the name that ends at `offset` may mean, going by the text alone."""
        source = self._sources.get(path)
        match = source and _NAME_BEFORE.search(
            source.text, max(offset - 200, 0), offset
        )
        if not source or not match:
            return []
        if known := self._names.get(Span(source, *match.span(2))):
            return [known]
        find = self._members if match[1] else self._visible
        return [s for s in find(path, match.start()) if self._entry(s).name == match[2]]


def _start(span: Span) -> int:
    return span.start


def _length(span: Span) -> int:
    return span.end - span.start


def _holds(span: Span, path: str, offset: int) -> bool:
    return span.start <= offset <= span.end and span.source.path == path


def _encloses(outer: Span, inner: Span) -> bool:
    return outer != inner and outer.start <= inner.start and inner.end <= outer.end


def _at(spans: Iterable[Span], path: str, offset: int) -> Span | None:
    """The span that holds `offset`, or else one that ends there."""
    around = [span for span in spans if _holds(span, path, offset)]
    return max(around, key=_start, default=None)


def _is_yet_to_come(symbol: Symbol, path: str, offset: int) -> bool:
    """Whether it is a function's own variable that is declared further down."""
    if type(symbol) is not Variable or symbol.is_global or symbol.span is None:
        return False
    is_below = symbol.span.source.path == path and symbol.span.start > offset
    return is_below and not symbol.is_parameter


def _code(source: Source, offset: int) -> str:
    """The text before `offset`, with its comments and strings blanked."""
    text = source.text[:offset]
    for start, end, _ in source.comments:
        if start < offset:
            text = text[:start] + " " * (min(end, offset) - start) + text[end:]
    return _STRING.sub(lambda string: " " * len(string[0]), text)
