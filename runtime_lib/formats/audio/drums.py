"""The General MIDI drum kit: each drum is a falling tone and a band of noise."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from runtime_lib.formats.audio.samples import RATE, Signal, fade_out

_HALVINGS = 9  # a stroke is over when it has fallen by 54 dB
_ATTACK = RATE // 1000


class Drum(NamedTuple):
    half_life: float  # seconds
    tone: float = 0.0  # amplitude
    hertz: float = 0.0
    stretch: float = 0.0  # how far above its pitch the struck skin starts
    noise: float = 0.0  # root mean square
    band: tuple[float, float] = (1000, 8000)

    @property
    def frames(self) -> int:
        return round(_HALVINGS * self.half_life * RATE)


def _skin(hertz: float, half_life: float) -> Drum:
    return Drum(half_life, 0.36, hertz, stretch=0.4, noise=0.02, band=(300, 3000))


def _block(hertz: float) -> Drum:
    return Drum(0.012, 0.28, hertz, noise=0.02)


def _bell(hertz: float, half_life: float) -> Drum:
    return Drum(half_life, 0.13, hertz, noise=0.008, band=(4000, 10000))


def _hiss(half_life: float, lowest: float, noise: float = 0.06) -> Drum:
    return Drum(half_life, noise=noise, band=(lowest, 13000))


_SHAKER = _hiss(0.018, 5000)
_KIT = {
    35: Drum(0.05, 0.5, 48, stretch=1.8, noise=0.015, band=(200, 2500)),  # bass drums
    36: Drum(0.04, 0.5, 56, stretch=2.0, noise=0.02, band=(200, 3500)),
    37: _block(520),  # side stick
    38: Drum(0.03, 0.2, 185, stretch=0.3, noise=0.12),  # snare
    39: Drum(0.025, noise=0.13, band=(800, 3000)),  # clap
    40: Drum(0.028, 0.18, 220, stretch=0.3, noise=0.13),  # electric snare
    41: _skin(82, 0.08),  # toms, between the hi-hats
    42: _hiss(0.012, 7000),  # closed hi-hat
    43: _skin(98, 0.075),
    44: _hiss(0.016, 6000, noise=0.04),  # pedal hi-hat
    45: _skin(117, 0.07),
    46: _hiss(0.07, 6500),  # open hi-hat
    47: _skin(139, 0.065),
    48: _skin(165, 0.06),
    49: _hiss(0.22, 3500, noise=0.08),  # crash
    50: _skin(196, 0.055),
    51: _hiss(0.15, 6000, noise=0.035),  # ride
    52: _hiss(0.16, 2000, noise=0.08),  # Chinese cymbal
    53: _bell(2400, 0.12),  # ride bell
    54: _hiss(0.035, 6000),  # tambourine
    55: _hiss(0.1, 4500),  # splash
    56: _bell(560, 0.04),  # cowbell
    57: _hiss(0.25, 3000, noise=0.08),  # second crash
    58: Drum(0.12, noise=0.05, band=(1800, 3500)),  # vibraslap
    59: _hiss(0.17, 5000, noise=0.035),  # second ride
    60: _skin(420, 0.02),  # bongos
    61: _skin(310, 0.025),
    62: _skin(330, 0.012),  # congas
    63: _skin(290, 0.035),
    64: _skin(210, 0.04),
    65: _skin(380, 0.045),  # timbales
    66: _skin(260, 0.05),
    67: _bell(900, 0.04),  # agogos
    68: _bell(670, 0.04),
    71: _bell(2500, 0.03),  # whistles
    72: _bell(2100, 0.1),
    73: Drum(0.02, noise=0.07, band=(1500, 4500)),  # guiros
    74: Drum(0.06, noise=0.07, band=(1500, 4500)),
    75: _block(2400),  # claves
    76: _block(950),  # wood blocks
    77: _block(700),
    78: _skin(600, 0.03),  # cuicas
    79: _skin(350, 0.05),
    80: _bell(4700, 0.02),  # triangles
    81: _bell(4700, 0.2),
}


def drum_for(key: int) -> Drum:
    """The cabasa, the maracas and the keys outside the standard are all a shaker."""
    return _KIT.get(key, _SHAKER)


@cache
def stroke(drum: Drum) -> Signal:
    seconds = np.arange(drum.frames) / RATE
    slackening = drum.stretch * np.exp2(-2 * seconds / drum.half_life)
    cycles = np.cumsum(drum.hertz * (1 + slackening)) / RATE
    signal = drum.tone * np.sin(math.tau * cycles) + drum.noise * _noise(drum)
    signal *= np.exp2(-seconds / drum.half_life)
    signal[:_ATTACK] *= fade_out(_ATTACK)[::-1]
    return np.asarray(signal, np.float32)


def _noise(drum: Drum) -> Signal:
    """Noise of unit power in the drum's band, the same on every run."""
    size = 1 << drum.frames.bit_length()  # other sizes transform slowly
    low, high = drum.band
    hertz = np.fft.rfftfreq(size, 1 / RATE)
    gains = hertz**4 / (hertz**4 + low**4) / (1 + (hertz / high) ** 6)
    phases = np.random.default_rng(0).uniform(0, math.tau, len(hertz))
    noise = np.fft.irfft(gains * np.exp(1j * phases))
    return np.asarray(noise[: drum.frames] / noise.std(), np.float32)
