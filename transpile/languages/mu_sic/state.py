"""μ-sic's kinds of variable, and what its checker remembers."""

from typing import NamedTuple

from transpile.core import nodes as py
from transpile.core.checker import Checker
from transpile.core.recorder import Recorder
from transpile.core.standard import STANDARD
from transpile.core.symbols import Routine, Type, Variable
from transpile.languages.mu_sic import model
from transpile.source.diagnostics import Report
from transpile.source.model import Token

CHORD = Type("chord", py.external("runtime_lib.dialects.mu_sic", "Chord"))
SONG = Type("song", py.external("runtime_lib.dialects.mu_sic", "Song"))
ITERATION = Type("iteration number", py.builtin("int"))

Live = frozenset[str]
"""The chords that are heard later, as they are at some point."""


class Key(NamedTuple):
    """What a chord or an iteration number is looked up by."""

    type: Type
    name: str

    def __str__(self) -> str:
        return f"{self.type.name} {self.name}"


class Needs:
    """What a structure does, seen from outside it."""

    def __init__(self) -> None:
        self.uses: dict[Key, Token] = {}  # with the first use of each
        self.plays: set[str] = set()  # the chords among those that can be heard
        self.iterations: dict[str, Token] = {}  # named by its repeats, at any depth
        self.own: set[str] = set()  # chords that it defines or shifts itself
        self.fewest_notes = 0


class MuSicChecker(Checker):
    def __init__(self, report: Report, index: Recorder | None) -> None:
        super().__init__(STANDARD, report, index)
        self.functions: dict[str, model.Function] = {}
        self.routines: dict[str, Routine] = {}  # of those that stand where they should
        self.needs: dict[model.Structure, Needs] = {}
        self.calling: list[model.Structure] = []  # whose needs are being gathered
        self.song = Variable("song", SONG)
        self.unnamed = Variable("_", ITERATION)  # counts a function's plain repeats
        self.protected: set[Variable | None] = set()  # outer chords that are live
