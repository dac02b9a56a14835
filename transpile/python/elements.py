"""Making a loop variable the element itself, which Python's is not."""

import ast
from collections.abc import Collection

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, Effects, home_of, indices_of
from transpile.core.symbols import Array, Type, Variable
from transpile.core.types import INT, UNKNOWN, shallow_copy
from transpile.python.references import twins

_VISITED = py.external("runtime_lib.visits", "visited")


def rewrite(
    module: tree.Module, analysis: Analysis, lent: Collection[Variable]
) -> None:
    """The place of a variable that is `lent` is needed, and not just its value."""
    aliased = twins(module)
    # Outer loops come first, since an inner one may run over their variable.
    for block in list(tree.descendants(*module.files)):
        if isinstance(block, tree.Block) and any(map(_element, block.statements)):
            block.statements = [
                new
                for old in block.statements
                for new in _tied(old, analysis, lent, aliased)
            ]


def _element(loop: tree.Statement) -> Variable | None:
    variable = isinstance(loop, tree.ForEach) and py.variable_of(loop.targets[0])
    return variable if variable and variable.element_of else None


def _tied(
    loop: tree.Statement,
    analysis: Analysis,
    lent: Collection[Variable],
    aliased: Collection[Variable],
) -> list[tree.Statement]:
    variable = _element(loop)
    if variable is None or not isinstance(loop, tree.ForEach):
        return [loop]
    items, effects = loop.value, analysis.of(loop.body)
    type = py.type_of(items) or UNKNOWN
    if type.stores == "in place":
        for store in _assignments(loop, variable):
            store.in_place = True
        return [loop]
    is_set = variable in effects.assigned or bool(_assignments(loop, variable))
    is_set &= py.root_of(items) is not None  # or else nothing else could see it
    is_rearranged = _is_rearranged(items, effects, aliased)
    by_index = (
        variable in lent
        or is_rearranged
        or (is_set and type.stores == "copy")
        or any(c.sets_an_item and c.through is not variable for c in effects.on(items))
    )
    # A loop runs over as many items as there were when it began.
    snapshot = isinstance(type, Array) and effects.resizes(items)
    if not by_index and not is_set:
        loop.rewrite(
            lambda node: shallow_copy(node) if node is items and snapshot else node
        )
        return [loop]

    if is_rearranged:
        loop.value = py.typed(py.view(_VISITED, items), type)
    prelude, array = _fixed(loop, variable, type, effects)
    if is_rearranged and _stays_put(items, effects):
        _splice_through(array, items, loop)
    name = f"{variable.name}_index" if by_index else "index"
    index = py.Reference(_companion(variable, name, INT))
    if by_index:
        _substitute(loop, variable, array, index)
        loop.targets = [index]
        loop.value = py.counting(py.constant(0), py.length(array))
    else:
        _write_back(loop, variable, py.item(array, index))
        loop.targets = [index, *loop.targets]
        visited = shallow_copy(array) if snapshot else array
        loop.value = py.call(py.builtin("enumerate"), visited)
    loop.forget_landmarks()
    return [*prelude, loop]


def _is_rearranged(
    items: ast.expr, effects: Effects, aliased: Collection[Variable]
) -> bool:
    """Two parameters are taken for one only if some call makes them so."""
    home = home_of(items)
    is_apart = home.by_reference and home not in aliased
    return any(
        change.home is home or not (is_apart and change.home.by_reference)
        for change in effects.on(items)
        if change.replaces_items
    )


def _stays_put(place: ast.expr, effects: Effects) -> bool:
    """Whether it names the same value throughout."""
    if py.has_effects(place) or effects.moves(place):
        return False
    return not any(map(effects.disturbs, indices_of(place)))


def _splice_through(visit: ast.expr, items: ast.expr, loop: tree.ForEach) -> None:
    """Assign slices of `items` through the `visit`, which then knows what has moved."""
    for store in tree.descendants(loop.body):
        match store.targets:
            case [ast.Subscript(value=whole, slice=ast.Slice() as span)]:
                if py.shape(whole) == py.shape(items):
                    store.targets = [py.item(visit, span)]
                    store.forget_landmarks()


def _fixed(
    loop: tree.ForEach, variable: Variable, type: Type, effects: Effects
) -> tuple[list[tree.Statement], ast.expr]:
    """A name for what the loop runs over, which the body cannot give to another value."""
    if py.variable_of(loop.value) and not effects.moves(loop.value):
        return [], loop.value
    holder = _companion(variable, "items", type)
    holder.alias_of = loop.value
    span = loop.span and loop.span._replace(end=loop.span.start)
    return [tree.Assign(py.Reference(holder), loop.value, span)], py.Reference(holder)


def _companion(variable: Variable, name: str, type: Type) -> Variable:
    companion = Variable(name, type)
    companion.born, companion.lifetime = variable.born, variable.lifetime
    return companion


def _assignments(loop: tree.ForEach, variable: Variable) -> list[tree.Assign]:
    return [
        each
        for each in tree.descendants(loop.body)
        if isinstance(each, tree.Assign) and py.variable_of(each.targets[0]) is variable
    ]


def _substitute(
    loop: tree.ForEach, variable: Variable, array: ast.expr, index: ast.expr
) -> None:
    def element(node: ast.expr) -> ast.expr:
        if py.variable_of(node) is not variable:
            return node
        return py.typed(py.item(array, index), variable.type)

    change = py.rewriting(element)
    for statement in tree.descendants(loop.body):
        statement.rewrite(change)


def _write_back(loop: tree.ForEach, variable: Variable, element: ast.expr) -> None:
    def followed(statement: tree.Statement) -> list[tree.Statement]:
        if variable not in map(py.variable_of, statement.targets):
            return [statement]
        return [statement, tree.Assign(element, py.Reference(variable), statement.span)]

    tree.expand([loop.body], followed)
