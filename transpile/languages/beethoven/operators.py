"""Beethoven's operators, and `<`, which also adds to a part, the score or a struct."""

import ast
from collections.abc import Sequence

from transpile.core import model as shared, nodes as py, signatures
from transpile.core.assignments import assignment_value
from transpile.core.checker import has_failed_since, unknown
from transpile.core.conversions import fitted
from transpile.core.overloads import operate
from transpile.core.precedence import SIDE_BY_SIDE, Binary, Unary
from transpile.core.symbols import Type
from transpile.core.types import BOOL, INT, UNKNOWN, Array, Value, array_of
from transpile.languages.beethoven import model
from transpile.languages.beethoven.arithmetic import (
    ARITHMETIC,
    SPELLINGS,
    has_slash,
    lower_arithmetic,
)
from transpile.languages.beethoven.calls import (
    call_procedure,
    checking_only,
    invocation,
)
from transpile.languages.beethoven.notes import lower_collection, lower_note
from transpile.languages.beethoven.spacing import COLONS
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    CHORD,
    DOUBLE,
    DURATION,
    METER,
    NOTE,
    NULL,
    PART,
    PITCH,
    SEQ,
    EnumType,
    Procedure,
    StructType,
)
from transpile.source.model import Node
from transpile.source.wording import listed

_OPEN = model.Braces | model.Ratio | shared.List
_WIDENING = (PITCH, NOTE, CHORD, SEQ)


def lower_unary(checker: BeethovenChecker, node: Unary) -> Value:
    if node.operator.text in COLONS:
        return lower_note(checker, None, node.operand, node.span)
    return operate(checker, node.operator, [checker.expression(node.operand)])


def lower_binary(checker: BeethovenChecker, node: Binary) -> Value:
    operator = node.operator.text
    if operator == "=":
        return assignment_value(checker, node)
    if operator in ARITHMETIC:
        return lower_arithmetic(checker, node, None)
    if operator in COLONS:
        return lower_note(checker, node.left, node.right, node.span)
    if operator in ("&", SIDE_BY_SIDE):
        type = CHORD if operator == "&" else SEQ
        return lower_collection(checker, type, _chain(node), node.span)
    if operator in signatures.COMPARISONS:
        return _comparison(checker, node)
    operands = checker.expression(node.left), checker.expression(node.right)
    return operate(checker, node.operator, operands, SPELLINGS.get(operator, ""))


def _chain(node: Binary) -> list[Node]:
    """The operands of `a & b & c`, or of `a b c`."""
    operands = [node.right]
    while (
        isinstance(node.left, Binary) and node.left.operator.text == node.operator.text
    ):
        node = node.left
        operands.append(node.right)
    return [node.left, *reversed(operands)]


def _comparison(checker: BeethovenChecker, node: Binary) -> Value:
    """A side with a slash takes its meaning from the other."""
    if has_slash(checker, node.left) and not has_slash(checker, node.right):
        right = checker.expression(node.right)
        left = checker.wanting(node.left, right.type)
    else:
        left = checker.expression(node.left)
        if node.operator.text == "<" and (fed := _feed(checker, left, node)):
            return fed
        right = checker.wanting(node.right, left.type)
    operator = node.operator.text
    if operator in signatures.EQUALITIES and (
        test := _equality(checker, operator, left, right)
    ):
        return Value(test, BOOL, left.span.to(right.span))
    return operate(checker, node.operator, [left, right])


def _equality(
    checker: BeethovenChecker, operator: str, left: Value, right: Value
) -> ast.expr | None:
    """With null, or of compound values, which the table of operators does not hold."""
    if NULL in (left.type, right.type):
        other = right if left.type is NULL else left
        if other.type.copy or other.type in (NULL, UNKNOWN):
            identity = ast.Is() if operator == "==" else ast.IsNot()
            return ast.Compare(other.node, [identity], [py.constant(None)])
    is_compound = (
        isinstance(left.type, Array | StructType | EnumType) or left.type is METER
    )
    if is_compound and (twin := checker.conversion(right, left.type)):
        return ast.Compare(left.node, [signatures.EQUALITIES[operator]], [twin])
    return None


