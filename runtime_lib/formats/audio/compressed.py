"""MP3, Ogg Vorbis and FLAC files, tagged with the title and the composer."""

from contextlib import closing
from io import BytesIO
from typing import BinaryIO

from soundfile import SoundFile

from runtime_lib.formats.audio.rendering import render_for_file
from runtime_lib.formats.audio.samples import RATE
from runtime_lib.formats.markup import printable, shortened
from runtime_lib.timeline import Timeline

_LONGEST_TAG = 200
_UTF16 = b"\x01"  # how an ID3 frame says so
# libsndfile's scale runs from 320 kbit/s at 0 to 32 at 1. This is 56.
_SMALL = {"bitrate_mode": "CONSTANT", "compression_level": 0.915}


def write_mp3(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_id3(timeline) + _encode(timeline, "MP3", {}))


def write_ogg(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_encode(timeline, "OGG", _tags(timeline, "title", "artist")))


def write_flac(timeline: Timeline, file: BinaryIO) -> None:
    file.write(_encode(timeline, "FLAC", _tags(timeline, "title", "artist")))


def small_mp3(timeline: Timeline) -> bytes:
    """7 kB a second, however dense the music is."""
    return _encode(timeline, "MP3", {}, **_SMALL)


def _encode(
    timeline: Timeline, container: str, tags: dict[str, str], **settings: object
) -> bytes:
    """An encoder goes back to finish its header, so it works in memory."""
    encoded = BytesIO()
    with (
        closing(render_for_file(timeline)) as blocks,
        SoundFile(encoded, "w", RATE, 1, format=container, **settings) as encoder,
    ):
        for name, text in tags.items():
            setattr(encoder, name, text)
        for block in blocks:
            encoder.write(block)
    return encoded.getvalue()


def _tags(timeline: Timeline, title: str, composer: str) -> dict[str, str]:
    """What there is of the two, under these names."""
    texts = {title: timeline.title, composer: timeline.composer}
    plain = {name: printable(text or "") for name, text in texts.items()}
    return {name: shortened(text, _LONGEST_TAG) for name, text in plain.items() if text}


def _id3(timeline: Timeline) -> bytes:
    """An ID3v2.3 tag. The encoder's own holds only Latin-1, and has no composer."""
    tags = _tags(timeline, "TIT2", "TPE1") | _tags(timeline, "TIT2", "TCOM")
    frames = b""
    for name, text in tags.items():
        body = _UTF16 + text.encode("utf-16")
        frames += name.encode() + len(body).to_bytes(4) + b"\0\0" + body
    size = bytes(len(frames) >> shift & 0x7F for shift in (21, 14, 7, 0))
    return b"ID3\x03\0\0" + size + frames if frames else b""
