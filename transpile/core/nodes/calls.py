"""Short ways to build names, constants and calls."""

import ast
from collections.abc import Sequence
from functools import cache

from transpile.core.nodes.kinds import Action, Builder, Reference
from transpile.core.nodes.reading import has_effects, is_bare
from transpile.core.symbols import External, Routine, Variable


@cache
def external(module: str, name: str) -> Reference:
    return Reference(External(module, name))


def semantics(name: str) -> Reference:
    return external("runtime_lib.semantics", name)


def builtin(name: str) -> Reference:
    return external("builtins", name)


def constant(value: str | float | None) -> ast.expr:
    return ast.Constant(value)


def attribute(value: ast.expr, name: str) -> ast.expr:
    return ast.Attribute(value, name)


def item(value: ast.expr, index: ast.expr) -> ast.expr:
    return ast.Subscript(value, index)


def call(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> ast.Call:
    return ast.Call(function, list(arguments), _keywords(named))


def method(value: ast.expr, name: str, /, *arguments: ast.expr) -> ast.Call:
    return call(attribute(value, name), *arguments)


def action(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> Action:
    return Action(function, list(arguments), _keywords(named))


def output(function: ast.expr, /, *arguments: ast.expr, **named: ast.expr) -> Action:
    """A call that prints, plays, reads or writes."""
    node = action(function, *arguments, **named)
    node.reaches_outside = True
    return node


def taking_null(call: ast.expr) -> Action:
    """Mark an `Action` whose operands may be null."""
    assert isinstance(call, Action)
    call.takes_null = True
    return call


def mutation(
    value: ast.expr, name: str, /, *arguments: ast.expr, **named: ast.expr
) -> Action:
    """A method call that changes `value` in place."""
    node = action(attribute(value, name), *arguments, **named)
    node.changes = [0]
    return node


def changing(function: ast.expr, value: ast.expr, /, *arguments: ast.expr) -> Action:
    """A call that changes its first argument in place."""
    node = action(function, value, *arguments)
    node.changes = [1]
    return node


def invocation(routine: Routine, arguments: Sequence[ast.expr]) -> Action:
    node = action(Reference(routine), *arguments)
    node.routine = routine
    return node


def view(function: ast.expr, value: ast.expr, /, *arguments: ast.expr) -> Action:
    """A call whose result is `value`, or a way to it."""
    node = action(function, value, *arguments)
    node.gives = 1
    return node


def reversed_call(function: ast.expr, **named: ast.expr) -> ast.Call:
    """A call whose arguments the score has in the other order than Python."""
    if any(map(has_effects, named.values())):
        return call(function, **named)
    return call(function, *reversed(named.values()))


def labelling(build: Builder, *names: str) -> Builder:
    """Like `build`, but its last arguments get these keywords if they are bare."""

    def labelled(*arguments: ast.expr) -> ast.expr:
        node = build(*arguments)
        assert isinstance(node, ast.Call)
        for name in reversed(names):
            if not is_bare(node.args[-1]):
                break
            node.keywords.insert(0, ast.keyword(name, node.args.pop()))
        return node

    return labelled


def _keywords(named: dict[str, ast.expr]) -> list[ast.keyword]:
    return [ast.keyword(name, value) for name, value in named.items()]


def calling(function: ast.expr) -> Builder:
    return lambda *arguments: call(function, *arguments)


def calling_method(name: str) -> Builder:
    return lambda value, *arguments: method(value, name, *arguments)


def getting(name: str) -> Builder:
    return lambda value: attribute(value, name)


def bind(variable: Variable, value: ast.expr) -> ast.expr:
    return ast.NamedExpr(Reference(variable), value)
