"""C♭'s types, and the value that each has before it is assigned."""

import ast

from transpile.core import literals, nodes as py
from transpile.core.symbols import Type
from transpile.core.types import BOOL, FLOAT, INT, STRING, Array, array_of, shallow_copy
from transpile.source.text import Span


def dialect(name: str) -> ast.expr:
    return py.external("runtime_lib.dialects.cflat", name)


CHAR = Type("char", dialect("Char"))
NOTE = Type("note", dialect("Note"), shallow_copy)
MEASURE = Type("measure", dialect("Measure"), shallow_copy)
NOTES, MEASURES = array_of(NOTE), array_of(MEASURE)

NAMED = {
    type.name: type for type in (BOOL, INT, FLOAT, STRING, CHAR, NOTE, MEASURE)
} | {"tone": CHAR, "rhythm": CHAR, "octave": INT}
_ZEROS: dict[Type, str | float] = {BOOL: False, INT: 0, FLOAT: 0.0, STRING: ""}


def char(text: str) -> ast.expr:
    return py.call(CHAR.annotation, py.constant(text))


def char_text(node: ast.expr) -> str | None:
    """What a literal tone or rhythm says."""
    match node:
        case ast.Call(args=[ast.Constant(value=str(text))]) if (
            node.func is CHAR.annotation
        ):
            return text
    return None


def plain(node: ast.expr) -> ast.expr:
    """A literal char as a bare string, for the places where that means the same."""
    text = char_text(node)
    return node if text is None else py.constant(text)


def compacted(node: ast.expr, span: Span) -> ast.expr:
    """A list of several literal chars as one string."""
    words = literals.run_of(node, char_text, span)
    if not words:
        return node
    return py.method(CHAR.annotation, "run", literals.passage(words))


def default(type: Type, written: str) -> ast.expr:
    """`written` is the type's name in the source, which tells a rhythm from a tone."""
    if isinstance(type, Array):
        return ast.List([])
    if type is CHAR:
        return char("q" if written == "rhythm" else "C-")
    return py.constant(_ZEROS[type]) if type in _ZEROS else py.call(type.annotation)
