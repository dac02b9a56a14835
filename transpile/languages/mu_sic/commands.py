"""μ-sic's commands.

A chord that a structure defines or shifts is as it was when the structure ends. Python
needs a second variable for that only if the outer chord can still be played afterwards.
So each function here is told which chords are `live`: heard later, as they are then.
"""

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from runtime_lib.limits import MAX_ITEMS
from transpile.core import nodes as py, tree
from transpile.core.checker import function_for
from transpile.core.literals import worded
from transpile.core.naming import undefined
from transpile.core.rules import Statements
from transpile.core.symbols import Symbol
from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.expressions import (
    compare,
    find,
    lower_chord,
    lower_length,
    lower_sound,
    new_variable,
    use_of,
    whole,
)
from transpile.languages.mu_sic.needs import needs_of, needs_of_command, times_of
from transpile.languages.mu_sic.state import (
    CHORD,
    ITERATION,
    Key,
    Live,
    MuSicChecker,
    Needs,
)
from transpile.source.model import Node, Token
from transpile.source.text import Span


def lower_commands(
    checker: MuSicChecker, commands: Sequence[Node], live: Live = frozenset()
) -> Statements:
    live_after = []
    for command in reversed(commands):
        live_after.append(live)
        if isinstance(command, model.Definition):
            live -= {command.name.text}
        live |= needs_of_command(checker, command).plays
    return [
        statement
        for command, live in zip(commands, reversed(live_after), strict=True)
        for statement in function_for(command, _COMMANDS)(checker, command, live)
    ]


def _play(checker: MuSicChecker, play: model.Play, live: Live) -> Statements:
    return [_step(checker, step) for step in play.steps]


def _step(checker: MuSicChecker, step: model.First) -> tree.Statement:
    length = lower_length(checker, step.length)
    if py.known_number(length) == 0:
        cure = "give it a length, such as `1/4`"
        checker.warn(step.length.span, "a sound of length 0 is left out", cure)
    gap = lower_length(checker, step.gap) if isinstance(step, model.Then) else None
    pause = {"after": gap} if gap and py.known_number(gap) != 0 else {}
    song, sound = py.Reference(checker.song), lower_sound(checker, step.sounds)
    call = py.mutation(song, "then" if gap else "play", sound, length, **pause)
    if isinstance(sound, ast.Constant):
        worded(call, [step.sounds[0].span])
    call.lineno = step.sounds[0].span.line
    return tree.Evaluate(call, step.span)


def _wait(checker: MuSicChecker, wait: model.Wait, live: Live) -> Statements:
    song, length = py.Reference(checker.song), lower_length(checker, wait.length)
    return [tree.Evaluate(py.mutation(song, "wait", length), wait.span)]


def _definition(
    checker: MuSicChecker, node: model.Definition, live: Live
) -> Statements:
    chord = lower_chord(checker, node.sounds)
    return [tree.Assign(_own(checker, node.name, node.span), chord, node.span)]


def _own(
    checker: MuSicChecker, name: Token, extent: Span | None = None
) -> py.Reference:
    """The variable that holds this chord from here to the structure's end."""
    key = Key(CHORD, name.text)
    variable = find(checker, key)
    if variable is None or variable in checker.protected:
        variable = new_variable(checker, key, name, extent)
    checker.index.use(name, variable)
    return py.Reference(variable)


def _shift(checker: MuSicChecker, shift: model.Shift, live: Live) -> Statements:
    name = shift.name
    old = use_of(checker, Key(CHORD, name.text), name)
    if name.text not in live and py.variable_of(old) and not name.span.source.gaps:
        checker.warn(
            shift.span,
            f"nothing plays chord `{name.text}` after this shift",
            "a shift lasts only until the end of its repeat, branch or function",
        )
    distance = whole(checker, shift.semitones, "the number of semitones")
    semitones = py.number(distance if shift.direction.text == "up" else -distance)
    new = py.method(old, "shifted", semitones)
    return [tree.Assign(_own(checker, name), new, shift.span)]


def _call(checker: MuSicChecker, call: model.Call, live: Live) -> Statements:
    checker.index.call(call.name)
    if call.name.text not in checker.functions:
        undefined(
            checker,
            call.name,
            "function",
            checker.functions,
            f"define it after the tempo: `function {call.name.text}`",
        )
        return []
    if call.name.text not in checker.routines:  # it is misplaced, which has been said
        return []
    needs = needs_of(checker, checker.functions[call.name.text])
    for name in needs.iterations.values():
        _check_not_running(
            checker,
            name,
            f", when `{call.name.text}` is called on line {call.span.line}",
        )
    arguments = [use_of(checker, key, use, call) for key, use in needs.uses.items()]
    for use, argument in zip(needs.uses.values(), arguments, strict=True):
        if variable := py.variable_of(argument):
            checker.index.join(Symbol(use.text, use.span), variable)
    routine, song = checker.routines[call.name.text], py.Reference(checker.song)
    return [tree.Evaluate(py.invocation(routine, [song, *arguments]), call.span)]


