"""A whole μ-sic program: its functions, `compose()` and `main()`."""

from itertools import takewhile

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Routine, Variable
from transpile.core.types import NOTHING
from transpile.mu_sic import library, model
from transpile.mu_sic.statements import Statements
from transpile.mu_sic.syntax import SYNTAX
from transpile.mu_sic.types import ITERATION, SONG
from transpile.source.diagnostics import Report
from transpile.source.model import Node
from transpile.source.parsing import parse
from transpile.source.text import Source

_SLOWEST = 4  # a song is always written as MIDI, which holds no slower tempo


def lower(source: Source, report: Report) -> tree.Module:
    return _Program(report).module(parse(source, SYNTAX, model.Program))


class _Program(Statements):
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
            self._declare(function, in_place=function in functions[:count])
        definitions: list[tree.Statement] = [
            self._function(f) for f in functions[:count]
        ]
        compose = self._compose(tempo, commands[count:])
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

    def _declare(self, function: model.Function, in_place: bool) -> None:
        name = function.name
        if earlier := self.routines.get(name.text):
            self.duplicate(name, earlier.span)
        self.functions[name.text] = function
        if in_place:
            self.routines[name.text] = Routine(name.text, NOTHING, name.span)

    def _function(self, function: model.Function) -> tree.Function:
        routine, needs = self.routines[function.name.text], self.needs(function)
        with self.inside(routine, self.scope):
            self.song, self.unnamed = Variable("song", SONG), Variable("_", ITERATION)
            routine.parameters = [
                self.song,
                *[self.new_variable(*use) for use in needs.uses.items()],
            ]
            for parameter in routine.parameters:
                parameter.is_parameter = True
            inside = function.span._replace(start=function.name.span.end)
            return tree.Function(
                routine,
                tree.Block(self.commands(function.commands), inside),
                function.span,
            )

    def _compose(self, tempo: Node | None, commands: list[Node]) -> tree.Function:
        routine = Routine("compose", SONG)
        routine.is_promised = True
        bpm = (
            self.whole(tempo.bpm, "the tempo", least=_SLOWEST)
            if isinstance(tempo, model.Tempo)
            else 1
        )
        with self.inside(routine, self.scope):
            self.song, self.unnamed = Variable("song", SONG), Variable("_", ITERATION)
            song = py.Reference(self.song)
            start = tree.Assign(
                song, library.new_song(bpm), tempo.span if tempo else None
            )
            body = tree.Block(
                [start, *self.commands(commands), tree.Return(song, None)]
            )
        return tree.Function(routine, body, None)
