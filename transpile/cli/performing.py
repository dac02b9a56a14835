"""The actions that need the music itself."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from runtime_lib import Sheet, formats
from runtime_lib.errors import EndOfProgram
from runtime_lib.files import PathLike
from runtime_lib.stages.recording import nothing_recorded
from runtime_lib.timeline import Timeline
from transpile import pipeline
from transpile.cli import terminal, writing
from transpile.cli.options import Action, Options, Step
from transpile.running import destinations, failures
from transpile.running.program import Program
from transpile.running.request import Request
from transpile.running.shaping import performing, shaped
from transpile.running.takes import Take, take
from transpile.source.diagnostics import Diagnostic, ScoreError


def run(request: Request, options: Options) -> None:
    score = request.checked()
    terminal.show(*score.warnings)
    program = Program(score)
    if program.listing.entry and not program.listing.reaches_outside:
        message = "nothing here plays, writes or prints"
        cure = nothing_recorded().help
        terminal.show(Diagnostic("warning", program.path, message, cure))
    written: list[PathLike] = []
    try:
        with (
            program.explaining(terminal.show),
            performing(request.shaping, written.append),
            suppress(EndOfProgram),
        ):
            program.run_alone()
    finally:
        for path in dict.fromkeys(map(os.path.abspath, written)):
            terminal.remark(f"wrote {destinations.shortest_name(path)}")


def check(request: Request, options: Options) -> None:
    """Unless a tune is chosen, each one of a book, with its number in its messages."""
    numbers: list[int] = []
    if request.tune is None:
        with _as_messages(request):
            numbers = formats.tunes(request.path, request.encoding)
    if len(numbers) < 2:
        _taken(request)
        return
    found: list[Diagnostic] = []
    with terminal.working(f"reading {request.path}"):
        for number in numbers:
            for each in take(request._replace(tune=number)).diagnostics:
                found.append(each._replace(message=f"tune {number}: {each.message}"))
    if any(each.severity == "error" for each in found):
        raise ScoreError(found)
    terminal.show(*found)


def export(request: Request, options: Options) -> None:
    """Save each file from one run, and then play if that is asked for too."""
    for path in options.exports:
        destinations.check_export(path)
        destinations.check_apart(path, [request.path])
    result, music = _taken(request, any(map(destinations.is_viewer, options.exports)))
    for path in options.exports:
        _save(result, music, path)
    if options.play:
        with _as_messages(request):
            Sheet.from_timeline(music).play()


def list_notes(request: Request, options: Options) -> None:
    """Each thing played or written, unless it repeats what is listed already."""
    from transpile.running import note_list

    result, music = _taken(request, trace=True)
    shaping, pieces = request.shaping, {"": music}
    if len(result.pieces) > 1 and not (shaping.bars or shaping.parts):
        with _as_messages(request):
            pieces = {
                t: shaped(s, shaping).timeline() for t, s in result.pieces.items()
            }
    module = result.score.module if result.score else None
    tables: dict[str, str] = {}
    for title, piece in pieces.items():
        tables.setdefault("\n".join(note_list.table(piece, module)), title)
    for table, title in tables.items():
        print(f"# {title}\n{table}" if len(tables) > 1 else table)


def transcribe(request: Request, options: Options) -> None:
    """Write the music out as a score, or else as a module."""
    from transpile import transcription

    result, music = _taken(request)
    origin, inputs = request.place, result.files
    with _as_messages(request), terminal.working(f"writing out {origin}"):
        if options.to:
            path = None if options.is_printing else options.destination(request)
            text, losses = transcription.to_score(
                music, options.to, origin, inputs, path
            )
        else:
            text, losses = transcription.to_module(music, origin, inputs)
    if request.strict:
        pipeline.refuse_warnings(losses)
    terminal.show(*losses)
    writing.deliver(text, request, options, inputs)


def watch(request: Request, options: Options) -> None:
    from transpile import viewer

    viewer.watch(request, options.port, options.open_browser)


def _taken(request: Request, trace: bool = False) -> tuple[Take, Timeline]:
    verb = "reading" if request.is_music else "running"
    with terminal.working(f"{verb} {request.path}"):
        result = take(request, trace=trace)
    if result.music is None:
        raise ScoreError(result.diagnostics)
    terminal.show(*result.diagnostics)
    return result, result.music


def _save(result: Take, music: Timeline, path: str) -> None:
    name = path.lower()
    has_audio = not name.endswith((*formats.MIDI, *formats.NOTATION))
    # Wherever audio is made, it has a progress bar of its own.
    progress = nullcontext() if has_audio else terminal.working(f"writing {path}")
    with _as_messages(result.request), progress:
        if destinations.is_viewer(path):
            from transpile import viewer

            viewer.export(result, path)
        else:
            formats.save(
                result.titled if name.endswith(formats.NOTATION) else music, path
            )


@contextmanager
def _as_messages(request: Request) -> Iterator[None]:
    """Tell of the runtime's errors and warnings, once any progress has been erased."""
    warnings: list[Diagnostic] = []
    place = request.place
    try:
        with (
            failures.explaining(place, {}),
            failures.telling(warnings.append, place, {}),
        ):
            yield
    finally:
        terminal.show(*warnings)


ACTIONS: dict[Action, Step] = {
    "python": transcribe,
    "to": transcribe,
    "check": check,
    "run": run,
    "export": export,
    "play": export,
    "notes": list_notes,
    "watch": watch,
}
