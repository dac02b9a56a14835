"""What the checker of a Beethoven file remembers."""

import ast
from typing import Any

from transpile.core import tree
from transpile.core.checker import Checker
from transpile.core.packages import Packages
from transpile.core.recorder import Recorder
from transpile.core.rules import Rules
from transpile.core.scopes import Scope
from transpile.core.symbols import Symbol, Variable
from transpile.languages.beethoven import library
from transpile.languages.beethoven.music import Music
from transpile.languages.beethoven.types import SCORE
from transpile.source.diagnostics import Report

Members = dict[str, Symbol]


class Program:
    """What all the files of a program have in common."""

    def __init__(self, stem: str, packages: Packages[Members]) -> None:
        self.stem, self.packages = stem, packages
        self.files: list[tree.Block] = []
        self.score = Variable("score", SCORE)
        self.score.is_global = True
        self.prelude = Scope()
        self.prelude.names = library.prelude(self.score, stem)
        self.music = Music()
        self.method_names = set(library.SETTERS)
        # Assignments of a struct or an array with parts in it, and whether the score
        # may have been given a part that lies in one.
        self.stores_over_parts: list[tree.Assign] = []
        self.adopts_inner_parts = False
        self.has_key = False  # whether the score's key or meter is ever mentioned
        self.names_a_key = False  # the score's or a part's


class BeethovenChecker(Checker):
    def __init__(
        self,
        rules: Rules[Any],
        report: Report,
        index: Recorder | None,
        program: Program,
    ) -> None:
        super().__init__(rules, report, index)
        self.program, self.music = program, program.music
        self.scope = Scope(program.prelude)
        self.index.alias("Score", None, program.score)
        self.receiver: Variable | None = None  # `self`, inside a method
        self.lacks_a_module = False  # a `using` failed, so any name may be in there
        self.substrings: set[ast.expr] = set()  # these look assignable, but are not
        self.declared: set[Variable] = set()  # all but the variables of loops
