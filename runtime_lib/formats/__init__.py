"""The file formats. Each is loaded when it is first needed."""

import os
from collections.abc import Callable, Collection
from importlib import import_module
from typing import Any

from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike, Source, check_destination, name_of, replacing
from runtime_lib.timeline import Timeline

# Each of these is a function `(timeline: Timeline, file: BinaryIO) -> None`.
WRITERS = {
    ".mid": "midi.writer.write",
    ".midi": "midi.writer.write",
    ".wav": "audio.wav.write",
    ".mp3": "audio.compressed.write_mp3",
    ".ogg": "audio.compressed.write_ogg",
    ".flac": "audio.compressed.write_flac",
    ".musicxml": "notation.musicxml.write",
    ".svg": "notation.svg.write",
    ".pdf": "notation.pdf.write",
}
# Each of these is a function `(given: inputs.Input) -> Timeline`.
READERS = {
    ".mid": "midi.reader.parse",
    ".midi": "midi.reader.parse",
    ".kar": "midi.reader.parse",
    ".musicxml": "importing.musicxml.parse",
    ".xml": "importing.musicxml.parse",
    ".mxl": "importing.musicxml.parse",
    ".abc": "importing.abc.reader.parse",
}
MIDI = (".mid", ".midi")
AUDIO = (".wav",)
NOTATION = (".pdf", ".svg", ".musicxml")


def check_path(path: PathLike, endings: Collection[str] = WRITERS) -> None:
    """Refuse a path that has none of `endings`, or that cannot be written."""
    _check_ending("write", path, endings)
    check_destination(path)


def save(timeline: Timeline, path: PathLike) -> None:
    """Write the format that the ending names.

    An untitled page takes the name of its score, or else of its own file.
    """
    check_path(path)
    stem, ending = _split(path)
    if ending in NOTATION and not timeline.title:
        timeline = timeline.replace(title=(timeline.name or stem).replace("_", " "))
    write = _function(WRITERS[ending])
    with replacing(path) as file:
        write(timeline, file)


def load(
    source: Source, *, tune: int | None = None, encoding: str | None = None
) -> Timeline:
    """Read the format that the ending names, or that an open file's contents show.

    `tune` is the number of a tune in an ABC book. `encoding` is that of the file's text.
    """
    from runtime_lib.formats import inputs

    if isinstance(source, str | os.PathLike):
        _check_ending("read", source, READERS)
    named = _split(name_of(source) or "")[1]

    def parse(given: inputs.Input) -> Timeline:
        ending = named if named in READERS else inputs.likely_ending(given.data)
        if tune is not None and ending != ".abc":
            raise MusicError(
                "only an ABC book has tunes to choose from",
                help="leave out the number of the tune",
            )
        timeline: Timeline = _function(READERS[ending])(given)
        return timeline

    return inputs.read(source, parse, encoding, tune)


def tunes(path: PathLike, encoding: str | None = None) -> list[int]:
    """The numbers that `load` takes as `tune`. Only an ABC book has any."""
    from runtime_lib.formats import inputs

    if _split(path)[1] != ".abc":
        return []
    numbers: list[int] = inputs.read(
        path, _function("importing.abc.reader.numbers"), encoding
    )
    return numbers


def _function(path: str) -> Callable[..., Any]:
    module, _, name = path.rpartition(".")
    function: Callable[..., Any] = getattr(import_module(f"{__name__}.{module}"), name)
    return function


def _check_ending(verb: str, path: PathLike, endings: Collection[str]) -> None:
    if _split(path)[1] not in endings:
        *others, last = endings
        choices = f"{', '.join(others)} or {last}" if others else last
        raise MusicError(
            f"cannot {verb} {os.fspath(path)!r}: its name must end in {choices}"
        )


def _split(path: PathLike) -> tuple[str, str]:
    stem, dot, ending = os.path.basename(path).rpartition(".")
    return stem, dot + ending.lower()
