"""One voice, written as text."""

import re
from collections.abc import Iterator
from typing import NamedTuple, Self

from runtime_lib.durations import Beats, exact, positive
from runtime_lib.errors import MusicError
from runtime_lib.limits import check_size
from runtime_lib.music import Music, not_music
from runtime_lib.pitch import Pitch
from runtime_lib.sheet import Sheet
from runtime_lib.timeline import DEFAULT_VELOCITY, USUAL_TEMPO, Sound, check_velocity

_TONE = re.compile(
    r"(?:(?P<hertz>\d+\.?\d*)Hz|(?P<name>[^@]+))(?:@(?P<velocity>\d{1,3}))?"
)


class _Step(NamedTuple):
    """Each pitch has its velocity, or None for the piece's own."""

    tones: tuple[tuple[Pitch, int | None], ...]
    length: Beats


class Line(Music):
    """Notes one after another: `Line("C4:1/2 D4 E4&G4:2 r:1", chorus * 2)`.

    `:` gives a length in beats, `&` makes a chord, `r` is a rest, and `C4@96` gives a
    velocity. A length or a velocity holds to the end of its string. It never changes.
    """

    __slots__ = ("_steps",)

    def __init__(self, *bars: "str | Line") -> None:
        self._steps: list[_Step] = []
        for bar in bars:
            if not isinstance(bar, str | Line):
                raise not_music(bar, "text or a line")
            self._steps += _parsed(bar) if isinstance(bar, str) else bar._steps
            check_size(len(self._steps))

    @property
    def duration(self) -> Beats:
        return exact(sum(step.length for step in self._steps))

    def sounds(self, velocity: int = DEFAULT_VELOCITY) -> Iterator[Sound]:
        """From beat 0. `velocity` is that of the notes that name none."""
        now: Beats = 0
        for tones, length in self._steps:
            for pitch, own in tones:
                yield Sound(now, length, pitch, velocity=own or velocity)
            now = exact(now + length)

    def to_sheet(self) -> Sheet:
        return Sheet.from_sounds(self.sounds(), self.duration, USUAL_TEMPO)

    def __add__(self, other: "str | Line") -> Self:
        return type(self)(self, other)

    def __mul__(self, times: int) -> Self:
        if times < 0:
            raise MusicError(f"a line can be repeated 0 times or more, not {times}")
        check_size(len(self._steps) * times)
        line = type(self)()
        line._steps = self._steps * times
        return line

    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Line) and self._steps == other._steps

    def __repr__(self) -> str:
        return f"Line({', '.join(repr(_text(step)) for step in self._steps)})"


def _parsed(text: str) -> Iterator[_Step]:
    length: Beats = 1
    velocity = None
    for word in text.split():
        names, colon, beats = word.partition(":")
        length = positive(beats, "a note") if colon else length
        tones = []
        for name in () if names == "r" else names.split("&"):
            if not (match := _TONE.fullmatch(name)):
                raise MusicError(
                    f"{word!r} is not a note",
                    help="write C4, F#5:1/2, C4&E4:2, Bb3@96, 240.5Hz or r",
                )
            if match["velocity"]:
                velocity = check_velocity(int(match["velocity"]))
            hertz = match["hertz"]
            pitch = Pitch.from_hertz(float(hertz)) if hertz else Pitch(match["name"])
            tones.append((pitch, velocity))
        yield _Step(tuple(tones), length)


def _text(step: _Step) -> str:
    names = [
        (f"{pitch.hertz!r}Hz" if pitch.is_free else pitch.name)
        + (f"@{velocity}" if velocity else "")
        for pitch, velocity in step.tones
    ]
    return f"{'&'.join(names) or 'r'}:{step.length}"
