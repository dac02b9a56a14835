"""What the checker of a Sick Beets score remembers."""

from typing import Any

from transpile.core.checker import Checker
from transpile.core.inference import Inference
from transpile.core.recorder import Recorder
from transpile.core.rules import Rules
from transpile.core.scopes import Scope
from transpile.core.symbols import Routine, Symbol, Type, Variable, clock
from transpile.core.types import INT
from transpile.languages.sickbeets import model
from transpile.source.diagnostics import Report
from transpile.source.model import Node


class Braces:
    """The outermost braces, to whose end the variables first assigned in them live."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.start = scope, clock()
        self.conditional: list[Variable] = []  # first assigned in inner braces


class SickBeetsChecker(Checker):
    def __init__(
        self, rules: Rules[Any], report: Report, index: Recorder | None
    ) -> None:
        super().__init__(rules, report, index)
        self.globals = self.scope
        self.tempo = self.globals.names["tempo"] = self.temporary("tempo", INT)
        self.global_names: set[str] = set()  # all that are assigned outside braces
        self.awaited: dict[str, Variable] = {}  # globals that a function met first
        self.foreseen: dict[str, Type] = {}  # their types, from an earlier check
        self.braces: Braces | None = None
        self.builtins: dict[str, Symbol] = {}
        self.functions: dict[str, model.Function] = {}
        self.checked: set[model.Function] = set()
        self.under_way: list[model.Function] = []
        self.gives_instrument: dict[tuple[Routine | None, Node], bool] = {}  # of calls
        self.inference = Inference(self, needs_results=True)
