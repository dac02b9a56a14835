"""A whole C♭ program: its top-level statements, and then `main()`."""

from transpile.cflat import model
from transpile.cflat.statements import Statements
from transpile.cflat.syntax import SYNTAX
from transpile.cflat.types import dialect
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.flow import can_finish
from transpile.core.types import INT
from transpile.source.diagnostics import Report
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report) -> tree.Module:
    return _Program(report).module(parse(source, SYNTAX, model.Program))


class _Program(Statements):
    def module(self, root: model.Program) -> tree.Module:
        functions = [part for part in root.parts if isinstance(part, model.Function)]
        for function in functions:
            self._declare_function(function)
        for part in root.parts:
            if isinstance(part, model.Declaration):
                self.foresee(part)
        # Functions come last, so that they see every top-level variable.
        lowered = {
            p: self.statement(p)
            for p in root.parts
            if not isinstance(p, model.Function)
        }
        lowered |= {function: [self._definition(function)] for function in functions}
        self.check_measures()
        main = self.functions.get("main")
        wav = py.constant(f"{root.span.source.stem}.wav")
        return tree.Module(
            [
                tree.Block(
                    [each for part in root.parts for each in lowered[part]], root.span
                )
            ],
            entry=self.routine_of(main) if main else None,
            script=True,
            decorators=[py.call(dialect("performance"), wav)] if self.plays else [],
        )

    def _declare_function(self, function: model.Function) -> None:
        name = function.name
        self.check_name(name)
        earlier = self.functions.setdefault(name.text, function)
        if earlier is not function:
            self.duplicate(name, earlier.span)
        if name.text == "main" and function.parameters:
            self.error(name.span, "`main` can take no parameters")
        if function.result:
            self.typed[function] = self.signature(function)

    def _definition(self, function: model.Function) -> tree.Function:
        routine = self.routine_of(function)
        body = self.bodies.get(routine) or self.function_body(function, routine)
        if routine.name == "main" and routine.result is INT and can_finish(body):
            body.statements.append(tree.Return(py.constant(0), None))  # as in C
        return self.function(routine, body, function.span)
