"""A reference is to a place, so it sees whatever is assigned there.

Python passes the value. So where a reference could see it, an assignment changes the old
value into the new one. Null cannot be changed so, and a place that may hold it is lent
as a `Ref`.
"""

import ast
from collections.abc import Callable, Collection, Iterator
from itertools import permutations
from typing import TypeGuard

from transpile.core import nodes as py, tree
from transpile.core.effects import Analysis, home_of, may_overlap
from transpile.core.symbols import Array, Type, Variable
from transpile.core.types import shallow_copy
from transpile.python.nulls import Nulls, Slot, slot_of

_REF = py.semantics("Ref")


def keep_lent_places(module: tree.Module, analysis: Analysis) -> set[Variable]:
    """Mark the assignments that must be in place. Gives the parameters that see one."""
    stores = list(_lendable_stores(module))
    if not stores:
        return set()
    watchers = {
        target
        for store, _ in stores
        if (target := py.variable_of(store.targets[0])) and target.by_reference
    }
    lent: set[tuple[Variable, Type | None]] = set()
    for call in _calls(module):
        operands, parameters = py.children(call), {n: p for p, n in call.bindings}
        effects = analysis.of_value(call)
        for number in call.by_reference & parameters.keys():
            if effects.moves(operands[number]):
                watchers.add(parameters[number])
                lent.update(_on_the_way_to(operands[number]))
    for store, is_in_a_call in stores:
        home, type = home_of(store.targets[0]), py.type_of(store.targets[0])
        store.in_place |= is_in_a_call and any(
            type is held and (home.by_reference or may_overlap(home, owner))
            for owner, held in lent
        )
    return watchers


def _lendable_stores(module: tree.Module) -> Iterator[tuple[tree.Assign, bool]]:
    """Each with whether a call may be under way when it runs."""
    for body in (top_level := module.top_level), *module.bodies.values():
        for each in tree.with_embedded(body):
            if isinstance(each, tree.Assign) and each.may_be_lent:
                yield each, body is not top_level


def _calls(module: tree.Module) -> Iterator[py.Action]:
    for statement in tree.descendants(*module.files):
        for node in statement.landmarks:
            if isinstance(node, py.Action) and node.routine:
                yield node


def _on_the_way_to(place: ast.expr | None) -> Iterator[tuple[Variable, Type | None]]:
    while place:
        yield home_of(place), py.type_of(place)
        variable = py.variable_of(place)
        place = variable.stands_for if variable else py.container_of(place)


def twins(module: tree.Module) -> set[Variable]:
    """The parameters for which some call may lend what it also lends for another."""
    found = set()
    for call in _calls(module):
        operands = py.children(call)
        lent = [(p, operands[n]) for p, n in call.bindings if p.by_reference]
        homes = [(each, home_of(place)) for each, place in lent if py.root_of(place)]
        for (parameter, home), (_, other) in permutations(homes, 2):
            if may_overlap(home, other):
                found.add(parameter)
    return found


class ItemViews:
    """The views of an item that are lent, and so must follow what is put in its place."""

    def __init__(
        self, module: tree.Module, analysis: Analysis, watchers: set[Variable]
    ) -> None:
        self._module, self._analysis = module, analysis
        lent = [
            (view, parameter, call)
            for call in _calls(module)
            for parameter, number in call.bindings
            if isinstance(view := py.children(call)[number], py.Action)
            if view.following and parameter.by_reference
        ]
        assigned = _passed_along(module, watchers) if lent else set()
        self._views = [
            view
            for view, parameter, call in lent
            if parameter in assigned or analysis.of_value(call).moves(view)
        ]

    def loop_variables(self) -> set[Variable]:
        """Those that must be found by their place, since a view may fill that anew."""
        items = [view.args[0] for view in self._views]
        found = set(map(py.variable_of, items))
        for loop in tree.descendants(*self._module.files) if items else ():
            if isinstance(loop, tree.ForEach):
                home, effects = home_of(loop.value), self._analysis.of(loop.body)
                is_near = any(may_overlap(home, home_of(each)) for each in items)
                if is_near and effects.touches(loop.value):
                    found.add(py.variable_of(loop.targets[0]))
        return {each for each in found if each}

    def follow(self) -> None:
        """To be called once those variables have given way to their places."""
        for view in self._views:
            if view.following and isinstance(item := view.args[0], ast.Subscript):
                view.func, view.args = view.following, [item.value, item.slice]
        for statement in tree.descendants(*self._module.files) if self._views else ():
            statement.forget_landmarks()


