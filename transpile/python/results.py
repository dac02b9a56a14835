"""A result is a value, even that of a function which gives back its own argument.

Storing one copies it already. Here it is copied where it is lent or looped over, if it
could change meanwhile.
"""

import ast

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Effects
from transpile.core.types import copy_of


def copy_where_lent(module: tree.Module, analysis: Analysis) -> bool:
    """Gives whether there was any to copy."""
    found = False
    for statement in tree.descendants(*module.files):
        calls = statement.calls
        if not any(call.gives_a_value for call in calls):
            continue
        for call in calls:
            found |= call.acts and _copy_operands(call, analysis)
        if isinstance(statement, tree.ForEach):
            found |= _copy_items(statement, analysis)
        statement.forget_landmarks()
    return found


def _copy_operands(call: py.Action, analysis: Analysis) -> bool:
    operands = py.children(call)
    settled = list(operands)
    for number in call.by_reference:
        effects = analysis.of_value(ast.Tuple(list(operands[number + 1 :])))
        analysis.gather_call(call, effects)
        if _is_at_risk(operands[number], effects):
            settled[number] = copy_of(operands[number])
    py.set_children(call, settled)
    return settled != operands


def _copy_items(loop: tree.ForEach, analysis: Analysis) -> bool:
    variable = py.variable_of(loop.targets[0])
    if not (variable and _is_at_risk(loop.value, analysis.of(loop.body))):
        return False
    loop.value = variable.element_of = copy_of(loop.value)
    return True


def _is_at_risk(place: ast.expr, effects: Effects) -> bool:
    whole: ast.expr | None = place
    while whole and not (isinstance(whole, py.Action) and whole.gives_a_value):
        whole = py.container_of(whole)
    return whole is not None and (effects.touches(place) or effects.moves(place))
