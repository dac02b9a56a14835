"""From a flat run of operands and operators to a tree.

A grammar rule for each level of precedence would make parsing several times slower.
"""

from collections.abc import Sequence

from transpile.core.model import Infix, Prefix, Suffix
from transpile.source.limits import MAX_NESTING, too_deep
from transpile.source.model import Node, Token

SIDE_BY_SIDE = "␣"
"""The operator between two operands that have none."""


class Binary(Node):
    def __init__(self, left: Node, operator: Token, right: Node) -> None:
        self.left, self.operator, self.right = left, operator, right
        self.span = left.span.to(right.span)


class Unary(Node):
    def __init__(self, operator: Token, operand: Node) -> None:
        self.operator, self.operand = operator, operand
        self.span = operator.span.to(operand.span)


class Suffixed(Node):
    def __init__(self, operand: Node, suffix: Suffix) -> None:
        self.operand, self.suffix = operand, suffix
        self.span = operand.span.to(suffix.span)


class Precedence:
    """Levels of infix operators, the tightest first. Assignments are looser than all,
    and group to the right. Suffixes bind tighter than prefixes, and those than infixes.
    """

    def __init__(self, *levels: str, assignments: str = "") -> None:
        self.assignments = frozenset(assignments.split())
        self._strength = {
            operator: len(levels) - rank
            for rank, level in enumerate((*levels, assignments))
            for operator in level.split()
        }

    def arrange(self, items: Sequence[Node]) -> Node:
        if len(items) == 1:
            return items[0]
        operand, position = _operand(items, 0)
        operands: list[Node] = [operand]
        operators: list[Token] = []
        while position < len(items):
            operator = items[position]
            if isinstance(operator, Infix):
                position += 1
            else:
                operator = Token(SIDE_BY_SIDE, operator.span)
            # Assignments have strength 0, so that one never yields to another.
            strength = max(self._strength[operator.text], 1)
            while operators and self._strength[operators[-1].text] >= strength:
                _reduce(operands, operators)
            if len(operators) > MAX_NESTING:
                raise too_deep(operator.span, "operators")
            operand, position = _operand(items, position)
            operands.append(operand)
            operators.append(operator)
        while operators:
            _reduce(operands, operators)
        return operands[0]


def _reduce(operands: list[Node], operators: list[Token]) -> None:
    right = operands.pop()
    operands[-1] = Binary(operands[-1], operators.pop(), right)


def _operand(items: Sequence[Node], position: int) -> tuple[Node, int]:
    """The operand that starts at `position`, and the position after it."""
    prefixes = []
    while isinstance(operand := items[position], Prefix):
        prefixes.append(operand)
        position += 1
    if len(prefixes) > MAX_NESTING:
        raise too_deep(operand.span, "operators")
    position += 1
    while position < len(items) and isinstance(suffix := items[position], Suffix):
        operand = Suffixed(operand, suffix)
        position += 1
    for prefix in reversed(prefixes):
        operand = Unary(prefix, operand)
    return operand, position
