"""Names and lyrics. A MIDI file does not say how its text is encoded."""

import re
from collections.abc import Iterable

from runtime_lib.timeline import EventKind

TRACK_NAME = 0x03
META_TYPES: dict[EventKind, int] = {
    "text": 0x01,
    "copyright": 0x02,
    "lyric": 0x05,
    "marker": 0x06,
}

# Each encoding, with what its text shows and Western text misread in it does not.
_TELLTALES = {
    "shift_jis": "[\u3040-\u30ff]|[\u4e00-\u9fff]{2}",
    "cp1251": "[\u0410-\u044f][\u0430-\u044f]{3}",
}
_WESTERN = "cp1252"


class LegacyText(str):
    """Text that keeps its bytes, so that a wrong guess at its encoding loses nothing."""

    original: bytes


def encode(text: str) -> bytes:
    if isinstance(text, LegacyText):
        return text.original
    return text.encode(errors="replace")


def decode(data: bytes, legacy_encoding: str) -> str:
    data = data.rstrip(b"\0")
    if _is_in("utf-8", data):
        return data.decode()
    text = LegacyText(data.decode(legacy_encoding, errors="replace"))
    text.original = data
    return text


def guess_legacy_encoding(texts: Iterable[bytes]) -> str:
    """Judge by all of a file's texts, since one syllable says too little."""
    sample = b" ".join(data for data in texts if not _is_in("utf-8", data))
    for encoding, telltale in _TELLTALES.items() if sample else ():
        if _is_in(encoding, sample) and re.search(telltale, sample.decode(encoding)):
            return encoding
    return _WESTERN


def _is_in(encoding: str, data: bytes) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
