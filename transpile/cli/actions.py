"""What the command line can do with a checked score."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from types import ModuleType

from runtime_lib import formats, origins
from runtime_lib.errors import EndOfProgram
from runtime_lib.stages.recording import Recording, nothing_recorded, record
from transpile.core import tree
from transpile.core.effects import Analysis
from transpile.pipeline import Score
from transpile.running import note_list
from transpile.running.program import Program
from transpile.source.diagnostics import Diagnostic, error

Show = Callable[[Diagnostic], None]


def run(score: Score, show: Show) -> None:
    is_silent = not _can_reach_outside(score.module)
    program = _runnable(score)
    if is_silent:
        cure = nothing_recorded().help
        show(
            Diagnostic(
                "warning", program.path, "nothing here plays, writes or prints", cure
            )
        )
    with program.explaining(show), _namespace() as module, suppress(EndOfProgram):
        program.run(vars(module))


def export(score: Score, path: str, show: Show) -> None:
    program = _runnable(score)
    with program.explaining(show), _namespace() as module:
        with _silence():
            sheet = record(lambda: program.run(vars(module)))
        if path.lower().endswith(formats.NOTATION):
            sheet.title = sheet.title or program.sources[program.path].stem
        sheet.save(path)


def list_notes(score: Score, show: Show) -> None:
    """Each thing played or written, unless it repeats what is listed already."""
    program = _runnable(score)
    recording = Recording()
    with program.explaining(show), _namespace() as module:
        with _silence(), origins.tracing(program.sources):
            recording.run(lambda: program.run(vars(module)))
        pieces = {"played": recording.tape.sheet} if recording.tape.sheet else {}
        pieces |= {
            f"written to {os.path.relpath(p)}": s for p, s in recording.written.items()
        }
        if not pieces:
            raise nothing_recorded()
    tables = {
        tuple(note_list.table(s.timeline(), program.sources)): t
        for t, s in reversed(pieces.items())
    }
    for lines, title in reversed(tables.items()):
        if len(tables) > 1:
            print(f"# {title}")
        print(*lines, sep="\n")


def _can_reach_outside(module: tree.Module) -> bool:
    entry = [each.body for each in module.functions if each.symbol is module.entry]
    return Analysis(module).of(module.top_level, *entry).reaches_outside


def _runnable(score: Score) -> Program:
    program = Program(score)
    if program.entry is None:
        raise error(
            program.path,
            "this is a package, with nothing to run",
            help="add a `start` function, or run a score that imports this one",
        )
    return program


@contextmanager
def _namespace() -> Iterator[ModuleType]:
    """A module for the score. Dataclasses look theirs up in `sys.modules`."""
    module = sys.modules["__score__"] = ModuleType("__score__")
    try:
        yield module
    finally:
        del sys.modules["__score__"]


@contextmanager
def _silence() -> Iterator[None]:
    with open(os.devnull, "w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
        yield
