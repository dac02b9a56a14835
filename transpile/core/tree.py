"""The statements to which every language is lowered."""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

from transpile.core import nodes as py
from transpile.core.symbols import Routine, Symbol, Variable
from transpile.source.text import Source, Span

_LANDMARKS = (py.Reference, py.Action, py.Choice, py.Interlude, py.Null, ast.NamedExpr)


class Statement:
    """`span` is the source that it translates, or None for one of our own."""

    span: Span | None = None
    targets: Sequence[ast.expr] = ()  # what it assigns
    blocks: Sequence["Block"] = ()  # what is nested in it
    above: Sequence[str | None] = ()  # comments; None is a paragraph break
    beside: str | None = None
    within: Mapping[ast.expr, Sequence[str]] = {}  # comments on its operands

    @property
    def expressions(self) -> Sequence[ast.expr]:
        """What it evaluates itself, apart from its blocks."""
        return ()

    @cached_property
    def landmarks(self) -> list[ast.expr]:
        """The names, effects and choices in its expressions: what analyses look for."""
        places = [each for each in self.targets if not isinstance(each, py.Reference)]
        nodes = py.walk(*self.expressions, *places)
        return [node for node in nodes if isinstance(node, _LANDMARKS)]

    @property
    def calls(self) -> list[py.Action]:
        return [node for node in self.landmarks if isinstance(node, py.Action)]

    @property
    def own_span(self) -> Span | None:
        """Where its own expressions stand."""
        return self.span

    def forget_landmarks(self) -> None:
        """To be called when its expressions have been rewritten."""
        vars(self).pop("landmarks", None)

    def rewrite(self, change: Callable[[ast.expr], ast.expr]) -> None:
        """Replace each target and expression of its own by what `change` gives."""


class Block(Statement):
    """A body, or statements that stand in for one. Python gives it no scope."""

    closing: Sequence[str | None] = ()  # comments after its last statement

    def __init__(self, statements: list[Statement], span: Span | None = None) -> None:
        self.statements, self.span = statements, span


class Declare(Statement):
    """From here the variable has no value. An implicit one is not in the source."""

    def __init__(
        self, variable: Variable, span: Span | None, implicit: bool = False
    ) -> None:
        self.variable, self.span, self.implicit = variable, span, implicit


class Delete(Declare):
    """Python too forgets the variable, so that reading it fails."""

    may_be_gone = False  # a global, which a deeper call may have deleted


class Simple(Statement):
    """A statement with one expression."""

    def __init__(self, value: ast.expr, span: Span | None) -> None:
        self.value, self.span = value, span

    @property
    def expressions(self) -> Sequence[ast.expr]:
        return (self.value,)

    def rewrite(self, change: Callable[[ast.expr], ast.expr]) -> None:
        self.targets = [change(target) for target in self.targets]
        self.value = change(self.value)
        self.forget_landmarks()


class Evaluate(Simple):
    pass


class Raise(Simple):
    pass


class Return(Simple):
    """A function with no result returns the constant None."""


class Assign(Simple):
    """Several targets unpack a tuple."""

    may_be_lent = False  # a reference to the target would have to see the new value
    in_place = False  # so the old value is changed into the new one

    def __init__(
        self, target: ast.expr | list[ast.expr], value: ast.expr, span: Span | None
    ) -> None:
        super().__init__(value, span)
        self.targets = target if isinstance(target, list) else [target]


class Update(Simple):
    """`target += value` and the like. A changeable value is changed in place."""

    def __init__(
        self,
        target: ast.expr,
        operator: ast.operator,
        value: ast.expr,
        span: Span | None,
    ) -> None:
        super().__init__(value, span)
        self.targets, self.operator = [target], operator

    @property
    def expressions(self) -> Sequence[ast.expr]:
        return (*self.targets, self.value)


class Embedded(py.Interlude):
    """An assignment inside an expression. `value` is the very node that it assigns.

    That is read after the statements or, as for `x++`, just before the last.
    """

    def __init__(
        self, statements: list[Statement], value: ast.expr, is_postfix: bool = False
    ) -> None:
        self.statements, self.value, self.is_postfix = statements, value, is_postfix

    @property
    def parts(self) -> list[ast.expr]:
        inside = [e for s in self.statements for e in (*s.targets, *s.expressions)]
        # Places stand more than once in there, which nesting would multiply.
        return list(dict.fromkeys([*inside, self.value]))


class Jump(Statement):
    def __init__(self, keyword: str, span: Span | None) -> None:
        self.keyword, self.span = keyword, span


class Branch(Block):
    """An arm of an `If` or a `Match`. One with no test takes all that is left."""

    def __init__(self, test: ast.expr | None, body: Block, head: Span | None) -> None:
        super().__init__(body.statements, body.span)
        self.test, self.head = test, head

    @property
    def own_span(self) -> Span | None:
        return self.head

    @property
    def expressions(self) -> Sequence[ast.expr]:
        return [self.test] if self.test else []

    def rewrite(self, change: Callable[[ast.expr], ast.expr]) -> None:
        self.test = self.test and change(self.test)
        self.forget_landmarks()


