"""The last rewriting: each choice as it was settled, and what a person would write."""

import ast
from collections.abc import Collection

from transpile.core import nodes as py, tree
from transpile.core.effects import home_of
from transpile.core.symbols import Variable
from transpile.core.types import UNKNOWN


def rewrite(module: tree.Module, sharing: Collection[Variable]) -> None:
    """The variables in `sharing` hold a value that another holds too."""
    as_chosen = py.rewriting(_as_chosen)
    top_level = set(tree.descendants(module.top_level))
    sharing = set(sharing)
    for statement in tree.descendants(*module.files):
        for variable in filter(None, map(py.variable_of, statement.targets)):
            sharing.update([home_of(variable.alias_of)] if variable.alias_of else [])
        for node in statement.landmarks:
            if isinstance(node, py.Action) and node.routine:
                _label_bare_values(node)
        if any(isinstance(node, py.Choice) for node in statement.landmarks):
            statement.rewrite(as_chosen)
        if isinstance(statement, tree.Branch | tree.While):
            statement.rewrite(_as_test)

    def shortened(statement: tree.Statement) -> list[tree.Statement]:
        if isinstance(statement, tree.Assign) and not statement.targets[1:]:
            return [_as_update(statement, sharing, statement in top_level) or statement]
        return [statement]

    tree.expand(module.files, shortened)
    for block in tree.descendants(*module.files):
        if isinstance(block, tree.Block):
            block.statements = _chained(block.statements)


def _chained(statements: list[tree.Statement]) -> list[tree.Statement]:
    """`a = b = x` again, where it was split for a copy that has been dropped.

    A parameter that is copied only to be returned is copied in the `return`.
    """
    kept: list[tree.Statement] = []
    for statement in statements:
        match kept[-1:], statement:
            case [tree.Assign(targets=[inner]) as first], tree.Assign() as second:
                if (variable := py.variable_of(inner)) and second.value is inner:
                    second.value = py.bind(variable, first.value)
                    second.forget_landmarks()
                    kept.pop()
            case [
                tree.Assign(targets=[inner], span=None) as first
            ], tree.Return() as end:
                variable = py.variable_of(inner)
                is_own = (
                    variable and variable.is_parameter and not variable.by_reference
                )
                if is_own and py.variable_of(end.value) is variable:
                    end.value = first.value
                    end.forget_landmarks()
                    kept.pop()
        kept.append(statement)
    return kept


def _as_chosen(node: ast.expr) -> ast.expr:
    if not isinstance(node, py.Choice):
        return node
    chosen = node.chosen
    if "lineno" in vars(node) and chosen not in node.operands:
        chosen.lineno = node.lineno
    return chosen


def _as_test(node: ast.expr) -> ast.expr:
    is_cast = isinstance(node, ast.Call) and node.func is py.builtin("bool")
    return py.children(node)[1] if is_cast else node


def _label_bare_values(call: py.Action) -> None:
    """`f(song, semitones=5)` and `f(0, loud=True)`, but `f(0, 2, 4)`."""
    first = count = len(call.args)
    while first and py.is_bare(call.args[first - 1]):
        first -= 1
    truths = (n for n, each in enumerate(call.args) if py.is_bare(each, bool))
    first = min(first or count, next(truths, count))
    named = [parameter for parameter, number in call.bindings if number > first]
    if first < count and all(parameter.span for parameter in named):
        call.keywords = list(map(py.Keyword, named, call.args[first:]))
        del call.args[first:]


def _as_update(
    assign: tree.Assign, sharing: Collection[Variable], is_top_level: bool
) -> tree.Update | None:
    """`x = x + y` as `x += y`, which may change the value in place."""
    (target,), value = assign.targets, assign.value
    if not isinstance(value, ast.BinOp) or py.root_of(value.left) is None:
        return None
    if py.shape(target) != py.shape(value.left) or py.has_effects(target):
        return None
    variable, type = py.variable_of(target), py.type_of(target) or UNKNOWN
    if type is UNKNOWN or (variable is None and py.has_effects(value.right)):
        return None
    # Had the right side been able to change `x`, the left would be a copy by now.
    if type.copy:
        if not variable or variable in sharing or variable.is_parameter:
            return None
        if variable.stands_for or (variable.is_global and not is_top_level):
            return None
    return tree.Update(target, value.op, value.right, assign.span)
