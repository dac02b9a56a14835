"""Which name means what, block by block."""

from collections.abc import Iterator

from transpile.core.symbols import Lifetime, Symbol, clock


class Scope:
    def __init__(self, parent: "Scope | None" = None) -> None:
        self.parent = parent
        self.names: dict[str, Symbol] = {}
        self.lifetime = Lifetime()
        self._borrowed: list[dict[str, Symbol]] = []

    def find(self, name: str) -> Symbol | None:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.names:
                return scope.names[name]
            scope = scope.parent
        return None

    def visible(self) -> Iterator[str]:
        """Every name in reach, the nearest first."""
        yield from reversed(self.names)
        if self.parent:
            yield from self.parent.visible()

    def borrow(self, names: dict[str, Symbol]) -> None:
        """Bring `names` into sight, behind this scope's own."""
        self.parent = Scope(self.parent)
        self.parent.names = names
        self._borrowed.append(names)

    def is_ambiguous(self, name: str) -> bool:
        """Whether the nearest scope that knows `name` has borrowed two meanings of it."""
        if name in self.names:
            return False
        meanings = {id(names[name]) for names in self._borrowed if name in names}
        if meanings or self.parent is None:
            return len(meanings) > 1
        return self.parent.is_ambiguous(name)

    def close(self) -> None:
        self.lifetime.end = clock()
