"""The record of what differs among languages."""

import ast
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from transpile.core import model, nodes as py, tree
from transpile.core.cures import Advice, Habit
from transpile.core.precedence import Precedence
from transpile.core.signatures import Table
from transpile.core.symbols import Routine, Type, Variable
from transpile.core.types import Value
from transpile.source.model import Node, Token
from transpile.source.text import Span

Checker = TypeVar("Checker")
Statements = list[tree.Statement]


class Rules(NamedTuple, Generic[Checker]):
    """`standard.STANDARD` has C's rules. A language replaces those that it must.

    The two tables say which function lowers each class of the model, or else its base.
    """

    expressions: Mapping[type[Node], Callable[[Checker, Any], Value]]
    statements: Mapping[type[Node], Callable[[Checker, Any], Statements]]

    precedence: Precedence
    # An expression's items, for a language in which spaces have a meaning.
    regrouped: Callable[[Checker, Sequence[Node]], Sequence[Node]]
    operators: Table
    operate: Callable[[Checker, Token, Sequence[Value], str], Value]
    operands_convert: bool  # as arguments and assigned values do

    real: Type
    text: Type
    conversions: Mapping[tuple[Type, Type], py.Builder]
    conversion: Callable[[Checker, Value, Type], ast.expr | None]
    convert: Callable[[Checker, Value, Type, str], Value]
    wanting: Callable[[Checker, Node, Type | None], Value]
    condition: Callable[[Checker, Node], ast.expr]

    declare: Callable[[Checker, Token, Type], Variable]
    is_assignment: Callable[[Checker, Node], bool]
    target: Callable[[Checker, Node], Value]
    assigned: Callable[[Checker, Value, Node, str], Value]
    store: Callable[[Checker, Value, Value, Span], Statements]

    evaluation: Callable[[Checker, Node], Statements]
    body: Callable[[Checker, Node], tree.Block]
    result: Callable[[Checker, Routine, model.Return], ast.expr]
    has_several_results: bool
    may_drop_results: bool  # of a call, without a warning
    needs_a_body: bool  # whether `while (x);` is an error, and not just suspect

    # Cures: for unknown names, for a value that does not convert to a type, and for an
    # operator that does not take its operands.
    habits: Sequence[Habit]
    advice: Callable[[Value, Type], Advice]
    operator_advice: Callable[[str, Sequence[Value]], Advice]
