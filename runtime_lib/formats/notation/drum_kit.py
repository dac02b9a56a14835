"""Where each General MIDI drum stands on the percussion staff."""

from typing import NamedTuple


class Drum(NamedTuple):
    """`position` is the note that would stand there under a treble clef."""

    position: str
    head: str = "normal"


# Of drums that look alike, the first is the one that a reader takes.
_KIT = {
    36: Drum("F4"),  # bass drum
    35: Drum("E4"),  # low bass drum
    37: Drum("C5", "x"),  # side stick
    38: Drum("C5"),  # snare
    40: Drum("C5"),  # electric snare
    39: Drum("D5", "x"),  # hand clap
    41: Drum("G4"),  # low floor tom
    43: Drum("A4"),  # high floor tom
    45: Drum("B4"),  # low tom
    47: Drum("D5"),  # low-mid tom
    48: Drum("E5"),  # high-mid tom
    50: Drum("F5"),  # high tom
    42: Drum("G5", "x"),  # closed hi-hat
    44: Drum("D4", "x"),  # pedal hi-hat
    46: Drum("G5", "circle-x"),  # open hi-hat
    49: Drum("A5", "x"),  # crash cymbal
    57: Drum("B5", "x"),  # second crash cymbal
    51: Drum("F5", "x"),  # ride cymbal
    59: Drum("E5", "x"),  # second ride cymbal
    53: Drum("F5", "diamond"),  # ride bell
    52: Drum("B5", "circle-x"),  # Chinese cymbal
    55: Drum("A5", "diamond"),  # splash cymbal
    54: Drum("D5", "diamond"),  # tambourine
    56: Drum("E5", "diamond"),  # cowbell
}
_OTHER_POSITIONS = ("G4", "A4", "B4", "C5")
_KEYS = {drum: key for key, drum in reversed(_KIT.items())}
_SNARE = 38

PLAYED_BY_FOOT = frozenset((35, 36, 44))


def drum_of(key: int) -> Drum:
    return _KIT.get(key) or Drum(_OTHER_POSITIONS[key % 4], "diamond")


def key_of(drum: Drum) -> int:
    """The drum that is written so, or else the snare."""
    return _KEYS.get(drum, _SNARE)
