"""Whole programs: a few variables, functions that meddle with them, and a main part."""

from random import Random

from random_programs.evaluator import printed_by
from random_programs.expressions import Expressions
from random_programs.meanings import Unsettled
from random_programs.nodes import (
    BOOL,
    GENERIC,
    INT,
    PART,
    PARTS,
    SCORE,
    SEQUENCE,
    STRUCTS,
    Node,
    Signature,
    Variable,
    array,
    assigned,
    block,
    evaluated,
    named,
    several,
    statement,
)
from random_programs.scope import Scope
from random_programs.statements import READY, Statements
from random_programs.vocabulary import Access

_MOST_REPAIRS = 12
_MOST_NODES = 260


def program_of(language, seed, types=None):
    """A valid program that ends, and what it prints. `types` overrules the theme."""
    random = Random(f"{language.name} {seed}")
    types = types or random.choice(language.themes)
    while True:
        program = _Draft(language, random, types).program()
        if sum(1 for _ in program.walk()) > _MOST_NODES:
            continue
        for _ in range(_MOST_REPAIRS):
            try:
                return program, printed_by(program, language)
            except Unsettled as doubt:
                if not (program := _repaired(program, doubt.statement, language)):
                    break


def _repaired(node, culprit, language):
    """The tree without a statement or, if others need it, with a plain value in it."""
    for index, child in enumerate(node.children):
        if child is culprit:
            if child.kind not in ("declare", "declare_several", "return"):
                return node.with_child(index)
            old = child.children[0] if child.children else child
            roles = ("build", "initial") if child.kind == "declare" else ("build",)
            plain = old.type and language.simplest(old.type, roles)
            if not plain or plain == old:
                return None
            return node.with_child(index, child.with_child(0, plain))
        if not child.type and (new := _repaired(child, culprit, language)):
            return node.with_child(index, new)
    return None


