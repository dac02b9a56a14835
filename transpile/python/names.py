"""A Python name for every symbol. An author's name changes only where it must."""

import ast
import keyword
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from transpile.core import nodes as py, tree
from transpile.core.symbols import External, Symbol, Temporary, Variable
from transpile.python.layout import Layout


class Usage:
    """The symbols that one Python scope mentions, in order, and those that it binds."""

    def __init__(self, statements: Iterable[tree.Statement]) -> None:
        self.mentioned: dict[Symbol, None] = {}
        self.bound: dict[Variable, None] = {}
        for statement in tree.descendants(*statements):
            self._note(statement.landmarks)
            for target in statement.targets:
                self._bind(py.variable_of(target))
            if isinstance(statement, tree.Declare) and not statement.implicit:
                self._bind(statement.variable)
                self._note(py.walk(statement.variable.annotation))

    def _note(self, nodes: Iterable[ast.expr]) -> None:
        for node in nodes:
            if isinstance(node, py.Reference):
                self.mentioned[node.symbol] = None
            elif isinstance(node, ast.NamedExpr):
                self._bind(py.variable_of(node.target))

    def _bind(self, variable: Variable | None) -> None:
        if variable:
            self.mentioned[variable] = self.bound[variable] = None
            if variable.needs_annotation:
                self._note(py.walk(variable.annotation))


class Names:
    def __init__(self, layout: Layout, interactive: bool) -> None:
        self._names: dict[Symbol, str] = {}
        everything = list(_definitions(layout.body))
        self._usage = {each: Usage([each]) for each in everything}
        loose = [
            s for s in layout.body.statements if not isinstance(s, tree.Definition)
        ]
        top = Usage(loose)

        # A top-level variable that only `main()` mentions can be a local there.
        self._module_level: dict[Symbol, None] = dict(top.mentioned)
        for definition, usage in self._usage.items():
            private = definition is layout.script and not interactive
            for symbol in usage.mentioned:
                is_global = isinstance(symbol, Variable) and symbol.is_global
                if isinstance(symbol, External) or (is_global and not private):
                    self._module_level[symbol] = None
        for statement in layout.body.statements:
            if isinstance(statement, tree.Definition):
                self._module_level[statement.symbol] = None
        self.unbound_globals = [
            symbol
            for symbol in self._module_level
            if isinstance(symbol, Variable) and symbol not in top.bound
        ]

        externals = [each for each in self._module_level if isinstance(each, External)]
        self._names |= {each: each.name for each in externals}
        promised = [s for s in self._module_level if s is layout.entry or s.is_promised]
        self._names |= {each: each.name for each in promised}
        self._allot(self._module_level, set(self._names.values()))
        for definition in everything:
            self._name_locals(definition)

    def __getitem__(self, symbol: Symbol) -> str:
        return self._names.get(symbol) or symbol.name

    @property
    def at_module_level(self) -> dict[Symbol, str]:
        return {symbol: self[symbol] for symbol in self._module_level}

    def globals_set_by(self, function: tree.Function) -> list[str]:
        bound = self._usage[function].bound
        return sorted({self[each] for each in bound if each in self._module_level})

    def _name_locals(self, definition: tree.Definition) -> None:
        usage = self._usage[definition]
        own: list[Symbol]
        if isinstance(definition, tree.Function):
            own = [*definition.symbol.parameters, *usage.bound]
        else:
            members = definition.body.statements
            own = [each.symbol for each in members if isinstance(each, tree.Definition)]
            own += Usage(m for m in members if not isinstance(m, tree.Definition)).bound
        outer = {self[each] for each in usage.mentioned if each in self._module_level}
        self._allot(own, outer)

    def _allot(self, symbols: Iterable[Symbol], reserved: set[str]) -> None:
        """Name the symbols of one Python scope: first all who can keep their own."""
        holders: dict[str, Symbol] = {}
        displaced = []
        unnamed = [each for each in dict.fromkeys(symbols) if each not in self._names]
        for symbol in sorted(unnamed, key=_claim):
            name = _legal(symbol.name)
            if (
                name not in reserved
                and not keyword.iskeyword(name)
                and _follows(holders.get(name), symbol)
            ):
                holders[name], self._names[symbol] = symbol, name
            else:
                displaced.append(symbol)
        authors = set(holders) | reserved
        variants: dict[str, Iterator[str]] = {}
        latest: dict[str, str] = {}
        for symbol in displaced:
            name = _legal(symbol.name)
            if name not in latest or not _follows(holders[latest[name]], symbol):
                fresh = variants.setdefault(name, _variants(name, name in holders))
                latest[name] = next(
                    v for v in fresh if v not in authors and v not in holders
                )
            holders[latest[name]], self._names[symbol] = symbol, latest[name]


def _definitions(block: tree.Block) -> Iterator[tree.Definition]:
    for statement in block.statements:
        if isinstance(statement, tree.Definition):
            yield statement
            if isinstance(statement, tree.Class):
                yield from _definitions(statement.body)


def _claim(symbol: Symbol) -> tuple[bool, bool, bool, int]:
    """Authors' symbols choose first: the score's before a package's, then in order."""
    in_a_block = isinstance(symbol, Variable) and symbol.lifetime.end != float("inf")
    in_a_block = in_a_block and isinstance(symbol, Variable) and symbol.is_global
    return symbol.span is None, in_a_block, symbol.is_imported, symbol.born


def _follows(holder: Symbol | None, symbol: Symbol) -> bool:
    """Whether a name is free, or its holder is of the same type and out of scope."""
    if holder is None:
        return True
    return (
        isinstance(holder, Variable)
        and isinstance(symbol, Variable)
        and isinstance(holder, Temporary) == isinstance(symbol, Temporary)
        and holder.lifetime.end < symbol.born
        and holder.type is symbol.type
        and holder.annotation is symbol.annotation
        and not holder.is_inferred_narrower
    )


def _legal(name: str) -> str:
    """As Python will read it, and neither special nor mangled by a class."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name)
    if not name.isidentifier():
        name = "_" + "".join(c if f"_{c}".isidentifier() else "_" for c in name)
    return f"{name}___" if name.startswith("__") else name


def _variants(name: str, taken_by_author: bool) -> Iterator[str]:
    if not taken_by_author:
        yield f"{name}_"
    for number in count(2):
        yield f"{name}_{number}"
