"""What a checker tells of a program as it goes. A plain check has no one listening."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from transpile.core.scopes import Scope
from transpile.core.symbols import Symbol, Type
from transpile.source.model import Node, Token
from transpile.source.text import Span

if TYPE_CHECKING:
    from transpile.core.glossary import Glossary


class Recorder:
    """Forgets all that it is told. `index.Index` is the kind that remembers."""

    def explain(self, glossary: "Glossary") -> None:
        """What the language has to say of its library and its literals."""

    def forget(self) -> None:
        """The program is about to be checked again, from its start."""

    def file(self, root: Node, scope: Scope) -> None:
        """A file's model, and its outermost scope."""

    def scope(self, span: Span, scope: Scope) -> None:
        """The text in which a scope's names are in sight."""

    def everywhere(self, symbols: Mapping[str, Symbol]) -> None:
        """Names that are in sight everywhere, though no scope holds them."""

    def function(self, name: Token, extent: Span) -> None:
        """A function that is in sight everywhere, and whose types may come later."""

    def define(self, symbol: Symbol, extent: Span | None = None) -> None:
        """Symbols that are defined at one place are versions of one name.

        `extent` is the whole of the definition, for one that the outline shows.
        """

    def alias(self, name: str, span: Span | None, symbol: Symbol) -> None:
        """A second name for `symbol`, which has uses of its own."""

    def join(self, symbol: Symbol, other: Symbol) -> None:
        """Two symbols that are one name to the author."""

    def use(self, name: Token, symbol: Symbol | None) -> None:
        """A name, and what it means if anything."""

    def literal_after_all(self, span: Span, type: Type) -> None:
        """What was taken for a name has turned out to be a literal."""

    def call(self, name: Token) -> None:
        """A use of a name that is in sight everywhere."""

    def member(self, owner: Type, name: Token) -> None:
        """A use of a field or a method."""

    def value(self, span: Span, type: Type) -> None:
        """The type of an expression."""