class _Draft:
    """A program that is well typed, but may yet fail or go on for ever."""

    def __init__(self, language, random, types):
        self.make = Expressions(language, random, types)
        self.statements = Statements(self.make)
        self.pick, self.chance = self.make.pick, self.make.chance
        self.has = self.make.has
        self.types = types
        self.made = []
        self.scope = Scope()

    def add(self, *statements):
        for each in statements:
            self.made.append(each)
            self.scope = self.scope.after(each)

    def add_variable(self, type):
        variable = self.statements.variable(type, self.scope, letter="x")
        self.add(statement("declare", self.make.new(type, self.scope), detail=variable))

    def add_function(self, name, types):
        self.add(self.function(name, types, self.scope))

    def program(self):
        has_globals = self.has("globals")
        if has_globals:
            self.add_globals()
        late = self.plan_late_globals()
        for number in range(self.pick([1, 2, 2])):
            self.add_function(f"f{number}", self.types)
        opening = len(self.made)
        if not has_globals:
            self.add_globals()
        self.add_late_globals(late)
        self.add(*self.statements.series(self.scope, self.pick([1, 2, 3]), 2)[0])
        self.add_missing_calls()
        self.add_ending()
        has_main = "main" in self.make.language.templates
        if has_main and (not has_globals or self.chance(0.3)):
            self.made[opening:] = [statement("main", block(self.made[opening:]))]
        return block(self.made)

    def add_globals(self):
        if self.has("keys") and self.chance(0.25):
            self.scope = self.scope.seeing(Variable("Score", SCORE))
        for type in (INT, *self.types):
            if type in STRUCTS:
                self.add_struct(type)
            self.add_variable(type)
            if type == PART and self.chance(0.6):
                self.add(statement("enrol", named(self.scope.variables[-1])))
        if PART in self.types:
            self.scope = self.scope.seeing(Variable("Score.parts", PARTS))

    def plan_late_globals(self):
        if not self.has("late globals") or self.chance(0.6):
            return ()
        self.add(statement("declare", _truth(False), detail=READY))
        late = [
            self.statements.variable(t, self.scope, "late", "z") for t in self.types
        ]
        self.scope = self.scope._replace(late=tuple(late))
        return late

    def add_late_globals(self, late):
        if not late:
            return
        self.scope = self.scope._replace(late=())
        self.add_missing_calls()
        for variable in late:
            value = self.make.initial(variable.type, self.scope, 1)
            self.add(statement("declare", value, detail=variable))
        self.add(*evaluated(assigned(named(READY), _truth(True))))
        for function in self.scope.functions:
            self.add_call(function)

    def add_call(self, function):
        self.add(*self.statements.use(self.scope.calling_only(function)))

    def add_missing_calls(self):
        for function in reversed(self.scope.functions):
            calls = [each for each in block(self.made).walk() if each.kind == "call"]
            is_called = any(call.detail.name == function.name for call in calls)
            for _ in range(3 if function.generic else not is_called):
                self.add_call(function)

    def add_ending(self):
        """Print nearly every variable: one that is never read again may lose a copy."""
        for variable in self.scope.variables:
            if variable == READY or self.chance(0.1):
                continue
            if self.make.has_nulls and variable.type in self.make.language.nullable:
                is_null = Node("is_null", BOOL, None, (named(variable),))
                self.add(statement("print", is_null))
            self.add(*self.statements.shown(named(variable), self.scope))

    def add_struct(self, type):
        earlier = self.types[: self.types.index(type)]
        if not self.scope.functions:
            self.add_function("early", earlier)
        # The language and the runtime have their own uses for two of these names.
        name = self.pick(["held", "held", "w", "copy"])
        fields = [Variable("n", INT), Variable(name, earlier[-1])]
        members = [
            statement("declare", self.default(each.type), detail=each)
            for each in fields
        ]
        self.make.fields[type] = [
            Access(f"{{}}.{field.name}", type, field.type, (index,))
            for index, field in enumerate(fields)
        ]
        inside = self.scope.seeing(*fields)
        method = self.function(f"in{type.name}", earlier, inside, owner=type)
        self.add(statement("struct", *members, method, detail=type))
        self.scope = self.scope.after(method)

    def default(self, type):
        if type in STRUCTS:
            return Node("fresh", type)
        return self.make.value(type, self.scope, 1)

    def signature(self, name, types, scope, owner):
        generic = self.has("generics") and self.pick([*GENERIC, None, None]) or None
        choices = [generic, generic, array(generic)] if generic else [*types, *types]
        choices.append(INT)
        taken = [generic or self.pick(choices), self.pick(choices)]
        modifier = "fixed" if self.has("fixed parameters") else ""
        parameters = ()
        for type in taken[: self.pick([1, 2, 2])]:
            seen = scope.seeing(*parameters)
            parameters += (self.statements.variable(type, seen, modifier, "p"),)
        results = [generic or INT, *choices] + [None] * self.has("no result")
        results += [several(INT, self.pick(choices))] * 2 * self.has("several results")
        signature = Signature(name, parameters, self.pick(results), owner, generic)
        if self.has("named results") and self.chance(0.3):
            own = [
                Variable("made", t) for t in choices if t in (INT, SEQUENCE) or t.parts
            ]
            outcome = self.pick([parameters[0], *own])
            return signature._replace(result=outcome.type, outcome=outcome)
        return signature

    def function(self, name, types, scope, owner=None):
        signature = self.signature(name, types, scope, owner)
        inside = scope.seeing(*signature.variables)._replace(function=signature)
        body, inside = self.statements.series(inside, self.pick([1, 2, 2, 3]), 1)
        if self.chance(0.4):
            body += self.statements.shown(named(signature.parameters[0]), inside)
        if outcome := signature.outcome:
            last = assigned(named(outcome), self.make.value(outcome.type, inside, 1))
            body += evaluated(self.chance(0.7) and last)
        elif signature.result:
            ending = self.chance(0.15) and self.statements.loops.recursive_ending(
                inside
            )
            body += ending or [self.statements.result(inside)]
        return statement("function", block(body), detail=signature)


def _truth(value):
    return Node("literal", BOOL, (str(value).lower(), value))
