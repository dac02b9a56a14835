"""What the comment lines at the top of a score say about all its music."""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from runtime_lib import pickling, shaping
from runtime_lib.durations import Beats, BeatsLike, exact, in_words
from runtime_lib.errors import MusicError
from runtime_lib.instruments import Instrument
from runtime_lib.limits import SLOWEST_MIDI_TEMPO
from runtime_lib.music import Music
from runtime_lib.sheet import Sheet
from runtime_lib.signatures import Key, Meter, as_key, as_meter
from runtime_lib.stages import stage
from runtime_lib.timeline import Timeline

P = ParamSpec("P")
T = TypeVar("T")
U = TypeVar("U")

NAMES = ("title", "composer", "key", "meter", "pickup", "tempo", "instrument", "unit")
SHORTEST_UNIT = Fraction(1, 20160)  # a whole number of these makes any written tuplet

_NUMBER = r"\s*(\d{1,9}(\.\d{1,20})?|\.\d{1,20}|\d{1,9}/0*[1-9]\d{0,8})\s*"
_FASTEST = 10_000


@pickling.stored(**{name: name for name in NAMES})
class Heading:
    """`Heading(key="Bb major", meter="6/8")`: each value as a score's line gives it.

    `sheet.with_heading(heading)` shapes one sheet. As a function's decorator, it shapes
    all that is played or written during the call.
    """

    def __init__(
        self,
        *,
        title: str | None = None,
        composer: str | None = None,
        key: Key | str | None = None,
        meter: Meter | str | None = None,
        pickup: BeatsLike | None = None,
        tempo: float | str | None = None,
        instrument: Instrument | str | None = None,
        unit: BeatsLike | None = None,
    ) -> None:
        self.title = _given(title, lambda text: _text(text, "title"))
        self.composer = _given(composer, lambda text: _text(text, "composer"))
        self.key = _given(key, as_key)
        self.meter = _given(meter, as_meter)
        self.pickup = _given(pickup, _pickup)
        self.tempo = _given(tempo, _tempo)
        self.instrument = _given(instrument, _instrument)
        self.unit = _given(unit, _unit)
        if self.meter and self.pickup and self.pickup >= self.meter.duration:
            raise MusicError(
                f"a pickup of {in_words(self.pickup)} is no shorter than a bar of"
                f" {self.meter}",
                help="a pickup counts quarter notes: give less than"
                f" {self.meter.duration}",
            )

    def __call__(self, function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def headed(*arguments: P.args, **keywords: P.kwargs) -> T:
            with self.in_force():
                result = function(*arguments, **keywords)
            if isinstance(result, Music):
                result.composed_under(self)
            return result

        return headed

    def in_force(self) -> AbstractContextManager[None]:
        """Shape all that is played or written within this block, once."""
        if any(isinstance(s, _Headed) and s.heading == self for s in stage.relays()):
            return nullcontext()
        return stage.using(_Headed(self))

    def shape(self, timeline: Timeline) -> Timeline:
        if self.unit:
            timeline = shaping.in_unit(timeline, self.unit)
        if self.tempo:
            opening = Fraction(timeline.tempo_map[0].bpm)
            timeline = shaping.paced(timeline, self.tempo / opening)
        if self.key:
            timeline = shaping.in_key(timeline, self.key)
        if self.instrument:
            timeline = shaping.played_on(timeline, self.instrument)
        return self.bar(timeline).replace(
            title=self.title or timeline.title,
            composer=self.composer or timeline.composer,
        )

    def bar(self, timeline: Timeline) -> Timeline:
        """Only the bar lines, which run on from one play to the next."""
        is_in_unit = self.unit and shaping.lacks_meter(timeline)
        if self.meter is None and self.pickup is None and not is_in_unit:
            return timeline
        return shaping.barred_anew(timeline, self.meter, self.pickup)

    def for_passage(self, duration: Beats) -> "Heading":
        """Without what is the whole piece's: its names and, in one bar, its pickup."""
        beats = duration * 4 * self.unit if self.unit else duration
        is_one_bar = beats <= (self.meter or Meter()).duration
        pickup = None if is_one_bar else self.pickup
        return self._but(title=None, composer=None, pickup=pickup)

    def _but(self, **changes: object) -> "Heading":
        twin = Heading()
        vars(twin).update(vars(self), **changes)
        return twin

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Heading) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __repr__(self) -> str:
        lines = (
            f"{name}={getattr(value, 'name', str(value))!r}"
            for name, value in vars(self).items()
            if value is not None
        )
        return f"Heading({', '.join(lines)})"


class _Headed(stage.Shaping):
    """A file is a piece of its own, but all that is played makes one piece."""

    def __init__(self, heading: Heading) -> None:
        super().__init__(lambda sheet: sheet.with_heading(heading))
        self.heading = heading
        self._opening: Fraction | None = None  # the program's own first tempo

    def play(self, sheet: Sheet) -> None:
        heading = self.heading
        if heading.tempo and sheet and sheet.heading != heading:
            own = Fraction(sheet.timeline().tempo_map[0].bpm)
            self._opening = self._opening or own
            heading = heading._but(tempo=heading.tempo * own / self._opening)
        shaped = sheet.with_heading(heading)
        shaped.heading = self.heading
        self.outer.play(shaped)


def _given(value: T | None, check: Callable[[T], U]) -> U | None:
    return None if value is None else check(value)


def _text(text: str, name: str) -> str:
    if not isinstance(text, str) or not text.strip():
        raise MusicError(
            f"{text!r} is not a {name}",
            help=f"write the {name} as text, or leave it out",
        )
    return text.strip()


def _number(value: Any) -> Beats | None:
    """None unless it is a plain number or fraction, and not negative."""
    if not re.fullmatch(_NUMBER, str(value), re.ASCII):
        return None
    return exact(value)


def _pickup(value: BeatsLike) -> Beats:
    beats = _number(value)
    if beats is None:
        raise MusicError(
            f"{value!r} is not a pickup",
            help="count the quarter notes before the first bar line: 1, 1/2 or 3/2",
        )
    return beats


def _tempo(value: float | str) -> Beats:
    bpm = _number(value)
    if bpm is None or not SLOWEST_MIDI_TEMPO <= bpm <= _FASTEST:
        raise MusicError(
            f"{value!r} is not a tempo",
            help=f"give quarter notes a minute, from {SLOWEST_MIDI_TEMPO} to"
            f" {_FASTEST:,}, such as 90",
        )
    return bpm


def _unit(value: BeatsLike) -> Beats:
    unit = _number(value)
    if unit is None or not SHORTEST_UNIT <= unit <= 1:
        raise MusicError(
            f"{value!r} is not a note value",
            help="give a part of a whole note: 1/8 for eighths, 1/12 for their triplets",
        )
    return unit


def _instrument(value: Instrument | str) -> Instrument:
    return value if isinstance(value, Instrument) else Instrument.named(str(value))