def needing_refs(
    module: tree.Module, analysis: Analysis, watchers: set[Variable]
) -> tuple[set[Variable], Nulls]:
    """The variables that need a `Ref`, and where null can get to through those.

    A `Ref` carries null back to the place that is lent, and so to all that watches it.
    """
    nulls, watchers = Nulls(module, analysis), set(watchers)
    while True:
        boxed = _passed_along(module, watchers & nulls.slots)
        slots, count = set(nulls.slots), len(watchers)
        emptied = _types_set_to_null(module, nulls) | {each.type for each in boxed}
        for call in _calls(module) if slots else ():
            for parameter, number in call.bindings:
                place = py.children(call)[number]
                if not (number and parameter.by_reference and (slot := slot_of(place))):
                    continue
                if parameter in boxed:
                    slots.add(slot)
                elif slot in slots and any(
                    each.replaces_items
                    and (each.type is not parameter.type or each.type in emptied)
                    for each in analysis.of_value(call).on(place)
                ):
                    watchers.add(parameter)
                    slots.add(parameter)
        if slots == nulls.slots and count == len(watchers):
            return boxed, nulls
        nulls = Nulls(module, analysis, slots)


def _types_set_to_null(module: tree.Module, nulls: Nulls) -> set[Type | None]:
    return {
        py.type_of(store.targets[0])
        for store, _ in (_lendable_stores(module) if nulls.slots else ())
        if store.in_place and nulls.may_be_null(store.value)
    }


def _passed_along(module: tree.Module, parameters: set[Variable]) -> set[Variable]:
    """Those `parameters`, and the variables that are passed to them or on from them."""
    passings = [
        (variable, parameter)
        for call in (_calls(module) if parameters else ())
        for parameter, number in call.bindings
        if number and parameter.by_reference
        if (variable := py.variable_of(py.children(call)[number]))
    ]
    found, count = set(parameters), 0
    while count < (count := len(found)):
        for variable, parameter in passings:
            if parameter in found or (variable in found and variable.by_reference):
                found |= {variable, parameter}
    return found


def lend_as_refs(module: tree.Module, variables: Collection[Variable]) -> set[Slot]:
    """Put each of `variables` in a `Ref`. Gives the slots that those may set to null."""
    fields = {each.type: Variable("value", each.type) for each in variables}
    slots: set[Slot] = set(fields.values())

    def unboxed(node: ast.expr) -> ast.expr:
        if (variable := py.variable_of(node)) and variable in variables:
            return py.Member(node, fields[variable.type])
        if isinstance(node, py.Action):
            operands = list(py.children(node))
            for parameter, number in node.bindings:
                if number and parameter in variables:
                    slots.update(filter(None, [slot_of(operands[number])]))
                    operands[number] = _ref_to(operands[number], fields.values())
            py.set_children(node, operands)
        return node

    change = py.rewriting(unboxed)
    for statement in tree.descendants(*module.files):
        targets = statement.targets
        statement.rewrite(change)
        if _is_declaration(statement) and py.variable_of(targets[0]) in variables:
            statement.targets = targets
            statement.value = py.taking_null(py.view(_REF, statement.value))
    return slots


def _is_declaration(statement: tree.Statement) -> TypeGuard[tree.Assign]:
    """Of a variable that can be lent, whose other assignments say so."""
    if not isinstance(statement, tree.Assign):
        return False
    return not (statement.may_be_lent or statement.in_place)


def _ref_to(place: ast.expr, fields: Collection[Variable]) -> ast.expr:
    match place:
        case py.Member() if place.symbol in fields:
            return place.value
        case py.Member():
            name: ast.expr = py.Spelling(place.symbol)
        case ast.Attribute():
            name = py.constant(place.attr)
        case ast.Subscript() if not isinstance(place.slice, ast.Slice):
            return py.view(py.attribute(_REF, "to_item"), place.value, place.slice)
        case _:
            return py.taking_null(py.view(_REF, place))
    return py.view(py.attribute(_REF, "to_field"), place.value, name)


def ref_annotation(value: ast.expr) -> ast.expr:
    return py.item(_REF, value)


def spell_out_overwrites(
    module: tree.Module, may_be_null: Callable[[ast.expr], bool]
) -> None:
    """Write each assignment that is in place as the call that makes it so."""

    def spelt_out(statement: tree.Statement) -> list[tree.Statement]:
        if not (isinstance(statement, tree.Assign) and statement.in_place):
            return [statement]
        (target,), value, span = statement.targets, statement.value, statement.span
        type = py.type_of(target)
        if isinstance(type, Array) and type.item in home_of(target).adopts:
            # The old items belong to others, so they leave it unchanged.
            return [tree.Assign(py.item(target, ast.Slice()), value, span)]
        value = value.plain if isinstance(value, py.Copy) else value
        general = py.taking_null(py.changing(py.semantics("overwrite"), target, value))
        if isinstance(value, py.Null):
            return [tree.Assign(target, value, span)]
        if may_be_null(target):
            return [tree.Assign(target, general, span)]
        if type is None or type.copy is not shallow_copy:
            return [tree.Evaluate(general, span)]
        if isinstance(type, Array):
            return [tree.Assign(py.item(target, ast.Slice()), value, span)]
        return [tree.Evaluate(py.mutation(target, "become", value), span)]

    tree.expand(module.files, spelt_out)
