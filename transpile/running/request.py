"""What is asked of a score or a music file, in a form that another process can take."""

import os
import sys
from collections.abc import Mapping
from typing import NamedTuple

from transpile import pipeline
from transpile.languages import LANGUAGES, is_music_file
from transpile.source import decoding
from transpile.source.diagnostics import Report, error
from transpile.source.limits import MAX_SOURCE_BYTES
from transpile.source.text import STANDARD_INPUT, Source


class Shaping(NamedTuple):
    """How a performance is to differ from what is written.

    `heading` holds the checked text of heading lines, which win over the score's own.
    `bars` is the first and the last, or None for the last to go on to the end.
    """

    heading: Mapping[str, str] = {}
    transpose: int = 0
    bars: tuple[int, int | None] | None = None
    parts: tuple[str, ...] = ()

    @property
    def goes_beyond_heading(self) -> bool:
        return bool(self.transpose or self.bars or self.parts)


class Request(NamedTuple):
    """`path` is `-` for standard input. `tune` and `encoding` are for a music file."""

    path: str
    language: str | None = None
    strict: bool = False
    shaping: Shaping = Shaping()
    tune: int | None = None
    encoding: str | None = None

    @property
    def is_music(self) -> bool:
        """Whether it names a MIDI, MusicXML or ABC file, and not a score."""
        return self.language is None and is_music_file(self.path)

    @property
    def place(self) -> str:
        """What messages call the file."""
        return STANDARD_INPUT if self.path == "-" else self.path

    @property
    def stem(self) -> str:
        name = os.path.splitext(os.path.basename(self.path))[0]
        return "song" if self.path == "-" else name

    def checked(self, report: Report | None = None) -> pipeline.Score:
        """Read the score and check it, or raise a `ScoreError`."""
        report = report or Report()
        source = self._read(report)
        language = (
            LANGUAGES[self.language] if self.language else pipeline.language_for(source)
        )
        return pipeline.check(
            source, language, self.strict, report, self.shaping.heading
        )

    def _read(self, report: Report) -> Source:
        if self.path != "-":
            return decoding.read(self.path, report)
        if sys.stdin is None:
            raise error(STANDARD_INPUT, "standard input is closed")
        data = sys.stdin.buffer.read(MAX_SOURCE_BYTES + 1)
        return decoding.decode(data, STANDARD_INPUT, report)
