"""The actions that end in text: Python, a score, or only the messages."""

import os
import sys
from collections.abc import Iterable

from transpile.cli import terminal
from transpile.cli.options import Action, Options, Step
from transpile.languages import LANGUAGES
from transpile.running.request import Request
from transpile.source.diagnostics import Diagnostic

# A module of one of these names would hide a package that generated code needs.
_OUR_IMPORTS = {
    "defusedxml",
    "mido",
    "music21",
    "numpy",
    "runtime_lib",
    "simpleaudio",
    "soundfile",
    "typst",
    "verovio",
}


def check(request: Request, options: Options) -> None:
    terminal.show(*request.checked().warnings)


def write_python(request: Request, options: Options) -> None:
    with terminal.working(f"checking {request.path}"):
        score = request.checked()
    terminal.show(*score.warnings)
    inputs = [source.path for source in score.module.sources]
    with terminal.working("writing Python"):
        python = score.to_python(options.annotate)
    deliver(python, request, options, inputs)


def deliver(text: str, request: Request, options: Options, inputs: list[str]) -> None:
    """Send a module or a score to where `-o` says, which is none of the `inputs`."""
    destination = options.destination(request)
    if not options.to:
        terminal.show(*_advice_on_name(request.path, destination))
    if options.is_printing:
        sys.stdout.write(text)
    else:
        from transpile.running import destinations

        language = LANGUAGES[options.to] if options.to else None
        destinations.write_text(
            text, destination, inputs, language, options.into_folder
        )


def _advice_on_name(path: str, destination: str) -> Iterable[Diagnostic]:
    stem = os.path.splitext(os.path.basename(destination))[0]
    if stem in sys.stdlib_module_names or stem in _OUR_IMPORTS:
        yield Diagnostic(
            "warning",
            path,
            f"a module called {stem}.py would clash with Python's own `{stem}`",
            f"save it under another name, such as {stem}_song.py, or use --run",
        )


ACTIONS: dict[Action, Step] = {"python": write_python, "check": check}
