"""Which lines of the score each line of the formatted module came from.

A listing knows that of its own lines, which black then breaks and joins. But black
keeps the syntax tree, so the two trees are walked side by side.
"""

import ast
import warnings
from collections.abc import Iterator, Set

from transpile.python.generator import Listing
from transpile.python.statements import Place
from transpile.source.stack import stack_room

_FRAMES = 5000


def places_of_lines(
    module: str, listing: Listing, words: Set[Place]
) -> list[list[Place]]:
    """`module` is the formatted text of the score that `listing` is of.

    `words` are the lines that hold literal notes.
    """
    with stack_room(_FRAMES), warnings.catch_warnings():
        warnings.simplefilter("ignore", SyntaxWarning)
        trees = ast.parse(module), ast.parse(listing.text)
    found: list[set[Place]] = [set() for _ in range(module.count("\n"))]
    known = dict(enumerate(listing.places, start=1))
    for shown, listed in _pairs(*trees):
        for line, listed_line in zip(_lines(shown), _lines(listed), strict=False):
            if place := known.get(listed_line):
                found[line - 1].add(place)
    continued = _continuations(words, set().union(*found))
    for places in found:
        places |= {later for place in places for later in continued.get(place, ())}
    return [sorted(places, key=lambda place: place.line) for places in found]


def _continuations(words: Set[Place], listed: Set[Place]) -> dict[Place, list[Place]]:
    """A literal of several lines becomes one string, which is listed at the first."""
    continued: dict[Place, list[Place]] = {}
    later: list[Place] = []
    for place in sorted(words | listed, key=lambda p: (p.source.path, p.line)):
        if place in listed:
            later = continued[place] = []
        else:
            later.append(place)
    return continued


def _pairs(*trees: ast.AST) -> Iterator[tuple[ast.AST, ...]]:
    pending = [trees]
    while pending:
        yield (pair := pending.pop())
        pending += zip(*map(ast.iter_child_nodes, pair), strict=False)


def _lines(node: ast.AST) -> tuple[int, ...]:
    """An expression's end counts, since a link of `a.then(b).then(c)` lies there."""
    if isinstance(node, ast.expr):
        return node.lineno, node.end_lineno or node.lineno
    return (node.lineno,) if isinstance(node, ast.stmt | ast.pattern) else ()
