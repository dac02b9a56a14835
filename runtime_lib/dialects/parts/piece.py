"""Parts that sound together, and all that happens at a bar and a beat."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, TypeAlias, TypeVar

from runtime_lib.dialects.parts.lines import Line
from runtime_lib.durations import Beats, BeatsLike, exact, positive
from runtime_lib.errors import MusicError
from runtime_lib.formats.controls import FULL_BEND, SUSTAIN
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.limits import check_size
from runtime_lib.music import Music, not_music
from runtime_lib.sheet import Sheet
from runtime_lib.signatures import COMMON_TIME, Key, Meter, as_key, as_meter
from runtime_lib.timeline import (
    DEFAULT_VELOCITY,
    USUAL_TEMPO,
    Bar,
    Event,
    EventKind,
    Sound,
    Tempo,
    Timeline,
    Track,
    check_tempo,
)

T = TypeVar("T")
ByBeat: TypeAlias = Mapping[int | str, T]


class Part:
    """A track. Its methods take a bar's number, and values by their beats, from 1."""

    def __init__(
        self, track: Track | None, voices: Sequence[Line], instrument: Instrument
    ) -> None:
        self.track, self.voices, self.instrument = track, list(voices), instrument
        self.events: list[tuple[int, Event]] = []  # each starts at a beat of its bar

    def sing(self, bar: int, syllables: ByBeat[str]) -> None:
        """As in a MIDI file: a hyphen joins syllables, or else a space parts words."""
        self._add("lyric", bar, syllables)

    def mark(
        self, kind: Literal["text", "marker", "copyright"], bar: int, texts: ByBeat[str]
    ) -> None:
        self._add(kind, bar, texts)

    def pedal(self, bar: int, values: ByBeat[int]) -> None:
        """127 is down, and 0 is up."""
        self.control(SUSTAIN, bar, values)

    def control(self, controller: int, bar: int, values: ByBeat[int]) -> None:
        """Set a MIDI controller: 7 is the volume, and 10 the pan."""
        _check_within(
            range(128), "a controller and its value", controller, *values.values()
        )
        self._add("control", bar, {at: (controller, n) for at, n in values.items()})

    def bend(self, bar: int, amounts: ByBeat[int]) -> None:
        _check_within(range(-FULL_BEND, FULL_BEND), "a bend", *amounts.values())
        self._add("bend", bar, {at: (amount,) for at, amount in amounts.items()})

    def send(
        self, kind: Literal["pressure", "sysex"], bar: int, messages: ByBeat[str]
    ) -> None:
        """Each message is its data bytes in hexadecimal."""
        self._add(kind, bar, {at: _data(text) for at, text in messages.items()})

    def _add(
        self, kind: EventKind, bar: int, data: ByBeat[tuple[int, ...] | str]
    ) -> None:
        for beat, each in data.items():
            self.events.append((bar, Event(exact(beat), kind, each, self.track)))

    def sounds(self, velocity: int) -> Iterator[Sound]:
        for voice, line in enumerate(self.voices, 1):
            for sound in line.sounds(velocity):
                yield sound._replace(
                    instrument=self.instrument, track=self.track, voice=voice
                )


