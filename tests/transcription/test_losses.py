"""Each kind of loss is one warning, with its first bar and who can hold it."""

import re

import pytest

from benchmarks.corpus import played
from runtime_lib import Instrument
from runtime_lib.dialects.parts import Line, Piece
from transpile.languages import LANGUAGES
from transpile.transcription import to_module, to_score

PLAIN = "C4:1 D4 E4 F4"
ALL = " ".join(LANGUAGES)


def piece(*later, **settings):
    """Four bars, or one that the `later` ones follow."""
    whole = Piece(key="C major", **settings)
    whole.add_part("Solo", Line(PLAIN, *(later or [PLAIN] * 3)))
    return whole


def changed(bar, beat=1, **changes):
    whole = piece()
    whole.change(bar, beat, **changes)
    return whole


def joined_by(instrument):
    whole = piece()
    whole.add_part("Other", Line("r:4 C3 D3 E3"), instrument=instrument)
    return whole


def marked(method, *arguments):
    whole = piece()
    getattr(whole.parts[0], method)(*arguments)
    return whole


def warnings(whole, language):
    """Each as its message, its bar, and the target that it recommends."""
    _, messages = to_score(whole.to_sheet().timeline(), language, "tune.abc")
    return [
        (
            each.message,
            int(re.search(r"first in bar (\d+)", each.message)[1]),
            (re.findall(r"use --to (\w+)", each.help) or ["python"])[0],
        )
        for each in messages
    ]


CASES = {
    "dynamics": (piece("C4@99 D4 E4@30 F4", "C4@20:4"), ALL, "python"),
    "tempo": (changed(2, tempo=60), "beats mu_sic sickbeets beethoven", "cflat"),
    "tempo changes": (changed(2, 3, tempo=60), ALL, "python"),
    "change to 2/4": (
        changed(2, meter="2/4"),
        "beats mu_sic sickbeets beethoven",
        "cflat",
    ),
    "change to 2/2": (changed(2, meter="2/2"), ALL, "python"),
    "a bar of only 7/3 beats": (changed(2, length="7/3"), ALL, "python"),
    "key": (changed(2, key="F major"), ALL, "python"),
    "instruments": (joined_by("cello"), "beats mu_sic sickbeets cflat", "beethoven"),
    "drums": (joined_by("drums"), "beats mu_sic sickbeets cflat", "beethoven"),
    "voices": (joined_by("piano"), "mu_sic", "beethoven"),
    "lyrics": (marked("sing", 2, {1: "la ", 2: "la "}), ALL, "python"),
    "pedal": (marked("pedal", 2, {1: 127, 4: 0}), ALL, "python"),
    "controllers": (marked("control", 7, 2, {1: 20}), ALL, "python"),
    "markers": (marked("mark", "marker", 2, {1: "Chorus"}), ALL, "python"),
    "frequencies": (piece("250Hz 251Hz"), "mu_sic sickbeets beethoven cflat", "beats"),
    "spelling": (piece("F##4 Bbb4"), ALL, "python"),
    "the spelling": (piece("Gb4 G4"), "beats", "beethoven"),
    "spelling of": (piece("E#4"), ALL, "python"),
    "shortened": (piece("C4:5 D4:7"), "cflat", "beethoven"),
    "octaves": (piece("C10"), "beats mu_sic sickbeets beethoven", "cflat"),
    "are moved": (piece("C4:1/97 D4:1/89 E4:1"), "beats sickbeets cflat", "beethoven"),
}


@pytest.mark.parametrize("words", CASES)
def test_a_loss_is_one_warning(words):
    whole, losers, holder = CASES[words]
    for language in LANGUAGES:
        found = [each[1:] for each in warnings(whole, language) if words in each[0]]
        assert found == ([(2, holder)] if language in losers else []), language
        played(to_score(whole.to_sheet().timeline(), language, "a.abc")[0], language)


@pytest.mark.parametrize("words", CASES)
def test_what_is_recommended_does_hold_it(words):
    whole, _, holder = CASES[words]
    music = whole.to_sheet().timeline()
    if holder == "python":
        text, messages = to_module(music, "a.abc")
    else:
        text, messages = to_score(music, holder, "a.abc")
    again = played(text, holder)
    assert messages == []
    assert sorted(sound[:5] for sound in again.sounds) == sorted(
        s[:5] for s in music.sounds
    )
    assert (again.bars, again.tempos) == (music.bars, music.tempos)
    assert [event[:3] for event in again.events] == [
        event[:3] for event in music.events
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_plain_tune_loses_nothing(language):
    assert warnings(piece(), language) == []


def test_a_pickup_is_bar_0():
    whole = Piece(pickup=1)
    whole.add_part("Solo", Line("C4", PLAIN)).sing(0, {4: "Oh "})
    assert [each[1] for each in warnings(whole, "beethoven")] == [0]


def test_the_tempo_is_that_of_the_first_note():
    whole = Piece(tempo=240)
    whole.add_part("Solo", Line("r:4", PLAIN))
    whole.change(2, tempo=80)
    assert (
        "@tempo 80\n" in to_score(whole.to_sheet().timeline(), "sickbeets", "a.abc")[0]
    )


@pytest.mark.parametrize(
    "given, heard",
    [
        ("flute, harpsichord", "flute, harpsichord"),
        ("oboe, cello", "oboe, violin"),
        ("piano, tuba, marimba", "piano, trumpet, piano"),
    ],
)
def test_sick_beets_comes_as_near_as_it_can(given, heard):
    whole = Piece()
    for beat, name in enumerate(given.split(", "), 1):
        whole.add_part(name, Line(f"r:{beat} C4"), instrument=name)
    text, messages = to_score(whole.to_sheet().timeline(), "sickbeets", "a.abc")
    assert (
        ", ".join(s.instrument.name for s in played(text, "sickbeets").sounds) == heard
    )
    assert len(messages) == (given != heard)


def test_only_the_module_has_other_drum_kits():
    whole = joined_by(Instrument(25, is_drums=True))
    assert [each[1:] for each in warnings(whole, "beethoven")] == [(2, "python")]
    again = played(to_module(whole.to_sheet().timeline(), "a.abc")[0], "python")
    assert Instrument(25, is_drums=True) in {s.instrument for s in again.sounds}
