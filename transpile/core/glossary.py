"""What a language tells editors of its library and its literals."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from runtime_lib.durations import Beats
from runtime_lib.pitch import Pitch
from transpile.core.signatures import Builtin, Signature
from transpile.core.symbols import Symbol, Type, Variable
from transpile.source.model import Node
from transpile.source.text import Span

_FRACTIONS = {"1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾"}
_FRACTIONS |= {"1/8": "⅛", "3/8": "⅜", "5/8": "⅝", "7/8": "⅞"}


class Literal(NamedTuple):
    """A "note", "duration" or "instrument". `meaning` is such as "E♭3" or "1½ beats"."""

    span: Span
    kind: str
    meaning: str


class Glossary(NamedTuple):
    """`literals` explains a node of the model, given its type if it was checked alone.

    `descriptions` has a line for each name in the library, and `parameters` has the
    forms of those calls that no table of signatures holds. `keywords` has a form and a
    line for each keyword that does what a library call would.

    The rest is for text that does not parse. `definers` are the words that come before
    the name in a definition, with the kind of name. `spellings` explains what a pattern
    matches, given a token for each group or else for the whole. `clues` are patterns after
    which only one kind of name can stand, or an "instrument". The group of `packages`
    matches what may be the name of another file.
    """

    literals: Mapping[type[Node], Callable[[Any, Type | None], Iterable[Literal]]] = {}
    descriptions: Mapping[str, str] = {}
    parameters: Mapping[str, Sequence[str]] = {}
    members: Callable[[Type], Iterable[Symbol]] = lambda type: ()
    items: Mapping[Type, Type] = {}  # of what has an index but is no array
    brackets: str = "()"  # around the arguments of a call
    keywords: Mapping[str, tuple[str, str]] = {}
    types: Mapping[str, Type] = {}
    definers: Mapping[str, str] = {}
    spellings: Mapping[str, Callable[..., Iterable[Literal]]] = {}
    clues: Mapping[str, str] = {}
    packages: str = "(?!)"


def library_method(name: str, signatures: Sequence[Signature]) -> Symbol:
    """Each signature starts with the receiver."""
    symbol = Builtin(
        name, [s._replace(parameters=s.parameters[1:]) for s in signatures]
    )
    symbol.kind = "method"
    return symbol


def library_field(name: str, type: Type) -> Symbol:
    symbol = Variable(name, type)
    symbol.kind = "field"
    return symbol


def pitch_in_words(pitch: Pitch | None) -> str:
    return pitch.name.replace("#", "♯").replace("b", "♭") if pitch else "a rest"


def beats_in_words(beats: Beats) -> str:
    whole, part = divmod(beats, 1)
    number = str(beats)
    if str(part) in _FRACTIONS:
        number = f"{whole or ''}{_FRACTIONS[str(part)]}"
    return f"{number} beat" if 0 < beats <= 1 else f"{number} beats"
