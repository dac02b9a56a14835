"""Random expressions of a given type, with effects wherever the language has them."""

from collections import deque

from random_programs.nodes import (
    BOOL,
    CODE,
    FLOAT,
    GENERIC,
    INT,
    ITEM,
    NOTE,
    NUMBER,
    PARTS,
    SMALL,
    STRUCTS,
    Node,
    applied,
    assigned,
    named,
    whole,
)
from random_programs.vocabulary import REMAINDER, TIMES


class Expressions:
    """Each `maybe_` method gives None if the scope has nothing for it to use."""

    def __init__(self, language, random, types):
        self.language, self.random, self.types = language, random, types
        self.fields = {}  # the accesses of each struct
        self.recent = deque(maxlen=2)
        self.has_nulls = random.random() < 0.2

    def has(self, feature):
        return feature in self.language.features

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, choices):
        return self.random.choice(choices) if choices else None

    def first_made(self, weights, *arguments):
        """The result of a random one of the makers that can make something."""
        weights = {maker: weight for maker, weight in weights.items() if weight}
        while weights:
            [maker] = self.random.choices(list(weights), list(weights.values()))
            if made := maker(*arguments):
                return made
            del weights[maker]
        return None

    def accesses(self, type):
        return self.fields.get(type) or self.language.accesses(type)

    def types_in(self, scope):
        """The types of the variables, and of all their parts."""
        found = [INT, *(each.type for each in scope.variables)]
        for type in found:
            found += [a.part for a in self.accesses(type) if a.part not in found]
        return list(dict.fromkeys(found))

    def operations(self, scope, *more):
        types = dict.fromkeys([*self.types_in(scope), *more])
        return [each for type in types for each in self.language.operations(type)]

    def value(self, type, scope, depth):
        if type == SMALL:
            return self.small_operand(scope, depth)
        deep = depth > 0
        effect = deep * self.has("assignment values")
        weights = {
            self.maybe_place: 6,
            self.maybe_literal: 2 if type == INT else 1,
            self.maybe_operation: 4 * deep + 12 * (type == BOOL),
            self.maybe_call: 5 * deep,
            self.maybe_assignment: 2 * effect * (type not in (ITEM, PARTS)),
            self.maybe_update: effect,
            self.maybe_long_update: effect,
            self.maybe_step: 2 * effect,
            self.maybe_change: 2 * deep,
            self.maybe_part_of_value: deep * 0.5,
            self.maybe_logic: 4 * deep * (type == BOOL),
        }
        return self.first_made(weights, type, scope, depth - 1)

    def values(self, types, scope, depth):
        made = [self.value(type, scope, depth) for type in types]
        return made if all(made) else None

    def initial(self, type, scope, depth, is_new=False):
        """What may stand to the right of `=`."""
        if self.has_nulls and type in self.language.nullable and self.chance(0.25):
            return Node("null", type)
        if is_new and type in STRUCTS and self.chance(0.6):
            return self.fresh(type, scope, depth)
        made = self.chance(0.25) and self.maybe_built(type, scope, depth - 1, "initial")
        return made or self.value(type, scope, depth) or self.new(type, scope)

    def new(self, type, scope):
        """A first value that is no copy of another."""
        if type in STRUCTS:
            return self.fresh(type, scope, 0)
        made = self.maybe_literal(type, scope, 0)
        return made or self.maybe_built(type, scope, 0, "initial")

    def fresh(self, type, scope, depth):
        given = self.fields[type][: self.pick([0, 0, 1, 2])]
        values = self.values([each.part for each in given], scope, depth - 1)
        return Node("fresh", type, None, tuple(values or ()))

    def maybe_literal(self, type, scope, depth):
        if literals := self.language.literals.get(type):
            return Node("literal", type, self.pick(list(literals.items())))
        return self.maybe_built(type, scope, depth, "build")

    def maybe_built(self, type, scope, depth, *roles):
        choices = self.operations(scope, type)
        operation = self.pick(
            [o for o in choices if o.result == type and o.role in roles]
        )
        operands = operation and self.values(operation.operands, scope, depth)
        return None if operands is None else applied(operation, *operands)

    def maybe_operation(self, type, scope, depth):
        return self.maybe_built(type, scope, depth, "value", "update", "build")

    def maybe_logic(self, type, scope, depth):
        if self.has_nulls and self.language.nullable and self.chance(0.5):
            place = self.maybe_place(self.pick(self.language.nullable), scope, depth)
            return place and Node("is_null", BOOL, None, (place,))
        operands = self.values([BOOL, BOOL], scope, depth)
        return operands and Node(self.pick(["and", "or"]), BOOL, None, tuple(operands))

    def routes(self, start, end):
        """Each series of accesses that leads from one type to the other."""
        if start == end:
            return [()]
        return [
            (a, *on) for a in self.accesses(start) for on in self.routes(a.part, end)
        ]

    def along(self, node, route, scope, depth):
        for access in route:
            index = [self.index(scope, depth)] if access.is_indexed else []
            node = Node("part", access.part, access, (node, *index))
        return node

    def index(self, scope, depth):
        if depth < 0 or self.chance(0.6):
            return whole(self.pick([0, 0, 1, -int(self.has("negative indices"))]))
        return self.small(scope, depth + 1, 2)

    def small_operand(self, scope, depth):
        """A negative constant may be refused even where it is never reached."""
        number = self.index(scope, depth)
        is_unfair = not self.has("negative indices") and _may_be_negative_constant(
            number
        )
        return whole(0) if is_unfair else number

    def small(self, scope, depth, limit):
        number = self.value(INT, scope, depth)
        if self.chance(0.3):
            return number
        if REMAINDER in self.language.operations(INT):
            return applied(REMAINDER, number, whole(limit))
        return applied(TIMES, number, whole(0))

    def maybe_place(self, type, scope, depth, to_write=False):
        ways = [
            (variable, route)
            for variable in scope.variables
            if variable.is_writable or not to_write
            for route in self.routes(variable.type, type)
        ]
        if not ways:
            return None
        # Faults show where one variable is met again and again.
        weights = [4 if variable in self.recent else 1 for variable, _ in ways]
        [(variable, route)] = self.random.choices(ways, weights)
        self.recent.append(variable)
        return self.along(named(variable), route, scope, depth)

    def maybe_target(self, type, scope, depth):
        return self.maybe_place(type, scope, depth, to_write=True)

    def maybe_part_of_value(self, type, scope, depth):
        wholes = [
            each for each in self.types if each != type and self.routes(each, type)
        ]
        outer = wholes and self.value(self.pick(wholes), scope, depth + 1)
        if not outer:
            return None
        return self.along(outer, self.pick(self.routes(outer.type, type)), scope, depth)

    def maybe_assignment(self, type, scope, depth, is_statement=False):
        if not (target := self.maybe_target(type, scope, depth)):
            return None
        # An int that stands above a late float's first value could fix its type.
        is_late = target.root.detail.modifier == "late"
        maker = self.stored if is_statement and not is_late else self.value
        value = maker(type, scope, depth)
        return value and assigned(target, value)

    def stored(self, type, scope, depth):
        """What is assigned or returned, where the type is known already."""
        if type in (FLOAT, NUMBER) and self.chance(0.5):
            number = self.value(INT, scope, depth) if self.chance(0.5) else whole(1)
            return Node("widen", type, None, (number,))
        return self.initial(type, scope, depth)

    def maybe_update(self, type, scope, depth):
        choices = [o for o in self.language.operations(type) if o.role == "update"]
        operation = self.has("updates") and self.pick(choices)
        target = operation and self.maybe_target(type, scope, depth)
        value = target and self.value(operation.operands[1], scope, depth)
        return value and Node("update", type, operation, (target, value))

    def maybe_long_update(self, type, scope, depth):
        """Such as `x = x + y`, which the transpiler may like to shorten."""
        operations = self.language.operations(type)
        choices = [
            o for o in operations if o.result == type and o.operands[:1] == (type,)
        ]
        operation = self.pick([o for o in choices if o.role in ("value", "update")])
        target = operation and self.maybe_target(type, scope, depth)
        others = target and self.values(operation.operands[1:], scope, depth)
        return others and assigned(target, applied(operation, target, *others))

    def maybe_step(self, type, scope, depth):
        can_step = type == INT or type in (CODE, NOTE) and self.has("stepping notes")
        target = (
            self.has("steps") and can_step and self.maybe_target(type, scope, depth)
        )
        detail = self.pick([1, 1, -1]), self.chance(0.5)
        return target and Node("step", type, detail, (target,))

    def maybe_change(self, type, scope, depth):
        """With no type, any change."""
        choices = [o for o in self.operations(scope) if o.role == "change"]
        operation = self.pick([each for each in choices if type in (None, each.result)])
        target = operation and self.maybe_target(operation.operands[0], scope, depth)
        operands = self.values(operation.operands[1:], scope, depth) if target else None
        return None if operands is None else applied(operation, target, *operands)

    def maybe_call(self, type, scope, depth):
        """With no type, any call."""
        calls = [
            function._replace(generic=actual)
            for function in scope.functions
            for actual in self.actual_types(function, scope)
            if type is None or function.result and function.result.given(actual) == type
        ]
        if not (call := self.pick(calls)):
            return None
        types = [each.type.given(call.generic) for each in call.parameters]
        if call.owner:
            types.insert(0, call.owner)
        arguments = tuple(self.argument(each, scope, depth) for each in types)
        result = call.result and call.result.given(call.generic)
        return Node("call", result, call, arguments) if all(arguments) else None

    def actual_types(self, function, scope):
        if function.generic not in GENERIC:
            return [None]
        if function.generic == NUMBER:
            return [INT, FLOAT] + [NUMBER] * (scope.generic == NUMBER)
        return [INT, *self.types] + [scope.generic] * bool(scope.generic)

    def argument(self, type, scope, depth):
        if not self.language.by_reference(type):
            return self.value(type, scope, depth)
        if self.chance(0.7) and (place := self.maybe_target(type, scope, depth)):
            return place
        value = self.value(type, scope, depth)
        is_constant = (
            value and value.root.kind == "name" and not value.root.detail.is_writable
        )
        return None if is_constant else value


def _may_be_negative_constant(number):
    if number.kind == "literal":
        return number.detail[1] < 0
    return all(
        each.kind in ("literal", "operation")
        or (each.kind == "name" and each.detail.modifier == "const")
        for each in number.walk()
    )
