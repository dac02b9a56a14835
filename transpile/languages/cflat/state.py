"""What the checker of a C♭ score remembers."""

import ast
from collections.abc import Sequence
from typing import Any

from transpile.core.checker import Checker
from transpile.core.inference import Inference
from transpile.core.recorder import Recorder
from transpile.core.rules import Rules
from transpile.core.symbols import Routine, Variable
from transpile.languages.cflat import model
from transpile.source.diagnostics import Report
from transpile.source.text import Span


class CFlatChecker(Checker):
    def __init__(
        self, rules: Rules[Any], report: Report, index: Recorder | None
    ) -> None:
        super().__init__(rules, report, index)
        self.globals = self.scope
        self.awaited: dict[str, Variable] = {}  # globals whose declaration is to come
        self.functions: dict[str, model.Function] = {}
        self.typed: dict[model.Function, Routine] = {}  # those that name their result
        self.inference = Inference(self)
        self.plays = False
        # Each measure's place, beats and notes, and what tells how long those last.
        self.filled: list[tuple[Span, ast.expr, Sequence[ast.expr]]] = []
        self.first_values: dict[Variable | None, ast.expr] = {}
        self.altered: set[Variable | None] = set()
        self.replaced: set[Variable | None] = set()  # by a measure of any length
