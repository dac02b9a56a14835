"""Operators and calls, resolved through tables of signatures."""

import ast
from collections.abc import Iterable, Sequence

from transpile.core import nodes as py
from transpile.core.checker import Checker, unknown
from transpile.core.conversions import fitted
from transpile.core.signatures import Signature
from transpile.core.symbols import Routine, Type
from transpile.core.types import UNKNOWN, Value
from transpile.source.model import Node, Token
from transpile.source.text import Span
from transpile.source.wording import counted, listed


def resolve(
    checker: Checker,
    signatures: Sequence[Signature],
    values: Sequence[Value],
    span: Span,
) -> Value | None:
    """Apply the signature that fits exactly, or else the first that can be fitted."""
    types = tuple([value.type for value in values])
    for parameters, result, build in signatures:
        if parameters == types:
            return Value(build(*[value.node for value in values]), result, span)
    for number, (parameters, result, build) in enumerate(signatures):
        arguments = fitted(checker, values, parameters)
        if arguments is not None:
            rivals = signatures[number:] if UNKNOWN in types else ()
            if any(
                r.result is not result and fitted(checker, values, r.parameters)
                for r in rivals
            ):
                result = UNKNOWN
            return Value(build(*arguments), result, span)
    return None


def operate(
    checker: Checker, operator: Token, operands: Sequence[Value], name: str = ""
) -> Value:
    """Apply an operator from the table, where it may go by another `name`."""
    name = name or operator.text
    first, last = operands[0].span, operands[-1].span
    span = (operator.span if operator.span.start < first.start else first).to(last)
    if name in ("/", "%") and py.known_number(operands[-1].node) == 0:
        checker.warn(last, "this divides by zero, which stops the program")
    signatures = checker.rules.operators.get(name, ())
    if not checker.rules.operands_convert:
        types = tuple([operand.type for operand in operands])
        signatures = [each for each in signatures if each.parameters == types]
    result = resolve(checker, signatures, operands, span)
    if result is not None:
        return result
    if any(operand.type is UNKNOWN for operand in operands):
        return unknown(span)
    nouns = listed([operand.type.noun for operand in operands], "and")
    return checker.error(
        operator.span,
        f"`{operator.text}` cannot be used on {nouns}",
        checker.rules.operator_advice(name, operands),
    )


def call_builtin(
    checker: Checker,
    name: Token,
    signatures: Sequence[Signature],
    values: Sequence[Value],
    span: Span,
    receiver: Value | None = None,
) -> Value:
    """Call a library function, or a method if there is a `receiver`."""
    hidden = [receiver] if receiver else []
    result = resolve(checker, signatures, [*hidden, *values], span)
    if result is not None:
        return result
    forms = [signature.parameters[len(hidden) :] for signature in signatures]
    candidates = [form for form in forms if len(form) == len(values)]
    if not candidates:
        wrong_count(checker, name, [len(form) for form in forms], len(values))
    elif len(candidates) == 1:
        for number, pair in enumerate(zip(values, candidates[0], strict=True)):
            checker.convert(*pair, argument_role(name, number, len(values)))
    elif all(value.type is not UNKNOWN for value in values):
        given = listed([value.type.noun for value in values], "and")
        taken = [" and ".join(type.noun for type in form) for form in candidates]
        message = f"`{name.text}` cannot take {given}"
        checker.error(span, message, f"it takes {listed(taken[:6])}")
    return unknown(span)


def checked_arguments(
    checker: Checker, name: Token, nodes: Sequence[Node], types: Sequence[Type]
) -> list[ast.expr]:
    """The arguments of a call to a function that takes `types`."""
    if len(nodes) != len(types):
        wrong_count(checker, name, [len(types)], len(nodes))
        types = [UNKNOWN] * len(nodes)
    return [
        checker.expecting(node, type, argument_role(name, number, len(nodes))).node
        for number, (node, type) in enumerate(zip(nodes, types, strict=True))
    ]


def invoke(
    checker: Checker, name: Token, routine: Routine, nodes: Sequence[Node], span: Span
) -> Value:
    types = [parameter.type for parameter in routine.parameters]
    call = py.invocation(routine, checked_arguments(checker, name, nodes, types))
    return Value(call, routine.result, span)


def wrong_count(
    checker: Checker, name: Token, counts: Iterable[int], given: int
) -> Value:
    *fewer, most = sorted(set(counts))
    takes = listed([*map(str, fewer), counted(most, "argument")])
    return checker.error(
        name.span, f"`{name.text}` takes {takes}, but gets {given} here"
    )


def argument_role(function: Token, number: int, count: int) -> str:
    which = "the argument" if count == 1 else f"argument {number + 1}"
    return f"{which} of `{function.text}`"
