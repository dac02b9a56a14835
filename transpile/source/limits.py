"""The largest scores that are accepted."""

from transpile.source.diagnostics import ScoreError, error
from transpile.source.text import Span

MAX_SOURCE_BYTES = 2 * 2**20
MAX_NESTING = 50
MAX_SYNTAX_ERRORS = 1000
MAX_LOOP_NESTING = 20  # the most that CPython compiles


def too_large(path: str) -> ScoreError:
    return error(
        path,
        "the score, with any packages, is over the limit of"
        f" {MAX_SOURCE_BYTES >> 20} MiB",
        help="split the piece, or put what repeats into loops and functions",
    )


def too_deep(place: Span | str, what: str) -> ScoreError:
    return error(
        place,
        f"{what} are nested more than {MAX_NESTING} deep here, which is the limit",
        help="give the inner part a name of its own",
    )
