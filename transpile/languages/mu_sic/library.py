"""μ-sic's commands, as calls of its dialect."""

import ast

from transpile.core import nodes as py
from transpile.languages.mu_sic.types import CHORD, SONG


def new_song(tempo: int) -> ast.expr:
    return py.call(SONG.annotation, tempo=py.constant(tempo))


def chord(parts: list[ast.expr]) -> ast.expr:
    is_chord_already = len(parts) == 1 and py.variable_of(parts[0])
    return parts[0] if is_chord_already else py.call(CHORD.annotation, *parts)


def play(
    song: ast.expr, sound: ast.expr, length: ast.expr, gap: ast.expr | None
) -> ast.expr:
    """`gap` is None for the first sound of a chain."""
    if gap is None:
        return py.mutation(song, "play", sound, length)
    pause = {} if py.known_number(gap) == 0 else {"after": gap}
    return py.mutation(song, "then", sound, length, **pause)


def wait(song: ast.expr, length: ast.expr) -> ast.expr:
    return py.mutation(song, "wait", length)


def perform(song: ast.expr, stem: str) -> ast.expr:
    return py.output(py.attribute(song, "perform"), py.constant(f"{stem}.mid"))
