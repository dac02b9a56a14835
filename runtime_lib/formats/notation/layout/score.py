"""A timeline as all that a copyist needs: parts, staves, bars, voices and marks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

from runtime_lib.formats.markup import printable, shortened
from runtime_lib.formats.notation.layout.chords import Chord
from runtime_lib.formats.notation.layout.clef_changes import move_clef_changes
from runtime_lib.formats.notation.layout.clefs import PERCUSSION, plan_clefs
from runtime_lib.formats.notation.layout.dynamics import find_dynamics
from runtime_lib.formats.notation.layout.entries import Copyist
from runtime_lib.formats.notation.layout.keys import choose_keys
from runtime_lib.formats.notation.layout.lyrics import underlay
from runtime_lib.formats.notation.layout.pedals import Pedal, find_pedals
from runtime_lib.formats.notation.layout.players import Player, find_players
from runtime_lib.formats.notation.layout.spelling import spell
from runtime_lib.formats.notation.layout.staves import is_keyboard, joined
from runtime_lib.formats.notation.layout.tempos import tempo_marks
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.formats.notation.layout.voices import drum_voices, find_voices
from runtime_lib.formats.notation.layout.written import (
    Layout,
    Mark,
    StaffBar,
    WrittenPart,
)
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.instruments import CHANNELS, DRUM_CHANNEL
from runtime_lib.pitch import Pitch
from runtime_lib.signatures import Key, within_seven
from runtime_lib.timeline import Timeline

_MELODIC_CHANNELS = [number for number in range(CHANNELS) if number != DRUM_CHANNEL]
_SHORT_NAME_LENGTH = 12


def lay_out(timeline: Timeline) -> Layout:
    barring = Barring(timeline)
    players = find_players(barring, with_graces=True)
    keys = choose_keys(players, barring)
    lines = [[_lines(each, s.tones, barring) for s in each.staves] for each in players]
    ends = [line[-1].end for own in lines for staff in own for line in staff if line]
    barring.drop_spare_bars(max(ends, default=0))
    marks = [_marks(player, barring) for player in players]
    marks[0][0] += tempo_marks(barring)
    parts = []
    for player, own_lines, own_marks, channel in zip(
        players, lines, marks, cycle(_MELODIC_CHANNELS), strict=False
    ):
        own_keys = _own_keys(player, keys)
        staves = [
            _staff(
                player, number, own_lines[number], own_keys, own_marks[number], barring
            )
            for number in range(len(player.staves))
        ]
        parts.append(_part(player, channel, staves))
    title, composer = timeline.title or "", timeline.composer or ""
    return Layout(printable(title), printable(composer), barring.bars, parts)


def spelt_pitches(timeline: Timeline) -> dict[int, Pitch]:
    """The pitch that the page shows for each sound but the drums, by its index."""
    barring = Barring(timeline)
    players = find_players(barring, with_graces=True)
    keys = choose_keys(players, barring)
    pitches: dict[int, Pitch] = {}
    for player in players:
        for share in () if player.instrument.is_drums else player.staves:
            pitches |= _pitches(player, share.tones, _own_keys(player, keys), barring)
    return pitches


def _own_keys(player: Player, keys: Sequence[Key]) -> Sequence[Key]:
    return [within_seven(player.key)] * len(keys) if player.key else keys


def _pitches(
    player: Player, tones: Sequence[Tone], keys: Sequence[Key], barring: Barring
) -> dict[int, Pitch]:
    """Those of one staff's tones, and of their grace notes."""
    graces = [player.graces.get(tone.number, ()) for tone in tones]
    return spell(joined([tones, *graces]), lambda start: keys[barring.index_at(start)])


def _lines(
    player: Player, tones: Sequence[Tone], barring: Barring
) -> list[list[Chord]]:
    if player.instrument.is_drums:
        return drum_voices(tones, barring)
    return find_voices(tones, barring, player.is_performed)


def _marks(player: Player, barring: Barring) -> list[list[Mark]]:
    """The dynamics of each staff, and the pedal under the lowest."""
    staves = [share.tones for share in player.staves]
    dynamics = find_dynamics(staves)
    if player.lyrics:  # they take the room below
        dynamics[0] = [mark._replace(side="above") for mark in dynamics[0]]
    marks: list[list[Mark]] = [list(found) for found in dynamics]
    if is_keyboard(player.instrument):
        tones = [tone for staff in staves for tone in staff]
        marks[-1] += find_pedals(player.tracks, tones, barring)
    return marks


def _part(player: Player, channel: int, staves: list[list[StaffBar]]) -> WrittenPart:
    # Our MIDI files call a track that has no name after its instrument.
    is_plain = player.name == player.instrument.name
    name = player.name.capitalize() if is_plain else player.name
    return WrittenPart(
        name,
        _abbreviated(name),
        player.instrument,
        DRUM_CHANNEL if player.instrument.is_drums else channel,
        is_braced=player.staves[0].clefs != player.staves[-1].clefs,
        staves=staves,
    )


def _staff(
    player: Player,
    number: int,
    lines: Sequence[Sequence[Chord]],
    keys: Sequence[Key],
    marks: Sequence[Mark],
    barring: Barring,
) -> list[StaffBar]:
    share, is_drums = player.staves[number], player.instrument.is_drums
    if is_drums:
        clefs, pitches = [PERCUSSION] * len(barring.bars), {}
    else:
        clefs = plan_clefs(share.tones, share.clefs, barring)
        pitches = _pitches(player, share.tones, keys, barring)
    lyrics = underlay(() if number else player.lyrics, share.tones)
    copyist = Copyist(lines, pitches, lyrics, player.graces, barring)
    placed = _by_bar(marks, barring)
    staff = []
    for index, bar in enumerate(barring.bars):
        key = None if is_drums else keys[index]
        voices = copyist.voices(bar, key)
        staff.append(StaffBar(clefs[index], key, voices, placed.get(index, ())))
    move_clef_changes(staff, barring.bars)
    return staff


def _by_bar(marks: Sequence[Mark], barring: Barring) -> dict[int, list[Mark]]:
    """The marks by the index of their bar. A pedal comes up before the bar line."""
    found = defaultdict(list)
    for mark in sorted(marks, key=lambda mark: mark.start):
        is_release = isinstance(mark, Pedal) and mark.kind == "stop"
        found[barring.index_at(mark.start - is_release)].append(mark)
    return found


def _abbreviated(name: str) -> str:
    """The name for the later lines of a score: `Dist. guit. 2`."""
    if len(name) > _SHORT_NAME_LENGTH:
        name = re.sub(r"\b([^\W\d]{3}[^\Waeiou]?)[^\W\d]{2,}", r"\1.", name)
    return shortened(name, _SHORT_NAME_LENGTH + 4)
