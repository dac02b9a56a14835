"""Text, keys, speakers and files."""

import os
from collections.abc import Collection

from runtime_lib import formats, printing
from runtime_lib.files import PathLike
from runtime_lib.music import Music, not_music
from runtime_lib.sheet import Sheet
from runtime_lib.stages.keyboard import read_key
from runtime_lib.voices import overlay

__all__ = ["from_midi", "log", "play", "read_key", "to_midi", "to_sheet", "to_wav"]


def log(*values: object) -> None:
    """Print the values with nothing between them, and no newline after."""
    text = "".join("null" if value is None else str(value) for value in values)
    if not text.isascii():
        printing.tolerate_for_scores()
    print(text, end="")


def play(*music: Music) -> None:
    """Play, and wait until the end. Several pieces sound together."""
    sheets = [_checked(piece).to_sheet() for piece in music]
    if len(sheets) > 1:
        sheets = [Sheet.from_timeline(overlay([sheet.timeline() for sheet in sheets]))]
    for sheet in sheets:
        sheet.play()


def from_midi(path: PathLike) -> Sheet:
    """Read a MIDI file, a measure to each bar."""
    return Sheet.from_midi(path)


def to_midi(music: Music, path: PathLike) -> None:
    """Write a MIDI file. A path with no ending gains `.mid`."""
    _save(music, path, formats.MIDI)


def to_wav(music: Music, path: PathLike) -> None:
    """Write a WAV file. A path with no ending gains `.wav`."""
    _save(music, path, formats.AUDIO)


def to_sheet(music: Music, path: PathLike) -> None:
    """Write a .pdf, .svg or .musicxml file. A path with no ending gains `.pdf`."""
    _save(music, path, formats.NOTATION)


def _save(music: Music, path: PathLike, endings: Collection[str]) -> None:
    name = os.path.basename(path)
    if name and "." not in name:
        path = os.fspath(path) + next(iter(endings))
    formats.check_path(path, endings)
    _checked(music).save(path)


def _checked(music: Music) -> Music:
    if not isinstance(music, Music):
        raise not_music(music)
    return music
