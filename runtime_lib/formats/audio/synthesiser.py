"""The built-in synthesiser: gives each note a voice, and mixes those that sound."""

from collections.abc import Generator, Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from runtime_lib.formats.audio import controllers
from runtime_lib.formats.audio.controllers import Curve
from runtime_lib.formats.audio.drums import drum_for, stroke
from runtime_lib.formats.audio.repeats import Repeats, Replay
from runtime_lib.formats.audio.samples import (
    BLOCK,
    NYQUIST,
    RATE,
    Signal,
    fade_out,
    frame_at,
    frame_count,
)
from runtime_lib.formats.audio.timbres import BY_PROGRAM
from runtime_lib.formats.audio.tones import Tone
from runtime_lib.timeline import DEFAULT_VELOCITY, Timeline, channel_of

_DRUM_RELEASE = 0.05  # seconds
_DYNAMICS = 1.5  # amplitude grows as this power of velocity


class _Voice(NamedTuple):
    """A note from its `start` to the frame where its release has died away."""

    start: int
    stop: int
    source: Tone | Replay
    velocity: int
    gain: Curve
    release: Signal

    def mix_into(self, block: Signal, block_start: int) -> None:
        first = max(self.start, block_start)
        last = min(self.stop, block_start + len(block))
        signal = self.source.read(last - first)
        level = loudness(self.velocity)
        if self.gain.is_flat:
            signal *= level * self.gain.highest
        else:
            signal *= level * self.gain.sample(first - self.start, len(signal))
        released = self.stop - len(self.release)
        if last > released:
            release = self.release[max(first - released, 0) : last - released]
            signal[-len(release) :] *= release
        block[first - block_start : last - block_start] += signal


def synthesise(timeline: Timeline) -> Generator[Signal, None, None]:
    """Its sound, a block at a time. Chords may go beyond full scale."""
    _keep_heap()
    length = frame_count(timeline)
    waiting = _voices(timeline, length)
    upcoming = next(waiting, None)
    sounding: list[_Voice] = []
    for start in range(0, length, BLOCK):
        end = min(start + BLOCK, length)
        while upcoming and upcoming.start < end:
            sounding.append(upcoming)
            upcoming = next(waiting, None)
        block = np.zeros(end - start, np.float32)
        for voice in sounding:
            voice.mix_into(block, start)
        sounding = [voice for voice in sounding if voice.stop > end]
        yield block


def loudness(velocity: int) -> float:
    """The factor on a note's amplitude: 1 at the default velocity."""
    return float((velocity / DEFAULT_VELOCITY) ** _DYNAMICS)


def _keep_heap() -> None:
    """Stop glibc giving each block's scratch arrays back to the system.

    Faulting them in again would take a third of the time. It keeps up to twice the size
    of the largest allocation that it has seen freed, so show it a large one.
    """
    np.empty(4 * 2**20, np.uint8)


def _voices(timeline: Timeline, length: int) -> Iterator[_Voice]:
    """In order of starting. Whatever would ring beyond `length` is released in time."""
    channels = controllers.channels(timeline)
    repeats = Repeats()
    source: Tone | Replay
    for sound in timeline.sounds:
        channel = channels[channel_of(sound.track)]
        start = frame_at(timeline, sound.start)
        if sound.instrument.is_drums:
            drum = drum_for(sound.pitch.midi)
            source, release = Replay(stroke(drum)), _release(_DRUM_RELEASE)
            end = start + drum.frames - len(release)
        else:
            end = channel.damped_at(frame_at(timeline, sound.start + sound.duration))
            hertz, bend = sound.pitch.hertz, channel.bend.during(start, end)
            if hertz * bend.highest >= NYQUIST:
                continue
            timbre = BY_PROGRAM[sound.instrument.program]
            release = _release(timbre.release)
            frames = end + len(release) - start
            source = repeats.tone(timbre, hertz, sound.velocity, bend, frames)
        stop = min(end + len(release), length)
        gain = channel.gain.during(start, end)
        yield _Voice(start, stop, source, sound.velocity, gain, release)


@cache
def _release(seconds: float) -> Signal:
    """Squared, so that it falls early, as a damped string does."""
    return fade_out(round(seconds * RATE)) ** 2
