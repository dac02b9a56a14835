"""The kinds of text in a MIDI file, and their bytes."""

from runtime_lib.timeline import EventKind

TEXT, TRACK_NAME, LYRIC = 0x01, 0x03, 0x05
META_TYPES: dict[EventKind, int] = {
    "text": TEXT,
    "copyright": 0x02,
    "lyric": LYRIC,
    "marker": 0x06,
}
COMPOSER = b"Composer: "  # MIDI has no event for one, so a text begins with this


class LegacyText(str):
    """Text that keeps its bytes, so that a wrong guess at its encoding loses nothing."""

    original: bytes


def encode(text: str) -> bytes:
    if isinstance(text, LegacyText):
        return text.original
    return text.encode(errors="replace")
