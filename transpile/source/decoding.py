"""From a file, however it was saved, to text."""

import codecs
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from transpile.source.diagnostics import Report, error
from transpile.source.limits import MAX_SOURCE_BYTES, too_large
from transpile.source.text import Source, Span
from transpile.source.wording import closest

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAVE_AS_TEXT = "save the score as plain text"
_OTHER_FILES = {
    rb"MThd|RIFF....RMID": ("a MIDI file", "end its name in .mid to bring it in"),
    rb"RIFF....WAVE": ("a WAV audio file", None),
    rb"%PDF": ("a PDF document", _SAVE_AS_TEXT),
    rb"\{\\rtf": ("a rich-text (RTF) document", _SAVE_AS_TEXT),
    rb"PK\x03\x04": ("a zip archive or a word processor's document", _SAVE_AS_TEXT),
    rb"\x89PNG|\xff\xd8\xff": ("a picture", None),
    rb"<\?xml": ("an XML file", "if it is MusicXML, end its name in .musicxml"),
}
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNSAVED: ContextVar[Mapping[str, str]] = ContextVar("unsaved")


@contextmanager
def unsaved(texts: Mapping[str, str]) -> Iterator[None]:
    """Read an editor's `texts`, by their paths, in place of what is on the disk."""
    token = _UNSAVED.set({os.path.realpath(path): texts[path] for path in texts})
    try:
        yield
    finally:
        _UNSAVED.reset(token)


def exists(path: str) -> bool:
    return _unsaved_text(path) is not None or os.path.isfile(path)


def size(path: str) -> int:
    text = _unsaved_text(path)
    return os.path.getsize(path) if text is None else len(text.encode(errors="replace"))


def _unsaved_text(path: str) -> str | None:
    texts = _UNSAVED.get(None)
    return texts.get(os.path.realpath(path)) if texts and "\0" not in path else None


def read(path: str, report: Report) -> Source:
    report.reading(path)
    if (text := _unsaved_text(path)) is not None:
        return from_text(text, path)
    if os.path.isdir(path):
        raise error(path, "this is a folder, not a score")
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
    except FileNotFoundError:
        raise error(path, f"there is no such file{_similar_file(path)}") from None
    except OSError as problem:
        raise error(path, f"cannot read it: {problem.strerror}") from None
    return decode(data, path, report)


def _similar_file(path: str) -> str:
    folder, name = os.path.split(path)
    names = (
        sorted(os.listdir(folder or ".")) if os.access(folder or ".", os.R_OK) else []
    )
    alike = [
        each for each in names if not each.endswith((".py", ".mid", ".wav", ".pdf"))
    ]
    match = closest(name, alike)
    return f"; did you mean {os.path.join(folder, match)}?" if match else ""


def _refuse_other_files(data: bytes, path: str) -> None:
    """Say what a file is, if its first bytes show that it is no score."""
    for signature, (kind, cure) in _OTHER_FILES.items():
        if re.match(signature, data, re.DOTALL):
            raise error(path, f"this is {kind}, not a score", cure)


def decode(data: bytes, path: str, report: Report) -> Source:
    _refuse_other_files(data, path)
    if len(data) > MAX_SOURCE_BYTES:
        raise too_large(path)
    try:
        text, guessed = data.decode(_encoding(data)), False
    except UnicodeDecodeError:
        text, guessed = data.decode("cp1252", errors="replace"), True
    controls = len(_CONTROL_CHARACTERS.findall(text))
    if "\0" in text or controls > max(len(text) // 50, 2):
        raise error(path, "this is a binary file, not a score", _SAVE_AS_TEXT)
    source = from_text(text, path)
    if guessed:
        first = next((i for i, c in enumerate(source.text) if not c.isascii()), 0)
        report.warn(
            Span(source, first, first + 1),
            "this file is not UTF-8, so it was read as Windows-1252",
            help="save it as UTF-8, which keeps every accent as you typed it",
        )
    return source


def from_text(text: str, path: str) -> Source:
    """Text with one kind of line end, and no mark at its start or its end."""
    if len(text.encode(errors="replace")) > MAX_SOURCE_BYTES:
        raise too_large(path)
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    return Source(re.sub("\r+\n|\r", "\n", text), path)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Mostly ASCII text in UTF-16 with no mark has a zero in every other byte.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    return "utf-8"
