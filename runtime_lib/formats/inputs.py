"""The bytes of a music file, from a path or an open file, and its faults by name."""

import os
from collections.abc import Callable
from typing import IO, NamedTuple, TypeVar

from runtime_lib.errors import MusicError, warn
from runtime_lib.files import Source, name_of, reason_for
from runtime_lib.limits import MAX_MIDI_BYTES

T = TypeVar("T")

_LOSSES_TOLD = 3


class Input(NamedTuple):
    """What a reader is given. It adds to `losses` whatever it has to leave out."""

    data: bytes
    losses: list[str]
    encoding: str | None = None
    tune: int | None = None


def read(
    source: Source,
    parse: Callable[[Input], T],
    encoding: str | None = None,
    tune: int | None = None,
) -> T:
    """Damage that a player would tolerate gets one warning, if anything is lost."""
    name = name_of(source)
    shown = "the file" if name is None else name
    shown = shown if shown and shown.isprintable() else repr(shown)
    losses: list[str] = []
    try:
        _check_encoding(encoding)
        result = parse(Input(_contents(source), losses, encoding, tune))
    except MusicError as error:
        raise MusicError(f"cannot read {shown}: {error}", error.help) from error
    if losses := list(dict.fromkeys(losses)):
        more = ["and more"] if len(losses) > _LOSSES_TOLD else []
        warn(f"{shown} is damaged: {'; '.join(losses[:_LOSSES_TOLD] + more)}")
    return result


def likely_ending(data: bytes) -> str:
    """The format of a file that has no name to tell it by."""
    opening = data[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
    if opening.startswith((b"PK", b"<")):
        return ".musicxml"
    return ".mid" if b"MThd" in opening or b"K:" not in opening else ".abc"


def within_limit(file: IO[bytes], subject: str = "it is") -> bytes:
    """The rest of `file`. A pipe has no size, and an archive may lie about one."""
    data = b""
    while len(data) <= MAX_MIDI_BYTES:
        more = file.read(MAX_MIDI_BYTES + 1 - len(data))
        if isinstance(more, str):
            raise _opened_as_text()
        if not more:
            return data
        data += more
    raise MusicError(
        f"{subject} over the limit of {MAX_MIDI_BYTES >> 20} MiB for a music file",
        help="split the piece into shorter files",
    )


def _contents(source: Source) -> bytes:
    try:
        if isinstance(source, str | os.PathLike):
            return _contents_at(os.fspath(source))
        if not hasattr(source, "read"):
            raise MusicError(
                f"a value of type {type(source).__name__} is not a file",
                help="give a path or an open binary file, such as io.BytesIO(data)",
            )
        if getattr(source, "closed", False):
            raise MusicError("it is closed", help="read it within its `with` block")
        return within_limit(source)
    except UnicodeDecodeError as error:
        raise _opened_as_text() from error
    except OSError as error:
        raise MusicError(reason_for(error)) from error


def _contents_at(path: str) -> bytes:
    if "\0" in path:
        raise MusicError("that is not a file name")
    if os.path.isdir(path):
        raise MusicError("it is a folder", help="name a music file within it")
    try:
        with open(path, "rb") as file:
            return within_limit(file)
    except FileNotFoundError as error:
        advice = "a path is relative to the folder in which the program runs"
        raise MusicError(
            "there is no such file", None if os.path.isabs(path) else advice
        ) from error


def _opened_as_text() -> MusicError:
    return MusicError("it was opened as text", help='open it with the mode "rb"')


def _check_encoding(encoding: str | None) -> None:
    try:
        b"text".decode(encoding or "ascii", errors="replace")
    except (LookupError, ValueError) as error:
        raise MusicError(
            f"there is no text encoding named {encoding!r}",
            help="name one such as utf-8, cp1252, cp932, gbk, big5 or euc-kr",
        ) from error
