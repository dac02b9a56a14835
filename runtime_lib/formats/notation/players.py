"""The parts of the score: who reads which staves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from runtime_lib.formats.notation import quantising
from runtime_lib.formats.notation.lyrics import Syllable, assign_lyrics
from runtime_lib.formats.notation.staves import (
    KEYBOARDS,
    Share,
    grand_staff,
    needs_two_hands,
    share_out,
)
from runtime_lib.formats.notation.ticks import Tone
from runtime_lib.formats.notation.voices import height
from runtime_lib.formats.notation.written_bars import Barring
from runtime_lib.formats.parts import Part, find_parts
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.signatures import Key
from runtime_lib.timeline import Track


class Player(NamedTuple):
    """One part, or the two that are a keyboard's hands. `key` is a key of its own."""

    name: str
    instrument: Instrument
    tracks: Sequence[Track | None]
    key: Key | None
    is_performed: bool
    staves: Sequence[Share]
    lyrics: Sequence[Syllable]


class _Rounded(NamedTuple):
    part: Part
    tones: list[Tone]
    is_performed: bool
    lyrics: list[Syllable]

    @property
    def key(self) -> Key | None:
        return self.part.track.key if self.part.track else None


def find_players(barring: Barring) -> Iterator[Player]:
    """At least one, with its notes in the rhythm of the page."""
    parts = find_parts(barring.timeline.sounds) or [Part("", PIANO, None, [])]
    placed = [barring.tones(part.numbers) for part in parts]
    lyrics = assign_lyrics(parts, placed, barring)
    rounded = [
        _round(*each, barring) for each in zip(parts, placed, lyrics, strict=True)
    ]
    for group in _paired(rounded):
        first = group[0]
        name, instrument = first.part.name, first.part.instrument
        if len(group) == 1:
            staves = share_out(first.tones, instrument)
        else:
            hands = sorted((each.tones for each in group), key=height, reverse=True)
            staves = grand_staff(*hands)
            name = name if name == group[1].part.name else instrument.name.capitalize()
        tracks = [each.part.track for each in group]
        is_performed = any(each.is_performed for each in group)
        yield Player(
            name, instrument, tracks, first.key, is_performed, staves, first.lyrics
        )


def _round(
    part: Part, tones: list[Tone], lyrics: list[Syllable], barring: Barring
) -> _Rounded:
    if quantising.is_written(part, tones, barring):
        tones = quantising.round_written(tones, barring)
        return _Rounded(part, tones, part.is_from_midi, lyrics)
    return _Rounded(part, quantising.round_performed(tones, barring), True, lyrics)


def _paired(parts: Sequence[_Rounded]) -> list[list[_Rounded]]:
    """The parts in order, with a keyboard's two hands together. A singer is no hand."""
    keyboards = defaultdict(list)
    for index, each in enumerate(parts):
        instrument = each.part.instrument
        if instrument.program in KEYBOARDS and not (instrument.is_drums or each.lyrics):
            keyboards[instrument, each.key].append(index)
    groups = {index: [each] for index, each in enumerate(parts)}
    for indices in keyboards.values():
        if len(indices) == 2 and not any(_is_whole(parts[i]) for i in indices):
            groups[indices[0]] += groups.pop(indices[1])
    return list(groups.values())


def _is_whole(keyboard: _Rounded) -> bool:
    """Whether the part takes both hands by itself."""
    return needs_two_hands(keyboard.tones)
