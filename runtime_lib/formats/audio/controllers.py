"""What a performance's pedal, volume and pitch wheel do to the notes of a channel."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from runtime_lib.formats.audio.samples import RATE, frame_at
from runtime_lib.formats.controls import ALL_SOUND_OFF, Controls
from runtime_lib.timeline import Address, EventKind, Timeline, channel_of

_GLIDE = RATE // 200  # the frames over which a change is spread, lest it click
_LONGEST_SUSTAIN = 8 * RATE  # a pedal that is never lifted must not pile up notes


class Curve:
    """A value that changes at certain frames."""

    def __init__(self, value: float) -> None:
        self._frames = [0]
        self._values = [value]

    def set(self, frame: int, value: float) -> None:
        """Change it from `frame` on, which is no earlier than the last change."""
        if frame == self._frames[-1]:
            self._values[-1] = value
            if self._values[-2:-1] == [value]:  # changed and changed back at once
                del self._frames[-1], self._values[-1]
        elif value != self._values[-1]:
            self._frames.append(frame)
            self._values.append(value)

    @property
    def changes(self) -> list[tuple[int, float]]:
        """Each frame at which it changes, from frame 0, with its value from there."""
        return list(zip(self._frames, self._values, strict=True))

    @property
    def is_flat(self) -> bool:
        return len(self._values) == 1

    @cached_property
    def highest(self) -> float:
        return max(self._values)

    def during(self, start: int, end: int) -> "Curve":
        """The part that one note hears, timed from its start and steady after its end."""
        if self.is_flat:
            return self
        first = bisect_right(self._frames, start)
        part = Curve(self._values[first - 1])
        for index in range(first, bisect_left(self._frames, end)):
            part.set(self._frames[index] - start, self._values[index])
        return part

    def next_zero(self, start: int, limit: int) -> int:
        """The first frame from `start` where it is 0, or `limit` if that is sooner."""
        for index in range(bisect_right(self._frames, start) - 1, len(self._frames)):
            if not self._values[index] or self._frames[index] >= limit:
                return min(max(self._frames[index], start), limit)
        return limit

    def sample(self, start: int, count: int) -> NDArray[np.float64]:
        """Its value at each of `count` frames, gliding into each change."""
        return np.interp(np.arange(start, start + count), *self._corners)

    @cached_property
    def _corners(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        frames = np.repeat(np.array(self._frames, np.float64), 2)[1:]
        frames[1::2] -= np.minimum(np.diff(self._frames) / 2, _GLIDE)
        return frames, np.repeat(self._values, 2)[:-1]


class Channel:
    """The history of one channel's controllers. `gain` and `bend` are factors."""

    def __init__(self) -> None:
        self.gain = Curve(1)
        self.bend = Curve(1)
        self._pedal = Curve(0)
        self._cuts: list[int] = []  # the frames at which all sound is turned off
        self.controls = Controls()

    def damped_at(self, key_up: int) -> int:
        """The frame at which a note is let go, once the pedal has had its say."""
        cut = bisect_left(self._cuts, key_up)
        limit = min([key_up + _LONGEST_SUSTAIN, *self._cuts[cut : cut + 1]])
        return self._pedal.next_zero(key_up, limit)

    def apply(self, frame: int, kind: EventKind, data: tuple[int, ...]) -> None:
        controls = self.controls
        controls.apply(kind, data)
        self.gain.set(frame, controls.level**2)  # General MIDI's curve
        self.bend.set(frame, 2 ** (controls.semitones / 12))
        self._pedal.set(frame, controls.is_sustained)
        if kind == "control" and data[0] == ALL_SOUND_OFF:
            self._cuts.append(frame)


def channels(timeline: Timeline) -> defaultdict[Address, Channel]:
    found: defaultdict[Address, Channel] = defaultdict(Channel)
    restating: dict[Channel, int | None] = {}  # the frame of a run that is under way
    for event in timeline.events:
        if isinstance(event.data, str) or event.kind == "sysex":
            continue
        channel, frame = found[channel_of(event.track)], frame_at(timeline, event.start)
        if event.restated and restating.get(channel) != frame:
            channel.controls = Controls()
        restating[channel] = frame if event.restated else None
        channel.apply(frame, event.kind, event.data)
    return found
