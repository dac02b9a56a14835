"""A whole C♭ program: its top-level statements, and then `main()`."""

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.index import Index
from transpile.languages.cflat import model
from transpile.languages.cflat.definitions import Definitions
from transpile.languages.cflat.syntax import SYNTAX
from transpile.languages.cflat.types import dialect
from transpile.source.diagnostics import Report
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Index | None = None) -> tree.Module:
    return _Program(report).module(parse(source, SYNTAX, model.Program))


class _Program(Definitions):
    def module(self, root: model.Program) -> tree.Module:
        functions = [part for part in root.parts if isinstance(part, model.Function)]
        for function in functions:
            self.declare_function(function)
        for part in root.parts:
            if isinstance(part, model.Declaration):
                self.foresee(part)
        # Functions come last, so that they see every top-level variable.
        lowered = {
            p: self.statement(p)
            for p in root.parts
            if not isinstance(p, model.Function)
        }
        lowered |= {function: [self.definition(function)] for function in functions}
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
