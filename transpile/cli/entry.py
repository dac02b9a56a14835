"""The `bpm2py` command: which action it takes, and how it ends."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from transpile.cli import terminal, writing
from transpile.cli.options import Options, Step, parse
from transpile.running.request import Request
from transpile.source.diagnostics import ScoreError
from transpile.version import VERSION

DONE, FAULT, INTERNAL_ERROR, INTERRUPTED = 0, 1, 70, 130
_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000
_SERVERS = ("--w", "--ls")  # as short as --watch and --lsp may be written
_DEBUGGERS_SIGNALS = ("BdbQuit", "Restart")


def command() -> NoReturn:
    """`main`, for a process that does nothing else."""
    # Nearly all that is made here lives to the end, so looking for garbage among it,
    # and once more on the way out, took a fifth of the time. A server does make garbage.
    if not any(word.startswith(_SERVERS) for word in sys.argv[1:]):
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="surrogateescape")
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        if options.action == "lsp":
            from transpile import editor

            editor.serve()
            return DONE
        status = max([_attempt(request, options) for request in options.requests])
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
    except Exception as problem:
        if type(problem).__name__ in _DEBUGGERS_SIGNALS:
            raise
        _report_bug()
        return INTERNAL_ERROR
    return status


def _attempt(request: Request, options: Options) -> int:
    try:
        _action(request, options)(request, options)
    except ScoreError as problem:
        sys.stdout.flush()
        terminal.show(*problem.diagnostics)
        return FAULT
    return DONE


def _action(request: Request, options: Options) -> Step:
    """A score is checked and transpiled without the runtime, which is slow to load."""
    if options.action in writing.ACTIONS and not request.is_music:
        return writing.ACTIONS[options.action]
    from transpile.cli import performing

    return performing.ACTIONS[options.action]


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
