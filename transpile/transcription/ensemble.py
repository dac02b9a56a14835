"""The parts that are written, and what each of them and its voices is called."""

from collections.abc import Sequence
from typing import NamedTuple

from runtime_lib.instruments import PIANO
from transpile.transcription.abilities import Abilities
from transpile.transcription.fair_copy import Player
from transpile.transcription.losses import Losses
from transpile.transcription.voices import GRACE, Voice, interleaved, voices_of

_LONGEST_LABEL = 24


class Member(NamedTuple):
    player: Player
    label: str
    voices: Sequence[Voice]


def ensemble(
    players: Sequence[Player], target: Abilities, losses: Losses
) -> list[Member]:
    """One for each player, or one for them all in a language that has no voices."""
    is_solo = len(players) == 1
    members = [_member(each, target.holds("chords"), is_solo) for each in players]
    voices = [voice for member in members for voice in member.voices]
    if target.holds("voices") or len(voices) == 1:
        return members
    entrances = {
        (number, sound.voice): sound.start
        for number, player in enumerate(players)
        for sound in sorted(player.sounds, key=lambda sound: -sound.start)
    }
    losses.add("voices", sorted(entrances.values())[1:])
    label = members[0].label if is_solo else "ensemble"
    is_tune = all(GRACE in voice.name for voice in voices[1:])
    strands = [] if is_tune else [voice.name for voice in voices]
    everyone = Player(label, PIANO, None, [])
    return [Member(everyone, label, [Voice(label, interleaved(voices), strands)])]


def _member(player: Player, has_chords: bool, is_solo: bool) -> Member:
    voices = voices_of(player, has_chords)
    is_line = all(voice.name.startswith(GRACE) for voice in voices[1:])
    is_named = player.instrument.is_drums or (player.track and player.track.name)
    label = "melody" if is_solo and is_line and not is_named else _short(player.name)

    def named(voice: Voice) -> Voice:
        is_clear = is_solo and "hand" in voice.name
        return (
            voice if is_clear else Voice(f"{label} {voice.name}".strip(), voice.chords)
        )

    return Member(player, label, list(map(named, voices)))


def _short(name: str) -> str:
    if len(name) <= _LONGEST_LABEL:
        return name
    return name[: _LONGEST_LABEL + 1].rsplit(" ", 1)[0]
