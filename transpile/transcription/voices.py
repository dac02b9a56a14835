"""A player's notes as voices: lines of chords that never overlap."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from runtime_lib.durations import GRACE_NOTE, Beats
from runtime_lib.formats.notation.voices import split_voices
from runtime_lib.timeline import Sound
from transpile.transcription.fair_copy import Player

Chord: TypeAlias = Sequence[Sound]

GRACE = "grace"


class Voice(NamedTuple):
    """At first, `name` only tells it from its player's other voices: `left hand 2`.

    If it has `strands`, the `voice` of each sound is an index among them.
    """

    name: str
    chords: Sequence[Chord]
    strands: Sequence[str] = ()


def voices_of(player: Player, has_chords: bool) -> list[Voice]:
    """From the top. Without chords, each of their notes goes to a voice of its own."""
    notes, graces = _without_graces(player.sounds)
    groups = {"": split_voices(notes)}
    if len(groups[""]) > 1 and len(player.hands) == 2:
        right, left = (_without_graces(hand) for hand in player.hands)
        groups = {
            "right hand": split_voices(right[0]),
            "left hand": split_voices(left[0]),
        }
        graces = sorted(right[1] + left[1], key=lambda sound: sound.start)
    groups[GRACE] = split_voices(graces)
    voices = []
    for role, found in groups.items():
        lines = [[_from_the_top(chord) for chord in line] for line in found]
        if not has_chords:
            lines = [layer for line in lines for layer in _layers(line)]
        for number, line in enumerate(lines, 1):
            is_numbered = number > 1 or (len(lines) > 1 and not role)
            voices.append(
                Voice(f"{role} {number}".strip() if is_numbered else role, line)
            )
    return voices


def interleaved(voices: Sequence[Voice]) -> list[Chord]:
    """All as one, whose chords overlap and hold notes of several lengths."""
    sounds = [
        sound._replace(voice=index)
        for index, voice in enumerate(voices)
        for chord in voice.chords
        for sound in chord
    ]
    sounds.sort(key=lambda sound: sound.start)
    return [list(chord) for _, chord in groupby(sounds, lambda sound: sound.start)]


def _without_graces(sounds: Sequence[Sound]) -> tuple[list[Sound], list[Sound]]:
    """A grace note sounds over the end of the note before, and must not displace it."""
    notes: list[Sound] = []
    graces: list[Sound] = []
    held: dict[int, tuple[Beats, Beats]] = {}
    for sound in sorted(sounds, key=lambda sound: sound.start):
        start, end = held.get(sound.voice, (0, 0))
        if sound.duration > GRACE_NOTE:
            held[sound.voice] = sound.start, sound.start + sound.duration
        is_grace = (
            sound.voice and sound.duration <= GRACE_NOTE and start < sound.start < end
        )
        (graces if is_grace else notes).append(sound)
    return notes, graces


def _from_the_top(chord: Chord) -> Chord:
    return sorted(chord, key=lambda sound: -sound.pitch.hertz)


def _layers(chords: Sequence[Chord]) -> Iterator[list[Chord]]:
    depth = 0
    while chords := [chord for chord in chords if len(chord) > depth]:
        yield [[chord[depth]] for chord in chords]
        depth += 1
