"""ABC tunes, by the standard and as people really type them."""

from fractions import Fraction
from io import BytesIO

import pytest

from runtime_lib import Key, Meter, MusicError, MusicWarning, formats
from runtime_lib.formats.importing.abc import reader
from runtime_lib.formats.inputs import Input

pytestmark = pytest.mark.filterwarnings("error")

BOOK = "X:3\nT:First\nK:C\nC|\n\nSome notes on it.\n\nX:7\nT:Second\nK:C\nD|\n\nX:7\nK:C\n#?\n"


def load(text, **options):
    return formats.load(BytesIO(text.encode()), **options)


def tune(body, header="M:4/4\nL:1/4\nK:C"):
    return load(f"X:1\n{header}\n{body}\n")


def names(timeline):
    return " ".join(sound.pitch.name for sound in timeline.sounds)


def rhythm(timeline):
    return " ".join(f"{sound.start}+{sound.duration}" for sound in timeline.sounds)


ORDERS = {
    "|:C|D:|E|": "CDCDE",
    "C|D:|E:|": "CDCDEE",
    "C::D:|": "CCDD",
    "C:||:D:|": "CCDD",
    "C||D:|": "CDD",
    "|:C||D:|": "CDCD",
    "|:C|:D:|": "CDD",
    "|:C|D|]": "CD",
    "|::C::|": "CCC",
    "|:C|1D:|2E|F|]": "CDCEF",
    "|:C|[1D:|\n[2E||F:|": "CDCEFF",
    "C|1D:|2E|F|1G:|2A|": "CDCEFGFA",
    "|:C|1,2D:|3E|]": "CDCDCE",
    "|:C|1D:|E|": "CDCE",
    "|:C|1D:|2E:|": "CDCE",
    "C:|2D|": "CCD",
    "|:C!fine!:|D!D.C.!|]": "CCDC",
    'C|"^Fine"D||E"^D.C. al Fine"|]': "CDECD",
    "C|SD|E!D.S.!|]": "CDEDE",
    "C|SDO|E!D.S.!||OF|]": "CDEDF",
    "|:C|1D:|2E||F|!dacapo!": "CDCEFCEF",
}


@pytest.mark.parametrize("body", ORDERS)
def test_repeats_endings_and_jumps_are_played_out(body):
    assert names(tune(body)).replace("4", "").replace(" ", "") == ORDERS[body]


def test_parts_are_played_in_the_header_s_order():
    assert names(tune("P:A\nC:|\nP:B\nD|", "P:(BA)2B\nK:C")) == "D4 C4 C4 D4 C4 C4 D4"


PITCHES = {
    "^F F/ f/ =F F|F": "F#4 F#4 F#5 F4 F4 F4",
    "_B-|B B": "Bb4 B4",
    "[^CE] C": "C#4 E4 C#4",
    "^^C __d' B,": "C##4 Dbb6 B3",
    "[K:Eb] E [K:F#m] G [K:Ador] F C": "Eb4 G#4 F#4 C4",
    "[K:D exp _b] F B [K:Bloc] F [K:Hp] C": "F4 Bb4 F4 C#4",
    "[K:G bass] F [K:clef=treble] F [K:treble-8] F": "F#4 F#4 F#3",
    'HC TD ~E .F "Am"G ">x"A !trill!B +fermata+c': "C4 D4 E4 F4 G4 A4 B4 C5",
    "%%propagate-accidentals octave\n^F f F": "F#4 F5 F#4",
}


@pytest.mark.parametrize("body", PITCHES)
def test_pitches_keep_their_spelling(body):
    assert names(tune(body)) == PITCHES[body]


RHYTHMS = {
    "C2 C/ C// C3/4": "0+2 2+1/2 5/2+1/4 11/4+3/4",
    "(C>D) E<(F G)>>[AA]": "0+3/2 3/2+1/2 2+1/2 5/2+3/2 4+7/4 23/4+1/4 23/4+1/4",
    "(3CDE F": "0+2/3 2/3+2/3 4/3+2/3 2+1",
    "(3:2:2C2D E": "0+4/3 4/3+2/3 2+1",
    "[CE]2-[CE] [C-E][CG]": "0+3 0+3 3+2 3+1 4+1",
    "x C z2|Z2|C": "1+1 12+1",
    "C [L:1/8] C": "0+1 1+1/2",
    "C {gf}D": "0+1 3/4+1/8 7/8+1/8 1+1",
    "{gf}D": "0+1/8 1/8+1/8 1/4+3/4",
    "|:C3 D-|1D4:|2D2 E2|": "0+3 3+5 8+3 11+3 14+2",
}


@pytest.mark.parametrize("body", RHYTHMS)
def test_lengths_are_exact(body):
    assert rhythm(tune(body)) == RHYTHMS[body]


def test_the_heading_arrives_and_a_bar_split_by_a_repeat_is_one():
    header = "T:Caf\\'e &amp; Jig\nT:Other\nC:Trad. % who?\nM:6/8\nQ:3/8=100\nK:Em"
    jig = tune("B|E3 G3|B3 e2:|f|g6|]", header)
    assert (jig.title, jig.composer, jig.tempos) == ("Café & Jig", "Trad.", [(0, 150)])
    assert [bar.duration for bar in jig.bars] == [Fraction(1, 2), 3, 3, 3, 3, 3]
    assert (jig.first_bar, *jig.bars[0][2:4]) == (0, Meter(6, 8), Key(1, minor=True))


