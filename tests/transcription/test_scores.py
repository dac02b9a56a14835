"""What a written score looks like, and what it keeps."""

import random
import re
from fractions import Fraction
from importlib import import_module

import pytest

from benchmarks.corpus import TARGETS, played, verdict
from runtime_lib import Instrument, Measure, Note, Pitch, Sheet
from runtime_lib.dialects.parts import Line, Piece
from runtime_lib.formats.notation.layout.score import lay_out
from runtime_lib.timeline import Sound, Track
from transpile import ScoreError, transcription
from transpile.languages import LANGUAGES
from transpile.transcription import to_module, to_score

SPELT = {
    "beethoven": """\
Seq melody_a = {
    Bb4:h A4:e G4:e  // bar 1
    (D4 & F4):h 0    // bar 2
};

Part melody;
melody < {
    F4            // bar 0
    melody_a * 2  // bars 1-4
    E4:5/4        // bars 5-6
};

Score.parts < melody;
RenderMIDI();
""",
    "sickbeets": """\
melody_a = (
    [ h i i ] : [ bb a g ]    // bar 1
  . { h : f, h : d } . q : r  // bar 2
)

melody = (
    q : f                // bar 0
  . melody_a . melody_a  // bars 1-4
  . wq : e               // bars 5-6
)

render(melody)
""",
    "mu_sic": """\
tempo: 90

function melody_a
  play b_4 flat 2 then after 0 play a_4 1/2 then after 0 play g_4 1/2 wait 1/2  // bar 1
  play f_4 & d_4 2 wait 3                                                       // bar 2
end function

function melody
  play f_4 1 wait 1                  // bar 0
  repeat 2 call melody_a end repeat  // bars 1-4
  play e_4 5 wait 5                  // bars 5-6
end function

call melody
""",
}


def written(music, target, origin="tune.abc"):
    if target == "python":
        return to_module(music, origin)[0]
    return to_score(music, target, origin)[0]


def notes(music):
    return sorted((s.start, s.pitch.hertz, s.duration) for s in music.sounds)


def piece_of(*names, **heading):
    piece = Piece(**heading)
    for name in names:
        piece.add_part(name, Line("C4 D4 E4 F4") * 6)
    return piece.to_sheet().timeline()


@pytest.fixture
def waltz(abc):
    return abc("[K:Bb][M:3/4]F|:B2 A/G/|[DF]2 z:|=E3-|E2|]", "C:Trad.\nQ:1/4=90")


@pytest.mark.parametrize("language", SPELT)
def test_a_tune_as_it_is_typed(waltz, language):
    heading = """\
// @title Tune
// @composer Trad.
// @key Bb major
// @meter 3/4
// @pickup 1
// @tempo 90
// Transcribed by bpm2py from tune.abc

"""
    assert written(waltz, language) == heading + SPELT[language]


@pytest.mark.parametrize("target", TARGETS)
def test_the_heading_comes_back(waltz, target):
    again = played(written(waltz, target), target)
    assert (again.title, again.composer) == ("Tune", "Trad.")
    assert again.tempos == [(0, 90)]
    assert again.first_bar == 0
    assert [bar[:4] for bar in again.bars] == [bar[:4] for bar in waltz.bars]


@pytest.mark.parametrize(
    "body, beats, sickbeets, cflat",
    [
        ("C D E2", None, None, None),
        ("C/D/ E3", "1/8", None, None),
        ("C3/8 D/8 E/ F3", "1/32", None, "1/8"),
        ("(3C/D/E/ F G2", "1/12", "1/6", "1/6"),
    ],
)
def test_a_unit_only_where_there_is_no_other_way(abc, body, beats, sickbeets, cflat):
    music = abc(body + "|")
    found = {
        each: re.search(r"@unit (\S+)", written(music, each)) for each in LANGUAGES
    }
    assert {language: unit and unit[1] for language, unit in found.items()} == {
        "beats": beats,
        "sickbeets": sickbeets,
        "cflat": cflat,
        "beethoven": None,
        "mu_sic": None,
    }


@pytest.mark.parametrize("target", TARGETS)
def test_a_passage_that_returns_is_written_once(abc, target):
    verse = "C D E F|G A B c|d e f ^c'|"
    text = written(abc(f"{verse} C4|{verse} D4|{verse} E4|"), target)
    assert re.findall(r"bars? ([\d-]+)", text) == [
        "1",
        "2",
        "3",
        "1-3",
        "4",
        "5-7",
        "8",
        "9-11",
        "12",
    ]


