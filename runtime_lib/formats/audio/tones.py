"""Pitched notes, read from tables that hold one cycle of each layer of a timbre."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from runtime_lib.formats.audio.controllers import Curve
from runtime_lib.formats.audio.samples import BLOCK, RATE, Signal
from runtime_lib.formats.audio.timbres import Layer, Timbre
from runtime_lib.timeline import DEFAULT_VELOCITY

_CYCLE = 2**15  # so fine that reading without interpolation cannot be heard
_HIGHEST_OVERTONE = 20_000
_MIDDLE_C = 261.63
_INAUDIBLE = 1e-4
_CATCH = 0.003  # seconds, and no more than any timbre's attack
_VIBRATO_PERIOD = 8192  # frames: 5.4 Hz
_VIBRATO_ONSET = 3 * _VIBRATO_PERIOD
_FRAMES = np.arange(BLOCK, dtype=np.float64)


class _Wave(NamedTuple):
    """A layer as it sounds in one register."""

    layer: Layer
    cycle: Signal
    decay: float  # halvings a frame
    fall: Signal  # what that does over one block


class Tone:
    """A note that is held for ever. Each `read` continues where the last stopped."""

    def __init__(
        self, timbre: Timbre, hertz: float, velocity: int, bend: Curve
    ) -> None:
        """`bend` multiplies the frequency, which must stay below Nyquist's."""
        self._waves = _waves(timbre, register(hertz * bend.highest))
        self._attack = _attack(timbre.attack)
        self._force = velocity / DEFAULT_VELOCITY
        self._bend = bend
        self._step = hertz * _CYCLE / RATE
        # Beyond one radian of sway, the sidebands would rival the pitch itself.
        deviation = hertz * (2 ** (timbre.vibrato / 1200) - 1)
        radians = min(deviation * _VIBRATO_PERIOD / RATE, 1)
        self._sway = radians * _CYCLE / math.tau
        self._phase = 0.0
        self._age = 0

    def read(self, count: int) -> Signal:
        """The next `count` frames, at most a block."""
        places = self._advance(count)
        first, *others = self._waves
        signal = self._sound(first, places)
        for wave in others:
            if wave.layer.floor or 0.5 ** (wave.decay * self._age) > _INAUDIBLE:
                signal += self._sound(wave, places)
        attack = self._attack[self._age : self._age + count]
        signal[: len(attack)] *= attack
        self._age += count
        return signal

    def _advance(self, count: int) -> NDArray[np.intp]:
        """Where in the cycle each of the next frames lies."""
        if self._bend.is_flat:
            step = self._step * self._bend.highest
            phases, travel = _FRAMES[:count] * step, count * step
        else:
            steps = self._bend.sample(self._age, count) * self._step
            phases, travel = np.cumsum(steps) - steps, float(steps.sum())
        phases += self._phase
        self._phase = (self._phase + travel) % _CYCLE
        if self._sway:
            # Swaying the phase about its true course leaves the mean pitch exact.
            at = min(self._age, _VIBRATO_ONSET + self._age % _VIBRATO_PERIOD)
            phases += _vibrato()[at : at + count] * self._sway
        places = phases.astype(np.int32)  # faster than converting straight to 64 bits
        places &= _CYCLE - 1
        return places.astype(np.intp)

    def _sound(self, wave: _Wave, places: NDArray[np.intp]) -> Signal:
        signal = wave.cycle.take(places)
        strength = self._force**wave.layer.touch
        lasting = strength * wave.layer.floor
        fading = (strength - lasting) * 0.5 ** (wave.decay * self._age)
        if wave.decay and fading > _INAUDIBLE:
            envelope = wave.fall[: len(places)] * fading
            envelope += lasting
            signal *= envelope
        else:
            signal *= lasting if wave.decay else strength
        return signal


def register(hertz: float) -> float:
    """The top of the half octave that holds `hertz`, whose notes share their tables."""
    return 2 ** (math.ceil(2 * math.log2(max(hertz, 16))) / 2)


def spectra(timbre: Timbre, register: float) -> NDArray[np.float64]:
    """A row of harmonics for each layer, without any that would alias in `register`."""
    count = max(len(layer.harmonics) for layer in timbre.layers)
    rows = np.zeros((len(timbre.layers), count))
    for row, layer in zip(rows, timbre.layers, strict=True):
        row[: len(layer.harmonics)] = layer.harmonics
    rows = rows[:, : max(int(_HIGHEST_OVERTONE / register), 1)]
    frequencies = register * np.arange(1, rows.shape[1] + 1)
    rows /= 1 + (frequencies / timbre.cutoff) ** 2
    rows *= timbre.level * math.sqrt(2) / np.linalg.norm(rows.sum(axis=0))
    return rows


def half_life(layer: Layer, register: float) -> float:
    """In seconds. Short strings ring less long."""
    return layer.half_life / math.sqrt(register / _MIDDLE_C)


@lru_cache(maxsize=128)  # 50 MB at most
def _waves(timbre: Timbre, register: float) -> tuple[_Wave, ...]:
    waves = []
    for spectrum, layer in zip(spectra(timbre, register), timbre.layers, strict=True):
        decay = 1 / (half_life(layer, register) * RATE)
        fall = np.exp2(-decay * _FRAMES).clip(min=1e-9).astype(np.float32)
        waves.append(_Wave(layer, _cycle(spectrum), decay, fall))
    return tuple(waves)


def _cycle(amplitudes: NDArray[np.float64]) -> Signal:
    """One period of the sum of these harmonics."""
    numbers = np.arange(1, len(amplitudes) + 1)
    # Harmonics in step would pile up into a spike, and spend headroom for nothing.
    phases = 0.6 * (numbers - 1) ** 2 - np.pi / 2
    bins = np.zeros(_CYCLE // 2 + 1, np.complex64)
    bins[numbers] = amplitudes * np.exp(1j * phases) * _CYCLE / 2
    return np.fft.irfft(bins).astype(np.float32)


@cache
def _attack(seconds: float) -> Signal:
    """A quarter of it comes at once, so that even a slow attack is on the beat."""
    elapsed = np.arange(round(seconds * RATE)) / RATE
    swell = 1 - (1 - elapsed / seconds) ** 3
    catch = 1 - (1 - np.minimum(elapsed / _CATCH, 1)) ** 3
    return np.asarray(0.75 * swell + 0.25 * catch, np.float32)


@cache
def _vibrato() -> NDArray[np.float64]:
    """A sine that swells in, and then runs on for a period and a block."""
    frames = np.arange(_VIBRATO_ONSET + _VIBRATO_PERIOD + BLOCK, dtype=np.float64)
    sway = np.sin(frames * math.tau / _VIBRATO_PERIOD)
    sway[:_VIBRATO_ONSET] *= np.linspace(0, 1, _VIBRATO_ONSET) ** 2
    return sway
