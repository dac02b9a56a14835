"""Beats++'s variables: how long they last, and how several receive a call's results."""

import ast
from collections.abc import Sequence

from transpile.core import naming, nodes as py, tree
from transpile.core.checker import unknown
from transpile.core.control import spanning
from transpile.core.naming import define, duplicate
from transpile.core.routines import or_null
from transpile.core.rules import Statements
from transpile.core.signatures import Builtin
from transpile.core.symbols import Lifetime, Namespace, Type, Variable
from transpile.core.types import BOOL, INT, UNKNOWN, Value
from transpile.languages.beats import model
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
    is_nullable,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span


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
        return _unpack(checker, _receivers(checker, node), early, node.span)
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
    is_constant = bool(modifiers & {"const", "constant"})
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
        annotation = or_null(type) if py.is_none(first.node) else annotation
        variable.known_value = py.known_number(first.node) if is_constant else None
    variable.annotation, variable.is_constant = annotation, is_constant
    checker.declared.append(variable)
    if modifiers & {"static", "heap"}:
        return _lasting(checker, variable, statement, "heap" in modifiers)
    return [statement]


def _inferred(checker: BeatsChecker, name: Token, first: Value | None) -> Type:
    if first is None or first.type is NULL or isinstance(first.type, Results):
        message = f"`auto` cannot tell the type of `{name.text}`"
        return checker.error(
            name.span, message, "give it one value, or write its type"
        ).type
    return INT if first.type is BOOL else first.type


# `static` and `heap`


def _lasting(
    checker: BeatsChecker, variable: Variable, first: tree.Statement, on_heap: bool
) -> Statements:
    """Move a variable to module level, to be given its first value only once."""
    variable.is_global, variable.lifetime = True, Lifetime()
    name = py.Reference(variable)
    if not isinstance(first, tree.Assign):
        checker.resets |= {variable: (variable, None)} if on_heap else {}
        return [first]
    if not on_heap and isinstance(first.value, ast.Constant):
        checker.lasting.append(tree.Assign(name, first.value, None, first.annotated))
        return []
    steps: Statements = [first]
    if is_nullable(variable.type) and checker.program.has_null:
        # None cannot mean "no value yet" where it may be the value.
        mark = Variable(f"{variable.name}_is_set", BOOL)
        mark.is_global = True
        steps.append(tree.Assign(py.Reference(mark), py.constant(True), None))
        unset, test = False, py.negation(py.Reference(mark))
    else:
        mark, unset = variable, None
        variable.annotation = or_null(variable.type)
        test = ast.Compare(name, [ast.Is()], [py.constant(None)])
    home = tree.Assign(py.Reference(mark), py.constant(unset), None, unset is None)
    checker.lasting.append(home)
    if on_heap:
        checker.resets[variable] = mark, unset
    return [tree.If([tree.Branch(test, tree.Block(steps), None)], None)]


def lower_delete(checker: BeatsChecker, node: model.Delete) -> Statements:
    value = checker.expression(node.name)
    variable = py.variable_of(value.node)
    if variable is None or variable not in checker.resets:
        if value.type is not UNKNOWN:
            message = f"`{node.name.text}` cannot be deleted"
            checker.error(node.name.span, message, "only a `heap` variable can")
        return []
    mark, unset = checker.resets[variable]
    reset = tree.Assign(py.Reference(mark), py.constant(unset), node.span)
    return [reset, tree.Declare(variable, node.span)]


# Several results


def lower_unpacking(checker: BeatsChecker, node: model.Unpacking) -> Statements:
    return _unpack(checker, node.targets, checker.expression(node.value), node.span)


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
    checker: BeatsChecker, receivers: Sequence[Node], call: Value, span: Span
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
    afterwards: Statements = []
    for receiver, type in zip(receivers, types, strict=True):
        target = _receiver(checker, receiver, type)
        part = Value.of(checker.temporary("result", type), receiver.span)
        value = checker.convert(part, target.type, f"a value for `{target.span.text}`")
        if value.node is part.node and not isinstance(target.node, ast.Call):
            targets.append(target.node)
        else:
            targets.append(part.node)
            afterwards += store(checker, target, value, span)
    return [tree.Assign(targets, call.node, span), *afterwards]


def _receiver(checker: BeatsChecker, node: Node, given: Type) -> Value:
    if not isinstance(node, model.NewVariable):
        return lower_target(checker, checker.arranged(node))
    type, _ = type_named(checker, node.type, may_infer=True)
    checker.declared.append(checker.declare(node.name, given if type is AUTO else type))
    return Value.of(checker.declared[-1], node.name.span)
