"""Random statements. Each maker gives a list of them, or nothing if it cannot."""

from itertools import count

from random_programs.loops import Loops
from random_programs.nodes import (
    BOOL,
    CODE,
    INT,
    ITEM,
    NOTE,
    PART,
    PARTS,
    SCORE,
    STRUCTS,
    Node,
    Variable,
    applied,
    assigned,
    block,
    evaluated,
    named,
    statement,
    whole,
)

READY = Variable("ready", BOOL, "fixed")  # true once the late globals have values
_BUILT_IN = PARTS, SCORE  # these are never copied or assigned
_UNNAMED = CODE, ITEM, *_BUILT_IN  # no variable can be declared with these


class Statements:
    def __init__(self, expressions):
        self.make = expressions
        self.pick, self.chance = expressions.pick, expressions.chance
        self.has = expressions.has
        self.numbers = count(1)
        simple = {"receive": self.receive, "alias": self.alias, "enrol": self.enrol}
        self.loops = Loops(self)
        nesting = self.loops.makers() | {"match": self.match}
        own = expressions.language.statements
        self.simple = {maker: own.get(kind, 0) for kind, maker in simple.items()}
        self.nesting = {maker: own.get(kind, 0) for kind, maker in nesting.items()}

    def variable(self, type, scope, modifier="", letter="v"):
        """Blocks side by side use the same names, where the language lets them."""
        is_unique = self.has("late globals")
        number = next(self.numbers) if is_unique else len(scope.variables)
        if self.has("capitals") and type != INT:
            letter = letter.upper()
        return Variable(f"{letter}{number}", type, modifier)

    def series(self, scope, length, depth):
        """Some statements, and the scope after them."""
        made = []
        for _ in range(length):
            for each in self.statement(scope, depth):
                made.append(each)
                scope = scope.after(each)
        return made, scope

    def block(self, scope, depth, opening=()):
        made, inner = self.series(scope, self.pick([1, 1, 2, 2, 3]), depth - 1)
        own = inner.variables[len(scope.variables) :]
        if own and self.chance(0.7):
            made += self.shown(named(own[-1]), inner)
        for variable in own:
            if variable.modifier == "heap" and self.chance(0.7):
                delete = statement("delete", named(variable))
                made.append(self.under(self.make.value(BOOL, scope, 0), [delete]))
        return block([*opening, *made])

    def under(self, test, statements):
        return statement("if", test, block(statements), block([]))

    def statement(self, scope, depth):
        weights = {
            self.declare: 4,
            self.copy: 4,
            self.store: 9,
            self.change: 3,
            self.call: 5,
            self.print: 4,
            self.branch: 2 * (depth > 0),
            self.jump: scope.in_loop * self.has("jumps"),
            self.leave: bool(scope.function)
            * (4 if scope.in_loop or scope.generic else 1),
            self.when_ready: 12 * bool(scope.late),
        }
        weights |= self.simple | (self.nesting if depth > 0 else {})
        return self.make.first_made(weights, scope, depth)

    def any_type(self, scope):
        types = [each for each in self.make.types_in(scope) if each not in _BUILT_IN]
        return self.pick(types + [each for each in self.make.types if each in types])

    def modifier(self):
        choices = ["", "", "", "static", "heap", "const"]
        return self.pick(choices) if self.has("modifiers") else ""

    def declare(self, scope, depth):
        type = self.any_type(scope)
        value = type not in _UNNAMED and self.make.initial(type, scope, 2, is_new=True)
        variable = self.variable(type, scope, self.modifier())
        return value and [statement("declare", value, detail=variable)]

    def copy(self, scope, depth):
        """A copy, a change to one side, and often a look at the other."""
        types = [t for t in self.make.types_in(scope) if self.make.accesses(t)]
        type = self.pick([each for each in types if each not in _UNNAMED])
        if not (original := type and self.make.maybe_place(type, scope, -1)):
            return None
        new = self.variable(type, scope, self.modifier())
        value = original if self.chance(0.6) else self.make.value(type, scope, 1)
        inner = scope.seeing(new)
        sides = self.make.random.sample([new, original.root.detail], 2)
        made = [statement("declare", value, detail=new), *self.meddle(sides[0], inner)]
        return made + self.shown(named(sides[1]), inner) * self.chance(0.5)

    def meddle(self, variable, scope):
        """A change to this variable or, more often, to a part of it."""
        only = scope._replace(variables=(variable,))
        if self.chance(0.3) and (change := self.change(only, 0)):
            return change
        types = [
            t for t in self.make.types_in(only) if self.make.routes(variable.type, t)
        ]
        type = self.pick(types + [each for each in types if each != variable.type])
        target = type not in _BUILT_IN and self.make.maybe_target(type, only, -1)
        value = target and self.make.value(type, scope, 0)
        return evaluated(value and assigned(target, value))

    def store(self, scope, depth):
        make, type = self.make, self.any_type(scope)
        weights = {
            lambda *given: make.maybe_assignment(*given, is_statement=True): 4,
            make.maybe_update: 2,
            make.maybe_long_update: 2,
            make.maybe_step: 1,
        }
        depth = self.pick([0, 1, 1, 2])
        return evaluated(make.first_made(weights, type, scope, depth))

    def change(self, scope, depth):
        return evaluated(self.make.maybe_change(None, scope, 1))

    def call(self, scope, depth):
        return evaluated(self.make.maybe_call(None, scope, 1))

    def use(self, scope):
        """A call, whose result is put to use if that is easy."""
        if self.has("several results") and (received := self.receive(scope, 0)):
            return received
        call = self.make.maybe_call(None, scope, 1)
        if not (call and call.type) or call.type.name == "several":
            return evaluated(call)
        return [statement("declare", call, detail=self.variable(call.type, scope))]

    def print(self, scope, depth):
        if self.has("printing several") and self.chance(0.2):
            # Music is left out, since it may be passed to `print` by reference.
            types = [each for each in self.make.types_in(scope) if each in (INT, NOTE)]
            values = self.make.values([self.pick(types), self.pick(types)], scope, 2)
            return [statement("print", *values)]
        value = self.make.value(self.any_type(scope), scope, self.pick([0, 2, 2]))
        return value and self.shown(value, scope)

    def shown(self, value, scope):
        """Statements that print all of a value."""
        type = value.type
        if type == SCORE:
            return []
        if type in STRUCTS:
            parts = [
                Node("part", a.part, a, (value,)) for a in self.make.accesses(type)
            ]
            return [each for part in parts for each in self.shown(part, scope)]
        if type == PART:
            [access], length = self.make.accesses(PART), self.length(value)
            index = self.variable(INT, scope)
            sequence = Node("part", access.part, access, (value, named(index)))
            body = block(self.shown(sequence, scope))
            return [statement("range", whole(0), length, body, detail=index)]
        if type == PARTS or any(map(type.mentions, STRUCTS)):
            item = self.variable(self.make.language.elements(type)[0], scope)
            body = block(self.shown(named(item), scope.seeing(item)))
            return [statement("each", value, body, detail=item)]
        return [statement("print", value)]

    def length(self, value):
        operations = self.make.language.operations(value.type)
        return applied(next(o for o in operations if o.meaning is len), value)

    def branch(self, scope, depth):
        test, then = self.make.value(BOOL, scope, 2), self.block(scope, depth)
        otherwise = self.block(scope, depth) if self.chance(0.3) else block([])
        return test and [statement("if", test, then, otherwise)]

    def match(self, scope, depth):
        arms = [block(self.statement(scope, 0)) for _ in range(3)]
        return [statement("match", self.make.small(scope, 2, 3), *arms)]

    def jump(self, scope, depth):
        test = self.make.value(BOOL, scope, 1)
        return test and [
            self.under(test, [statement(self.pick(["break", "continue"]))])
        ]

    def leave(self, scope, depth):
        test = self.make.value(BOOL, scope, 1)
        result = self.result(scope, is_early=True)
        return test and result and [self.under(test, [result])]

    def result(self, scope, is_early=False):
        type = scope.function.result
        if type is None:
            return statement("return")
        is_flat = type.name == "array" and not type.parts[0].parts
        if type.name == "several":
            values = self.make.values(type.parts, scope, 1)
            value = values and Node("several", type, None, tuple(values))
        elif is_early and is_flat and self.has("empty results") and self.chance(0.5):
            value = Node("literal", type, ("[]", ()))
        elif is_early and self.has("generics"):
            value = self.make.stored(type, scope, 1)
        else:
            value = self.make.value(type, scope, self.pick([0, 1, 2]))
        return value and statement("return", value)

    def when_ready(self, scope, depth):
        inner = scope.seeing(*scope.late)._replace(late=())
        return [statement("if", named(READY), self.block(inner, depth), block([]))]

    def receive(self, scope, depth):
        results = [each.result for each in scope.functions if each.result]
        type = self.pick([each for each in results if each.name == "several"])
        if not (call := type and self.make.maybe_call(type, scope, 1)):
            return None
        targets = [self.make.maybe_target(each, scope, 1) for each in type.parts]
        if all(targets) and self.chance(0.5):
            return [statement("receive", *targets, call)]
        modifier, variables = self.pick(["", "static", "const"]), ()
        for each in type.parts:
            variables += (self.variable(each, scope.seeing(*variables), modifier),)
        return [statement("declare_several", call, detail=variables)]

    def alias(self, scope, depth):
        function = self.pick(scope.functions)
        alias = function and function._replace(name=f"g{next(self.numbers)}")
        return alias and [statement("alias", detail=(alias, function))]

    def enrol(self, scope, depth):
        part = self.make.maybe_target(PART, scope, 0)
        return part and part.kind == "name" and [statement("enrol", part)]
