"""The types and the tree that all four languages share."""

from typing import Any, NamedTuple


class Type(NamedTuple):
    name: str
    parts: tuple["Type", ...] = ()

    def mentions(self, other):
        return self == other or any(part.mentions(other) for part in self.parts)

    def given(self, actual):
        """This type, with `actual` for the generic type in it."""
        if self in GENERIC:
            return actual
        return Type(self.name, tuple(part.given(actual) for part in self.parts))


INT, BOOL, FLOAT, STRING = map(Type, ("int", "bool", "float", "string"))
PITCH, DURATION, NOTE, CHORD = map(Type, ("pitch", "duration", "note", "chord"))
SEQUENCE, MEASURE, SHEET, PART = map(Type, ("sequence", "measure", "sheet", "part"))
CODE = Type("code")  # a character of a string
SMALL = Type("small")  # an operand that must be an int near 0
ITEM = Type("item")  # a note or a chord, in a sequence
PARTS = Type("parts")  # the score's list, which holds the parts themselves
SCORE = Type("score")  # of which only the key is kept
STRUCTS = Type("Box"), Type("Crate")
GENERIC = ANY, NUMBER = Type("any"), Type("number")


def array(item):
    return Type("array", (item,))


def several(*results):
    return Type("several", results)


class Variable(NamedTuple):
    name: str
    type: Type
    modifier: str = ""  # Beats++'s own, "late", or "fixed" for what none may assign

    @property
    def is_writable(self):
        return self.modifier not in ("const", "fixed")


class Signature(NamedTuple):
    name: str
    parameters: tuple[Variable, ...]
    result: Type | None
    owner: Type | None = None  # the struct, for a method
    generic: Type | None = None  # in a call, the type that stands for it
    outcome: Variable | None = None  # what is returned at the end, if it is named

    @property
    def variables(self):
        """The parameters, and the result if it is a variable of its own."""
        is_own = self.outcome and self.outcome not in self.parameters
        return (*self.parameters, self.outcome) if is_own else self.parameters


class Node(NamedTuple):
    """An expression or a statement. `Evaluator` has a method for each kind."""

    kind: str
    type: Type | None = None
    detail: Any = None
    children: tuple["Node", ...] = ()

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def with_child(self, index, *new):
        """A copy in which any number of nodes take the place of one child."""
        before, after = self.children[:index], self.children[index + 1 :]
        return self._replace(children=(*before, *new, *after))

    @property
    def root(self):
        """What this is a part of, at any depth."""
        return self.children[0].root if self.kind == "part" else self


def statement(kind, *children, detail=None):
    return Node(kind, None, detail, children)


def block(statements):
    return statement("block", *statements)


def evaluated(expression):
    """The statements that run an expression, which may be missing."""
    return [statement("evaluate", expression)] if expression else []


def assigned(target, value):
    return Node("assign", target.type, None, (target, value))


def named(variable):
    return Node("name", variable.type, variable)


def whole(number):
    return Node("literal", INT, (str(number), number))


def applied(operation, *operands):
    kind = "change" if operation.role == "change" else "operation"
    return Node(kind, operation.result, operation, operands)
