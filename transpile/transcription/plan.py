"""A transcription with every choice made, which a language has only to spell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from runtime_lib.durations import Beats
from runtime_lib.instruments import Instrument
from runtime_lib.pitch import Pitch, Spelling
from runtime_lib.timeline import Timeline, Track
from transpile.transcription.files import Files
from transpile.transcription.losses import Losses


class Tone(NamedTuple):
    """The spelling stands apart because it does not count when pitches are compared."""

    pitch: Pitch
    spelling: Spelling
    length: Beats
    velocity: int
    strand: int


class Step(NamedTuple):
    """Tones that start together, from the top, and the time until the next step.

    A rest has none. Within a voice, all last as long as their step.
    """

    tones: tuple[Tone, ...]
    length: Beats


Line: TypeAlias = tuple[Step, ...]


@dataclass(eq=False)
class Entry:
    """A line of text, which is first heard in bars `first` to `last`.

    It holds the steps that start in one bar, or the name of a passage. Steps are played
    several `times` only if they are a bar's rest.
    """

    music: "Line | Passage"
    times: int = 1
    first: int = 0
    last: int = 0


@dataclass(eq=False)
class Passage:
    entries: list[Entry]
    name: str = ""

    def played(self) -> Iterator[tuple[Entry, Line]]:
        """Its lines in the order of play, each with the entry that holds it."""
        for entry in self.entries:
            for _ in range(entry.times):
                if isinstance(entry.music, Passage):
                    yield from entry.music.played()
                else:
                    yield entry, entry.music


class Part(NamedTuple):
    """`title` is the source's name for it, and `name` is one that a program can use.

    A voice has a passage for each section of the plan. A lone voice has its part's name.
    `strands` names the voices that are interleaved in it, if any are.
    """

    title: str
    name: str
    instrument: Instrument
    track: Track | None
    voices: Sequence[Sequence[Passage]]
    strands: Sequence[str]


class Section(NamedTuple):
    """Bars at one tempo."""

    start: Beats
    length: Beats
    bpm: float


class Plan(NamedTuple):
    """`passages` has the voices and all that they name, each before its first use.

    `music` has the bars, tempos and events. Only C♭ has more than one section, or a
    `measure_unit`: the `@unit` in which it makes a measure of each line.
    """

    heading: dict[str, str]
    parts: Sequence[Part]
    passages: Sequence[Passage]
    sections: Sequence[Section]
    music: Timeline
    measure_unit: Fraction | None
    files: Files
    losses: Losses

    @property
    def voices(self) -> list[Sequence[Passage]]:
        return [voice for part in self.parts for voice in part.voices]

    def steps(self) -> Iterator[Step]:
        """All that are written out."""
        for passage in self.passages:
            for entry in passage.entries:
                if not isinstance(entry.music, Passage):
                    yield from entry.music
