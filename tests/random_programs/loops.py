"""Random loops, whose bodies may change their counters, bounds and containers."""

from random_programs.nodes import (
    FLOAT,
    INT,
    Node,
    applied,
    assigned,
    block,
    evaluated,
    named,
    statement,
    whole,
)
from random_programs.vocabulary import AT_LEAST, LESS, MINUS, PLUS


class Loops:
    def __init__(self, statements):
        self.statements, self.make = statements, statements.make
        self.pick, self.chance = self.make.pick, self.make.chance

    def makers(self):
        return {
            "while": self.while_,
            "do": lambda scope, depth: self.while_(scope, depth, "do"),
            "count": self.count,
            "range": self.range,
            "each": self.each,
            "recursion": self.recursion,
        }

    def bound(self, scope):
        choice = self.pick(["literal", "place", "rest", "any"])
        if choice == "any":
            return self.make.small(scope, 1, 4)
        place = choice != "literal" and self.make.maybe_place(INT, scope, -1)
        if place and choice == "rest":
            return applied(MINUS, whole(4), place)
        return place or whole(self.pick([2, 3]))

    def body(self, scope, depth, opening=()):
        return self.statements.block(scope._replace(in_loop=True), depth, opening)

    def advance(self, counter, by):
        if self.make.has("steps") and abs(by) == 1 and self.chance(0.6):
            return Node("step", INT, (by, True), (counter,))
        operation = PLUS if by > 0 else MINUS
        return assigned(counter, applied(operation, counter, whole(abs(by))))

    def while_(self, scope, depth, kind="while"):
        if not (counter := self.make.maybe_target(INT, scope, -1)):
            return None
        test = applied(LESS, counter, self.bound(scope))
        # Another name may be the counter too.
        moving = counter if self.chance(0.8) else self.make.maybe_target(INT, scope, -1)
        step = evaluated(self.advance(moving, 1))
        return [statement(kind, test, self.body(scope, depth, step))]

    def recursion(self, scope, depth):
        function, counter = scope.function, self.make.maybe_target(INT, scope, -1)
        if not (function and counter) or function.generic:
            return None
        again = self.statements.call(scope.calling_only(function), 0)
        test, step = applied(LESS, counter, whole(2)), self.advance(counter, 1)
        return again and [
            statement("if", test, block(evaluated(step) + again), block([]))
        ]

    def recursive_ending(self, scope):
        """A way out, and then a result that builds on the function's own."""
        function, counter = scope.function, self.make.maybe_target(INT, scope, -1)
        type, operations = function.result, self.make.language.operations(
            function.result
        )
        choices = [
            o for o in operations if o.result == type and o.operands[:-1] == (type,)
        ]
        operation = self.pick(
            [each for each in choices if each.role in ("value", "update")]
        )
        if not (counter and operation) or function.generic:
            return None
        # With an int on both ways out, nothing would make the result a float.
        may_widen = type != FLOAT or operation.operands[1] == FLOAT
        early = self.statements.result(scope, is_early=may_widen)
        again = self.make.maybe_call(type, scope.calling_only(function), 0)
        other = self.make.value(operation.operands[1], scope, 0)
        if not (again and other):
            return None
        return [
            self.statements.under(applied(AT_LEAST, counter, whole(2)), [early]),
            *evaluated(self.advance(counter, 1)),
            statement("return", applied(operation, again, other)),
        ]

    def count(self, scope, depth):
        by = self.pick([1, 1, 1, 2, -1])
        first = whole(0) if by > 0 else self.bound(scope)
        if counter := self.chance(0.4) and self.make.maybe_target(INT, scope, -1):
            [start] = evaluated(assigned(counter, first))
        else:
            variable = self.statements.variable(INT, scope)
            start = statement("declare", first, detail=variable)
            counter, scope = named(variable), scope.seeing(variable)
        test = applied(LESS, counter, self.bound(scope))
        if by < 0:
            test = applied(AT_LEAST, counter, whole(1))
        step, body = self.advance(counter, by), self.body(scope, depth)
        return [statement("count", start, test, step, body)]

    def range(self, scope, depth):
        """No rule says what assigning its variable would do."""
        counter = self.statements.variable(INT, scope, "fixed")
        first, last = self.make.index(scope, 0), self.bound(scope)
        body = self.body(scope.seeing(counter), depth)
        return [statement("range", first, last, body, detail=counter)]

    def each(self, scope, depth):
        elements = self.make.language.elements
        type = self.pick([each for each in self.make.types_in(scope) if elements(each)])
        items = type and self.make.argument(type, scope, self.pick([0, 0, 1]))
        if not items:
            return None
        modifier = "" if self.make.has("elements themselves") else "fixed"
        item = self.statements.variable(self.pick(elements(type)), scope, modifier)
        inner, opening = scope.seeing(item), []
        self.make.recent.append(item)
        if items.root.kind == "name" and self.chance(0.5):
            opening += self.statements.meddle(
                self.pick([item, items.root.detail]), inner
            )
        if self.chance(0.4):
            opening += self.statements.shown(named(item), inner)
        return [statement("each", items, self.body(inner, depth, opening), detail=item)]
