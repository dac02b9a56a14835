"""Music laid out in absolute time: what every format reads and writes."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from runtime_lib import pickling
from runtime_lib.durations import Beats
from runtime_lib.errors import MusicError
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.origins import Origin
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key, Meter

DEFAULT_TEMPO = 60  # of a sheet that names none
USUAL_TEMPO = 120  # of a music file that names none, and of most languages
DEFAULT_VELOCITY = 80


class Track(NamedTuple):
    """A named part. Notes that have none are grouped by their instrument.

    `number` tells apart and orders tracks of one name. `channel` is the MIDI channel
    of an imported track, through which its controllers reach its notes. `key` is the
    part's own key signature, where that differs from the piece's. `source` marks the
    file that it came from, since the channels of two files are not the same channels.
    Nor are those of two MIDI ports. `label` is what its author calls it, where `name`
    only says its instrument.
    """

    name: str
    number: int = 0
    channel: int | None = None
    key: Key | None = None
    source: int = 0
    port: int = 0
    label: str = ""

    @property
    def route(self) -> tuple[int, int, int | None]:
        """Tracks that have the same one share their controllers."""
        return self.source, self.port, self.channel

    def transposed(self, semitones: int) -> "Track":
        return self._replace(key=self.key.transposed(semitones)) if self.key else self


Address: TypeAlias = tuple[int, int, int | None] | Track | None


def channel_of(track: Track | None) -> Address:
    """What a controller and the notes that it reaches have in common."""
    return track.route if track and track.channel is not None else track


class Sound(NamedTuple):
    """A pitch that sounds from `start`, in beats from the beginning.

    `voice` is its author's line within its track or instrument, from 1; 0 is unsaid.
    """

    start: Beats
    duration: Beats
    pitch: Pitch
    instrument: Instrument = PIANO
    velocity: int = DEFAULT_VELOCITY
    track: Track | None = None
    origin: Origin | None = None
    voice: int = 0

    @property
    def is_sequenced(self) -> bool:
        """Whether it came from a MIDI file, and so has a channel of its own."""
        return self.track is not None and self.track.channel is not None


EventKind: TypeAlias = Literal[
    "control",  # data: (controller, value)
    "bend",  # data: (amount,), from -8192 to 8191
    "pressure",  # data: (value,) for the channel, or (value, key)
    "program",  # data: (program,)
    "sysex",  # data: the bytes between F0 and F7
    "lyric",  # data: the text, as for the kinds below
    "text",
    "marker",
    "copyright",
]


class Event(NamedTuple):
    """Something other than a note that a performance holds, such as the pedal.

    A run of `restated` events repeats, at a bar line, all that is in force on a channel
    and is not its default. So a measure sounds right away from its neighbours.
    """

    start: Beats
    kind: EventKind
    data: tuple[int, ...] | str
    track: Track | None = None
    restated: bool = False


class Tempo(NamedTuple):
    """From `start` on, there are `bpm` beats a minute."""

    start: Beats
    bpm: float


class Bar(NamedTuple):
    """Where a measure lies. It may be shorter or longer than its meter says.

    `click` is the time between a metronome's clicks, where a MIDI file named one.
    """

    start: Beats
    duration: Beats
    meter: Meter | None = None
    key: Key | None = None
    click: Beats | None = None


_FIELDS = {
    "bars": "bars",
    "sounds": "sounds",
    "tempos": "tempos",
    "events": "events",
    "title": "title",
    "composer": "composer",
    "first_bar": "stated_first_bar",
    "is_drawn": "is_drawn",
    "name": "name",
}


@pickling.stored(**_FIELDS)
class Timeline:
    """A whole piece. Bars leave no gaps; sounds, events and tempos are in time order.

    `tempos` is empty for music that never named one, and otherwise starts at beat 0.
    A sound may ring past the last bar, and an event may stand at that bar's very end.

    It `is_drawn` if it opens with music that bar lines were only drawn through. A short
    first bar is then just where one passage ended and the next was joined on. `name` is
    that of its score's file, without the ending, for a page that has no title.
    """

    def __init__(
        self,
        bars: Sequence[Bar],
        sounds: Sequence[Sound],
        tempos: Sequence[Tempo] = (),
        events: Sequence[Event] = (),
        title: str | None = None,
        composer: str | None = None,
        first_bar: int | None = None,
        is_drawn: bool = False,
        name: str | None = None,
    ) -> None:
        self.bars = bars
        self.sounds = sounds
        self.tempos = tempos
        self.events = events
        self.title = title
        self.composer = composer
        self.stated_first_bar = first_bar
        self.is_drawn = is_drawn
        self.name = name

    def replace(self, **changes: Any) -> "Timeline":
        """A timeline like this one, but for the arguments given."""
        same = {name: getattr(self, attribute) for name, attribute in _FIELDS.items()}
        return Timeline(**same | changes)

    @property
    def first_bar(self) -> int:
        """The number of `bars[0]`. Unless it was stated: 0 for a pickup, or else 1."""
        if self.stated_first_bar is not None:
            return self.stated_first_bar
        if len(self.bars) < 2 or not (meter := self.bars[0].meter):
            return 1
        full = meter.duration
        if self.is_drawn:
            full = min(full, self.bars[1].duration)
        return 0 if self.bars[0].duration < full else 1

    def position(self, beat: Beats) -> tuple[int, Beats]:
        """The number of the bar that holds `beat`, and the beat in it, both from 1.

        A pickup is bar 0 and ends a bar: one beat before a bar of 3/4 is its beat 3.
        """
        if not self.bars:
            return 1, beat + 1
        index = bar_index(self.bars, beat)
        bar, number = self.bars[index], self.first_bar + index
        lead = bar.meter.duration - bar.duration if bar.meter and not number else 0
        return number, beat - bar.start + max(lead, 0) + 1

    @property
    def duration(self) -> Beats:
        """Where the last bar ends."""
        return self.bars[-1].start + self.bars[-1].duration if self.bars else 0

    @cached_property
    def end(self) -> Beats:
        """Where the last bar or the last sound ends, whichever is later."""
        # Adding fractions is slow, and only a note that starts late can end late.
        lengths = {id(sound.duration): sound.duration for sound in self.sounds}
        late = self.duration - max(lengths.values(), default=0)
        first = bisect_right(self.sounds, late, key=attrgetter("start"))
        return max(
            [self.duration, *(s.start + s.duration for s in self.sounds[first:])]
        )

    @property
    def tempo_map(self) -> Sequence[Tempo]:
        """The tempos at which it is played, never empty."""
        return self.tempos or [Tempo(0, DEFAULT_TEMPO)]

    def seconds_at(self, beat: Beats | float) -> float:
        starts, seconds = self._tempo_changes
        position = float(beat)
        index = max(bisect_right(starts, position) - 1, 0)
        beats_since = position - starts[index]
        return seconds[index] + beats_since * 60 / self.tempo_map[index].bpm

    def beat_at(self, second: float) -> Beats:
        starts, seconds = self._tempo_changes
        index = max(bisect_right(seconds, second) - 1, 0)
        beats_since = (second - seconds[index]) * self.tempo_map[index].bpm / 60
        return Fraction(starts[index] + beats_since).limit_denominator(960)

    def until(self, end: Beats) -> "Timeline":
        """The music before beat `end`, with whatever sounds there cut short."""
        return self.replace(
            bars=[
                bar._replace(duration=min(bar.duration, end - bar.start))
                for bar in self.bars
                if bar.start < end
            ],
            sounds=[
                sound._replace(duration=min(sound.duration, end - sound.start))
                for sound in self.sounds
                if sound.start < end
            ],
            tempos=[tempo for tempo in self.tempos if tempo.start < end],
            events=[event for event in self.events if event.start < end],
        )

    @cached_property
    def _tempo_changes(self) -> tuple[list[float], list[float]]:
        """Where each tempo starts, in beats and in seconds."""
        starts = [float(tempo.start) for tempo in self.tempo_map]
        seconds = [0.0]
        for tempo, start, end in zip(self.tempo_map, starts, starts[1:], strict=False):
            seconds.append(seconds[-1] + (end - start) * 60 / tempo.bpm)
        return starts, seconds


def bar_index(bars: Sequence[Bar], beat: Beats) -> int:
    """The bar that `beat` is in. The last takes all that lies beyond it."""
    return max(bisect_right(bars, beat, key=attrgetter("start")) - 1, 0)


def regular_bars(
    duration: Beats, meter: Meter, key: Key | None = None, start: Beats = 0
) -> list[Bar]:
    """Bars of one meter that last `duration` in all. The last may be short."""
    length = meter.duration
    full, rest = divmod(duration, length)
    check_size(full, "measures")
    bars = [Bar(start + number * length, length, meter, key) for number in range(full)]
    return [*bars, Bar(start + full * length, rest, meter, key)] if rest else bars


Bpm = TypeVar("Bpm", bound=float)


def tempo_changes(marks: Iterable[tuple[Beats, float]]) -> list[Tempo]:
    """Those that change the tempo. The first holds from the beginning."""
    tempos: list[Tempo] = []
    for start, bpm in marks:
        if not tempos or tempos[-1].bpm != bpm:
            tempos.append(Tempo(start if tempos else 0, bpm))
    return tempos


def check_velocity(velocity: int) -> int:
    if not 1 <= velocity <= 127:
        raise MusicError(f"a velocity must be from 1 to 127, not {velocity}")
    return velocity


def check_tempo(bpm: Bpm) -> Bpm:
    """Refuse a tempo that is not positive."""
    if not 0 < bpm < float("inf"):
        raise MusicError(f"the tempo must be more than 0 beats a minute, not {bpm:g}")
    return bpm
