"""Model classes for the rules that several grammars have, under the same names."""

from collections.abc import Sequence

from transpile.source.model import Node, Token


class Name(Token):
    pass


class Integer(Token):
    pass


class Decimal(Token):
    pass


class Boolean(Token):
    pass


class String(Token):
    pass


class Null(Token):
    pass


class Prefix(Token):
    pass


class Infix(Token):
    pass


class Suffix(Node):
    """Something that follows an operand and binds tighter than any operator."""


class Postfix(Token, Suffix):
    pass


class Arguments(Suffix):
    items: Sequence[Node]


class Index(Suffix):
    index: Node


class Field(Suffix):
    name: Token


class Expression(Node):
    """Operands, operators and suffixes as they stand. See `precedence`."""

    items: Sequence[Node]


class Group(Node):
    items: Sequence[Node]


class List(Node):
    items: Sequence[Node]


class Block(Node):
    statements: Sequence[Node]


class Branch(Node):
    condition: Node
    body: Node


class If(Node):
    branches: Sequence[Branch]
    otherwise: Node | None


class While(Node):
    condition: Node
    body: Node


class For(Node):
    start: Node | None
    condition: Node | None
    step: Node | None
    body: Node


class ForEach(Node):
    name: Token
    items: Node
    body: Node


class Type(Node):
    name: Token
    brackets: Sequence[Token]


class Jump(Node):
    keyword: Token


class Return(Node):
    values: Sequence[Node]


class Evaluation(Node):
    expression: Node


class Empty(Token):
    """A lone semicolon."""
