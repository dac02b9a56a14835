"""Beethoven's arithmetic, where what is expected says whether `/` makes a duration."""

from transpile.core import model as shared, nodes as py, signatures
from transpile.core.literals import lower_literal
from transpile.core.overloads import operate
from transpile.core.precedence import Binary, Unary
from transpile.core.symbols import Type
from transpile.core.types import INT, Value
from transpile.languages.beethoven import model
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import DOUBLE, DURATION, PITCH, SEQ, fraction
from transpile.source.model import Node, Token
from transpile.source.text import Span

SPELLINGS = {"and": "&&", "or": "||", "\\": "/"}
ARITHMETIC = ("+", "-", "*", "/", "%", "\\")
_SUMS = ((DURATION, "+"), (DURATION, "-"))
_EXACT_QUOTIENTS = {
    (INT, INT): py.calling(DURATION.annotation),
    (DURATION, DURATION): signatures.true_quotient,
}


def lower_ratio(
    checker: BeethovenChecker, ratio: model.Ratio, expected: Type | None
) -> Value:
    top, bottom = _terms(checker, ratio)
    if expected in (INT, DOUBLE):
        return _divide(checker, top, bottom, expected, ratio.span)
    numerator, denominator = (
        int(py.known_number(each.node) or 0) for each in (top, bottom)
    )
    if denominator == 0:
        return checker.error(ratio.span, "a duration cannot be divided by 0")
    return Value(fraction(numerator, denominator), DURATION, ratio.span)


def lower_arithmetic(
    checker: BeethovenChecker, node: Binary, expected: Type | None
) -> Value:
    name = SPELLINGS.get(node.operator.text, node.operator.text)
    expected = expected if expected in (INT, DOUBLE, DURATION) else None
    if name == "%" and expected is DURATION:
        expected = INT  # a duration has no remainder
    left = checker.wanting(node.left, expected)
    expected = _expected_after(left, name, expected)
    if isinstance(node.right, model.Ratio) and _splits_ratio(
        node, left, name, expected
    ):
        top, bottom = _terms(checker, node.right)
        if expected is DURATION:
            left = checker.convert(left, DURATION, "this")
        left = operate(checker, node.operator, [left, top], name)
        return _divide(checker, left, bottom, expected, node.span)
    right = checker.wanting(node.right, expected)
    exact = _EXACT_QUOTIENTS.get((left.type, right.type))
    if exact and expected is DURATION and name == "/":
        return Value(exact(left.node, right.node), DURATION, node.span)
    return operate(checker, node.operator, [left, right], name)


def _expected_after(left: Value, operator: str, expected: Type | None) -> Type | None:
    """What is expected of the right operand, once the left is known."""
    if left.type is PITCH or (left.type, operator) in ((SEQ, "*"), (INT, "%")):
        return INT
    if expected is None and (left.type is DOUBLE or (left.type, operator) in _SUMS):
        return left.type
    return expected


def _splits_ratio(
    node: Binary, left: Value, operator: str, expected: Type | None
) -> bool:
    """Whether a ratio on the right is two numbers: `n * 3/2` is `(n * 3) / 2`."""
    is_number = expected in (INT, DOUBLE) and left.type in (INT, DOUBLE)
    runs_on = operator == "/" and node.operator.span.end == node.right.span.start
    return operator in "*/%" and (is_number or runs_on)


def _terms(checker: BeethovenChecker, ratio: model.Ratio) -> list[Value]:
    terms = [shared.Integer(digits, ratio.span) for digits in ratio.text.split("/")]
    return [lower_literal(checker, term) for term in terms]


def _divide(
    checker: BeethovenChecker,
    top: Value,
    bottom: Value,
    expected: Type | None,
    span: Span,
) -> Value:
    """The slash of a ratio, which is exact where a double is expected."""
    if expected is DOUBLE and top.type is INT:
        return Value(signatures.true_quotient(top.node, bottom.node), DOUBLE, span)
    return operate(checker, Token("/", span), [top, bottom])


def has_slash(checker: BeethovenChecker, node: Node) -> bool:
    """Whether the meaning of `node` depends on what is expected of it."""
    node = checker.arranged(node)
    if isinstance(node, Binary) and node.operator.text in ARITHMETIC:
        divides = node.operator.text in "/\\"
        return (
            divides or has_slash(checker, node.right) or has_slash(checker, node.left)
        )
    if isinstance(node, Unary):
        return has_slash(checker, node.operand)
    return isinstance(node, model.Ratio)
