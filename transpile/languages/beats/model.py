"""The classes of metamodels/beats.tx. Those that it shares come from the core."""

from collections.abc import Sequence

from transpile.core.model import Arguments, Expression, Infix, Name
from transpile.source.model import Node, Token


class Program(Node):
    parts: Sequence[Node]


class Import(Node):
    names: Sequence[Token]
    path: Token | None
    library: Token | None
    ended: Token | None


class Alias(Node):
    name: Token
    type: Node | None
    negative: Token | None
    value: Token | None
    names: Sequence[Token]


class Parameter(Node):
    type: Node
    name: Token | None


class Function(Node):
    name: Token
    parameters: Sequence[Parameter]
    stray: Token | None
    results: Sequence[Parameter]
    body: Node


class FunctionType(Node):
    parameters: Sequence[Parameter]
    results: Sequence[Parameter]


class Declarator(Node):
    name: Token
    value: Node | None


class Declaration(Node):
    modifiers: Sequence[Token]
    type: Node
    variables: Sequence[Declarator]


class NewVariable(Node):
    type: Node
    name: Token


class Unpacking(Node):
    modifiers: Sequence[Token]
    targets: Sequence[Node]
    value: Node


class ForRange(Node):
    name: Token
    range: Node
    body: Node


class Delete(Node):
    name: Token


class New(Node):
    type: Node
    arguments: Arguments


class RoundArguments(Arguments):
    pass


Place = Sum = Expression
Arithmetic = Infix
Reserved = Name
