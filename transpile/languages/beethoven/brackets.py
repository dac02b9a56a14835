"""What Beethoven's brackets hold: a sequence, a chord, an array, a struct or a part."""

import ast
from collections.abc import Sequence

from transpile.core import arrays, model as shared, nodes as py
from transpile.core.conversions import unified
from transpile.core.cures import rewrite
from transpile.core.precedence import Binary
from transpile.core.symbols import Type
from transpile.core.types import INT, UNKNOWN, Array, Value, deep_copy
from transpile.languages.beethoven import library, model
from transpile.languages.beethoven.calls import checking_only
from transpile.languages.beethoven.habits import meter_advice
from transpile.languages.beethoven.notes import lower_collection
from transpile.languages.beethoven.spacing import items_of
from transpile.languages.beethoven.state import BeethovenChecker
from transpile.languages.beethoven.types import (
    CHORD,
    METER,
    NOTE,
    PART,
    SEQ,
    SEQUENCE,
    StructType,
    made,
)
from transpile.source.model import Node
from transpile.source.text import Span
from transpile.source.wording import counted


def lower_braces(checker: BeethovenChecker, node: model.Braces) -> Value:
    return lower_collection(checker, SEQ, items_of(checker, node.items), node.span)


def lower_list(checker: BeethovenChecker, node: shared.List) -> Value:
    """Where nothing is expected, its type is the first that all the items fit."""
    values = [checker.expression(item) for item in items_of(checker, node.items)]
    values = unified(checker, values)
    return checker.music.pitches(arrays.literal(checker, values, node.span))


def lower_group(checker: BeethovenChecker, node: shared.Group) -> Value:
    cure = "a sequence is written `{1 2 3}`"
    return checker.error(node.span, "round brackets hold one value here", cure)


def lower_as(
    checker: BeethovenChecker, node: shared.List | model.Braces, type: Type
) -> Value | None:
    """The brackets as the `type` that is expected, if they can be written for one."""
    items, is_list = items_of(checker, node.items), isinstance(node, shared.List)
    if not is_list and (isinstance(type, StructType) or type in (METER, SEQUENCE)):
        return _struct(checker, items, type, node.span)
    if type is UNKNOWN:
        return checking_only(checker, items, node.span)
    if type in (SEQ, CHORD):
        return lower_collection(checker, type, items, node.span)
    if isinstance(type, Array):
        return checker.music.pitches(_array(checker, items, type, node.span))
    if type is PART and is_list:
        placed = [_placed(checker, item) for item in items]
        return Value(py.call(PART.annotation, *placed), PART, node.span)
    return None


def _array(
    checker: BeethovenChecker, nodes: Sequence[Node], type: Array, span: Span
) -> Value:
    """Arrays among the items are flattened into it."""
    role = f"an item of {type.noun}"
    joined: ast.expr | None = None
    for node in nodes:
        is_list = isinstance(checker.arranged(node), shared.List)
        nests = (
            type.item.copy
            and type.item is not NOTE
            and not isinstance(type.item, StructType)
        )
        value = checker.wanting(node, type if is_list and not nests else type.item)
        part: ast.expr
        if value.type is type:
            part = arrays.contents(value)
        elif value.type is SEQ and type.item is NOTE:
            part = deep_copy(py.call(py.builtin("list"), value.node))
        else:
            item = checker.convert(value, type.item, role).owned
            part = py.typed(ast.List([item]), type)
        joined = part if joined is None else arrays.join(joined, part)
    if joined and not isinstance(joined, ast.List | ast.BinOp):
        joined = Value(joined, type, span).owned
    return Value(joined or ast.List([]), type, span)


def _struct(
    checker: BeethovenChecker, items: Sequence[Node], type: Type, span: Span
) -> Value:
    if isinstance(type, StructType) and type.has_gap:
        return checking_only(checker, items, span)._replace(type=type)
    fields = type.fields if isinstance(type, StructType) else library.FIELDS[type]
    if len(items) > len(fields):
        has = counted(len(fields), "field")
        return checker.error(
            span, f"`{type.name}` has {has}, but this gives {len(items)}"
        )
    if type is METER and len(items) == 1 and "/" in items[0].span.text:
        message = "a meter is a count and a duration, not one fraction"
        return checker.error(span, message, meter_advice(span))
    values = [
        checker.expecting(item, fields[name].type, f"the field `{name}`").owned
        for item, name in zip(items, fields, strict=False)
    ]
    if type is METER and items[1:] and items[1].span.text in ("2", "4", "8", "16"):
        unit = items[1].span
        cure = rewrite(unit, f"1/{unit.text}")
        checker.warn(unit, f"this means {unit.text} whole notes", cure)
    return Value(made(type, *values), type, span)


def _placed(checker: BeethovenChecker, node: Node) -> ast.expr:
    """An item of a part's list, where `seq * n` starts at measure n."""
    node = checker.arranged(node)
    if isinstance(node, Binary) and node.operator.text == "*":
        seq = checker.expecting(node.left, SEQ, "an item of a part").node
        measure = checker.expecting(node.right, INT, "a measure number").node
        return py.call(SEQUENCE.annotation, seq, measure=measure)
    value = checker.wanting(node, SEQ)
    return (
        value.node
        if value.type is SEQUENCE
        else checker.convert(value, SEQ, "an item of a part").node
    )