def test_the_voices_of_a_round_share_their_passage(abc):
    tune = "C D E F|G A B c|"
    text = written(
        abc(f"V:1 name=Lead\n{tune}z4|\nV:2 name=Echo\nz4|{tune}"), "beethoven"
    )
    assert text.count("C4 D4 E4 F4") == 1
    assert text.count("lead_a") == 3


@pytest.mark.parametrize("target", TARGETS)
def test_a_long_silence_takes_one_line(abc, target):
    music = abc("C4|" + "z4|" * 30 + "D4|")
    assert "bars 2-31" in written(music, target)
    assert verdict(music, target) == "exact"


def test_bar_numbers_are_those_of_the_results_own_page(abc):
    music = abc("C D E F||G|A B c d|e4|]")
    assert re.findall(r"bars? ([\d-]+)", written(music, "beethoven")) == [
        "1",
        "2",
        "2",
        "3-4",
    ]
    assert re.findall(r"# bar (\d)", written(music, "python")) == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    "language, legend",
    [
        ("beats", "quarter = 3, triplet eighth = 1"),
        ("sickbeets", "quarter = qi, eighth = itt, triplet eighth = i"),
        ("cflat", "quarter = q., eighth = e., triplet eighth = e"),
    ],
)
def test_a_unit_is_explained(abc, language, legend):
    assert f"In this unit, {legend}" in written(abc("(3C/D/E/ F G2|"), language)


def test_no_line_breaks_within_a_triplet(abc):
    text = written(abc("(3C/D/E/ (3F/G/A/ (3B/A/G/ (3F/E/D/|"), "sickbeets")
    assert re.findall(r"\[ (.*?) ]", text) == ["c d e f g a", "b a g f e d"]


def test_c_flat_has_a_measure_to_each_bar_where_the_meter_changes(abc):
    music = abc("V:1\n[M:3/4]^F G F|[M:4/4]F G A B|\nV:2\n[M:3/4]C3|[M:4/4]D4|")
    text, messages = to_score(music, "cflat", "a.abc")
    assert (messages, "@meter" in text) == ([], False)
    assert "+ measureOf(4, [(F 0 q), (G 0 q), (A 0 q), (B 0 q)]);  # bar 2" in text
    again = played(text, "cflat")
    assert (again.bars, notes(again)) == (music.bars, notes(music))


def test_mu_sic_has_a_column_for_each_voice(abc):
    text = written(
        abc("V:1 name=Alto\nE ^F G2|\nV:2 name=Bass\nC,2 z [B,,G,]|"), "mu_sic"
    )
    table = """\
function ensemble
  // Alto           Bass
  play e_4 1        play c_3 2        wait 1  // bar 1
  play f_4 sharp 1                    wait 1
  play g_4 2                          wait 1
                    play g_3 & b_2 1  wait 1
end function
"""
    assert table in text


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("title", ["* * *", ": colon", "Slow Air -"])
def test_a_title_that_looks_like_a_frame_needs_nothing_invisible(language, title):
    text = written(piece_of("Solo", title=title), language)
    assert (played(text, language).title, "\u2060" in text) == (title, False)


def test_a_very_short_pickup_draws_no_hint(abc):
    assert (
        played(written(abc("C/8|D4|"), "beethoven"), "beethoven").bars[1].start == 1 / 8
    )


@pytest.mark.parametrize("target", TARGETS)
def test_a_meter_that_cannot_be_written_loses_no_note(abc, target):
    assert verdict(abc("[M:4/3][L:1/3]C D E F|G A B c|"), target) == "exact"


def test_an_accidental_does_not_carry_in_c_flat(abc):
    music = abc("V:1\n|:F G A ^F:|F4|\nV:2\n|:C4:|C4|")
    assert "[(F. 0 q), (G 0 q), (A 0 q), (F+ 0 q)]" in written(music, "cflat")
    assert verdict(music, "cflat") == "exact"


def test_a_grace_note_leaves_the_tune_in_its_voice(abc):
    music = abc("C D {g}E F|")
    assert "    C4 D4 E4 F4  // bar 1\n" in written(music, "beethoven")
    assert "Seq melody_grace = {\n    0:15/32 G5:1/32 0:h" in written(
        music, "beethoven"
    )


@pytest.mark.parametrize("target", TARGETS)
def test_a_tune_with_grace_notes_keeps_to_one_staff(abc, target):
    again = played(written(abc("c d {g}e f|{a}g {f}e d c|"), target), target)
    assert [len(part.staves) for part in lay_out(again).parts] == [1]


