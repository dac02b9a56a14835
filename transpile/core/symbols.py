"""Everything that has a name in Python. The back end settles the spelling."""

import ast
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import count
from typing import Literal

from transpile.source.text import Span

clock = count(1).__next__
"""Orders declarations and the ends of scopes, to tell whose lifetimes overlap."""


class Type:
    """A type of a source language. Each exists once, so `is` compares them.

    `copy` is given for a type whose Python values can change in place. `parts` are the
    types of the changeable values directly inside one, or None if they may be any.
    """

    parts: Iterable["Type"] | None = None
    # What `value[i] = item` does: take that very item, take a copy in place of the old
    # one, or change the old one, so that whatever holds it sees the new value.
    stores: Literal["item", "copy", "in place"] = "copy"
    # Whether Python takes an expression of this type for one of a narrower type.
    is_narrower: Callable[[ast.expr], bool] | None = None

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

    def can_hold(self, other: "Type") -> bool:
        """Whether an `other` can be one of these, or lie anywhere inside one."""
        reached, pending = {self}, [self]
        while pending:
            parts = pending.pop().parts
            if parts is None:
                return True
            pending += [each for each in parts if each.copy and each not in reached]
            reached.update(pending)
        return other in reached or other.parts is None

    def __repr__(self) -> str:
        return self.name


class Compound(Type):
    """A type that is made of others: `form` gives its annotation from theirs."""

    def __init__(
        self,
        name: str,
        form: Callable[..., ast.expr],
        arguments: Sequence[Type],
        noun: str,
    ) -> None:
        super().__init__(
            name, form(*[each.annotation for each in arguments]), noun=noun
        )
        self.form, self.arguments = form, arguments


class Array(Compound):
    """A Python list."""

    stores = "item"

    @property
    def item(self) -> Type:
        return self.arguments[0]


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
    is_place = False  # and which is the caller's variable, whatever is assigned to that
    is_constant = False
    known_value: int | float | None = None  # of a constant
    element_of: ast.expr | None = None  # of a loop variable that is the item itself
    alias_of: ast.expr | None = None  # of a temporary that is some place's own value
    adopts: Collection[Type] = ()  # any value of these types may be a part of it too
    needs_annotation = False  # Python could not tell its type from its first value
    is_inferred_narrower = False  # Python takes it for less than its type allows
    may_be_unset = False  # some path reads it before it has a value
    lifetime = Lifetime()

    def __init__(self, name: str, type: Type, span: Span | None = None) -> None:
        super().__init__(name, span)
        self.type = type
        self.annotation = type.annotation

    @property
    def is_shared(self) -> bool:
        """Whether its value may also be reached by some other name."""
        return self.is_global or self.by_reference or self.stands_for is not None

    @property
    def stands_for(self) -> ast.expr | None:
        """The place that holds its value too."""
        return self.element_of or self.alias_of


class Temporary(Variable):
    """One that the back end makes. Its lifetime compares only with those of its kind."""


class Routine(Symbol):
    """A function or a method."""

    is_constructor = False  # its parameters are the fields of what it makes

    def __init__(self, name: str, result: Type, span: Span | None = None) -> None:
        super().__init__(name, span)
        self.parameters: list[Variable] = []
        self.result = result
        self.annotation = result.annotation
