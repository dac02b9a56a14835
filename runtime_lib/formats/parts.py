"""Who plays what: the sounds of a piece, grouped as a score or a legend lists them."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from runtime_lib.formats.markup import printable
from runtime_lib.instruments import Instrument
from runtime_lib.timeline import Sound, Track


class Part(NamedTuple):
    """`instrument` is the one that plays most of `sounds`; `name` is printable."""

    name: str
    instrument: Instrument
    track: Track | None
    sounds: list[Sound]


def find_parts(sounds: Iterable[Sound]) -> list[Part]:
    """A part for each track, then for each instrument that plays outside a track.

    The drums of a track are a part of their own, since they have no pitch.
    """
    groups: dict[tuple[Track | Instrument, bool], list[Sound]] = {}
    for sound in sounds:
        player = sound.track or sound.instrument
        groups.setdefault((player, sound.instrument.is_drums), []).append(sound)
    return sorted(map(_part, groups.values()), key=_rank)


def _part(sounds: list[Sound]) -> Part:
    [(instrument, _)] = Counter(sound.instrument for sound in sounds).most_common(1)
    track = sounds[0].track
    name = printable(track.name) if track else ""
    if name.isdecimal():  # a bare number tells a player nothing
        name = f"{instrument.name.capitalize()} ({name})"
    return Part(name or instrument.name.capitalize(), instrument, track, sounds)


def _rank(part: Part) -> tuple[bool, tuple[int, int], bool]:
    place = (part.track.source, part.track.number) if part.track else (0, 0)
    return part.track is None, place, part.instrument.is_drums
