"""The sizes beyond which the runtime refuses, rather than exhaust the machine."""

import math
import os

from runtime_lib.errors import MusicError

MAX_ITEMS = 5_000_000
MAX_MIDI_BYTES = 32 * 2**20
SLOWEST_MIDI_TEMPO = 4


def check_size(count: int, items: str = "notes") -> None:
    """Refuse a value of `count` items before any of them is made."""
    if count > MAX_ITEMS:
        raise MusicError(
            f"this would hold {count:,} {items}, over the limit of {MAX_ITEMS:,}",
            help="repeat it fewer times, or split the piece",
        )


def max_seconds() -> float:
    """How much music a recording takes before it stops the program."""
    return _seconds_setting("BPM2PY_MAX_SECONDS", 3600)


def max_idle_seconds() -> float:
    """How long a recorded program may compute without playing anything."""
    return _seconds_setting("BPM2PY_MAX_IDLE_SECONDS", 15)


def _seconds_setting(name: str, default: float) -> float:
    text = os.environ.get(name) or str(default)
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise MusicError(f"{name} must be a positive number of seconds, not {text!r}")
    return seconds
