"""The classes of metamodels/beethoven.tx. Those that it shares come from the core."""

from collections.abc import Sequence

from transpile.core.model import Block, Expression, Name, Suffix, Type
from transpile.source.model import Node, Token


class Program(Node):
    statements: Sequence[Node]


class Parameter(Node):
    type: Type
    name: Token
    brackets: Sequence[Token]


class Function(Node):
    operator: Token | None
    name: Token | None
    parameters: Sequence[Parameter]
    result: Type | None
    label: Token | None
    body: Block | None


class Struct(Node):
    name: Token
    members: Sequence[Node]


class Enum(Node):
    name: Token
    members: Sequence[Token]


class Module(Node):
    name: Token
    statements: Sequence[Node]


class Using(Node):
    name: Token


class Declarator(Node):
    name: Token
    brackets: Sequence[Token]
    value: Node | None


class Declaration(Node):
    type: Type
    variables: Sequence[Declarator]


class Arm(Node):
    pattern: Node
    statements: Sequence[Node]


class Match(Node):
    subject: Node
    arms: Sequence[Arm]


class Wildcard(Token):
    pass


class Braces(Node):
    items: Sequence[Node]


class Subscript(Suffix):
    lower: Node | None
    colon: Token | None
    upper: Node | None
    step: Node | None


class Plain(Token):
    pass


class Pitch(Token):
    pass


class Ratio(Token):
    pass


class Character(Token):
    pass


Header = Item = AngleItem = Bound = Expression
Angles = Braces
Path = Reserved = Name
