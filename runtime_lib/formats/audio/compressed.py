"""MP3, Ogg Vorbis and FLAC files, tagged with the title and the composer."""

from contextlib import closing
from io import BytesIO
from typing import BinaryIO

import soundfile

from runtime_lib.formats.audio.rendering import render_showing_progress
from runtime_lib.formats.audio.samples import RATE
from runtime_lib.timeline import Timeline


def write_mp3(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_encode(timeline, "MP3"))


def write_ogg(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_encode(timeline, "OGG"))


def write_flac(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_encode(timeline, "FLAC"))


def _encode(timeline: Timeline, container: str) -> bytes:
    """An encoder goes back to finish its header, so it works in memory."""
    encoded = BytesIO()
    with (
        soundfile.SoundFile(encoded, "w", RATE, 1, format=container) as encoder,
        closing(render_showing_progress(timeline)) as blocks,
    ):
        for block in blocks:
            encoder.write(block)
    return encoded.getvalue()
