"""Everything that has a name in Python. The back end settles the spelling."""

import ast
from collections.abc import Callable
from itertools import count

from transpile.source.text import Span

clock = count(1).__next__
"""Orders declarations and the ends of scopes, to tell whose lifetimes overlap."""


class Type:
    """A type of a source language. Each exists once, so `is` compares them.

    `copy` is given for a type whose Python values can change in place.
    """

    def __init__(
        self,
        name: str,
        annotation: ast.expr,
        copy: Callable[[ast.expr], ast.expr] | None = None,
        noun: str | None = None,
    ) -> None:
        self.name = name
        self.annotation = annotation
        self.copy = copy
        self.noun = noun or f"{'an' if name[0] in 'aeiouAEIO' else 'a'} {name}"

    def __repr__(self) -> str:
        return self.name


class Symbol:
    """A symbol with no `span` is one of ours, and yields its name to the author's."""

    is_promised = False  # users are told of this name, so it yields to none
    is_imported = False  # from a package, so it yields its name to the score's
    kind = ""  # what an editor calls it, where its class does not say
    description = ""  # of a name in a library, in one line

    def __init__(self, name: str, span: Span | None = None) -> None:
        self.name = name
        self.span = span
        self.born = clock()
        self.used = False

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name}>"


class External(Symbol):
    """A builtin, or a name that the module must import."""

    def __init__(self, module: str, name: str) -> None:
        super().__init__(name)
        self.module = module


class Namespace(Symbol):
    """A library, a package or a module. It leaves no name of its own in Python."""

    def __init__(
        self, name: str, members: dict[str, Symbol], span: Span | None = None
    ) -> None:
        super().__init__(name, span)
        self.members = members


class Lifetime:
    """When the scope of a variable ends, by `clock`."""

    end = float("inf")


class Variable(Symbol):
    is_global = False
    is_parameter = False
    by_reference = False  # a parameter whose changes its caller sees
    is_constant = False
    known_value: int | float | None = None  # of a constant
    element_of: ast.expr | None = None  # what a loop variable's changes reach
    lifetime = Lifetime()

    def __init__(self, name: str, type: Type, span: Span | None = None) -> None:
        super().__init__(name, span)
        self.type = type
        self.annotation = type.annotation

    @property
    def is_shared(self) -> bool:
        """Whether its value may also be reached by some other name."""
        return self.is_global or self.by_reference or self.element_of is not None


class Routine(Symbol):
    """A function or a method."""

    def __init__(self, name: str, result: Type, span: Span | None = None) -> None:
        super().__init__(name, span)
        self.parameters: list[Variable] = []
        self.result = result
        self.annotation = result.annotation
