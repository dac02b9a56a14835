"""The classes of metamodels/cflat.tx. Those that it shares come from the core."""

from collections.abc import Sequence

from transpile.core.model import Block, Expression, Index, Infix, Suffix, Type
from transpile.source.model import Node, Token


class Program(Node):
    parts: Sequence[Node]


class Parameter(Node):
    type: Type
    name: Token
    size: Token | None


class Function(Node):
    result: Type | None
    name: Token
    parameters: Sequence[Parameter]
    body: Block


class Declarator(Node):
    name: Token
    brackets: Token | None
    size: Node | None
    value: Node | None


class Declaration(Node):
    type: Type
    variables: Sequence[Declarator]


class DoWhile(Node):
    body: Node
    condition: Node


class Question(Infix):
    """The middle of `a ? b : c`, which stands between `a` and `c` as an operator."""

    text = "?"
    value: Node


class Call(Node):
    name: Token
    arguments: Sequence[Node]


class Make(Node):
    type: Type
    count: Node


class Method(Suffix):
    name: Token
    called: Token | None = None
    arguments: Sequence[Node] = ()


class Note(Node):
    tone: Node
    octave: Node
    rhythm: Node


class Tone(Token):
    pass


class SignedInteger(Token):
    pass


class Slashed(Token):
    pass


Variable = Expression
AttachedIndex = Index
Getter = Method
DottedRhythm = Tone
NoteSlashed = Slashed