class If(Statement):
    blocks: Sequence[Branch]

    def __init__(self, branches: Sequence[Branch], span: Span | None) -> None:
        self.blocks, self.span = branches, span


class Once(If):
    """Gives lasting `variables` their first values, unless they have them already."""

    def __init__(
        self, test: ast.expr, start: list[Statement], variables: Sequence[Variable]
    ) -> None:
        super().__init__([Branch(test, Block(start), None)], None)
        self.variables = variables


class Match(Simple):
    """The test of each branch is a literal or a member of an enum."""

    blocks: Sequence[Branch]

    def __init__(self, value: ast.expr, arms: Sequence[Branch], span: Span) -> None:
        super().__init__(value, span)
        self.blocks = arms


class Loop(Simple):
    def __init__(self, value: ast.expr, body: Block, span: Span | None) -> None:
        super().__init__(value, span)
        self.body, self.blocks = body, [body]


class While(Loop):
    pass


class DoWhile(Loop):
    """The test comes after the body."""


class For(Loop):
    """C's loop. `step` runs after the body, and after a `continue`."""

    has_fixed_bound = False  # what its test compares with is worked out only once

    def __init__(
        self, start: Block, test: ast.expr, step: Block, body: Block, span: Span | None
    ) -> None:
        super().__init__(test, body, span)
        self.start, self.step, self.blocks = start, step, [start, body, step]


class ForEach(Loop):
    def __init__(
        self, variables: list[Variable], value: ast.expr, body: Block, span: Span | None
    ) -> None:
        super().__init__(value, body, span)
        self.targets = [py.Reference(variable) for variable in variables]


class Definition(Statement):
    def __init__(self, symbol: Symbol, body: Block, span: Span | None) -> None:
        self.symbol, self.span = symbol, span
        self.body, self.blocks = body, [body]
        self.decorators: list[ast.expr] = []


class Function(Definition):
    symbol: Routine

    @property
    def expressions(self) -> Sequence[ast.expr]:
        annotations = [parameter.annotation for parameter in self.symbol.parameters]
        return [*self.decorators, *annotations, self.symbol.annotation]


class Class(Definition):
    bases: Sequence[ast.expr] = ()
    maker: Routine | None = None  # stands for making one, which works out the defaults

    @property
    def expressions(self) -> Sequence[ast.expr]:
        return [*self.decorators, *self.bases]


class Module:
    """A checked program. `files` has a block for each package, and last the score's.

    Running it runs the statements outside its definitions, and then `entry` if there
    is one. A `script` gets a `main()` for that; `decorators` go on whatever runs it.
    """

    def __init__(
        self,
        files: list[Block],
        entry: Routine | None = None,
        script: bool = False,
        decorators: Sequence[ast.expr] = (),
    ) -> None:
        self.files, self.entry = files, entry
        self.script, self.decorators = script, decorators
        self.heading: dict[str, str] = {}  # the arguments of its `Heading`, if any

    @property
    def sources(self) -> list[Source]:
        return [file.span.source for file in self.files if file.span]

    @property
    def functions(self) -> Iterator[Function]:
        """Methods included."""
        for file in self.files:
            for statement in file.statements:
                members = (
                    statement.body.statements if isinstance(statement, Class) else ()
                )
                for each in (statement, *members):
                    if isinstance(each, Function):
                        yield each

    @property
    def bodies(self) -> dict[Routine, Block]:
        """What each call runs."""
        bodies = {function.symbol: function.body for function in self.functions}
        for file in self.files:
            for each in file.statements:
                if isinstance(each, Class) and each.maker:
                    bodies[each.maker] = _without_definitions([each.body])
        return bodies

    @property
    def top_level(self) -> Block:
        """The statements outside all definitions."""
        return _without_definitions(self.files)


def _without_definitions(blocks: Sequence[Block]) -> Block:
    every = (statement for block in blocks for statement in block.statements)
    return Block([each for each in every if not isinstance(each, Definition)])


def expand(
    roots: Sequence[Statement], change: Callable[[Statement], Sequence[Statement]]
) -> None:
    """Replace each statement under `roots` by what `change` gives, inner ones first."""
    for block in reversed(list(descendants(*roots))):
        if isinstance(block, Block):
            block.statements = [new for old in block.statements for new in change(old)]


def with_embedded(*roots: Statement) -> Iterator[Statement]:
    """Their `descendants`, and the statements in the midst of their expressions."""
    for statement in descendants(*roots):
        yield statement
        for node in statement.landmarks:
            if isinstance(node, Embedded):
                yield from node.statements


def descendants(*statements: Statement) -> Iterator[Statement]:
    """The statements and all that is nested in them, in source order."""
    pending = list(reversed(statements))
    while pending:
        statement = pending.pop()
        yield statement
        if isinstance(statement, Block):
            pending += reversed(statement.statements)
        elif statement.blocks:
            pending += reversed(statement.blocks)
