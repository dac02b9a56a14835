"""What the checker of a Beats++ file remembers."""

from collections import Counter
from typing import Any

from transpile.core import tree
from transpile.core.checker import Checker
from transpile.core.packages import Packages
from transpile.core.recorder import Recorder
from transpile.core.rules import Rules, Statements
from transpile.core.symbols import Namespace, Symbol, Variable
from transpile.languages.beats import library
from transpile.source.diagnostics import Report
from transpile.source.model import Token

Members = dict[str, Symbol]


class Program:
    """What all the files of a program have in common."""

    def __init__(self, stem: str, packages: Packages[Members]) -> None:
        self.libraries, self.packages = library.libraries(stem), packages
        self.files: list[tree.Block] = []
        self.has_deletes = False
        self.has_constant_music = False


class BeatsChecker(Checker):
    def __init__(
        self,
        rules: Rules[Any],
        report: Report,
        index: Recorder | None,
        program: Program,
    ) -> None:
        super().__init__(rules, report, index)
        self.program, self.libraries = program, program.libraries
        self.is_score = False  # or else a package
        self.code_start = 0  # after the opening comments, which may hold the heading
        self.imports: list[tuple[Token, Symbol]] = []
        self.unimported = {
            name: Namespace(name, each) for name, each in self.libraries.items()
        }
        self.unimported["String"] = Namespace("String", library.STRING_MEMBERS)
        self.index.everywhere(self.unimported | {"range": library.RANGE})
        self.words: Counter[str] = Counter()  # how often each name stands in the file
        self.declared: list[Variable] = []
        self.lasting: Statements = []  # the module-level homes of static variables
        # For each heap variable, the one that tells whether it has its first value.
        self.marks: dict[Variable, Variable | None] = {}
        self.may_be_skipped = False  # on the right of `&&` or `||`
