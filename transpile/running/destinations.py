"""The files that the command line writes."""

import os
from collections.abc import Iterable

from runtime_lib import formats
from runtime_lib.errors import MusicError
from runtime_lib.files import replacing
from transpile.languages import language_of
from transpile.source.diagnostics import error


def check_export(path: str) -> None:
    try:
        formats.check_path(path)
    except MusicError as problem:
        raise error("bpm2py", str(problem), problem.help) from None


def write_module(
    python: str, path: str, scores: Iterable[str], make_folder: bool
) -> None:
    if language_of(path) or os.path.realpath(path) in map(os.path.realpath, scores):
        raise error(
            path, "this is the name of a score", "give -o a name that ends in .py"
        )
    if path.lower().endswith(tuple(formats.WRITERS)):
        raise error(
            path, "-o writes Python", f"to save the music, write --export {path}"
        )
    if make_folder:
        os.makedirs(os.path.dirname(path), exist_ok=True)
    try:
        with replacing(path) as file:
            file.write(python.encode())
    except MusicError as problem:
        raise error("bpm2py", str(problem), problem.help) from None
