"""A whole Sick Beets program: a script, with functions among its statements."""

import re

from transpile.core import model as shared
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.index import Index
from transpile.core.symbols import Routine
from transpile.languages.sickbeets import library, model
from transpile.languages.sickbeets.definitions import Definitions
from transpile.languages.sickbeets.syntax import SYNTAX
from transpile.source.diagnostics import Report
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Index | None = None) -> tree.Module:
    return _Program(report).module(parse(source, SYNTAX, model.Program))


class _Program(Definitions):
    def module(self, root: model.Program) -> tree.Module:
        source = root.span.source
        has_tempo = re.search(r"(?m)(?:^|\{|\*/)\s*tempo\b", source.text) is not None
        self.builtins = library.functions(
            source.stem, self.tempo if has_tempo else None
        )
        for node in root.statements:
            if isinstance(node, model.Function):
                self.declare_function(node)
            elif isinstance(node, shared.Evaluation):
                self._note_global(node)
        script = {
            node: self.statement(node)
            for node in root.statements
            if not isinstance(node, model.Function)
        }
        functions = self.definitions(
            [each for some in script.values() for each in some]
        )
        statements = [
            statement
            for node in root.statements
            for statement in (
                functions.pop(node.name.text, [])
                if isinstance(node, model.Function)
                else script[node]
            )
        ]
        if self._needs_default_tempo(statements):
            default = py.constant(library.DEFAULT_TEMPO)
            statements.insert(0, tree.Assign(py.Reference(self.tempo), default, None))
        return tree.Module([tree.Block(statements, root.span)], script=True)

    def _note_global(self, node: shared.Evaluation) -> None:
        match node.expression:
            case shared.Expression(
                items=[shared.Name(text=name), shared.Infix(text="="), *_]
            ):
                self.global_names.add(name)

    def _needs_default_tempo(self, statements: list[tree.Statement]) -> bool:
        """Whether `tempo` may be read before the script first assigns it."""

        def mentions(statement: tree.Statement, calls: bool) -> bool:
            return any(
                isinstance(node, py.Reference)
                and (
                    node.symbol is self.tempo
                    or (calls and isinstance(node.symbol, Routine))
                )
                for each in tree.descendants(statement)
                for node in (
                    *each.landmarks,
                    *(each.targets if each is not statement else ()),
                )
            )

        in_functions = any(
            mentions(s, False) for s in statements if isinstance(s, tree.Function)
        )
        for statement in statements:
            if not isinstance(statement, tree.Function):
                if mentions(statement, calls=in_functions):
                    return True
                if self.tempo in map(py.variable_of, statement.targets):
                    return False
        return in_functions
