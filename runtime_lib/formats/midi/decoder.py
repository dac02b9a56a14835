"""Reading names and lyrics. A MIDI file does not say how its text is encoded."""

from collections.abc import Sequence

from runtime_lib.formats.decoding import guess_encoding, is_in
from runtime_lib.formats.midi.text import LegacyText

_DOUBLE_BYTE = ("gbk", "cp949", "cp950", "euc_jp")


class Decoder:
    """Judges by all of a file's texts, since one syllable says too little."""

    def __init__(self, texts: Sequence[bytes], encoding: str | None) -> None:
        self._is_stated = encoding is not None
        self._encoding = encoding or guess_encoding(texts)

    def decode(self, data: bytes) -> str:
        is_wide = self._is_stated and b"\0" in "a".encode(self._encoding)
        data = data if is_wide else data.rstrip(b"\0")
        if not self._is_stated and self._is_utf8(data):
            return data.decode("utf-8-sig")
        words = data.decode(self._encoding, errors="replace")
        if is_wide or words.isascii():
            return words
        text = LegacyText(words)
        text.original = data
        return text

    def _is_utf8(self, data: bytes) -> bool:
        """A Chinese or Korean syllable or two may happen to be valid UTF-8 as well."""
        if not is_in("utf-8", data):
            return False
        is_twin = self._encoding in _DOUBLE_BYTE and is_in(self._encoding, data)
        return not is_twin or any(byte >= 0xE0 for byte in data)
