"""The parts of the score: who reads which staves."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from runtime_lib.formats.notation.layout import rounding
from runtime_lib.formats.notation.layout.chords import height
from runtime_lib.formats.notation.layout.graces import Graces, set_graces_apart
from runtime_lib.formats.notation.layout.lyrics import Syllable, assign_lyrics
from runtime_lib.formats.notation.layout.staves import (
    Share,
    grand_staff,
    is_keyboard,
    joined,
    needs_two_hands,
    share_out,
)
from runtime_lib.formats.notation.layout.ticks import Tone
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.formats.parts import Part, find_parts
from runtime_lib.instruments import PIANO, Instrument
from runtime_lib.signatures import Key
from runtime_lib.timeline import Track

# The name of a keyboard, or of what one hand plays.
_KEYBOARD_NAME = re.compile(
    r"\b(piano\w*|pno|keyboard|keys|[ck]lavier|organ|harp(sichord)?|track|staff|part"
    r"|hand|right|left|rechts|links|droite|gauche|destra|sinistra|derecha|izquierda"
    r"|upper|lower|top|bottom|high|low|treble|bass"
    r"|melody|tune|lead|accomp\w*|chords|harmony)\b"
)


class Player(NamedTuple):
    """One part, or the two that are a keyboard's hands.

    `key` is a key of its own. One that `is_performed`, live or by a sequencer, lets
    notes ring. Its `graces` are on none of its `staves`.
    """

    name: str
    instrument: Instrument
    tracks: Sequence[Track | None]
    key: Key | None
    is_performed: bool
    staves: Sequence[Share]
    lyrics: Sequence[Syllable]
    graces: Graces


def find_players(barring: Barring, *, with_graces: bool = False) -> list[Player]:
    """At least one, with its notes in the rhythm of the page.

    Unless asked for, grace notes are short notes like any other.
    """
    parts = find_parts(barring.timeline.sounds) or [Part("", PIANO, None, [])]
    placed = [barring.tones(part.numbers) for part in parts]
    lyrics = assign_lyrics(parts, placed, barring)
    players = [
        _player(*each, barring, with_graces)
        for each in zip(parts, placed, lyrics, strict=True)
    ]
    keyboards = defaultdict(list)
    for index, player in enumerate(players):
        if is_keyboard(player.instrument) and not player.lyrics:
            keyboards[player.instrument, player.key].append(index)
    spare = set()
    for indices in keyboards.values():
        pair = [players[index] for index in indices]
        if len(pair) == 2 and _are_hands(*pair):
            players[indices[0]] = _as_one(*pair)
            spare.add(indices[1])
    return [player for index, player in enumerate(players) if index not in spare]


def _are_hands(first: Player, second: Player) -> bool:
    is_one = first.name == second.name or not any(map(_has_own_name, (first, second)))
    return is_one and not any(needs_two_hands(_tones(p)) for p in (first, second))


def _has_own_name(player: Player) -> bool:
    """`Alto` is one. `Left hand` is not, nor is a mere label such as `V1` or `RH`."""
    [track] = player.tracks
    words = " ".join(re.findall(r"[^\W\d_]{3,}", track.name.lower() if track else ""))
    return not (words in player.instrument.name.lower() or _KEYBOARD_NAME.search(words))


def _player(
    part: Part,
    tones: list[Tone],
    lyrics: list[Syllable],
    barring: Barring,
    with_graces: bool,
) -> Player:
    graces: Graces = {}
    if with_graces and not part.instrument.is_drums:
        tones, graces = set_graces_apart(tones)
    is_written = rounding.is_written(part, tones, barring)
    move = rounding.round_written if is_written else rounding.round_performed
    staves = share_out(move(tones, barring), part)
    if len(staves) > 1 and not is_written:
        staves = [_rounded_alone(share, tones, barring) for share in staves]
    return Player(
        part.name,
        part.instrument,
        [part.track],
        part.track.key if part.track else None,
        is_performed=part.is_from_midi or not is_written,
        staves=staves,
        lyrics=lyrics,
        graces=graces,
    )


def _rounded_alone(share: Share, played: Sequence[Tone], barring: Barring) -> Share:
    """One hand keeps its own rhythm, whatever the other plays against it."""
    numbers = {tone.number for tone in share.tones}
    own = [tone for tone in played if tone.number in numbers]
    return share._replace(tones=rounding.round_performed(own, barring))


def _as_one(first: Player, second: Player) -> Player:
    return first._replace(
        name=(
            first.name
            if first.name == second.name
            else first.instrument.name.capitalize()
        ),
        tracks=[*first.tracks, *second.tracks],
        graces={**first.graces, **second.graces},
        is_performed=first.is_performed or second.is_performed,
        staves=grand_staff(
            *sorted(map(_tones, (first, second)), key=height, reverse=True)
        ),
    )


def _tones(player: Player) -> list[Tone]:
    return joined([share.tones for share in player.staves])
