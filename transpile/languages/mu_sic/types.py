"""μ-sic's types, and the two kinds of variable, whose names are separate."""

from typing import NamedTuple

from transpile.core import nodes as py
from transpile.core.symbols import Type

CHORD = Type("chord", py.external("runtime_lib.dialects.mu_sic", "Chord"))
SONG = Type("song", py.external("runtime_lib.dialects.mu_sic", "Song"))
ITERATION = Type("iteration number", py.builtin("int"))


class Key(NamedTuple):
    """What a chord or an iteration number is looked up by."""

    type: Type
    name: str

    def __str__(self) -> str:
        return f"{self.type.name} {self.name}"
