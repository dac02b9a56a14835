"""Where every number is whole and none is negative, Python's `//`, `%` and `[]` do."""

import ast

from transpile.core import nodes as py, tree
from transpile.core.symbols import Variable

_NEVER_NEGATIVE = (py.builtin("len"), py.builtin("abs"), py.builtin("bool"))
_KEEP_SIGN = (ast.Add, ast.Mult, ast.FloorDiv, ast.Mod)


def drop_needless_guards(module: tree.Module, interactive: bool) -> None:
    """Later code may give any value to the globals of an `interactive` module."""
    everything = list(tree.descendants(*module.files))
    guards = [
        node
        for statement in everything
        for node in statement.landmarks
        if isinstance(node, py.SignGuard)
    ]
    if guards:
        signs = _Signs(everything, interactive)
        for guard in guards:
            if all(map(signs.is_safe, guard.operands)):
                guard.drop()


class _Signs:
    """A variable is safe if every value that it is ever given is."""

    def __init__(self, everything: list[tree.Statement], interactive: bool) -> None:
        given = [pair for statement in everything for pair in _assignments(statement)]
        self._safe = {
            variable
            for variable, _ in given
            if not (variable.is_parameter or (interactive and variable.is_global))
        }
        count = None
        while count != len(self._safe):
            count = len(self._safe)
            for variable, value in given:
                if variable in self._safe and not (value and self.is_safe(value)):
                    self._safe.remove(variable)

    def is_safe(self, node: ast.expr) -> bool:
        match node:
            case ast.Constant(value=int(value)):
                return value >= 0
            case py.Reference():
                return node.symbol in self._safe
            case ast.BinOp():
                safe = isinstance(node.op, _KEEP_SIGN) and self.is_safe(node.right)
                return safe and self.is_safe(node.left)
            case py.SignGuard(plain=ast.BinOp(op=ast.Mod()) as remainder):
                type = py.type_of(remainder.right)
                is_whole = type is not None and type.annotation is py.builtin("int")
                return self.is_safe(remainder.left) and (
                    is_whole or self.is_safe(remainder.right)
                )
            case py.SignGuard():
                return self.is_safe(node.plain)
            case ast.NamedExpr():
                return self.is_safe(node.value)
            case ast.Call(args=[argument]) if node.func is py.builtin("int"):
                return self.is_safe(argument)
            case ast.Call():
                return node.func in _NEVER_NEGATIVE
        return isinstance(node, ast.Compare)


def _assignments(statement: tree.Statement) -> list[tuple[Variable, ast.expr | None]]:
    """Each variable that it sets, with a value that is no greater, if one is known."""
    least: ast.expr | None = None
    if isinstance(statement, tree.Update):
        least = ast.BinOp(statement.targets[0], statement.operator, statement.value)
    elif isinstance(statement, tree.ForEach):
        least = _least_of(statement.value)
    elif isinstance(statement, tree.Assign) and len(statement.targets) == 1:
        least = statement.value
    pairs = [(target, least) for target in statement.targets]
    pairs += [
        (n.target, n.value) for n in statement.landmarks if isinstance(n, ast.NamedExpr)
    ]
    return [(v, value) for target, value in pairs if (v := py.variable_of(target))]


def _least_of(iterable: ast.expr) -> ast.expr | None:
    if not isinstance(iterable, ast.Call) or iterable.func is not py.builtin("range"):
        return None
    match iterable.args:
        case [_]:
            return py.constant(0)
        case [start, _] | [start, _, ast.Constant()]:
            return start
        case [_, stop, ast.UnaryOp(operand=ast.Constant())]:
            return py.offset(stop, 1)
    return None
