"""Beats++'s types and conversions."""

import ast
from collections.abc import Sequence
from functools import cache

from transpile.core import nodes as py
from transpile.core.symbols import Compound, Symbol, Type, Variable
from transpile.core.types import BOOL, FLOAT, INT, NOTHING, changeable, to_float
from transpile.source.model import Token


def runtime(name: str) -> ast.expr:
    return py.external("runtime_lib", name)


def dialect(name: str) -> ast.expr:
    return py.external("runtime_lib.dialects.beats", name)


PITCH = Type("pitch", py.builtin("int"))
FREQ = Type("freq", py.builtin("float"))
DURATION = Type("duration", runtime("Beats"))
DURATION.is_narrower = lambda value: not isinstance(value, py.Action | ast.Attribute)
STRING = Type("String", py.builtin("str"))
NOTE = Type("Note", runtime("Note"))
MEASURE = changeable("Measure", runtime("Measure"))
SHEET = changeable("Sheet", runtime("Sheet"), MEASURE)
NULL = Type("null", py.constant(None), noun="null")
AUTO = Type("auto", py.constant(None))

NUMBERS = (INT, PITCH, DURATION, FLOAT, FREQ)
MUSIC = (NOTE, MEASURE, SHEET)
DERIVED = (*MUSIC, STRING)
NAMED = {type.name: type for type in (*NUMBERS, *DERIVED, AUTO)} | {"double": FLOAT}


class Results(Compound):
    """What a function with several results gives."""

    def __init__(self, types: tuple[Type, ...]) -> None:
        def form(*items: ast.expr) -> ast.expr:
            return py.item(py.builtin("tuple"), ast.Tuple(list(items)))

        name = ", ".join(type.name for type in types)
        super().__init__(name, form, types, f"{len(types)} values")
        self.types = types


@cache
def results_of(*types: Type) -> Type:
    return Results(types) if len(types) > 1 else types[0] if types else NOTHING


class FunctionType(Compound):
    def __init__(self, parameters: tuple[Type, ...], result: Type) -> None:
        def form(*parts: ast.expr) -> ast.expr:
            signature = ast.Tuple([ast.List(list(parts[:-1])), parts[-1]])
            return py.item(py.external("collections.abc", "Callable"), signature)

        takes = ", ".join(type.name for type in parameters) or "None"
        name = f"f[{takes}]->[{'None' if result is NOTHING else result.name}]"
        super().__init__(name, form, (*parameters, result), f"a function {name}")
        self.parameters, self.result = parameters, result


@cache
def function_of(parameters: tuple[Type, ...], result: Type) -> FunctionType:
    return FunctionType(parameters, result)


def is_nullable(type: Type) -> bool:
    return type in DERIVED or isinstance(type, FunctionType)


def _whole(node: ast.expr) -> ast.expr:
    known = py.known_number(node) is not None
    return node if known else py.call(dialect("whole"), node)


CONVERSIONS: dict[tuple[Type, Type], py.Builder] = {
    **{(BOOL, type): py.calling(py.builtin("int")) for type in (INT, PITCH, DURATION)},
    **{(type, FLOAT): to_float for type in (BOOL, INT, DURATION)},
    (INT, PITCH): py.same,
    (INT, DURATION): py.same,
    (INT, FREQ): to_float,
    (PITCH, INT): py.same,
    (PITCH, DURATION): py.same,
    (PITCH, FREQ): py.calling(dialect("freq_of")),
    (DURATION, INT): _whole,
    (DURATION, PITCH): _whole,
    (FLOAT, FREQ): py.same,
    (FREQ, FLOAT): py.same,
    (MEASURE, SHEET): py.calling(runtime("Sheet")),
}


class TypeAlias(Variable):
    """`#alias Swar Note`, which is `Swar = Note` in Python."""

    kind = "type"


class ValueAlias(Variable):
    """`#alias Sa 240.00`. It counts as the literal, and a variable may hide it."""

    is_constant = True


class Synonym(Symbol):
    """An alias of another name, which is looked up wherever the alias is used."""

    kind = "constant"

    def __init__(self, name: Token, path: Sequence[Token]) -> None:
        super().__init__(name.text, name.span)
        self.path, self.target = path, ".".join(word.text for word in path)
        self.description = f"Another name for `{self.target}`."
