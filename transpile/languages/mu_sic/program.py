"""A whole μ-sic program: its functions, `compose()` and `main()`."""

from itertools import takewhile

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.index import Index
from transpile.core.symbols import Routine
from transpile.core.types import NOTHING
from transpile.languages.mu_sic import library, model
from transpile.languages.mu_sic.definitions import Definitions
from transpile.languages.mu_sic.syntax import SYNTAX
from transpile.source.diagnostics import Report
from transpile.source.parsing import parse
from transpile.source.text import Source


def lower(source: Source, report: Report, index: Index | None = None) -> tree.Module:
    return _Program(report).module(parse(source, SYNTAX, model.Program))


class _Program(Definitions):
    def module(self, root: model.Program) -> tree.Module:
        commands = list(root.commands)
        tempo = (
            commands.pop(0)
            if commands and isinstance(commands[0], model.Tempo)
            else None
        )
        if not any(isinstance(command, model.Tempo) for command in root.commands):
            first = commands[0].span if commands else root.span
            self.error(
                first.source.line(first.line),
                "a song starts with its tempo",
                "write `tempo: 120` on the first line",
            )
        count = len(
            list(takewhile(lambda each: isinstance(each, model.Function), commands))
        )
        functions = [each for each in commands if isinstance(each, model.Function)]
        for function in functions:
            self.declare_function(function, in_place=function in functions[:count])
        definitions: list[tree.Statement] = [
            self.definition(f) for f in functions[:count]
        ]
        compose = self.compose(tempo, commands[count:])
        main = Routine("main", NOTHING)
        perform = library.perform(
            py.invocation(compose.symbol, []), root.span.source.stem
        )
        definitions += [
            compose,
            tree.Function(
                main,
                tree.Block([tree.Evaluate(perform, tempo.span if tempo else None)]),
                None,
            ),
        ]
        return tree.Module([tree.Block(definitions, root.span)], main)
