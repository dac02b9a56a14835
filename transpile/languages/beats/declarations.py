"""Beats++'s variables, and how several receive a call's results."""

import ast
from collections.abc import Sequence, Set
from itertools import chain

from transpile.core import naming, nodes as py, tree
from transpile.core.checker import unknown
from transpile.core.control import spanning
from transpile.core.naming import define, duplicate
from transpile.core.rules import Statements
from transpile.core.signatures import Builtin
from transpile.core.symbols import Namespace, Type, Variable
from transpile.core.types import BOOL, INT, UNKNOWN, Value
from transpile.languages.beats import model
from transpile.languages.beats.lasting import lasting
from transpile.languages.beats.names import type_named
from transpile.languages.beats.state import BeatsChecker
from transpile.languages.beats.statements import lower_target, store
from transpile.languages.beats.types import (
    AUTO,
    DERIVED,
    NULL,
    NUMBERS,
    SHEET,
    Results,
    Synonym,
    ValueAlias,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span

_CONSTANT = {"const", "constant"}


def declare(checker: BeatsChecker, name: Token, type: Type) -> Variable:
    """No name that is in sight may be declared again, but for aliases and imports."""
    earlier = checker.scope.find(name.text)
    hideable = ValueAlias | Synonym | Namespace | Builtin
    if earlier and not isinstance(earlier, hideable) and name.text != "value":
        duplicate(checker, name, earlier.span)
    checker.scope.names.pop(name.text, None)
    _check_case(checker, name, type)
    return naming.declare(checker, name, type)


def _check_case(checker: BeatsChecker, name: Token, type: Type) -> None:
    first, rest = name.text[0], name.text.lstrip("_")
    if type in DERIVED and (first.islower() or first == "_"):
        rule, better = "a capital", rest[:1].upper() + rest[1:]
    elif type in NUMBERS and (first.isupper() or first == "_"):
        rule, better = "a small letter", rest[:1].lower() + rest[1:]
    else:
        return
    message = f"the name of {type.noun} should start with {rule}"
    checker.warn(name.span, message, f"call it `{better}`" if better else None)


def lower_declaration(checker: BeatsChecker, node: model.Declaration) -> Statements:
    type, annotation = type_named(checker, node.type, may_infer=True)
    modifiers = {modifier.text for modifier in node.modifiers}
    *others, last = node.variables
    may_unpack = others and not any(each.value for each in others)
    lowered = []
    early = checker.expression(last.value) if may_unpack and last.value else None
    if early and isinstance(early.type, Results):
        return _unpack(checker, _receivers(checker, node), early, node.span, modifiers)
    for each in node.variables:
        first = (early or checker.expression(each.value)) if each.value else None
        lowered += _variable(checker, each.name, type, annotation, first, modifiers)
    return spanning(lowered, node.span)


def _variable(
    checker: BeatsChecker,
    name: Token,
    type: Type,
    annotation: ast.expr,
    first: Value | None,
    modifiers: set[str],
) -> Statements:
    is_constant = bool(modifiers & _CONSTANT)
    if type is AUTO:
        type = _inferred(checker, name, first)
        annotation = type.annotation
    if first is None and is_constant:
        checker.error(name.span, f"the constant `{name.text}` needs a value")
        first = unknown(name.span)
    elif first is None and type is SHEET:
        first = Value(py.call(annotation), SHEET, name.span)
    statement: tree.Statement
    if first is None:
        variable = checker.declare(name, type)
        statement = tree.Declare(variable, name.span)
    else:
        first = checker.convert(first, type, f"a value for `{name.text}`")
        variable, statement = define(checker, name, type, first, name.span)
        variable.known_value = py.known_number(first.node) if is_constant else None
    variable.annotation = annotation
    checker.declared.append(variable)
    return _modified(checker, [variable], [statement], modifiers)


def _modified(
    checker: BeatsChecker,
    variables: list[Variable],
    start: Statements,
    modifiers: Set[str],
) -> Statements:
    for variable in variables:
        variable.is_constant = bool(modifiers & _CONSTANT)
    if modifiers & {"static", "heap"}:
        return lasting(checker, variables, start, "heap" in modifiers)
    return start


def _inferred(checker: BeatsChecker, name: Token, first: Value | None) -> Type:
    if first is None or first.type is NULL or isinstance(first.type, Results):
        message = f"`auto` cannot tell the type of `{name.text}`"
        return checker.error(
            name.span, message, "give it one value, or write its type"
        ).type
    return INT if first.type is BOOL else first.type


# Several results


def lower_unpacking(checker: BeatsChecker, node: model.Unpacking) -> Statements:
    modifiers = {modifier.text for modifier in node.modifiers}
    if modifiers and not isinstance(node.targets[0], model.NewVariable):
        first = node.modifiers[0]
        checker.error(first.span, f"`{first.text}` stands only before a new variable")
        modifiers = set()
    call = checker.expression(node.value)
    return _unpack(checker, node.targets, call, node.span, modifiers)


def _receivers(checker: BeatsChecker, node: model.Declaration) -> list[Node]:
    """In `int a, b = _f[];`, `b` is a new int unless it exists."""
    receivers: list[Node] = []
    for each in node.variables:
        if receivers and isinstance(checker.scope.find(each.name.text), Variable):
            receivers.append(each.name)
        else:
            new = model.NewVariable()
            new.type, new.name, new.span = node.type, each.name, each.span
            receivers.append(new)
    return receivers


def _unpack(
    checker: BeatsChecker,
    receivers: Sequence[Node],
    call: Value,
    span: Span,
    modifiers: Set[str],
) -> Statements:
    types = call.type.types if isinstance(call.type, Results) else ()
    if len(types) != len(receivers):
        if call.type is not UNKNOWN:
            message = (
                f"this gives {call.type.noun}, but {len(receivers)} variables wait"
                " for one each"
            )
            checker.error(call.span, message)
        types = (UNKNOWN,) * len(receivers)
    targets: list[ast.expr] = []
    stores: Statements = []  # to variables that exist, and then to new ones
    starts: dict[Variable, Statements] = {}
    for receiver, type in zip(receivers, types, strict=True):
        target = _receiver(checker, receiver, type)
        part = Value.of(checker.temporary("result", type), receiver.span)
        value = checker.convert(part, target.type, f"a value for `{target.span.text}`")
        is_direct = value.node is part.node and not isinstance(target.node, ast.Call)
        is_direct &= "heap" not in modifiers  # where each may have a value already
        is_direct &= not stores or isinstance(receiver, model.NewVariable)  # in order
        targets.append(target.node if is_direct else part.node)
        own = [] if is_direct else store(checker, target, value, span)
        if isinstance(receiver, model.NewVariable):
            starts[checker.declared[-1]] = own
        else:
            stores += own
    start = [tree.Assign(targets, call.node, span), *stores, *chain(*starts.values())]
    return spanning(_modified(checker, list(starts), start, modifiers), span)


def _receiver(checker: BeatsChecker, node: Node, given: Type) -> Value:
    if not isinstance(node, model.NewVariable):
        return lower_target(checker, checker.arranged(node))
    type, _ = type_named(checker, node.type, may_infer=True)
    checker.declared.append(checker.declare(node.name, given if type is AUTO else type))
    return Value.of(checker.declared[-1], node.name.span)
