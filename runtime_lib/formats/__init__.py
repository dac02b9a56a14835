"""The file formats. Each is loaded when it is first needed."""

import os
from collections.abc import Collection
from importlib import import_module

from runtime_lib.errors import MusicError
from runtime_lib.files import PathLike, check_destination, replacing
from runtime_lib.timeline import Timeline

# Each of these modules has `write(timeline: Timeline, file: BinaryIO) -> None`.
WRITERS = {
    ".mid": "midi.writer",
    ".midi": "midi.writer",
    ".wav": "audio.wav",
    ".musicxml": "notation.musicxml",
    ".svg": "notation.svg",
    ".pdf": "notation.pdf",
}
MIDI = (".mid", ".midi")
AUDIO = (".wav",)
NOTATION = (".pdf", ".svg", ".musicxml")


def check_path(path: PathLike, endings: Collection[str] = WRITERS) -> None:
    """Refuse a path that has none of `endings`, or that cannot be written."""
    if _split(path)[1] not in endings:
        *others, last = endings
        choices = f"{', '.join(others)} or {last}" if others else last
        raise MusicError(
            f"cannot write {os.fspath(path)!r}: its name must end in {choices}"
        )
    check_destination(path)


def save(timeline: Timeline, path: PathLike) -> None:
    """Write the format that the ending names. An untitled page takes the file's name."""
    check_path(path)
    stem, ending = _split(path)
    if ending in NOTATION and not timeline.title:
        timeline = Timeline(
            timeline.bars, timeline.sounds, timeline.tempos, timeline.events, stem
        )
    writer = import_module(f"{__name__}.{WRITERS[ending]}")
    with replacing(path) as file:
        writer.write(timeline, file)


def _split(path: PathLike) -> tuple[str, str]:
    stem, dot, ending = os.path.basename(path).rpartition(".")
    return stem, dot + ending.lower()
