"""Tables of what operators and built-ins take and give, and the rows that are common."""

import ast
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from transpile.core import nodes as py
from transpile.core.symbols import Symbol, Type
from transpile.core.types import BOOL, FLOAT, INT


class Signature(NamedTuple):
    """`build` takes a Python expression for each parameter."""

    parameters: tuple[Type, ...]
    result: Type
    build: py.Builder


Table: TypeAlias = Mapping[str, Sequence[Signature]]
Row: TypeAlias = tuple[str, tuple[Type, ...], Type, py.Builder]

ORDERINGS: dict[str, ast.cmpop] = {
    "<": ast.Lt(),
    "<=": ast.LtE(),
    ">": ast.Gt(),
    ">=": ast.GtE(),
}
EQUALITIES: dict[str, ast.cmpop] = {"==": ast.Eq(), "!=": ast.NotEq()}
COMPARISONS = ORDERINGS | EQUALITIES
CONNECTIVES: dict[str, ast.boolop] = {"&&": ast.And(), "||": ast.Or()}


class Builtin(Symbol):
    """A function of a language's library."""

    def __init__(self, name: str, signatures: Sequence[Signature] = ()) -> None:
        super().__init__(name)
        self.signatures = signatures


def builtins(*rows: Row) -> dict[str, Symbol]:
    return {name: Builtin(name, each) for name, each in table(*rows).items()}


def table(*rows: Row) -> Table:
    """Rows of a name, parameters, a result and a builder. The first that fits wins."""
    signatures = defaultdict(list)
    for name, parameters, result, build in rows:
        signatures[name].append(Signature(parameters, result, build))
    return dict(signatures)


def quotient(left: ast.expr, right: ast.expr) -> ast.expr:
    """C's division of integers."""
    careful = py.calling(py.semantics("divide"))
    return py.SignGuard(careful, py.infix(ast.FloorDiv()), left, right)


def remainder(left: ast.expr, right: ast.expr) -> ast.expr:
    careful = py.calling(py.semantics("remainder"))
    return py.SignGuard(careful, py.infix(ast.Mod()), left, right)


def element(array: ast.expr, index: ast.expr) -> ast.expr:
    """An item of a list, where a negative index is an error."""
    if isinstance(index, ast.Constant):
        return py.item(array, index)
    careful = py.calling(py.semantics("non_negative"))
    return py.item(array, py.SignGuard(careful, py.same, index))


def comparing(operator: ast.cmpop, integers: bool = False) -> py.Builder:
    def build(left: ast.expr, right: ast.expr) -> ast.expr:
        if type(operator) in (ast.Eq, ast.NotEq) and py.known_number(right) == 0:
            left = _ignoring_sign(left)
        return (py.Counting if integers else ast.Compare)(left, [operator], [right])

    return build


def _ignoring_sign(node: ast.expr) -> ast.expr:
    """Whether a remainder is zero does not depend on whose `%` it is."""
    match node:
        case py.SignGuard(plain=ast.BinOp(op=ast.Mod())):
            return node.plain
    return node


true_quotient = py.infix(ast.Div())


def integer_arithmetic(left: Type, right: Type, result: Type) -> list[Row]:
    builders = py.add, py.subtract, py.multiply, quotient, remainder
    return [
        (o, (left, right), result, b) for o, b in zip("+-*/%", builders, strict=True)
    ]


def real_arithmetic(left: Type, right: Type, result: Type) -> list[Row]:
    builders = py.add, py.subtract, py.multiply, true_quotient
    return [
        (o, (left, right), result, b) for o, b in zip("+-*/", builders, strict=True)
    ]


def comparisons(
    left: Type, right: Type, operators: Mapping[str, ast.cmpop] = COMPARISONS
) -> list[Row]:
    integers = left is right is INT
    return [
        (name, (left, right), BOOL, comparing(operator, integers))
        for name, operator in operators.items()
    ]


def numbers(real: Type = FLOAT) -> list[Row]:
    """Arithmetic and comparison among integers and reals."""
    rows = integer_arithmetic(INT, INT, INT) + comparisons(INT, INT)
    for left, right in (real, real), (real, INT), (INT, real):
        rows += real_arithmetic(left, right, real) + comparisons(left, right)
    return rows + [("-", (type,), type, py.negative) for type in (INT, real)]


def logic() -> list[Row]:
    def connecting(operator: ast.boolop) -> py.Builder:
        return lambda left, right: py.logical(operator, left, right)

    rows: list[Row] = [("!", (BOOL,), BOOL, py.negation)]
    rows += [
        (name, (BOOL, BOOL), BOOL, connecting(o)) for name, o in CONNECTIVES.items()
    ]
    return rows + comparisons(BOOL, BOOL, EQUALITIES)
