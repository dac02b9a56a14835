"""Writing a file so that it is either whole or as it was."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeAlias

from runtime_lib.errors import MusicError

PathLike: TypeAlias = str | os.PathLike[str]


def check_destination(path: PathLike) -> None:
    """Refuse a path that cannot be written, before any work is spent on it."""
    name = os.fspath(path)
    folder = os.path.dirname(name) or "."
    if not name or "\0" in name:
        raise MusicError(f"cannot write {name!r}: that is not a file name")
    if os.path.isdir(name):
        raise MusicError(f"cannot write {name}: it is a folder")
    if not os.path.isdir(folder):
        raise MusicError(
            f"cannot write {name}: there is no folder {folder}",
            help="create the folder first, or choose another path",
        )


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a draft that takes the place of `path` only if the block succeeds."""
    check_destination(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as device:  # a pipe or device has no draft
                yield device
        else:
            with _draft_of(os.path.realpath(path)) as draft:
                yield draft
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise MusicError(f"cannot write {os.fspath(path)}: {reason}") from error


@contextmanager
def _draft_of(target: str) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            yield file
        if os.path.exists(target):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)
