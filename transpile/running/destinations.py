"""The files that the command line writes."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from runtime_lib import formats
from runtime_lib.errors import MusicError
from runtime_lib.files import replacing
from transpile.languages import Language, language_of
from transpile.source.diagnostics import error

VIEWER = (".html", ".htm")


def is_viewer(path: str) -> bool:
    return path.lower().endswith(VIEWER)


def check_export(path: str) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    with _refusing():
        formats.check_path(path, (*formats.WRITERS, *VIEWER))


def check_apart(path: str, inputs: Iterable[str]) -> None:
    """Refuse to write over a file that was read, by whatever name or link."""
    for each in filter(os.path.isfile, inputs):
        if os.path.isfile(path) and os.path.samefile(path, each):
            raise error(
                path,
                "this would write over the file that the music comes from",
                "choose another name",
            )


def write_text(
    text: str,
    path: str,
    inputs: Iterable[str],
    language: Language | None = None,
    make_folder: bool = False,
) -> None:
    """Write a score in `language`, or else a Python module."""
    title, ending = (
        (f"a {language.title} score", language.extension)
        if language
        else ("Python", ".py")
    )
    cure = f"give -o a name that ends in {ending}"
    named = language_of(path)
    if named and named is not language:
        if language is None:
            cure += f", or add --to {named.name} to write a score"
        raise error(path, f"this is the name of a {named.title} score", cure)
    check_apart(path, inputs)
    if path.lower().endswith((*formats.WRITERS, *VIEWER)):
        cure = f"to save the music, write --export {path}"
    if path.lower().endswith(
        (*formats.WRITERS, *formats.READERS, *VIEWER, *([".py"] if language else []))
    ):
        raise error(path, f"-o writes {title}", cure)
    if make_folder:
        os.makedirs(os.path.dirname(path), exist_ok=True)
    with _refusing(), replacing(path) as file:
        file.write(text.encode())


def shortest_name(path: str) -> str:
    """As seen from the working directory, unless that is on another Windows drive."""
    try:
        return min(os.path.relpath(path), os.path.abspath(path), key=len)
    except ValueError:
        return os.path.abspath(path)


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except MusicError as problem:
        raise error("bpm2py", str(problem), problem.help) from None
