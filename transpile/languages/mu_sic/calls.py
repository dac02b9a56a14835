"""What each μ-sic function takes from its callers, which become its parameters."""

from collections.abc import Iterator, Sequence

from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.operators import Operators
from transpile.languages.mu_sic.types import CHORD, ITERATION, Key
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token


class Needs:
    """What a structure does, seen from outside it."""

    def __init__(self) -> None:
        self.uses: dict[Key, Token] = {}  # with the first use of each
        self.plays: set[str] = set()  # the chords among those that can be heard
        self.iterations: dict[str, Token] = {}  # named by its repeats, at any depth
        self.own: set[str] = set()  # chords that it defines or shifts itself
        self.fewest_notes = 0


class Calls(Operators):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.functions: dict[str, model.Function] = {}
        self._needs: dict[model.Structure, Needs] = {}
        self._calling: list[model.Structure] = []

    def needs(self, structure: model.Structure) -> Needs:
        if structure not in self._needs:
            self._calling.append(structure)
            self._needs[structure] = self._gather(structure.commands)
            self._calling.pop()
        return self._needs[structure]

    def _gather(self, commands: Sequence[Node]) -> Needs:
        needs, defined = Needs(), set[Key]()
        for command in commands:
            inner = self.needs_of_command(command)
            for key, use in inner.uses.items():
                if key not in defined:
                    needs.uses.setdefault(key, use)
            needs.plays |= {
                name for name in inner.plays if Key(CHORD, name) not in defined
            }
            needs.iterations |= inner.iterations
            needs.fewest_notes += inner.fewest_notes
            if isinstance(command, model.Definition | model.Shift):
                needs.own.add(command.name.text)
            if isinstance(command, model.Definition):
                defined.add(Key(CHORD, command.name.text))
        return needs

    def needs_of_command(self, command: Node) -> Needs:
        needs = Needs()
        match command:
            case model.Play() | model.Definition():
                for name in _chords_in(command):
                    needs.uses.setdefault(Key(CHORD, name.text), name)
                    needs.plays.add(name.text)
                if isinstance(command, model.Play):
                    heard = (
                        s for s in command.steps if not s.length.text.startswith("0")
                    )
                    needs.fewest_notes = sum(len(step.sounds) for step in heard)
            case model.Shift():
                needs.uses[Key(CHORD, command.name.text)] = command.name
            case model.Call():
                return self._needs_of_call(command)
            case model.Repeat():
                _include(needs, inner := self.needs(command))
                needs.fewest_notes = inner.fewest_notes * self.times(command)
                if command.rename:
                    name = command.rename.name
                    needs.uses.pop(Key(ITERATION, name.text), None)
                    needs.iterations[name.text] = name
            case model.Conditional():
                for arm in command.arms:
                    if isinstance(arm, model.Branch):
                        needs.uses.setdefault(Key(ITERATION, arm.name.text), arm.name)
                    _include(needs, self.needs(arm))
                if command.otherwise:
                    needs.fewest_notes = min(
                        self.needs(a).fewest_notes for a in command.arms
                    )
        return needs

    def times(self, repeat: model.Repeat) -> int:
        return self.whole(repeat.times, "the number of repeats")

    def _needs_of_call(self, call: model.Call) -> Needs:
        function = self.functions.get(call.name.text)
        if function is None:
            return Needs()
        if function not in self._needs and function in self._calling:
            circle = self._calling[self._calling.index(function) :]
            names = [
                each.name.text for each in circle if isinstance(each, model.Function)
            ]
            through = f" (through `{'`, `'.join(names[1:])}`)" if names[1:] else ""
            self.error(
                call.span,
                f"`{names[0]}` calls itself{through}, so it would never end",
                "to play something again, use `repeat`",
            )
            return Needs()
        return self.needs(function)


def _chords_in(command: model.Play | model.Definition) -> Iterator[Token]:
    parts = command.steps if isinstance(command, model.Play) else [command]
    for part in parts:
        yield from (
            each.name for each in part.sounds if isinstance(each, model.ChordUse)
        )


def _include(needs: Needs, inner: Needs) -> None:
    needs.uses = needs.uses | inner.uses | needs.uses
    needs.plays |= inner.plays
    needs.iterations |= inner.iterations
