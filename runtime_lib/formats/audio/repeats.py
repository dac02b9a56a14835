"""Music repeats its notes, so those that come again are made once and kept."""

import numpy as np

from runtime_lib.formats.audio.controllers import Curve
from runtime_lib.formats.audio.samples import BLOCK, RATE, Signal
from runtime_lib.formats.audio.timbres import Timbre
from runtime_lib.formats.audio.tones import Tone

_LONGEST = 5 * RATE
_ROOM = 16_000_000  # frames in all: 64 MB
_MEMORY = 10_000  # notes among which a repeat is looked for
_GRAIN = 512  # lengths are rounded up to this, as equal notes can differ by a frame

_Key = tuple[Timbre, float, int, int]


class Replay:
    """Reads a finished waveform in the way that a `Tone` is read."""

    def __init__(self, waveform: Signal) -> None:
        self._rest = waveform

    def read(self, count: int) -> Signal:
        signal, self._rest = self._rest[:count], self._rest[count:]
        return signal.copy()


class Repeats:
    """Keeps a note from its second hearing on, for as long as there is room."""

    def __init__(self) -> None:
        self._heard: set[_Key] = set()
        self._kept: dict[_Key, Signal] = {}
        self._room = _ROOM

    def tone(
        self, timbre: Timbre, hertz: float, velocity: int, bend: Curve, frames: int
    ) -> Tone | Replay:
        """A source for at least `frames` of this note."""
        if frames > _LONGEST or not bend.is_flat:
            return Tone(timbre, hertz, velocity, bend)
        frames += -frames % _GRAIN
        key = (timbre, hertz * bend.highest, velocity, frames)
        if (waveform := self._kept.get(key)) is None:
            tone = Tone(timbre, hertz, velocity, bend)
            if frames > self._room or self._is_new(key):
                return tone
            counts = (min(BLOCK, frames - start) for start in range(0, frames, BLOCK))
            waveform = self._kept[key] = np.concatenate([*map(tone.read, counts)])
            self._room -= frames
        return Replay(waveform)

    def _is_new(self, key: _Key) -> bool:
        if key in self._heard:
            return False
        if len(self._heard) == _MEMORY:
            self._heard.clear()
        self._heard.add(key)
        return True
