"""The records in which each language says what it has, and how that is written."""

import operator
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from random_programs import meanings
from random_programs.nodes import BOOL, INT, Node, Type, applied


class Operation(NamedTuple):
    """A function of values. Its role is one of these:

    - "value": nothing more;
    - "update": it also has a form such as `+=`;
    - "build": it is how a value of the type is written;
    - "initial": the same, but only to the right of `=`;
    - "change": its result is stored in its first operand.
    """

    template: str
    result: Type | None
    operands: tuple[Type, ...]
    meaning: Callable
    role: str = "value"


class Access(NamedTuple):
    """A way to a part of a value. In `path`, `...` stands for the index."""

    template: str
    whole: Type
    part: Type
    path: tuple = (...,)
    entering: Callable | None = None  # what becomes of a value that is stored there

    @property
    def is_indexed(self):
        return ... in self.path


class Language(NamedTuple):
    name: str
    themes: Sequence[tuple[Type, ...]]  # the types that one program is about
    statements: Mapping[str, int]  # the kinds that it has, and how often they come
    features: Collection[str]
    literals: Mapping[Type, Mapping[str, object]]
    operations: Callable[[Type], list[Operation]]  # all that concern a type
    accesses: Callable[[Type], list[Access]]
    elements: Callable[[Type], list[Type]]  # what a `for` over a type may visit
    by_reference: Callable[[Type], bool]
    nullable: Collection[Type]
    templates: Mapping[str, str]
    type_names: Mapping[Type | str, str]
    forms: Mapping[str, Callable]  # how each type is printed
    respelt: Callable[[str], str] = str  # printed text, with sharps for flats
    prelude: Mapping[str, str] = {}  # a line to open with, if the score has the key

    def simplest(self, type, roles=("build",)):
        """A value of the type that names no variable, if one can be written."""
        if type in self.literals:
            return Node("literal", type, next(iter(self.literals[type].items())))
        for operation in self.operations(type):
            if operation.result == type and operation.role in roles:
                operands = [self.simplest(each) for each in operation.operands]
                return applied(operation, *operands) if all(operands) else None
        return None


WHOLE_NUMBERS = {str(number): number for number in (0, 1, 2, 3, 5, -1, -7)}
PLUS = Operation("{} + {}", INT, (INT, INT), operator.add, "update")
MINUS = Operation("{} - {}", INT, (INT, INT), operator.sub, "update")
TIMES = Operation("{} * {}", INT, (INT, INT), operator.mul, "update")
REMAINDER = Operation("{} % {}", INT, (INT, INT), meanings.remainder, "update")
LESS = Operation("{} < {}", BOOL, (INT, INT), operator.lt)
AT_LEAST = Operation("{} >= {}", BOOL, (INT, INT), operator.ge)
NOT = Operation("!{}", BOOL, (BOOL,), operator.not_)
ARITHMETIC = [
    PLUS,
    MINUS,
    TIMES,
    Operation("{} / {}", INT, (INT, INT), meanings.quotient, "update"),
    Operation("-{}", INT, (INT,), operator.neg),
    LESS,
    AT_LEAST,
    NOT,
]


def equalities(type, same="==", different="!="):
    return [
        Operation(f"{{}} {same} {{}}", BOOL, (type, type), operator.eq),
        Operation(f"{{}} {different} {{}}", BOOL, (type, type), operator.ne),
    ]


def array_literals(type, separator=", ", role="build"):
    def of(count):
        template = f"[{separator.join(['{}'] * count)}]"
        return Operation(template, type, type.parts * count, meanings.together, role)

    return [of(2), of(3)] if not type.parts[0].parts else [of(2)]
