"""The classes of metamodels/sickbeets.tx. Those that it shares come from the core."""

from collections.abc import Sequence

from transpile.core.model import Block, Expression
from transpile.source.model import Node, Token


class Program(Node):
    statements: Sequence[Node]


class Parameters(Node):
    names: Sequence[Token]


class Function(Node):
    name: Token
    parameters: Parameters
    body: Block


class ForHeader(Node):
    type: Token
    name: Token
    array: Node


class ForEach(Node):
    header: ForHeader
    body: Block


class Print(Node):
    value: Node


class Phrase(Node):
    items: Sequence[Node]


class Comma(Token):
    pass


class EmptyArray(Token):
    pass


class Run(Token):
    pass


class Note(Token):
    pass


class Duration(Token):
    pass


class Instrument(Token):
    pass


Compound = Item = Expression