def _check_not_running(checker: MuSicChecker, name: Token, occasion: str = "") -> None:
    running = find(checker, Key(ITERATION, name.text))
    if running and running.span and not running.is_parameter:
        checker.error(
            name.span,
            f"`{name.text}` is still counting the repeat on line"
            f" {running.span.line}{occasion}",
            "give one of the two another name",
        )


def _repeat(checker: MuSicChecker, repeat: model.Repeat, live: Live) -> Statements:
    needs, times = needs_of(checker, repeat), times_of(checker, repeat)
    notes = needs.fewest_notes * times
    if needs.fewest_notes <= MAX_ITEMS < notes:
        message = f"this would play {notes:,} notes, over the limit of {MAX_ITEMS:,}"
        checker.error(repeat.times.span, message, "repeat it fewer times")
    with _structure(checker, repeat, live):
        carried = _carried(checker, needs)
        counter, first = checker.unnamed, 0
        if repeat.rename:
            name = repeat.rename.name
            _check_not_running(checker, name)
            key = Key(ITERATION, name.text)
            counter, first = new_variable(checker, key, name, name.span), 1
        again = Live(needs.plays if times > 1 else ())
        body = _body(checker, repeat, (repeat.rename or repeat.times).span, live, again)
    numbers = py.counting(py.constant(first), py.constant(first + times))
    return [*carried, tree.ForEach([counter], numbers, body, repeat.span)]


def _carried(checker: MuSicChecker, needs: Needs) -> Statements:
    """All iterations share one scope, so its variables are set before the loop."""
    carried: Statements = []
    for key, use in needs.uses.items():
        outer = find(checker, key)
        if outer and outer in checker.protected and key.name in needs.own:
            inner = py.Reference(new_variable(checker, key, use))
            carried.append(tree.Assign(inner, py.Reference(outer), None))
    return carried


def _conditional(
    checker: MuSicChecker, node: model.Conditional, live: Live
) -> Statements:
    ends = [*(arm.span.start for arm in node.arms[1:]), node.span.end]
    arms = [_arm(checker, *pair, live) for pair in zip(node.arms, ends, strict=True)]
    return [tree.If(arms, node.span)]


def _arm(
    checker: MuSicChecker, arm: model.Structure, end: int, live: Live
) -> tree.Branch:
    test, heading = None, arm.span._replace(end=arm.span.start + len("else"))
    if isinstance(arm, model.Branch):
        iteration = use_of(checker, Key(ITERATION, arm.name.text), arm.name)
        test = compare(checker, iteration, arm.comparator, arm.number)
        heading = arm.number.span
    with _structure(checker, arm, live):
        body = _body(checker, arm, heading, live, Live())
    body.span = Span(heading.source, heading.end, end)
    return tree.Branch(test, body, arm.span)


@contextmanager
def _structure(
    checker: MuSicChecker, structure: model.Structure, live: Live
) -> Iterator[None]:
    outer = checker.protected
    checker.protected = outer | {find(checker, Key(CHORD, name)) for name in live}
    with checker.nested(structure.span):
        yield
    checker.protected = outer


def _body(
    checker: MuSicChecker,
    structure: model.Structure,
    heading: Span,
    live: Live,
    again: Live,
) -> tree.Block:
    """`again` are the chords that a further iteration plays."""
    live = (live - needs_of(checker, structure).own) | again
    inside = structure.span._replace(start=heading.end)
    return tree.Block(lower_commands(checker, structure.commands, live), inside)


def _late_function(
    checker: MuSicChecker, node: model.Function, live: Live
) -> Statements:
    cure = "move it up, to just after the tempo and outside any other function"
    checker.error(node.name.span, "functions must come before all other commands", cure)
    return []


def _late_tempo(checker: MuSicChecker, node: model.Tempo, live: Live) -> Statements:
    cure = "move it to the first line"
    checker.error(node.span, "the tempo is set once, before anything else", cure)
    return []


_COMMANDS: dict[type[Node], Callable[[MuSicChecker, Any, Live], Statements]] = {
    model.Play: _play,
    model.Wait: _wait,
    model.Definition: _definition,
    model.Shift: _shift,
    model.Call: _call,
    model.Repeat: _repeat,
    model.Conditional: _conditional,
    model.Function: _late_function,
    model.Tempo: _late_tempo,
}
