"""Which drum each unpitched note is, judged by its place on the staff and its head."""

from collections.abc import Collection
from functools import partial

from runtime_lib.formats.notation.drum_kit import Drum, drum_of, key_of, staff_step

_KIT = range(35, 60)
_METAL_HEADS = ("x", "cross", "circle-x", "diamond", "triangle")
_BASS_TO_TREBLE = 12  # in steps of the staff


def keys_of(looks: Collection[Drum]) -> dict[Drum, int]:
    """A General MIDI key for each. Those that look different sound different."""
    # Some programs name the places as if under a bass clef.
    is_low = any(staff_step(look.position) < staff_step("A3") for look in looks)
    shift = _BASS_TO_TREBLE if is_low else 0

    def distance(look: Drum, key: int) -> tuple[bool, int, bool, bool]:
        usual = drum_of(key)
        return (
            (usual.head in _METAL_HEADS) != (look.head in _METAL_HEADS),
            abs(staff_step(usual.position) - staff_step(look.position) - shift)
            + (usual.head != look.head),
            usual.head != look.head,
            key_of(usual) != key,
        )

    keys: dict[Drum, int] = {}
    for look in sorted(looks, key=lambda k: (min(distance(k, n) for n in _KIT), k)):
        free = [key for key in _KIT if key not in keys.values()] or _KIT
        keys[look] = min(free, key=partial(distance, look))
    return keys
