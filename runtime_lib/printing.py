"""Printing ♯ to a stream that has no such sign, as redirected output on Windows."""

import codecs
import io
import sys

from runtime_lib import generated

_HANDLER = "bpm2py_plain_signs"
_PLAIN_SIGNS = {"♯": "#", "♭": "b"}


def tolerate(stream: object) -> None:
    """Have `stream` write what it cannot encode as `#`, `b` or an escape, and not fail.

    One that can encode everything, or was told what to do about it, stays as it is.
    """
    if (
        isinstance(stream, io.TextIOWrapper)
        and not stream.closed
        and stream.errors in ("strict", "surrogateescape")
        and not codecs.lookup(stream.encoding).name.startswith("utf")
    ):
        codecs.register_error(_HANDLER, _plainly)
        stream.reconfigure(errors=_HANDLER)


def tolerate_for_scores() -> None:
    """Only if a generated module is the caller: another program's output is its own."""
    if generated.is_running():
        tolerate(sys.stdout)


def _plainly(problem: UnicodeError) -> tuple[str, int]:
    if not isinstance(problem, UnicodeEncodeError):
        raise problem
    sign = problem.object[problem.start]
    escape = sign.encode("ascii", "backslashreplace").decode()
    return _PLAIN_SIGNS.get(sign, escape), problem.start + 1
