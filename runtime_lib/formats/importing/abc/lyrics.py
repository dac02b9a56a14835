"""The words of `w:` lines, each syllable under its note."""

import re
from collections.abc import Iterator

from runtime_lib.durations import Beats
from runtime_lib.formats.importing.abc.book import plain
from runtime_lib.formats.importing.abc.voice import Voice
from runtime_lib.formats.importing.written import Syllable
from runtime_lib.timeline import bar_index

_PIECE = re.compile(r"((?:\\.|[^\s\\_*|-])+)(-?)|[_*|-]")


class Lyrics:
    """Those of one voice. A line that follows no new music is the next verse."""

    def __init__(self, voice: Voice) -> None:
        self.syllables: list[Syllable] = []
        self._voice = voice
        self._heads_sung = 0
        self._onsets: list[Beats] = []
        self._verse = 0

    def add(self, line: str) -> None:
        heads = self._voice.heads[self._heads_sung :]
        if heads:
            self._onsets = sorted({h.start for h in heads if h.length and h.voice == 1})
            self._heads_sung, self._verse = len(self._voice.heads), 0
        self._verse += 1
        self.syllables += self._underlay(line)

    def _underlay(self, line: str) -> Iterator[Syllable]:
        onsets, place = self._onsets, 0
        for piece in _PIECE.finditer(line):
            if piece[0] == "|":
                while 0 < place < len(onsets) and self._share_bar(place - 1, place):
                    place += 1
                continue
            if piece[1] and place < len(onsets):
                text = plain(piece[1].replace("\\-", "-")).replace("~", " ")
                yield Syllable(onsets[place], self._verse, text + piece[2])
            place += 1

    def _share_bar(self, first: int, second: int) -> bool:
        bars = self._voice.bars
        return bar_index(bars, self._onsets[first]) == bar_index(
            bars, self._onsets[second]
        )
