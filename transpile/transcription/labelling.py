"""Giving passages their names, and lines their bar numbers."""

from collections.abc import Iterator, Sequence
from itertools import count

from runtime_lib.durations import Beats
from runtime_lib.timeline import Timeline
from transpile.transcription.names import Names, letter
from transpile.transcription.plan import Passage, Section


class Labeller:
    """`page` has the bars of the result, in which each line is numbered as first heard.

    `passages` grows by all that is labelled, each after those that it uses.
    """

    def __init__(self, page: Timeline, names: Names) -> None:
        self.passages: list[Passage] = []
        self._page, self._names = page, names
        self._lengths: dict[Passage, Beats] = {}

    def label(self, voice: Sequence[Passage], sections: Sequence[Section]) -> None:
        """A passage takes its name from the first voice that uses it."""
        stem = voice[0].name
        labels = (f"{stem} {letter(index)}" for index in count())
        for passage, section in zip(voice, sections, strict=True):
            if not passage.name:
                bar = self._bar_at(section.start)
                passage.name = self._names.claim(f"{stem} from {bar}")
            self._number(passage, section.start, labels)

    def _number(self, passage: Passage, start: Beats, labels: Iterator[str]) -> None:
        now = start
        for entry in passage.entries:
            if not isinstance(entry.music, Passage):
                length = sum(step.length for step in entry.music)
            else:
                if not entry.music.name:
                    self._number(entry.music, now, labels)
                    entry.music.name = self._names.claim(next(labels))
                length = self._lengths[entry.music]
            entry.first = self._bar_at(now)
            now += length * entry.times
            entry.last = max(entry.first, self._bar_at(now) - 1)
        self._lengths[passage] = now - start
        self.passages.append(passage)

    def _bar_at(self, beat: Beats) -> int:
        """The very end counts as the start of one more bar."""
        return self._page.position(beat)[0] + (beat >= self._page.duration)
