"""What each μ-sic function takes from its callers, which become its parameters."""

from collections.abc import Iterator, Sequence

from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.expressions import whole
from transpile.languages.mu_sic.state import CHORD, ITERATION, Key, MuSicChecker, Needs
from transpile.source.model import Node, Token


def needs_of(checker: MuSicChecker, structure: model.Structure) -> Needs:
    if structure not in checker.needs:
        checker.calling.append(structure)
        checker.needs[structure] = _gather(checker, structure.commands)
        checker.calling.pop()
    return checker.needs[structure]


def _gather(checker: MuSicChecker, commands: Sequence[Node]) -> Needs:
    needs, defined = Needs(), set[Key]()
    for command in commands:
        inner = needs_of_command(checker, command)
        for key, use in inner.uses.items():
            if key not in defined:
                needs.uses.setdefault(key, use)
        needs.plays |= {name for name in inner.plays if Key(CHORD, name) not in defined}
        needs.iterations |= inner.iterations
        needs.fewest_notes += inner.fewest_notes
        if isinstance(command, model.Definition | model.Shift):
            needs.own.add(command.name.text)
        if isinstance(command, model.Definition):
            defined.add(Key(CHORD, command.name.text))
    return needs


def needs_of_command(checker: MuSicChecker, command: Node) -> Needs:
    match command:
        case model.Play() | model.Definition():
            return _needs_of_sounds(command)
        case model.Call():
            return _needs_of_call(checker, command)
        case model.Repeat():
            return _needs_of_repeat(checker, command)
        case model.Conditional():
            return _needs_of_conditional(checker, command)
    needs = Needs()
    if isinstance(command, model.Shift):
        needs.uses[Key(CHORD, command.name.text)] = command.name
    return needs


def _needs_of_sounds(command: model.Play | model.Definition) -> Needs:
    needs = Needs()
    for name in _chords_in(command):
        needs.uses.setdefault(Key(CHORD, name.text), name)
        needs.plays.add(name.text)
    if isinstance(command, model.Play):
        heard = (step for step in command.steps if not step.length.text.startswith("0"))
        needs.fewest_notes = sum(len(step.sounds) for step in heard)
    return needs


def _needs_of_repeat(checker: MuSicChecker, repeat: model.Repeat) -> Needs:
    needs, inner = Needs(), needs_of(checker, repeat)
    _include(needs, inner)
    needs.fewest_notes = inner.fewest_notes * times_of(checker, repeat)
    if repeat.rename:
        name = repeat.rename.name
        needs.uses.pop(Key(ITERATION, name.text), None)
        needs.iterations[name.text] = name
    return needs


def _needs_of_conditional(checker: MuSicChecker, node: model.Conditional) -> Needs:
    needs = Needs()
    for arm in node.arms:
        if isinstance(arm, model.Branch):
            needs.uses.setdefault(Key(ITERATION, arm.name.text), arm.name)
        _include(needs, needs_of(checker, arm))
    if node.otherwise:
        needs.fewest_notes = min(needs_of(checker, a).fewest_notes for a in node.arms)
    return needs


def times_of(checker: MuSicChecker, repeat: model.Repeat) -> int:
    return whole(checker, repeat.times, "the number of repeats")


def _needs_of_call(checker: MuSicChecker, call: model.Call) -> Needs:
    function = checker.functions.get(call.name.text)
    if function is None:
        return Needs()
    if function not in checker.needs and function in checker.calling:
        circle = checker.calling[checker.calling.index(function) :]
        names = [each.name.text for each in circle if isinstance(each, model.Function)]
        through = f" (through `{'`, `'.join(names[1:])}`)" if names[1:] else ""
        checker.error(
            call.span,
            f"`{names[0]}` calls itself{through}, so it would never end",
            "to play something again, use `repeat`",
        )
        return Needs()
    return needs_of(checker, function)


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
