"""What each instrument sounds like, and which stands in for each MIDI program."""

import math
from typing import NamedTuple


class Layer(NamedTuple):
    """Harmonics that fade together. High ones fade first, so that a note mellows."""

    harmonics: tuple[float, ...]  # amplitudes, from the fundamental up
    half_life: float = math.inf  # seconds, at middle C
    floor: float = 0.0  # the part that never fades: a note lasts as long as written
    touch: float = 0.0  # how much more than the whole note it grows with velocity


class Timbre(NamedTuple):
    layers: tuple[Layer, ...]
    level: float  # root mean square as a note of middling velocity begins
    cutoff: float  # hertz above which the instrument's body radiates less
    attack: float  # seconds
    release: float  # seconds
    vibrato: float = 0.0  # cents to either side


def _string(count: int, excited_at: float, slope: float) -> tuple[float, ...]:
    """The harmonics of a string. Those with a node where it is excited are missing."""
    return tuple(
        abs(math.sin(math.pi * number * excited_at)) / number**slope
        for number in range(1, count + 1)
    )


PIANO = Timbre(
    layers=(
        Layer((0.55, 0.24, 0.11, 0.07, 0.04, 0.025, 0.01), half_life=1.3, floor=0.08),
        Layer(_string(32, excited_at=0.12, slope=1.1), half_life=0.22, touch=0.8),
    ),
    level=0.18,
    cutoff=2600,
    attack=0.004,
    release=0.09,
)
GUITAR = Timbre(
    layers=(
        Layer((0.6, 0.4, 0.2, 0.06), half_life=0.6, floor=0.06),
        Layer(_string(32, excited_at=0.2, slope=0.9), half_life=0.1, touch=0.6),
    ),
    level=0.19,
    cutoff=3200,
    attack=0.003,
    release=0.07,
)
# A bow drags its string in a sawtooth, which the body colours unevenly.
_BOWED = (1, 0.6, 0.42, 0.45, 0.33, 0.2, 0.24, 0.16, *(1 / n for n in range(9, 33)))
VIOLIN = Timbre(
    layers=(Layer(_BOWED, half_life=0.3, floor=0.85),),
    level=0.12,
    cutoff=3800,
    attack=0.06,
    release=0.1,
    vibrato=10,
)
FLUTE = Timbre(
    layers=(
        Layer((1, 0.26, 0.1, 0.035, 0.015)),
        Layer((0, 0.3, 0.2, 0.1, 0.05), half_life=0.03, touch=0.5),  # the tongue
    ),
    level=0.14,
    cutoff=4000,
    attack=0.05,
    release=0.07,
    vibrato=7,
)
# A cylinder closed at one end resonates at its odd harmonics.
_REED = (1, 0.03, 0.65, 0.05, 0.42, 0.07, 0.22, 0.05, 0.12, 0.03, 0.07, 0.02, 0.04)
CLARINET = Timbre(
    layers=(Layer(_REED),),
    level=0.13,
    cutoff=3000,
    attack=0.035,
    release=0.06,
)
_BLARE = (0, 0.25, 0.45, 0.55, 0.55, 0.48, 0.38, 0.28, 0.2, 0.14, 0.1, 0.07, 0.04, 0.02)
TRUMPET = Timbre(
    layers=(
        Layer((1, 0.6, 0.35, 0.15, 0.06)),
        Layer(_BLARE, half_life=0.12, floor=0.7, touch=0.7),
    ),
    level=0.13,
    cutoff=3600,
    attack=0.03,
    release=0.06,
    vibrato=3,
)
MALLETS = Timbre(
    layers=(
        Layer((1, 0.04), half_life=0.4, floor=0.04),
        Layer((0, 0, 0, 0.5, 0, 0, 0, 0, 0, 0.2), half_life=0.06, touch=0.8),
    ),
    level=0.2,
    cutoff=6000,
    attack=0.003,
    release=0.15,
)
ORGAN = Timbre(
    layers=(Layer((1, 0.7, 0.4, 0.4, 0, 0.2, 0, 0.2, 0, 0.06, 0, 0.06)),),
    level=0.11,
    cutoff=5000,
    attack=0.015,
    release=0.06,
)

# Each timbre serves from its program number up to the next one here.
_FAMILIES = {
    0: PIANO,
    6: GUITAR,  # harpsichord, clavinet
    8: MALLETS,
    15: GUITAR,  # dulcimer
    16: ORGAN,
    20: CLARINET,  # free reeds
    24: GUITAR,  # and basses
    40: VIOLIN,
    45: GUITAR,  # pizzicato, harp
    47: MALLETS,  # timpani
    48: VIOLIN,  # ensembles
    52: FLUTE,  # voices
    55: TRUMPET,  # orchestra hit, brass
    64: CLARINET,  # reeds
    72: FLUTE,  # pipes
    80: CLARINET,  # square lead
    81: VIOLIN,  # other leads, pads, effects
    104: GUITAR,  # sitar to koto
    108: MALLETS,  # kalimba
    109: CLARINET,  # bagpipe
    110: VIOLIN,  # fiddle
    111: CLARINET,  # shanai
    112: MALLETS,  # percussion, sound effects
}
BY_PROGRAM = tuple(
    _FAMILIES[max(first for first in _FAMILIES if first <= program)]
    for program in range(128)
)
