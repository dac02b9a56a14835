"""Writing a file so that it is either whole or as it was."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from io import BytesIO
from typing import BinaryIO, TypeAlias

from runtime_lib.errors import MusicError

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | BinaryIO

_DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")
_MOST_LINKS = 40
_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
# How a folder refuses a draft, or its renaming, though the file itself may be written:
# it is read-only or sticky, or the file is mounted there on its own.
_FOLDER_REFUSALS = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)


def name_of(source: Source) -> str | None:
    """The path of a file, if it has one."""
    name = (
        source if isinstance(source, os.PathLike) else getattr(source, "name", source)
    )
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else None


def reason_for(error: OSError) -> str:
    """The system's own words, to follow a colon in a message."""
    return (error.strerror or str(error)).lower()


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
    if os.path.isfile(name) and _is_read_only(name) and _descriptor(name) is None:
        raise MusicError(
            f"cannot write {name}: it is read-only",
            help="make it writable, or choose another name",
        )


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Open a draft that takes the place of `path` only if the block succeeds.

    A path such as `/dev/stdout` names an open stream, which is added to.
    """
    check_destination(path)
    try:
        with _opened(os.fspath(path)) as file:
            yield file
    except OSError as error:
        raise MusicError(
            f"cannot write {os.fspath(path)}: {reason_for(error)}"
        ) from error


def _opened(path: str) -> AbstractContextManager[BinaryIO]:
    if (descriptor := _descriptor(path)) is not None:
        # Opening it anew would empty the file behind it, and forget its position.
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
        return open(descriptor, "wb", closefd=False)
    if os.path.exists(path) and not os.path.isfile(path):
        return open(path, "wb")  # a pipe or device has no draft
    return _draft_of(os.path.realpath(path))


def _descriptor(path: str) -> int | None:
    """The number of this process's stream that `path` leads to, through any links."""
    folders = {os.path.realpath(folder) for folder in _DESCRIPTOR_FOLDERS}
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) in folders:
            return int(name) if os.path.exists(path) else None
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _is_read_only(path: str) -> bool:
    """The mode counts too, since the system lets an administrator write anything."""
    return not (os.stat(path).st_mode & _WRITABLE and os.access(path, os.W_OK))


@contextmanager
def _draft_of(target: str) -> Iterator[BinaryIO]:
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.part")
    try:
        file = open(draft, "xb")  # noqa: SIM115
    except OSError as error:
        _check_folder_is_at_fault(error, target)
        in_memory = BytesIO()
        yield in_memory
        _overwrite(target, in_memory.getvalue())
        return
    try:
        with file:
            yield file
        _move(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.remove(draft)


def _move(draft: str, target: str) -> None:
    if os.path.exists(target):
        os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
    try:
        os.replace(draft, target)
    except OSError as error:
        _check_folder_is_at_fault(error, target)
        with open(draft, "rb") as file:
            _overwrite(target, file.read())


def _check_folder_is_at_fault(error: OSError, target: str) -> None:
    if error.errno not in _FOLDER_REFUSALS or not os.path.isfile(target):
        raise error


def _overwrite(target: str, data: bytes) -> None:
    """Write in place. The file grows first, so that a full disk leaves it as it was."""
    with open(
        os.open(target, os.O_WRONLY | getattr(os, "O_BINARY", 0)), "wb", 0
    ) as file:
        size = file.seek(0, os.SEEK_END)
        try:
            _write_all(file, data[size:])
        except OSError:
            file.truncate(size)
            raise
        file.seek(0)
        _write_all(file, data[:size])
        file.truncate(len(data))


def _write_all(unbuffered: BinaryIO, data: bytes) -> None:
    while data:
        data = data[unbuffered.write(data) :]
