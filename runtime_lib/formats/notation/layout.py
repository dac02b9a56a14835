"""A timeline as all that a copyist needs: parts, staves, bars, voices and marks."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle

from runtime_lib.formats.markup import printable, shortened
from runtime_lib.formats.notation.clefs import PERCUSSION, plan_clefs
from runtime_lib.formats.notation.dynamics import find_dynamics
from runtime_lib.formats.notation.entries import Copyist
from runtime_lib.formats.notation.lyrics import underlay
from runtime_lib.formats.notation.pedals import Pedal, find_pedals
from runtime_lib.formats.notation.players import Player, find_players
from runtime_lib.formats.notation.spelling import likely_key, spell
from runtime_lib.formats.notation.staves import KEYBOARDS
from runtime_lib.formats.notation.tempos import tempo_marks
from runtime_lib.formats.notation.ticks import to_ticks
from runtime_lib.formats.notation.voices import drum_voices, find_voices
from runtime_lib.formats.notation.written import Layout, Mark, StaffBar, WrittenPart
from runtime_lib.formats.notation.written_bars import Barring
from runtime_lib.instruments import DRUM_CHANNEL
from runtime_lib.signatures import Key, within_seven
from runtime_lib.timeline import Timeline

_MELODIC_CHANNELS = [channel for channel in range(16) if channel != DRUM_CHANNEL]
_SHORT_NAME_LENGTH = 12


def lay_out(timeline: Timeline) -> Layout:
    barring = Barring(timeline)
    players = list(find_players(barring))
    keys = _keys(players, barring)
    parts: list[WrittenPart] = []
    for player, channel in zip(players, cycle(_MELODIC_CHANNELS)):
        marks = _marks(player, barring)
        if not parts:
            marks[0] += tempo_marks(barring)
        own = [within_seven(player.key)] * len(keys) if player.key else keys
        staves = [
            list(_staff(player, number, own, marks[number], barring))
            for number in range(len(player.staves))
        ]
        instrument = player.instrument
        parts.append(
            WrittenPart(
                player.name,
                _abbreviated(player.name),
                instrument,
                DRUM_CHANNEL if instrument.is_drums else channel,
                player.staves[0].clefs != player.staves[-1].clefs,
                staves,
            )
        )
    title, composer = timeline.title or "", timeline.composer or ""
    layout = Layout(printable(title), printable(composer), barring.bars, parts)
    return _without_spare_bar(layout, to_ticks(timeline.duration))


def _keys(players: Sequence[Player], barring: Barring) -> list[Key]:
    """The key of each bar."""
    likely = Key()
    if not all(bar.key for bar in barring.bars):
        pitched = [
            each for each in players if not (each.instrument.is_drums or each.key)
        ]
        staves = [share.tones for player in pitched for share in player.staves]
        likely = likely_key(staves, barring)
    return [within_seven(bar.key or likely) for bar in barring.bars]


def _marks(player: Player, barring: Barring) -> list[list[Mark]]:
    """The dynamics of each staff, and the pedal under the lowest."""
    staves = [share.tones for share in player.staves]
    marks: list[list[Mark]] = [
        list(found) for found in find_dynamics(staves, player.is_performed)
    ]
    if player.instrument.program in KEYBOARDS and not player.instrument.is_drums:
        tones = [tone for staff in staves for tone in staff]
        marks[-1] += find_pedals(player.tracks, tones, barring)
    return marks


def _staff(
    player: Player,
    number: int,
    keys: Sequence[Key],
    marks: Sequence[Mark],
    barring: Barring,
) -> Iterator[StaffBar]:
    share, is_drums = player.staves[number], player.instrument.is_drums
    lyrics = underlay(() if number else player.lyrics, share.tones)
    if is_drums:
        clefs, pitches = [PERCUSSION] * len(barring.bars), {}
        lines = drum_voices(share.tones, barring)
    else:
        clefs = plan_clefs(share.tones, share.clefs, barring)
        pitches = spell(share.tones, lambda start: keys[barring.index_at(start)])
        lines = find_voices(share.tones, barring, player.is_performed)
    copyist = Copyist(lines, pitches, lyrics, barring)
    placed = _by_bar(marks, barring)
    for index, bar in enumerate(barring.bars):
        key = None if is_drums else keys[index]
        yield StaffBar(
            clefs[index], key, copyist.voices(bar, key), placed.get(index, ())
        )


def _by_bar(marks: Sequence[Mark], barring: Barring) -> dict[int, list[Mark]]:
    """The marks by the index of their bar. A pedal comes up before the bar line."""
    found = defaultdict(list)
    for mark in sorted(marks, key=lambda mark: mark.start):
        is_release = isinstance(mark, Pedal) and mark.kind == "stop"
        found[barring.index_at(mark.start - is_release)].append(mark)
    return found


def _without_spare_bar(layout: Layout, duration: int) -> Layout:
    """Drop a bar that was added for a late release, if that has been rounded back."""
    staves = [staff for part in layout.parts for staff in part.staves]
    is_added = layout.bars[-1].source >= duration > 0
    if not (is_added and all(staff[-1].is_silent for staff in staves)):
        return layout
    parts = [
        part._replace(staves=[staff[:-1] for staff in part.staves])
        for part in layout.parts
    ]
    return layout._replace(bars=layout.bars[:-1], parts=parts)


def _abbreviated(name: str) -> str:
    """The name for the later lines of a score: `Dist. guit. 2`."""
    if len(name) > _SHORT_NAME_LENGTH:
        name = re.sub(r"\b([^\W\d]{3}[^\Waeiou]?)[^\W\d]{2,}", r"\1.", name)
    return shortened(name, _SHORT_NAME_LENGTH + 4)
