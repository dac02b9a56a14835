"""The `bpm2py` command."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Iterable, Sequence
from typing import NoReturn

from transpile import pipeline
from transpile.languages import LANGUAGES
from transpile.source import decoding
from transpile.source.diagnostics import (
    Diagnostic,
    Report,
    ScoreError,
    error,
    render_all,
)
from transpile.source.limits import MAX_SOURCE_BYTES
from transpile.source.text import STANDARD_INPUT
from transpile.version import VERSION

DONE, FAULT, INTERNAL_ERROR, INTERRUPTED = 0, 1, 70, 130
_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000

# A module of one of these names would hide a package that generated code needs.
_OUR_IMPORTS = {
    "mido",
    "music21",
    "numpy",
    "runtime_lib",
    "simpleaudio",
    "typst",
    "verovio",
}


def command() -> NoReturn:
    """`main`, for a process that does nothing else."""
    # Nearly all that is made here lives to the end, so looking for garbage among it,
    # and once more on the way out, took a fifth of the time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape")
    options = _options(arguments)
    try:
        status = max([_attempt(path, options) for path in options.scores])
        sys.stdout.flush()
    except BrokenPipeError:
        _discard_output()
        return DONE
    except OSError as problem:
        print(f"bpm2py: error: {problem.strerror or problem}", file=sys.stderr)
        _discard_output()
        return FAULT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception:
        _report_bug()
        return INTERNAL_ERROR
    return status


def _parser() -> argparse.ArgumentParser:
    known = ", ".join(f"{each.title} ({each.extension})" for each in LANGUAGES.values())
    parser = argparse.ArgumentParser(
        prog="bpm2py",
        description=f"Turn a score into a Python module. The languages are {known}.",
        epilog="example: bpm2py song.bpm > song.py && python song.py",
    )
    add = parser.add_argument
    add("scores", nargs="+", metavar="SCORE", help="a file, or - for standard input")
    action = parser.add_mutually_exclusive_group().add_argument
    action(
        "-o", "--output", metavar="PATH", help="write to this file, or into this folder"
    )
    action("--check", action="store_true", help="only report mistakes")
    action("--run", action="store_true", help="run the score")
    action(
        "--export",
        action="append",
        metavar="FILE",
        help="save its music as .mid .wav .musicxml .svg .pdf",
    )
    action(
        "--notes",
        action="store_true",
        help="list each note and the line that placed it",
    )
    add(
        "--lang",
        choices=LANGUAGES,
        help="the language, if the file's name does not say",
    )
    add("--strict", action="store_true", help="treat warnings as errors")
    add(
        "--annotate",
        action="store_true",
        help="quote each source line above its Python",
    )
    add("--version", action="version", version=f"bpm2py {VERSION}")
    return parser


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = _parser()
    options = parser.parse_intermixed_args(arguments)
    if len(options.export or ()) > 1:
        parser.error("--export takes one file; run the command again for another")
    options.export = options.export and options.export[0]
    options.executes = options.run or options.notes or options.export is not None
    several = len(options.scores) > 1
    output = options.output
    options.into_folder = bool(output) and (
        output.endswith(("/", os.sep)) or os.path.isdir(output)
    )
    if "-" in options.scores and not options.lang:
        parser.error(f"standard input needs --lang, one of {', '.join(LANGUAGES)}")
    if several and options.executes:
        parser.error("--run, --export and --notes take one score")
    if several and not (options.check or options.into_folder):
        parser.error(
            "several scores need --check, or -o with a folder such as output/;"
            " to run one, write --run SCORE; to save its music, SCORE --export FILE"
        )
    if options.annotate and (options.executes or options.check):
        parser.error("--annotate applies only when Python is written")
    modules: dict[str, str] = {}
    for path in options.scores if options.into_folder else ():
        if (other := modules.setdefault(_destination(path, options), path)) != path:
            parser.error(
                f"{other} and {path} would both become {_destination(path, options)}"
            )
    return options


def _attempt(path: str, options: argparse.Namespace) -> int:
    try:
        _process(path, options)
    except ScoreError as problem:
        sys.stdout.flush()
        _show(*problem.diagnostics)
        return FAULT
    return DONE


def _process(path: str, options: argparse.Namespace) -> None:
    if options.export is not None:
        from transpile.running import destinations

        destinations.check_export(options.export)
    score = _checked(path, options)
    _show(*score.warnings)
    if options.executes:
        from transpile.cli import actions

        if options.run:
            actions.run(score, _show)
        elif options.notes:
            actions.list_notes(score, _show)
        else:
            actions.export(score, options.export, _show)
    elif not options.check:
        inputs = [source.path for source in score.module.sources]
        python = score.to_python(options.annotate)
        destination = _destination(path, options)
        _show(*_advice_on_name(path, destination))
        if options.output is None or options.output == "-":
            sys.stdout.write(python)
        else:
            from transpile.running import destinations

            destinations.write_module(python, destination, inputs, options.into_folder)


def _checked(path: str, options: argparse.Namespace) -> pipeline.Score:
    language = LANGUAGES.get(options.lang)
    if path != "-" or language is None:
        return pipeline.check_file(path, language, options.strict)
    if sys.stdin is None:
        raise error(STANDARD_INPUT, "standard input is closed")
    report = Report()
    data = sys.stdin.buffer.read(MAX_SOURCE_BYTES + 1)
    source = decoding.decode(data, STANDARD_INPUT, report)
    return pipeline.check(source, language, options.strict, report)


def _destination(path: str, options: argparse.Namespace) -> str:
    """Where the module goes, or where it is likely to be redirected."""
    if options.output is not None and not options.into_folder:
        return str(options.output)
    stem = "song" if path == "-" else os.path.splitext(os.path.basename(path))[0]
    return os.path.join(options.output or "", f"{stem}.py")


def _advice_on_name(path: str, destination: str) -> Iterable[Diagnostic]:
    stem = os.path.splitext(os.path.basename(destination))[0]
    if stem in sys.stdlib_module_names or stem in _OUR_IMPORTS:
        yield Diagnostic(
            "warning",
            path,
            f"a module called {stem}.py would clash with Python's own `{stem}`",
            f"save it under another name, such as {stem}_song.py, or use --run",
        )


def _show(*diagnostics: Diagnostic) -> None:
    if diagnostics:
        colour = sys.stderr.isatty() and not os.environ.get("NO_COLOR")
        print(render_all(diagnostics, colour), file=sys.stderr)


def _discard_output() -> None:
    """Python flushes again as it exits, and would complain of the same fault."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _report_bug() -> None:
    import traceback

    traceback.print_exc()
    print(
        f"\nbpm2py {VERSION}: internal error. This is a bug in bpm2py, not a mistake in"
        " your score. Please report it, with the score and the lines above.",
        file=sys.stderr,
    )
