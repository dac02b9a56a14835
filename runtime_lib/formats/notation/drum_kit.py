"""Where each General MIDI drum stands on the percussion staff."""

from typing import NamedTuple

from runtime_lib.pitch import SEMITONES


class Drum(NamedTuple):
    """`position` is the note that would stand there under a treble clef."""

    position: str
    head: str = "normal"


# Of drums that look alike, the first is the one that a reader takes.
_KIT = {
    36: ("bass drum", Drum("F4")),
    35: ("low bass drum", Drum("E4")),
    37: ("side stick", Drum("C5", "x")),
    38: ("snare", Drum("C5")),
    40: ("electric snare", Drum("C5")),
    39: ("hand clap", Drum("D5", "x")),
    41: ("low floor tom", Drum("G4")),
    43: ("high floor tom", Drum("A4")),
    45: ("low tom", Drum("B4")),
    47: ("low-mid tom", Drum("D5")),
    48: ("high-mid tom", Drum("E5")),
    50: ("high tom", Drum("F5")),
    42: ("closed hi-hat", Drum("G5", "x")),
    44: ("pedal hi-hat", Drum("D4", "x")),
    46: ("open hi-hat", Drum("G5", "circle-x")),
    49: ("crash cymbal", Drum("A5", "x")),
    57: ("second crash cymbal", Drum("B5", "x")),
    51: ("ride cymbal", Drum("F5", "x")),
    59: ("second ride cymbal", Drum("E5", "x")),
    53: ("ride bell", Drum("F5", "diamond")),
    52: ("Chinese cymbal", Drum("B5", "circle-x")),
    55: ("splash cymbal", Drum("A5", "diamond")),
    54: ("tambourine", Drum("D5", "diamond")),
    56: ("cowbell", Drum("E5", "diamond")),
}
_OTHER_POSITIONS = ("G4", "A4", "B4", "C5")
_KEYS = {drum: key for key, (_, drum) in reversed(_KIT.items())}
_SNARE = 38

PLAYED_BY_FOOT = frozenset((35, 36, 44))


def drum_of(key: int) -> Drum:
    return _KIT[key][1] if key in _KIT else Drum(_OTHER_POSITIONS[key % 4], "diamond")


def drum_name(key: int) -> str:
    return _KIT[key][0] if key in _KIT else f"percussion {key}"


def key_of(drum: Drum) -> int:
    """The drum that is written so, or else the snare."""
    return _KEYS.get(drum, _SNARE)


def staff_step(position: str) -> int:
    return list(SEMITONES).index(position[0]) + 7 * int(position[1:])
