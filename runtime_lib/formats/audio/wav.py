"""WAV files: 44.1 kHz, 16 bits, one channel."""

import struct
from contextlib import closing
from typing import BinaryIO

from runtime_lib.errors import MusicError
from runtime_lib.formats.audio.rendering import render_showing_progress
from runtime_lib.formats.audio.samples import RATE, frame_count
from runtime_lib.timeline import Timeline

_FRAME_BYTES = 2
_HEADER_BYTES = 44
_MAX_FRAMES = (2**32 - _HEADER_BYTES) // _FRAME_BYTES
_HOUR = 3600 * RATE


def write(timeline: Timeline, file: BinaryIO) -> None:
    """Write from front to back, so that `file` may be a pipe."""
    frames = frame_count(timeline)
    if frames > _MAX_FRAMES:
        raise MusicError(
            f"this music lasts {frames / _HOUR:,.6g} hours,"
            f" and a WAV file holds {_MAX_FRAMES / _HOUR:.1f} at most",
            help="check its tempo, split it into several files, or write MIDI",
        )
    file.write(header(frames))
    with closing(render_showing_progress(timeline)) as blocks:
        for block in blocks:
            file.write(block.tobytes())


def header(frames: int) -> bytes:
    """What precedes the samples."""
    size = frames * _FRAME_BYTES
    encoding, channels, bits = 1, 1, 8 * _FRAME_BYTES  # encoding 1 is plain PCM
    layout = struct.pack(
        "<HHIIHH", encoding, channels, RATE, RATE * _FRAME_BYTES, _FRAME_BYTES, bits
    )
    return (
        struct.pack("<4sI4s", b"RIFF", _HEADER_BYTES - 8 + size, b"WAVE")
        + struct.pack("<4sI", b"fmt ", len(layout))
        + layout
        + struct.pack("<4sI", b"data", size)
    )
