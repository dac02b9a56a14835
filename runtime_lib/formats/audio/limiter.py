"""Turning loud passages down just before they would clip, and slowly up again."""

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from runtime_lib.formats.audio.samples import RATE, Signal

CEILING = 0.95
_HOP = 256  # frames between the points at which the gain is chosen
_ATTACK = 4.0  # decibels a hop
_RECOVERY = 15 * _HOP / RATE  # decibels a hop: too slow to follow a bass note's cycles
_WITHIN_HOP = np.arange(_HOP, dtype=np.float32) / _HOP


def limit(blocks: Iterable[Signal]) -> Iterator[Signal]:
    """The same blocks within the ceiling. Sound that is well inside it is untouched.

    It reads one block ahead. All blocks but the last are a whole number of hops long.
    """
    silence = np.zeros(_HOP, np.float32)
    measured = ((block, _excess(block)) for block in chain(blocks, [silence]))
    carried = 0.0
    for (block, excess), (_, coming) in pairwise(measured):
        if carried or excess.any() or coming.any():
            cuts = _cuts(carried, np.concatenate([excess, coming]))[: len(excess) + 1]
            carried = float(cuts[-1])
            gains = (10 ** (cuts / -20)).astype(np.float32)[:, np.newaxis]
            ramps = gains[:-1] + (gains[1:] - gains[:-1]) * _WITHIN_HOP
            block = block * ramps.ravel()[: len(block)]
        yield block


def _excess(block: Signal) -> NDArray[np.float64]:
    """By how many decibels each hop goes over the ceiling."""
    starts = np.arange(0, len(block), _HOP)
    levels = np.abs(block)
    if levels.max() <= CEILING:
        return np.zeros(len(starts))
    peaks = np.maximum.reduceat(levels, starts).astype(np.float64)
    return 20 * np.log10(np.maximum(peaks / CEILING, 1))


def _cuts(carried: float, excess: NDArray[np.float64]) -> NDArray[np.float64]:
    """The decibels to take off at each hop's start: enough for the hops on both sides."""
    needed = np.maximum(excess, np.concatenate([[carried], excess[:-1]]))
    return _falling_slowly(_falling_slowly(needed[::-1], _ATTACK)[::-1], _RECOVERY)


def _falling_slowly(values: NDArray[np.float64], slope: float) -> NDArray[np.float64]:
    """The lowest curve over `values` that never falls by more than `slope` a step."""
    tilt = np.arange(len(values), dtype=np.float64) * slope
    return np.maximum.accumulate(values + tilt) - tilt
