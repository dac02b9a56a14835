"""What a program must print. Nothing here is shared with the transpiler."""

from collections import ChainMap
from contextlib import contextmanager, suppress
from itertools import count

from random_programs import meanings
from random_programs.meanings import Unsettled, require
from random_programs.nodes import BOOL, FLOAT, INT, ITEM, MEASURE, NOTE, PARTS, SEQUENCE
from random_programs.store import holding

_MOST_STATEMENTS = 400
_MOST_PASSES = 6
_DEEPEST_CALL = 6


class _Break(Exception):
    pass


class _Continue(Exception):
    pass


class _Return(Exception):
    pass


def printed_by(program, language):
    """Raise `Unsettled` if the program is no fair test."""
    evaluator = Evaluator(language)
    for each in program.children:
        evaluator.run(each)
    return "".join(line + "\n" for line in evaluator.lines)


class Evaluator:
    def __init__(self, language):
        self.language = language
        self.globals = self.names = ChainMap(
            {"Score": holding(0), "Score.parts": holding(())}
        )
        self.functions, self.fields, self.kept = {}, {}, {}
        self.generic = None
        self.lines = []
        self.statements = self.calls = 0

    def value(self, node):
        return getattr(self, node.kind + "_")(node, *node.children)

    def run(self, node):
        try:
            self.statements += 1
            require(self.statements < _MOST_STATEMENTS, "too much work")
            self.value(node)
        except Unsettled as doubt:
            doubt.statement = doubt.statement or node
            raise

    def place(self, node, follows=False):
        """Where the node's value is kept, which for a mere value is somewhere new.

        One that `follows` stays a part of its variable, whatever that is assigned.
        """
        if node.kind == "name":
            require(node.detail.name in self.names, "a variable with no value")
            return self.names[node.detail.name]
        if node.kind != "part":
            return holding(self.value(node))
        access, outer = node.detail, self.place(node.children[0], follows)
        since, path = outer.now, access.path
        if access.is_indexed:
            index = self.value(node.children[1])
            if index < 0 and "negative indices" in self.language.features:
                index, follows = index + len(outer.read() or ()), False
            path = tuple(index if step is ... else step for step in path)
        inner = outer.part(path, access.entering)
        inner = inner if follows else inner.held("part", since)
        found = inner.read()
        return found if access.whole == PARTS else inner

    @contextmanager
    def scope(self, names, within=None):
        outer = self.names
        self.names = (within or outer).new_child(names)
        try:
            yield
        finally:
            self.names = outer

    # Expressions

    def literal_(self, node):
        return node.detail[1]

    def null_(self, node):
        return None

    def is_null_(self, node, operand):
        return self.value(operand) is None

    def name_(self, node, *_):
        return self.place(node).read()

    part_ = name_

    def and_(self, node, left, right):
        return self.value(left) and self.value(right)

    def or_(self, node, left, right):
        return self.value(left) or self.value(right)

    def widen_(self, node, number):
        is_float = node.type.given(self.generic) == FLOAT
        return float(self.value(number)) if is_float else self.value(number)

    def operation_(self, node, *operands):
        values = tuple(self.value(each) for each in operands)
        return _result(
            node.detail, self.in_key(values) if node.type in (BOOL, INT) else values
        )

    def in_key(self, value):
        """A degree stays relative until it is compared or printed."""
        if isinstance(value, meanings.Degree):
            return self.globals["Score"].read() + value.above_tonic
        return tuple(map(self.in_key, value)) if type(value) is tuple else value

    def change_(self, node, target, *operands):
        place = self.place(target).held("object")
        values = [self.value(each) for each in operands]
        place.write(new := _result(node.detail, [place.read(), *values]))
        return new

    def assign_(self, node, target, value):
        return self.assign(target, self.target(target), self.value(value))

    def target(self, node):
        return None if node.kind == "name" else self.place(node, follows=True)

    def assign(self, target, place, value):
        if place is None:
            place = self.place(target)
            if place.lease:
                place.lease.clear()
                name = target.detail.name
                owner = next(each for each in self.names.maps if name in each)
                place = owner[name] = holding(None)
        return place.assign(value)

    def update_(self, node, target, value):
        place = self.place(target, follows=True)
        new = _result(node.detail, [place.read(), self.value(value)])
        return place.assign(new, is_assignment=False)

    def step_(self, node, target):
        by, is_after = node.detail
        place = self.place(target)
        old = place.read()
        new = place.assign(
            meanings.transposed(old, by) if node.type == NOTE else old + by
        )
        return old if is_after else new

    def fresh_(self, node, *given):
        values = [self.value(each) for each in given]
        with self.scope({}, self.globals):
            for field in self.fields[node.type][len(given) :]:
                values.append(self.value(field.children[0]))
        return tuple(values)

    def several_(self, node, *results):
        return tuple(self.value(each) for each in results)

    def call_(self, node, *arguments):
        function, names = self.functions[node.detail.name], {}
        if owner := node.detail.owner:
            receiver, arguments = self.argument(arguments[0]), arguments[1:]
        for parameter, each in zip(function.detail.parameters, arguments, strict=True):
            names[parameter.name] = self.argument(each)
        for index, field in enumerate(self.fields[owner] if owner else ()):
            names[field.detail.name] = receiver.part((index,))
            require(receiver.read(), "a method of null")
        if outcome := function.detail.outcome:
            names.setdefault(outcome.name, holding(0 if outcome.type == INT else ()))
        require(self.calls < _DEEPEST_CALL, "deep recursion")
        outer, self.calls = self.generic, self.calls + 1
        self.generic = node.detail.generic and node.detail.generic.given(outer)
        try:
            with self.scope(names, self.globals):
                self.value(function.children[0])
            return outcome and names[outcome.name].read()
        except _Return as returned:
            return returned.args[0]
        finally:
            self.generic, self.calls = outer, self.calls - 1

    def argument(self, node):
        if not self.language.by_reference(node.type):
            return holding(self.value(node))
        if "rebinding" in self.language.features:
            return self.place(node).held("object")._replace(lease=["in use"])
        return self.lent(node, follows=True)

    def lent(self, node, follows=False):
        """`Rhythm` and `-> parameter` give their argument itself, which is not modelled."""
        root = node.root
        is_argument = (
            root.kind == "call" and root.detail.outcome in root.detail.parameters
        )
        require(
            root.kind != "change" and not is_argument, "a result that is an argument"
        )
        return self.place(node, follows)

    # Statements

    def block_(self, node, *statements):
        with self.scope({}):
            for each in statements:
                self.run(each)

    def main_(self, node, body):
        self.value(body)

    def function_(self, node, body):
        self.functions[node.detail.name] = node

    def alias_(self, node):
        alias, function = node.detail
        self.functions[alias.name] = self.functions[function.name]

    def struct_(self, node, *members):
        self.fields[node.detail] = [each for each in members if each.kind == "declare"]
        for method in members[len(self.fields[node.detail]) :]:
            self.run(method)

    def declare_(self, node, value):
        self.declare(node, [node.detail], lambda: [self.value(value)])

    def declare_several_(self, node, call):
        self.declare(node, node.detail, lambda: self.value(call))

    def declare(self, node, variables, values):
        places = self.kept.get(id(node)) or [holding(each) for each in values()]
        if variables[0].modifier in ("static", "heap"):
            self.kept[id(node)] = places
        for variable, place in zip(variables, places, strict=True):
            self.names[variable.name] = place

    def delete_(self, node, variable):
        place = self.place(variable)
        self.kept = {key: kept for key, kept in self.kept.items() if kept != [place]}

    def receive_(self, node, *children):
        *targets, call = children
        places = [self.target(each) for each in targets]
        for each in zip(targets, places, self.value(call), strict=True):
            self.assign(*each)

    def enrol_(self, node, part):
        parts = self.globals["Score.parts"]
        place = self.place(part).held("object")
        parts.write((*parts.read(), place))

    def evaluate_(self, node, expression):
        self.value(expression)

    def print_(self, node, *shown):
        values = self.in_key(self.several_(node, *shown))
        types = [each.type.given(self.generic) for each in shown]
        self.lines.append("".join(map(self.text, values, types)))

    def text(self, value, type):
        require(value is not None, "null is printed")
        if type.name != "array":
            return self.language.forms.get(type.name, str)(value)
        texts = [self.text(item, type.parts[0]) for item in value]
        joined = self.language.forms.get("array")
        return joined(texts) if joined else f"[{', '.join(texts)}]"

    def if_(self, node, test, then, otherwise):
        self.value(then if self.value(test) else otherwise)

    def match_(self, node, subject, *arms):
        value = self.value(subject)
        self.value(arms[value if 0 <= value < len(arms) else -1])

    def return_(self, node, *result):
        raise _Return(self.value(*result) if result else None)

    def break_(self, node):
        raise _Break

    def continue_(self, node):
        raise _Continue

    def loop(self, passes, body):
        """Run the body with each of the sets of names that `passes` gives."""
        with suppress(_Break):
            for done, names in enumerate(passes):
                require(done < _MOST_PASSES, "a long loop")
                with self.scope(names), suppress(_Continue):
                    self.value(body)

    def while_(self, node, test, body):
        def passes():
            for done in count():
                if (done or node.kind != "do") and not self.value(test):
                    return
                yield {}

        self.loop(passes(), body)

    do_ = while_

    def count_(self, node, start, test, step, body):
        def passes():
            self.value(start)
            while self.value(test):
                yield {}
                self.value(step)

        with self.scope({}):
            self.loop(passes(), body)

    def range_(self, node, first, last, body):
        extra = "inclusive ranges" in self.language.features
        numbers = range(self.value(first), self.value(last) + extra)
        self.loop(({node.detail.name: holding(each)} for each in numbers), body)

    def each_(self, node, items, body):
        if "elements themselves" in self.language.features:
            places = self.elements(self.lent(items), items.type, node.detail.type)
        else:
            places = map(holding, self.value(items))
        self.loop(({node.detail.name: place} for place in places), body)

    def elements(self, whole, type, element):
        """A loop visits the elements that there were when it began."""
        items = whole.read()
        require(items is not None, "a loop over null")
        if type == PARTS:
            return items
        paths = [(index,) for index in range(len(items))]
        if type == MEASURE:
            paths = [(v, n) for (v,) in paths for n in range(len(items[v]))]
        if type == SEQUENCE and element != ITEM:
            paths = [(*path, "only") for path in paths]
        ways = self.language.accesses(type)
        entering = ways and ways[0].entering
        # Where a reference may have to see it, a container is replaced in place.
        kind = "part" if "references to places" in self.language.features else "element"
        return [whole.part(path, entering).held(kind) for path in paths]


def _result(operation, values):
    require(None not in values, "null is an operand")
    result = operation.meaning(*values)
    size = len(result) / meanings.LONGEST if isinstance(result, tuple) else 0
    require(size <= 1, "a long value")
    require(not isinstance(result, int | float) or abs(result) < 10**6, "a big number")
    return result