def test_a_keyboard_has_hands():
    bar = Measure(4)
    bar.add(Note("C2", 4))
    for beat in range(4):
        bar.add(Note("E5"), beat)
    text = written(bar.to_sheet().timeline(), "sickbeets")
    assert "left_hand = (\n    w : c(-2)" in text
    assert text.endswith("render({ right_hand, left_hand })\n")


@pytest.mark.parametrize("target", TARGETS)
def test_any_name_will_do_for_a_part(target):
    names = ["", "1st Violin", "Violin 1 2", "Violin 12", "violin_12", "Alto", "alto"]
    names += ["B♭ Clarinet", "a", "hi", "Bb", "C4", "cs 4", "L", "lambda", "²", "声部"]
    names += [
        "तबला",
        "ß",
        "SS",
        "Voice",
        "Song",
        "Score",
        "whole",
        "Line",
        "rest",
        "io",
    ]
    names += [
        "x */ --> y\n@key",
        "Meter",
        "Instrument",
        "start",
        "value",
        "void",
        "x" * 99,
    ]
    for language in LANGUAGES:
        words = import_module(f"transpile.languages.{language}.words").WORDS
        names += f"{words.keywords} {words.types} {words.constants}".split()
    piece = Piece()
    for number, name in enumerate(dict.fromkeys(names)):
        piece.add_part(name, Line(f"{Pitch.from_midi(number % 99 + 12).name}:1"))
    piece.add_part("count", Line("C4 D4 E4 F4") * 6)
    assert verdict(piece.to_sheet().timeline(), target) == "exact"


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize(
    "title",
    [
        'a */ b --> c *\\ d :) """ e <-- f —> g\\',
        "one\nprint(1)\r\n@tempo 30\u2028two",
        ": about @key and @meter 3/4 --",
        "{x} # type: ignore →",
    ],
)
def test_a_title_stays_text(target, title):
    music = piece_of("Solo", title=title, composer=title)
    again = played(written(music, target, f"{title}.abc"), target)
    for text in again.title, again.composer:
        assert text.replace("\u2060", "") == " ".join(title.split())
    assert (notes(again), again.tempos) == (notes(music), music.tempos)


@pytest.mark.parametrize("target", ["beats", "python"])
def test_free_frequencies_stay_exact(target):
    music = Line("240.5Hz&C4&361Hz:2 100.25Hz:1 A0").to_sheet().timeline()
    assert notes(played(written(music, target), target)) == notes(music)


@pytest.mark.parametrize("target", TARGETS)
def test_a_performance_is_rounded_as_on_the_page(target):
    rng, track = random.Random(1), Track("Flute", channel=0)

    def loosely(beats):
        return beats + Fraction(rng.randint(1, 20), 480)

    sounds = [
        Sound(
            loosely(Fraction(n, 2)), loosely(Fraction(2, 5)), Pitch("D5"), track=track
        )
        for n in range(16)
    ]
    music = Sheet.from_sounds(sounds, 8, 100).timeline()
    again = played(written(music, target), target)
    half = Fraction(1, 2)
    assert [s[:2] for s in again.sounds] == [(n * half, half) for n in range(16)]
    [note] = to_score(music, "beethoven", "a.abc")[1]
    assert (note.severity, "rounded" in note.message) == ("note", True)


@pytest.mark.parametrize(
    "target", ["beethoven", "mu_sic", "sickbeets", "beats", "python"]
)
def test_an_authors_odd_rhythm_is_not_rounded(target):
    music = (Line("C4:1/11 D4:3/13 E4:1") * 9).to_sheet().timeline()
    assert verdict(music, target) == "exact"


@pytest.mark.parametrize("target", TARGETS)
def test_one_instrument_is_kept_everywhere(target):
    for name in "french horn", "drums":
        piece = Piece()
        piece.add_part("Solo", Line("C3 D3"), instrument=name)
        again = played(written(piece.to_sheet().timeline(), target), target)
        assert {sound.instrument for sound in again.sounds} == {Instrument.named(name)}


def test_a_score_beyond_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(transcription, "MAX_SOURCE_BYTES", 100)
    with pytest.raises(
        ScoreError, match="a score may have at most(?s:.*)--bars or --part"
    ):
        written(piece_of("Solo"), "cflat")


def test_silence_is_refused():
    with pytest.raises(ScoreError, match="tune.abc: error: there are no notes"):
        written(Measure(4).to_sheet().timeline(), "beats")
