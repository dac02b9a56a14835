"""WAV files: 44.1 kHz, 16 bits, one channel."""

import struct
from contextlib import closing
from typing import BinaryIO

from runtime_lib.formats.audio.rendering import render_for_file
from runtime_lib.formats.audio.samples import RATE, frame_count
from runtime_lib.timeline import Timeline

_FRAME_BYTES = 2
_HEADER_BYTES = 44


def write(timeline: Timeline, file: BinaryIO) -> None:
    """Write from front to back, so that `file` may be a pipe."""
    with closing(render_for_file(timeline)) as blocks:
        file.write(header(frame_count(timeline)))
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
