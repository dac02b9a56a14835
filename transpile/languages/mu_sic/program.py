"""A whole μ-sic program: its functions, `compose()` with its commands, and `main()`."""

from itertools import takewhile

from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from transpile.core import nodes as py, tree
from transpile.core.naming import duplicate
from transpile.core.recorder import Recorder
from transpile.core.symbols import Routine, Variable
from transpile.core.types import NOTHING
from transpile.languages.mu_sic import model
from transpile.languages.mu_sic.commands import lower_commands
from transpile.languages.mu_sic.expressions import new_variable, whole
from transpile.languages.mu_sic.needs import needs_of
from transpile.languages.mu_sic.state import ITERATION, SONG, MuSicChecker
from transpile.languages.mu_sic.syntax import SYNTAX
from transpile.source.diagnostics import Report
from transpile.source.model import Node
from transpile.source.parsing import parse
from transpile.source.text import Source, Span


def lower(source: Source, report: Report, index: Recorder | None = None) -> tree.Module:
    if index:
        from transpile.languages.mu_sic.glossary import GLOSSARY

        index.explain(GLOSSARY)
    checker = MuSicChecker(report, index)
    root = parse(source, SYNTAX, model.Program, report)
    checker.index.file(root, checker.scope)
    commands = list(root.commands)
    tempo = _take_tempo(checker, commands, root.span)
    functions = [each for each in commands if isinstance(each, model.Function)]
    count = len(list(takewhile(lambda each: each in functions, commands)))
    for number, function in enumerate(functions):
        _declare_function(checker, function, in_place=number < count)
    definitions = [_definition(checker, function) for function in functions[:count]]
    compose = _compose(checker, tempo, commands[count:], root.span)
    perform = py.attribute(py.invocation(compose.symbol, []), "perform")
    call = py.output(perform, py.constant(f"{source.stem}.mid"))
    body = tree.Block([tree.Evaluate(call, tempo.span if tempo else None)])
    main = tree.Function(Routine("main", NOTHING), body, None)
    return tree.Module(
        [tree.Block([*definitions, compose, main], root.span)], main.symbol
    )


def _take_tempo(
    checker: MuSicChecker, commands: list[Node], file: Span
) -> model.Tempo | None:
    if commands and isinstance(tempo := commands[0], model.Tempo):
        del commands[0]
        return tempo
    opening = file._replace(end=commands[0].span.start) if commands else file
    if not (opening.has_gap or any(isinstance(each, model.Tempo) for each in commands)):
        line = file.source.line((commands[0].span if commands else file).line)
        cure = "write `tempo: 120` before all else but comments"
        checker.error(line, "a song starts with its tempo", cure)
    return None


def _declare_function(
    checker: MuSicChecker, function: model.Function, in_place: bool
) -> None:
    name = function.name
    if earlier := checker.routines.get(name.text):
        duplicate(checker, name, earlier.span)
    checker.functions[name.text] = function
    checker.index.function(name, function.span)
    if in_place:
        checker.routines[name.text] = Routine(name.text, NOTHING, name.span)


def _definition(checker: MuSicChecker, function: model.Function) -> tree.Function:
    routine, needs = checker.routines[function.name.text], needs_of(checker, function)
    with checker.inside(routine, checker.scope, function.span):
        checker.song = Variable("song", SONG)
        checker.unnamed = Variable("_", ITERATION)
        routine.parameters = [
            checker.song,
            *[new_variable(checker, *use) for use in needs.uses.items()],
        ]
        for parameter in routine.parameters:
            parameter.is_parameter = True
        inside = function.span._replace(start=function.name.span.end)
        return tree.Function(
            routine,
            tree.Block(lower_commands(checker, function.commands), inside),
            function.span,
        )


def _compose(
    checker: MuSicChecker, tempo: model.Tempo | None, commands: list[Node], file: Span
) -> tree.Function:
    routine = Routine("compose", SONG)
    routine.is_promised = True
    # A song is always written as MIDI, so it must have a tempo that MIDI holds.
    bpm = whole(checker, tempo.bpm, "the tempo", SLOWEST_MIDI_TEMPO) if tempo else 1
    with checker.inside(routine, checker.scope, file):
        checker.song = Variable("song", SONG)
        checker.unnamed = Variable("_", ITERATION)
        song = py.Reference(checker.song)
        new = py.call(SONG.annotation, tempo=py.constant(bpm))
        start = tree.Assign(song, new, tempo.span if tempo else None)
        body = tree.Block(
            [start, *lower_commands(checker, commands), tree.Return(song, None)]
        )
    return tree.Function(routine, body, None)