class Piece(Music):
    """`Piece(title="Jig", key="G major", meter="6/8")`, to which parts are added.

    `velocity` is that of the notes that name none. Bars count from `first_bar`: 1, or 0
    with a pickup. `conductor` is a part with no notes, for what belongs to all.
    """

    def __init__(
        self,
        *,
        title: str | None = None,
        composer: str | None = None,
        key: Key | str | None = None,
        meter: Meter | str = COMMON_TIME,
        pickup: BeatsLike | None = None,
        tempo: float = USUAL_TEMPO,
        velocity: int = DEFAULT_VELOCITY,
        first_bar: int | None = None,
    ) -> None:
        _check_within(range(1, 128), "a velocity", velocity)
        self.title, self.composer, self.velocity = title, composer, velocity
        self.parts: list[Part] = []
        self.conductor = Part(None, (), PIANO)
        self._first_bar = (0 if pickup else 1) if first_bar is None else first_bar
        self._tempo = check_tempo(tempo)
        self._tempos: list[tuple[int, Tempo]] = []
        self._meters: dict[int, Meter] = {}
        self._keys: dict[int, Key] = {}
        self._lengths: dict[int, Beats] = {}
        self.change(self._first_bar, meter=meter, key=key, length=pickup or None)

    def add_part(
        self,
        name: str,
        *voices: Line,
        instrument: Instrument | str = PIANO,
        key: Key | str | None = None,
    ) -> Part:
        """Its voices all start at the beginning. `key` is a signature of its own."""
        for voice in voices:
            if not isinstance(voice, Line):
                raise not_music(voice, "a line")
        if isinstance(instrument, str):
            instrument = Instrument.named(instrument)
        track = Track(name, len(self.parts), key=None if key is None else as_key(key))
        self.parts.append(Part(track, voices, instrument))
        return self.parts[-1]

    def change(
        self,
        bar: int,
        beat: BeatsLike = 1,
        *,
        tempo: float | None = None,
        meter: Meter | str | None = None,
        key: Key | str | None = None,
        length: BeatsLike | None = None,
    ) -> None:
        """A tempo from that beat, a meter or key from that bar, or the bar's own length."""
        if tempo is not None:
            self._tempos.append((bar, Tempo(exact(beat), check_tempo(tempo))))
        if meter is not None:
            self._meters[bar] = as_meter(meter)
        if key is not None:
            self._keys[bar] = as_key(key)
        if length is not None:
            self._lengths[bar] = positive(length, "a bar")

    def to_sheet(self) -> Sheet:
        end = max((v.duration for part in self.parts for v in part.voices), default=0)
        bars = dict(self._bars(end))

        def moment(number: int, beat: Beats) -> Beats:
            if number not in bars:
                raise MusicError(
                    f"this piece has no bar {number}",
                    help="lengthen a part, or remove what happens in that bar",
                )
            bar = bars[number]
            # The beats of a pickup count as those of the full bar that it ends.
            lead = bar.meter.duration - bar.duration if bar.meter and not number else 0
            return min(max(exact(bar.start + beat - 1 - lead), 0), end)

        tempos = {0: self._tempo} | {
            moment(n, at): bpm for n, (at, bpm) in self._tempos
        }
        events = [
            event._replace(start=moment(number, event.start))
            for part in (self.conductor, *self.parts)
            for number, event in part.events
        ]
        sounds = [sound for part in self.parts for sound in part.sounds(self.velocity)]
        timeline = Timeline(
            list(bars.values()),
            sorted(sounds, key=lambda sound: sound.start),
            [Tempo(*each) for each in sorted(tempos.items())],
            sorted(events, key=lambda event: event.start),
            self.title,
            self.composer,
            self._first_bar,
        )
        return Sheet.from_timeline(timeline)

    def _bars(self, end: Beats) -> Iterator[tuple[int, Bar]]:
        number, meter, key = self._first_bar, COMMON_TIME, None
        start: Beats = 0
        while start < end:
            check_size(number - self._first_bar, "measures")
            meter, key = self._meters.get(number, meter), self._keys.get(number, key)
            length = min(self._lengths.get(number, meter.duration), exact(end - start))
            yield number, Bar(start, length, meter, key)
            number, start = number + 1, exact(start + length)

    def __repr__(self) -> str:
        names = ", ".join(part.track.name for part in self.parts if part.track)
        return f"<Piece for {names or 'no parts'}>"


def _data(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"(?:[0-7][0-9a-fA-F] *)*", text):
        raise MusicError(
            f"{text!r} is not the data of a MIDI message",
            help="write bytes from 00 to 7f, such as '7e 7f 09 01'",
        )
    return tuple(bytes.fromhex(text))


def _check_within(values: range, subject: str, *numbers: int) -> None:
    for number in numbers:
        if number not in values:
            raise MusicError(
                f"{subject} must be from {values[0]} to {values[-1]}, not {number}"
            )
