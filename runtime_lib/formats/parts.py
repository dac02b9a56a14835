"""Who plays what: the sounds of a piece, grouped as a score or a legend lists them."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from runtime_lib.formats.markup import printable
from runtime_lib.instruments import Instrument
from runtime_lib.timeline import Sound, Track


class Part(NamedTuple):
    """`numbers` are the indices of its sounds, most of which `instrument` plays.

    `name` is printable.
    """

    name: str
    instrument: Instrument
    track: Track | None
    numbers: list[int]

    @property
    def is_from_midi(self) -> bool:
        return self.track is not None and self.track.channel is not None


def find_parts(sounds: Sequence[Sound]) -> list[Part]:
    """A part for each track, then for each instrument that plays outside a track.

    The drums of a track are a part of their own, since they have no pitch.
    """
    groups: dict[tuple[Track | Instrument, bool], list[int]] = {}
    for number, sound in enumerate(sounds):
        player = sound.track or sound.instrument
        groups.setdefault((player, sound.instrument.is_drums), []).append(number)
    return sorted((_part(numbers, sounds) for numbers in groups.values()), key=_rank)


def note_id(number: int, piece: int = 0) -> str:
    """The id, in every picture and file, of a sound or of a later tied piece of it."""
    return f"n{number}-{piece}" if piece else f"n{number}"


def _part(numbers: list[int], sounds: Sequence[Sound]) -> Part:
    [(instrument, _)] = Counter(sounds[n].instrument for n in numbers).most_common(1)
    track = sounds[numbers[0]].track
    name = printable(track.name) if track else ""
    if name.isdecimal():  # a bare number tells a player nothing
        name = f"{instrument.name.capitalize()} ({name})"
    return Part(name or instrument.name.capitalize(), instrument, track, numbers)


def _rank(part: Part) -> tuple[bool, tuple[int, int], bool]:
    place = (part.track.source, part.track.number) if part.track else (0, 0)
    return part.track is None, place, part.instrument.is_drums
