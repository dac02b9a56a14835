"""Beethoven's types, those that a score defines among them."""

import ast
from typing import NamedTuple

from transpile.core import nodes as py
from transpile.core.symbols import Namespace, Routine, Symbol, Type, Variable
from transpile.core.types import (
    BOOL,
    INT,
    STRING,
    UNKNOWN,
    Array,
    array_of,
    changeable,
    deep_copy,
)
from transpile.source.model import Token
from transpile.source.text import Span


def dialect(name: str) -> ast.expr:
    return py.external("runtime_lib.dialects.beethoven", name)


def _changeable(name: str, *parts: Type) -> Type:
    return changeable(name, dialect(name), *parts)


DOUBLE = Type("double", py.builtin("float"))
CHAR = Type("char", py.builtin("str"))
FILE = Type("File", py.builtin("str"))
PITCH = Type("pitch", dialect("Pitch"))
DURATION = Type("duration", py.external("fractions", "Fraction"))
KEY = array_of(PITCH)
NOTE, METER = _changeable("Note"), _changeable("Meter")
CHORD, SEQ = _changeable("Chord", NOTE), _changeable("Seq", NOTE)
SEQUENCE = _changeable("Sequence", SEQ, METER)
PART = _changeable("Part", array_of(SEQUENCE), KEY)
SCORE = _changeable("Score", array_of(PART), METER, KEY)
NOTE.parts = [CHORD]  # an item of a sequence is typed as a note, but may be a chord
SEQ.stores, SCORE.noun = "item", "the Score"
SCORE.copy = py.same  # there is only one, and degrees follow its key
NULL = Type("null", py.constant(None), noun="null")
INTERVAL = Type("interval", py.builtin("str"), noun="`semitone` or `tone`")
RELATION = Type("relation", py.builtin("str"), noun="`higher`, `lower` or `equal`")
DIRECTION = Type("direction", py.builtin("str"), noun="`up` or `down`")

NAMED = {
    type.name: type
    for type in (INT, DOUBLE, BOOL, STRING, CHAR, FILE, PITCH, DURATION)
    + (NOTE, CHORD, SEQ, METER, SEQUENCE, PART)
} | {"Pitch": PITCH, "Duration": DURATION, "Double": DOUBLE}


# Variables, functions and types have separate names. A scope tells them apart by key.


def function_key(name: str) -> str:
    return f"{name}()"


def type_key(name: str) -> str:
    return f"{name}::"


class TypeName(Namespace):
    """A type, a module, or both, as `Chord` is. An enum's members are its members."""

    def __init__(
        self, name: Token | str, type: Type | None = None, kind: str = ""
    ) -> None:
        if isinstance(name, Token):
            super().__init__(name.text, {}, name.span)
        else:
            super().__init__(name, {})
        self.type, self.kind = type, kind or ("type" if type else "module")


class Constant(Symbol):
    """A predefined name, or a member of an enum."""

    def __init__(
        self, name: str, node: ast.expr, type: Type, span: Span | None = None
    ) -> None:
        super().__init__(name, span)
        self.kind = "member" if isinstance(type, EnumType) else "constant"
        self.node, self.type = node, type


class EnumType(Type):
    def __init__(self, name: str, annotation: ast.expr) -> None:
        super().__init__(name, annotation)
        self.first: ast.expr = py.constant(None)


INSTRUMENT = EnumType("Instrument", dialect("Instrument"))
INSTRUMENT.first = py.attribute(INSTRUMENT.annotation, "piano")


class Field(Variable):
    """A field of a struct, which its methods see by name."""

    kind = "field"


class Procedure(Routine):
    """A function that may say which variable holds its result."""

    returned: Variable | None = None
    owner: "StructType | None" = None


class StructType(Type):
    def __init__(self, symbol: Symbol) -> None:
        super().__init__(
            symbol.name, py.Reference(symbol), deep_copy, f"a struct `{symbol.name}`"
        )
        self.symbol = symbol
        self.has_gap = False  # a syntax error may hide some of its members
        self.fields: dict[str, Field] = {}
        self.methods: dict[str, Procedure] = {}
        self.operators: list[Procedure] = []
        self.maker = Routine(symbol.name, self)
        self.maker.is_constructor = True

    def add_field(self, field: Field) -> None:
        self.fields[field.name] = field
        self.maker.parameters = list(self.fields.values())
        self.parts = [each.type for each in self.fields.values()]
        field.needs_annotation = True

    def contains(self, other: Type, seen: frozenset[Type] = frozenset()) -> bool:
        """Whether making one of these by default means making an `other`."""
        inner = {field.type for field in self.fields.values()} - seen
        return other in inner or any(
            isinstance(type, StructType) and type.contains(other, seen | inner)
            for type in inner
        )


class Attribute(NamedTuple):
    """A field of a built-in type."""

    type: Type
    python_name: str


def is_passed_by_reference(type: Type) -> bool:
    return type.copy is not None and type is not NOTE


def is_printable(type: Type) -> bool:
    if isinstance(type, Array):
        return is_printable(type.item)
    return not isinstance(type, StructType) and type not in (PART, SEQUENCE, SCORE)


def fraction(numerator: int, denominator: int) -> ast.expr:
    terms = [numerator] if denominator == 1 else [numerator, denominator]
    return py.call(DURATION.annotation, *map(py.constant, terms))


def default(type: Type) -> ast.expr:
    """What a variable holds before it is assigned."""
    zeros: dict[Type, str | float | None] = {
        INT: 0,
        DOUBLE: 0.0,
        BOOL: False,
        STRING: "",
        CHAR: "",
        FILE: "",
        UNKNOWN: None,
    }
    if type in zeros:
        return py.constant(zeros[type])
    if isinstance(type, Array):
        return ast.List([])
    if isinstance(type, EnumType):
        return type.first
    return dialect("QUARTER") if type is DURATION else made(type)


def made(type: Type, *fields: ast.expr) -> ast.expr:
    """Making a struct works out its defaults, which may do anything."""
    if not isinstance(type, StructType):
        return py.call(type.annotation, *fields)
    call = py.action(type.annotation, *fields)
    call.routine = type.maker
    return call
