"""Performed and written lines, side by side and as voices."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest
from pages import FLUTE, heard, line, piece, read_back

from runtime_lib import Pitch
from runtime_lib.formats.notation.voices import split_voices
from runtime_lib.timeline import Sound, Track


def loosely(sounds):
    dice = random.Random(2)
    return [
        sound._replace(
            start=sound.start + Fraction(dice.randint(1, 14), 480),
            duration=sound.duration * Fraction(dice.randint(400, 460), 480),
        )
        for sound in sounds
    ]


def test_only_a_performed_part_is_rounded():
    written = line("C5:1/5 " * 5 + "D5:1/8 E5:7/8 " + "F5:1/3 " * 60, FLUTE)
    meant = line("60 62:1/2 64:1/2 65:2")
    assert heard(read_back(piece(written + loosely(meant)))) == heard(
        piece(written + meant)
    )


def test_each_hand_keeps_its_own_rhythm():
    meant = line("76:1/3 77:1/3 79:1/3 " * 4) + line("36:1/2 43:1/2 " * 4)
    played = piece(loosely(meant))
    assert heard(read_back(played)) == heard(piece(meant))


def test_a_sequencer_s_legato_is_one_voice():
    tune = Track("Tune", channel=0)
    meant = line("72 74 76 77", FLUTE, tune)
    legato = [sound._replace(duration=Fraction(5, 4)) for sound in meant[:-1]]
    assert heard(read_back(piece(legato + meant[-1:]))) == heard(piece(meant))


def test_an_author_s_voices_stay_apart_and_chords_whole():
    sounds = line("C3+G3:2", voice=1) + line("E5:1/11 D5", voice=2)
    voices = split_voices(sounds)
    names = [[[sound.pitch.name for sound in chord] for chord in v] for v in voices]
    assert names == [[["C3", "G3"]], [["E5"], ["D5"]]]


@pytest.mark.parametrize("seed", range(8))
def test_voices_lose_nothing_and_never_overlap(seed):
    dice = random.Random(seed)
    sounds = [
        Sound(*(Fraction(dice.randint(1, n), 6) for n in (40, 9)), Pitch.from_midi(key))
        for key in dice.choices(range(58, 64), k=40)
    ]
    voices = split_voices(sounds)
    assert Counter(s for voice in voices for chord in voice for s in chord) == Counter(
        sounds
    )
    for voice in voices:
        assert all(len({(s.start, s.duration) for s in chord}) == 1 for chord in voice)
        assert all(a[0].start + a[0].duration <= b[0].start for a, b in pairwise(voice))
