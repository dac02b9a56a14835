"""The classes of metamodels/mu_sic.tx."""

from collections.abc import Sequence

from transpile.source.model import Node, Token


class Structure(Node):
    """Commands that make one scope."""

    commands: Sequence[Node]


class Program(Structure):
    pass


class Tempo(Node):
    bpm: Token


class Function(Structure):
    name: Token


class Call(Node):
    name: Token


class First(Node):
    sounds: Sequence[Node]
    length: Token


class Then(First):
    gap: Token


class Play(Node):
    steps: Sequence[First]


class Wait(Node):
    length: Token


class ChordUse(Node):
    name: Token


class Definition(Node):
    name: Token
    sounds: Sequence[Node]


class Shift(Node):
    name: Token
    direction: Token
    semitones: Token


class Rename(Node):
    name: Token


class Repeat(Structure):
    times: Token
    rename: Rename | None


class Branch(Structure):
    name: Token
    comparator: Token
    number: Token


class Otherwise(Structure):
    keyword: Token


class Conditional(Node):
    branches: Sequence[Branch]
    otherwise: Otherwise | None

    @property
    def arms(self) -> list[Structure]:
        return [*self.branches, *filter(None, [self.otherwise])]