def _feed(checker: BeethovenChecker, left: Value, node: Binary) -> Value | None:
    """`left < ...`, if that adds to `left` and is no comparison."""
    items = node.right.items if isinstance(node.right, shared.Group) else [node.right]
    if isinstance(left.type, StructType) and left.type.has_gap:
        return checking_only(checker, items, node.span)
    if isinstance(left.type, StructType):
        return _feed_struct(checker, left, left.type, items, node)
    if left.type is PART:
        return _feed_part(checker, left, items, node)
    if left.type is array_of(PART):
        return _feed_score(checker, left, node)
    return checking_only(checker, items, node.span) if left.type is UNKNOWN else None


def _feed_part(
    checker: BeethovenChecker, part: Value, items: Sequence[Node], node: Binary
) -> Value:
    if len(items) not in (1, 2):
        return checker.error(node.right.span, "a part takes `seq`, or `(seq, start)`")
    seq = checker.expecting(items[0], SEQ, "what is added to a part")
    call = py.mutation(part.node, "add", checker.music.bare(seq.node))
    call.gives = 0
    for item in items[1:]:
        start = checker.wanting(item, DURATION)
        if start.type not in (INT, DURATION):
            start = checker.convert(start, DOUBLE, "a start")
        call.keywords.append(ast.keyword("start", start.node))
    return Value(call, PART, node.span)


def _feed_score(checker: BeethovenChecker, left: Value, node: Binary) -> Value:
    part = checker.expecting(node.right, PART, "what is added to the score").node
    score = py.Reference(checker.program.score)
    checker.program.score.adopts = [PART]
    variable = py.variable_of(part)
    if py.root_of(part) and (
        not variable or variable.by_reference or variable.element_of
    ):
        checker.program.adopts_inner_parts = True
    match left.node:
        case py.Action(func=ast.Attribute(attr="add")) as call:
            call.args.append(part)
        case ast.Attribute(attr="parts") if not isinstance(left.node, py.Member):
            call = py.mutation(score, "add", part)
        case _:
            return checker.error(left.span, "parts are added only to `Score.parts`")
    call.changes = range(len(call.args) + 1)
    return Value(call, left.type, node.span)


def _feed_struct(
    checker: BeethovenChecker,
    left: Value,
    struct: StructType,
    items: Sequence[Node],
    node: Binary,
) -> Value:
    forms = [
        each for each in struct.operators if len(each.parameters) == len(items) + 1
    ]
    if len(forms) == 1:
        return call_procedure(checker, node.operator, forms[0], left, items, node.span)
    diagnostics = checker.report.diagnostics
    found = len(diagnostics)
    values = [checker.expression(item) for item in items]
    given = [value.type for value in values]
    for form in sorted(forms, key=lambda each: _distance(given, each)):
        arguments = fitted(checker, values, [each.type for each in form.parameters[1:]])
        if arguments is not None and not has_failed_since(checker, found):
            return invocation(form, left, arguments, node.span)
    # What brackets hold may be read otherwise where something else is expected.
    as_they_stand = diagnostics[found:]
    is_open = any(isinstance(checker.arranged(each), _OPEN) for each in items)
    for form in forms if is_open else ():
        del diagnostics[found:]
        value = call_procedure(checker, node.operator, form, left, items, node.span)
        if not has_failed_since(checker, found):
            return value
    diagnostics[found:] = as_they_stand
    if has_failed_since(checker, found):
        return unknown(node.span)
    nouns = listed([type.noun for type in given] or ["nothing"], "and")
    return checker.error(
        node.operator.span, f"`{struct.name}` has no `operator <` that takes {nouns}"
    )


def _distance(given: Sequence[Type], operator: Procedure) -> int:
    """How far the arguments must be converted. A pitch is nearer a note than a `Seq`."""
    wanted = [parameter.type for parameter in operator.parameters[1:]]
    return sum(
        _WIDENING.index(b) + 1 if b in _WIDENING else 1
        for a, b in zip(given, wanted, strict=True)
        if a is not b
    )
