"""The few kinds of node that are our own."""

import ast
from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

from transpile.core.nodes.operands import children
from transpile.core.symbols import Routine, Symbol, Variable

Builder: TypeAlias = Callable[..., ast.expr]


class Reference(ast.Name):
    """A name that is still a symbol."""

    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Member(ast.Attribute):
    """A field or a method of a class that the score defines."""

    def __init__(self, value: ast.expr, symbol: Symbol) -> None:
        self.value, self.symbol = value, symbol


class Spelling(ast.expr):
    """A symbol's final name, as a string."""

    def __init__(self, symbol: Symbol) -> None:
        self.symbol = symbol


class Keyword(ast.keyword):
    """An argument that is given by the final name of its parameter."""

    def __init__(self, symbol: Symbol, value: ast.expr) -> None:
        self.arg, self.symbol, self.value = symbol.name, symbol, value


class Null(ast.Constant):
    """A score's `null`, as against the None of a function with no result."""

    def __init__(self) -> None:
        self.value = None


class Passage(ast.Constant):
    """A long string, in pieces that may go on lines of their own."""

    def __init__(self, pieces: Sequence[str]) -> None:
        self.pieces, self.value = pieces, "".join(pieces)


class Action(ast.Call):
    """A call that does more than give a new value. A plain `ast.Call` does not.

    Its operands are numbered as `children` lists them, so a receiver is 0.
    """

    routine: Routine | None = None  # the score's own function, whose effects it has
    changes: Collection[int] = ()  # the operands that it changes in place
    watches: Collection[int] = ()  # those that it only reads, but by reference
    gives: int | None = None  # the operand that is also its result
    gives_a_value = False  # though the score takes that result for a copy
    # Of a view of an item: one that takes the container and the index, and follows them.
    following: ast.expr | None = None
    reaches_outside = False  # it prints, plays, reads or writes
    is_opaque = False  # it calls a function that is not known until it runs
    takes_null = False

    @property
    def runs_the_score(self) -> bool:
        return self.routine is not None or self.is_opaque

    @property
    def acts(self) -> bool:
        """False for a mere view of the operand that it gives."""
        return bool(self.routine or self.changes or self.reaches_outside) or (
            self.gives is None
        )

    @property
    def bindings(self) -> list[tuple[Variable, int]]:
        """Each parameter of its routine, with the number of its operand."""
        parameters = self.routine.parameters if self.routine else []
        numbers = range(not isinstance(self.func, Member), len(children(self)))
        return list(zip(parameters, numbers, strict=False))

    @property
    def by_reference(self) -> set[int]:
        """The operands of which it must be given the very value, and not a copy."""
        bound = {number for each, number in self.bindings if each.by_reference}
        given = () if self.gives is None else (self.gives,)
        return {*bound, *self.changes, *self.watches, *given}

    @property
    def by_sharing(self) -> set[int]:
        """Those of them whose variable or item the function does not follow."""
        shared = {
            n for each, n in self.bindings if each.by_reference and not each.is_place
        }
        return shared | {number for number in self.changes if self.is_opaque and number}


class Interlude(ast.expr):
    """Statements in the midst of an expression. `tree.Embedded` gives them."""

    _fields = ("parts",)
    value: ast.expr


class Counting(ast.Compare):
    """A comparison with an integer, which a loop's `range` can stand for."""


class Choice(ast.expr):
    """A careful form, which the back end drops where a plain one is proved the same."""

    _fields = ("operands",)

    def __init__(self, careful: Builder, plain: Builder, *operands: ast.expr) -> None:
        self.operands = list(operands)
        self.build, self._build_plain = careful, plain

    @property
    def plain(self) -> ast.expr:
        return self._build_plain(*self.operands)

    @property
    def chosen(self) -> ast.expr:
        return self.build(*self.operands)

    def drop(self) -> None:
        self.build = self._build_plain


class Copy(Choice):
    """Needless if neither the copy nor the original changes afterwards."""

    def __init__(self, build: Builder, value: ast.expr) -> None:
        super().__init__(build, same, value)


class SignGuard(Choice):
    """Needless if every operand is a whole number that is not negative."""


def same(node: ast.expr) -> ast.expr:
    return node
