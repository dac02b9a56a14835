"""μ-sic's functions, and `compose()`, which holds all its other commands."""

from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Routine, Variable
from transpile.core.types import NOTHING
from transpile.languages.mu_sic import library, model
from transpile.languages.mu_sic.statements import Statements
from transpile.languages.mu_sic.types import ITERATION, SONG
from transpile.source.model import Node


class Definitions(Statements):
    def declare_function(self, function: model.Function, in_place: bool) -> None:
        name = function.name
        if earlier := self.routines.get(name.text):
            self.duplicate(name, earlier.span)
        self.functions[name.text] = function
        if in_place:
            self.routines[name.text] = Routine(name.text, NOTHING, name.span)

    def definition(self, function: model.Function) -> tree.Function:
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

    def compose(self, tempo: Node | None, commands: list[Node]) -> tree.Function:
        routine = Routine("compose", SONG)
        routine.is_promised = True
        # A song is always written as MIDI, so it must have a tempo that MIDI holds.
        bpm = (
            self.whole(tempo.bpm, "the tempo", least=SLOWEST_MIDI_TEMPO)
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