def test_a_repeat_goes_back_to_the_tempo_of_its_place():
    tempos = tune("[Q:1/4=90]C4|:D4|[Q:1/4=60]E4:|").tempos
    assert tempos == [(0, 90), (8, 60), (12, 90), (16, 60)]


def test_voices_are_parts_however_they_are_interleaved():
    header = 'L:1/4\nV:S name="Descant"\n%%MIDI program 73\nV:B clef=bass\nK:C'
    duet = tune("[V:S] c2 & e2|\n[V:B] C,2|\nV:S\nd2:|\nV:B\nG,2|", header)
    found = [(s.start, s.pitch.name, s.track.name, s.voice) for s in duet.sounds]
    assert found[:5] == [
        (0, "C5", "Descant", 1),
        (0, "E5", "Descant", 2),
        (0, "C3", "B", 1),
        (2, "D5", "Descant", 1),
        (2, "G3", "B", 1),
    ]
    assert len(found) == 10
    assert [s.instrument.name for s in duet.sounds[:3]] == ["flute", "flute", "piano"]


def test_a_repeat_sings_the_next_verse():
    song = tune("CDE2:|F4|\nw:Mor-ning_ bright\nw:Eve-ning *")
    words = [(event.start, event.data) for event in song.events]
    assert words == [(0, "Mor-"), (1, "ning"), (4, "Eve-"), (5, "ning"), (8, "bright")]


def test_dynamics_are_heard():
    soft, accent, after, loud = (s.velocity for s in tune("!p!C !sfz!D E !f!F").sounds)
    assert soft == after < loud < accent


def test_a_tune_is_picked_by_its_number_and_the_others_are_not_read():
    assert names(load(BOOK, tune=3)) == "C4"
    assert load(BOOK, tune=7).title == "Second"


def test_the_numbers_of_a_book():
    assert reader.numbers(Input(BOOK.encode(), [])) == [3, 7, 8]


def test_a_number_that_no_tune_has_is_a_place_in_the_book():
    assert [load(BOOK, tune=n).title for n in (1, 2, 3)] == ["First", "Second", "First"]


def test_a_tune_with_no_readable_note_says_why():
    with pytest.raises(MusicError, match="'C999999999' on line 5 .*has that length"):
        tune("C999999999")


@pytest.mark.parametrize("number", [None, 0, 4])
def test_a_book_lists_its_tunes(number):
    with pytest.raises(
        MusicError, match="3 tunes.*\n +3  First\n +7  Second\n +8"
    ) as e:
        load(BOOK, tune=number)
    assert "--tune" in e.value.help


def test_what_makes_no_sense_is_left_out_with_its_line():
    with pytest.warns(MusicWarning, match="'M:waltz' on line 2 .*'D/0' on line 4"):
        assert names(tune("C D/0 E", "M:waltz\nK:C")) == "C4 E4"


def test_a_sharp_after_its_note_is_explained():
    with pytest.warns(MusicWarning, match=r"a sharp is written before its note: \^c'"):
        tune("G c'# G")


@pytest.mark.parametrize(
    "body, message",
    [
        ("GAB|\nGABc|d2B|", "bar 2 on line 6 has 4 beats, where 3/4 has 3$"),
        ("D|GAB|GA|d2B|", "bar 2 on line 5 has 2 beats, where 3/4 has 3$"),
    ],
)
def test_a_miscounted_bar_is_named(body, message):
    with pytest.warns(MusicWarning, match=message):
        tune(body, "M:3/4\nL:1/4\nK:G")


def test_a_bar_may_be_short_between_sections():
    music = tune("D|:GAB|G3:|\n|:d|gfe|d2||GAB|G|AB|G|]", "M:3/4\nL:1/4\nK:G")
    assert music.duration == 26


@pytest.mark.parametrize("mode, key", [("Edor", "B minor"), ("Dmix", "G major")])
def test_a_mode_takes_the_key_of_its_own_colour(mode, key):
    assert tune("E", f"K:{mode}").bars[0].key == Key(key)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
def test_any_encoding_and_line_end(tmp_path, encoding, line_end):
    text = "X:1\nT:Bourrée\nK:G\nF|\nG|".replace("\n", line_end)
    (tmp_path / "a.ABC").write_bytes(text.encode(encoding))
    timeline = formats.load(tmp_path / "a.ABC")
    assert (timeline.title, names(timeline)) == ("Bourrée", "F#4 G4")


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "empty"), ("Dear Ann,", "no tune in ABC"), ("X:1\nK:C\n", "no notes")],
)
def test_what_is_no_tune_is_refused(tmp_path, text, cause):
    (tmp_path / "a.abc").write_text(text)
    with pytest.raises(MusicError, match=f"cannot read .*a.abc: .*{cause}"):
        formats.load(tmp_path / "a.abc")
