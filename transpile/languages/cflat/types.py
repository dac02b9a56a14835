"""C♭'s types, and the value that each has before it is assigned."""

import ast

from transpile.core import literals, nodes as py
from transpile.core.symbols import Type
from transpile.core.types import BOOL, FLOAT, INT, STRING, Array, array_of, changeable
from transpile.source.model import Token
from transpile.source.text import Span


def dialect(name: str) -> ast.expr:
    return py.external("runtime_lib.dialects.cflat", name)


CHAR = Type("char", dialect("Char"))
NOTE = changeable("note", dialect("Note"))
MEASURE = changeable("measure", dialect("Measure"), NOTE)
MEASURE.stores = "in place"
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
    """A list of several literal chars or notes as one string."""
    if words := literals.run_of(node, char_text, span):
        return py.method(CHAR.annotation, "run", literals.passage(words))
    if literals.run_of(node, _note_text, span):
        return spelling_notes(py.attribute(NOTE.annotation, "run"), node, span=span)
    return node


def spelling_notes(function: ast.expr, *arguments: ast.expr, span: Span) -> ast.expr:
    """A call whose last argument, if it is a list of literal notes, is one string."""
    *others, notes = arguments
    items = notes.elts if isinstance(notes, ast.List) else []
    texts = list(filter(None, map(_note_text, items)))
    if not items or len(texts) < len(items):
        return py.call(function, *arguments)
    texts = [*[f"{text}," for text in texts[:-1]], texts[-1]]
    places = [next(iter(literals.words_of(item)), span) for item in items]
    passage = literals.passage(list(map(Token, texts, places)))
    return literals.worded(py.call(function, *others, passage), places)


def _note_text(node: ast.expr) -> str | None:
    match node:
        case ast.Call(
            args=[
                ast.Constant(value=str(tone)),
                octave,
                ast.Constant(value=str(rhythm)),
            ]
        ) if node.func is NOTE.annotation and py.is_bare(octave):
            return f"{tone} {py.known_number(octave)} {rhythm}"
    return None


def default(type: Type, written: str) -> ast.expr:
    """`written` is the type's name in the source, which tells a rhythm from a tone."""
    if isinstance(type, Array):
        return ast.List([])
    if type is CHAR:
        return char("q" if written == "rhythm" else "C-")
    return py.constant(_ZEROS[type]) if type in _ZEROS else py.call(type.annotation)
