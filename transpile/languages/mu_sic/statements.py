"""μ-sic's commands.

A chord that a structure defines or shifts is as it was when the structure ends. Python
needs a second variable for that only if the outer chord can still be played afterwards.
So each function here is told which chords are `live`: heard later, as they are then.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from runtime_lib.limits import MAX_ITEMS
from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.symbols import Routine, Variable
from transpile.languages.mu_sic import library, model
from transpile.languages.mu_sic.expressions import Expressions
from transpile.languages.mu_sic.types import CHORD, ITERATION, SONG, Key
from transpile.source.diagnostics import Report
from transpile.source.model import Node, Token
from transpile.source.text import Span

Live = frozenset[str]


class Statements(Expressions):
    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.routines: dict[str, Routine] = {}
        self.song = Variable("song", SONG)
        # Counts all of a function's plain repeats.
        self.unnamed = Variable("_", ITERATION)
        # Outer chords that are heard later.
        self._protected: set[Variable | None] = set()

    def commands(
        self, commands: Sequence[Node], live: Live = frozenset()
    ) -> list[tree.Statement]:
        live_after = []
        for command in reversed(commands):
            live_after.append(live)
            if isinstance(command, model.Definition):
                live -= {command.name.text}
            live |= self.needs_of_command(command).plays
        return [
            statement
            for command, live in zip(commands, reversed(live_after), strict=True)
            for statement in self._command(command, live)
        ]

    def _command(self, command: Node, live: Live) -> list[tree.Statement]:
        match command:
            case model.Play():
                return [self._step(step) for step in command.steps]
            case model.Wait():
                wait = library.wait(
                    py.Reference(self.song), self.length(command.length)
                )
                return [tree.Evaluate(wait, command.span)]
            case model.Definition():
                chord = self.chord(command.sounds)
                return [tree.Assign(self._own(command.name), chord, command.span)]
            case model.Shift():
                return [self._shift(command, live)]
            case model.Call():
                return self._call(command)
            case model.Repeat():
                return self._repeat(command, live)
            case model.Conditional():
                arms = command.arms
                ends = [*(arm.span.start for arm in arms[1:]), command.span.end]
                branches = [
                    self._arm(*pair, live) for pair in zip(arms, ends, strict=True)
                ]
                return [tree.If(branches, command.span)]
            case model.Function():
                cure = (
                    "move it up, to just after the tempo and outside any other function"
                )
                self.error(
                    command.name.span,
                    "functions must come before all other commands",
                    cure,
                )
            case model.Tempo():
                self.error(
                    command.span,
                    "the tempo is set once, before anything else",
                    "move it to the first line",
                )
        return []

    def _step(self, step: model.First) -> tree.Statement:
        length = self.length(step.length)
        if py.known_number(length) == 0:
            self.report.warn(
                step.length.span,
                "a sound of length 0 is left out",
                "give it a length, such as `1/4`",
            )
        gap = self.length(step.gap) if isinstance(step, model.Then) else None
        call = library.play(
            py.Reference(self.song), self.sound(step.sounds), length, gap
        )
        call.lineno = step.sounds[0].span.line
        return tree.Evaluate(call, step.span)

    def _own(self, name: Token) -> py.Reference:
        """The variable that holds this chord from here to the structure's end."""
        key = Key(CHORD, name.text)
        variable = self.find(key)
        if variable is None or variable in self._protected:
            variable = self.new_variable(key, name)
        return py.Reference(variable)

    def _shift(self, shift: model.Shift, live: Live) -> tree.Statement:
        name = shift.name
        old = self.use(Key(CHORD, name.text), name)
        if name.text not in live and py.variable_of(old):
            self.report.warn(
                shift.span,
                f"nothing plays chord `{name.text}` after this shift",
                "a shift lasts only until the end of its repeat, branch or function",
            )
        new = self.shifted(old, shift.direction, shift.semitones)
        return tree.Assign(self._own(name), new, shift.span)

    def _call(self, call: model.Call) -> list[tree.Statement]:
        if call.name.text not in self.functions:
            self.undefined(
                call.name,
                "function",
                self.functions,
                f"define it after the tempo: `function {call.name.text}`",
            )
            return []
        if call.name.text not in self.routines:  # it is misplaced, which has been said
            return []
        needs = self.needs(self.functions[call.name.text])
        for name in needs.iterations.values():
            self._check_not_running(
                name, f", when `{call.name.text}` is called on line {call.span.line}"
            )
        arguments = [self.use(key, use, call) for key, use in needs.uses.items()]
        invocation = py.invocation(
            self.routines[call.name.text], [py.Reference(self.song), *arguments]
        )
        return [tree.Evaluate(invocation, call.span)]

    def _check_not_running(self, name: Token, occasion: str = "") -> None:
        running = self.find(Key(ITERATION, name.text))
        if running and running.span and not running.is_parameter:
            self.error(
                name.span,
                f"`{name.text}` is still counting the repeat on line"
                f" {running.span.line}{occasion}",
                "give one of the two another name",
            )

    def _repeat(self, repeat: model.Repeat, live: Live) -> list[tree.Statement]:
        needs, times = self.needs(repeat), self.times(repeat)
        if needs.fewest_notes <= MAX_ITEMS < needs.fewest_notes * times:
            message = (
                f"this would play {needs.fewest_notes * times:,} notes, over the limit"
                f" of {MAX_ITEMS:,}"
            )
            self.error(repeat.times.span, message, "repeat it fewer times")
        carried: list[tree.Statement] = []
        with self._structure(repeat, live):
            # All iterations share one scope, so its variables are set before the loop.
            for key, use in needs.uses.items():
                outer = self.find(key)
                if outer and outer in self._protected and key.name in needs.own:
                    inner = py.Reference(self.new_variable(key, use))
                    carried.append(tree.Assign(inner, py.Reference(outer), None))
            counter, first = self.unnamed, 0
            if repeat.rename:
                name = repeat.rename.name
                self._check_not_running(name)
                counter, first = self.new_variable(Key(ITERATION, name.text), name), 1
            again = needs.plays if times > 1 else set()
            body = self._body(
                repeat, (repeat.rename or repeat.times).span, live, Live(again)
            )
        numbers = py.counting(py.constant(first), py.constant(first + times))
        return [*carried, tree.ForEach([counter], numbers, body, repeat.span)]

    def _arm(self, arm: model.Structure, end: int, live: Live) -> tree.Branch:
        test, heading = None, arm.span._replace(end=arm.span.start + len("else"))
        if isinstance(arm, model.Branch):
            iteration = self.use(Key(ITERATION, arm.name.text), arm.name)
            test, heading = (
                self.compare(iteration, arm.comparator, arm.number),
                arm.number.span,
            )
        with self._structure(arm, live):
            body = self._body(arm, heading, live, Live())
        body.span = Span(heading.source, heading.end, end)
        return tree.Branch(test, body, arm.span)

    @contextmanager
    def _structure(self, structure: model.Structure, live: Live) -> Iterator[None]:
        outer = self._protected
        self._protected = outer | {self.find(Key(CHORD, name)) for name in live}
        with self.nested(structure.span):
            yield
        self._protected = outer

    def _body(
        self, structure: model.Structure, heading: Span, live: Live, again: Live
    ) -> tree.Block:
        """`again` are the chords that a further iteration plays."""
        live = (live - self.needs(structure).own) | again
        inside = structure.span._replace(start=heading.end)
        return tree.Block(self.commands(structure.commands, live), inside)
