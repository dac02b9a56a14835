"""Who plays what: the sounds of a piece, grouped as a score or a legend lists them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runtime_lib.durations import GRACE_NOTE
from runtime_lib.formats.markup import printable
from runtime_lib.instruments import Instrument
from runtime_lib.timeline import Sound, Track

# What programs write where the author gave no name.
PLACEHOLDERS = frozenset(
    ("MusicXML Part", "MusicXML Default", "Music21 Fragment", "Music21")
)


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
    parts = sorted((_part(numbers, sounds) for numbers in groups.values()), key=_rank)
    return list(_named(_with_graces_returned(parts, sounds)))


def note_id(number: int, piece: int = 0) -> str:
    """The id, in every picture and file, of a sound or of a later tied piece of it."""
    return f"n{number}-{piece}" if piece else f"n{number}"


def _part(numbers: list[int], sounds: Sequence[Sound]) -> Part:
    [(instrument, _)] = Counter(sounds[n].instrument for n in numbers).most_common(1)
    track = sounds[numbers[0]].track
    name = printable(track.name) if track else ""
    tells_nothing = name.isdecimal() or name in PLACEHOLDERS
    return Part("" if tells_nothing else name, instrument, track, numbers)


def _with_graces_returned(parts: Sequence[Part], sounds: Sequence[Sound]) -> list[Part]:
    """In MIDI, a grace note that repeats the note under it needs a second channel."""
    kept: list[Part] = []
    for part in parts:
        if (
            kept
            and part.is_from_midi
            and not part.instrument.is_drums
            and (part.name, part.instrument) == (kept[-1].name, kept[-1].instrument)
            and all(sounds[number].duration <= GRACE_NOTE for number in part.numbers)
        ):
            kept[-1] = kept[-1]._replace(
                numbers=sorted(kept[-1].numbers + part.numbers)
            )
        else:
            kept.append(part)
    return kept


def _named(parts: Sequence[Part]) -> Iterator[Part]:
    """A part with no name takes its instrument's, and a number if there are several.

    Parts of one name go by their labels.
    """
    names = Counter(part.name for part in parts)
    totals = Counter(part.instrument.name for part in parts if not part.name)
    seen: Counter[str] = Counter()
    for part in parts:
        if part.track and part.track.label and names[part.name] > 1:
            part = part._replace(name=printable(part.track.label))
        if not part.name:
            name = part.instrument.name
            seen[name] += 1
            number = f" {seen[name]}" if totals[name] > 1 else ""
            part = part._replace(name=name.capitalize() + number)
        yield part


def _rank(part: Part) -> tuple[bool, tuple[int, int], bool]:
    place = (part.track.source, part.track.number) if part.track else (0, 0)
    return part.track is None, place, part.instrument.is_drums
