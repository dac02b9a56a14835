"""Which staff, voice and clef each note gets."""

from fractions import Fraction

import music21
import pytest
from pages import FLUTE, heard, line, piece, read, read_back, staves, texts, tree

from runtime_lib import Instrument, Key, Sheet
from runtime_lib.dialects import mu_sic
from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.timeline import Event, Track


def voices(*lines, **fields):
    sounds = [line(text, voice=n, **fields) for n, text in enumerate(lines, 1)]
    return piece([sound for voice in sounds for sound in voice], key=Key(0))


def clefs(timeline):
    return [
        (int(bar.get("number")), clef.findtext("sign") + clef.findtext("line"))
        for bar in tree(timeline).iter("measure")
        for clef in bar.iter("clef")
        if clef.get("number") != "1"
    ]


def test_a_melody_keeps_its_staff_below_middle_c():
    timeline = voices("C3:2 E4:2", "E4 C4 A3 G3")
    assert staves(timeline) == ["E4 C4 A3 G3", "C3 E4"]
    assert [group.symbol for group in read(timeline)[music21.layout.StaffGroup]] == [
        "brace"
    ]


def test_two_piano_lines_get_two_staves_even_in_one_rhythm():
    assert staves(voices("E5 F5", "C5 D5")) == ["E5 F5", "C5 D5"]


@pytest.mark.parametrize(
    "lines, expected",
    [
        (["C4", "E4"], ["C4 E4"]),
        (["C4 D4", "E4 F4", "G4 A4"], ["C4 E4 G4 D4 F4 A4"]),
        (["E5 D5 C5:2", "G3:4", "E3:4", "C3:4"], ["E5 D5 C5", "C3 E3 G3"]),
    ],
)
def test_voices_that_only_make_chords_are_chords(lines, expected):
    assert staves(voices(*lines)) == expected


def test_four_voices_share_two_staves_and_keep_their_stems():
    timeline = voices("C5 B4 C5:2", "E4 G4:2 E4", "G3 D4 C4:2", "C3 G2:2 C3")
    stems = [
        [
            {note.stemDirection for note in voice.notes}
            for voice in part[music21.stream.Voice]
        ]
        for part in read(timeline).parts
    ]
    assert stems == [[{"up"}, {"down"}]] * 2
    assert staves(timeline) == ["C5 B4 C5 E4 G4 E4", "G3 D4 C4 C3 G2 C3"]
    assert heard(read_back(timeline)) == heard(timeline)


def test_two_flutes_share_a_staff_unless_they_cross():
    assert len(staves(voices("C6 B5 A5:2", "E5:2 F5:2", instrument=FLUTE))) == 1
    assert len(staves(voices("C6 B4 A5:2", "E5 E5 F5:2", instrument=FLUTE))) == 2


def test_two_piano_parts_are_one_grand_staff():
    left, right = line("C3 G3", track=Track("Left", 0)), line(
        "E5:2", track=Track("Right", 1)
    )
    timeline = piece(left + right + line("C5", FLUTE, Track("Flute", 2)))
    assert texts(timeline, ".//part-name") == ["Piano", "Flute"]
    assert staves(timeline) == ["E5", "C3 G3", "C5"]


def test_two_whole_pianos_and_a_singer_are_not_hands():
    first, second = Track("Primo", 0), Track("Secondo", 1)
    duo = piece(line("C2+C5", track=first) + line("C2+E5", track=second))
    assert texts(duo, ".//staves") == ["2", "2"]
    sounds = line("C5", track=first) + line("C3", track=second)
    song = piece(sounds, events=[Event(0, "lyric", "la", first)])
    assert texts(song, ".//part-name") == ["Primo", "Secondo"]


def test_without_voices_each_hand_follows_its_own_line():
    timeline = piece(
        line("G5 F5 E5 D5 C5:4") + line("C3:1/2 G3:1/2 C4:1/2 E4:1/2 " * 2)
    )
    assert staves(timeline)[0] == "G5 F5 E5 D5 C5"


def test_a_left_hand_that_stays_high_changes_clef():
    timeline = voices("C6:24", "C3 " * 8 + "G4 A4 B4 C5 " * 2 + "C2 " * 8)
    assert clefs(timeline) == [(1, "F4"), (3, "G2"), (5, "F4")]


def test_one_high_note_changes_no_clef():
    assert clefs(voices("C6:12", "C3:4 G4:4 C3:4")) == [(1, "F4")]


@pytest.mark.parametrize(
    "instrument, expected", [("cello", [(1, "F4"), (3, "C4")]), ("guitar", [(1, "G2")])]
)
def test_a_player_changes_only_to_a_clef_that_the_instrument_uses(instrument, expected):
    notes = "E2 G2 A2 C3 " * 2 + "C4 D4 G4 A4 " * 2
    assert clefs(piece(line(notes, Instrument.named(instrument)))) == expected


def test_a_lone_tune_stays_on_one_staff():
    assert len(staves(piece(line("F3 G3 C4 E4 G4 C5 E5 A5")))) == 1


def test_a_solo_between_duets_goes_whole_to_the_nearer_hand():
    duet = line("r:4 E5:2 D5:2", voice=1) + line("r:4 C3:4", voice=2)
    solos = line("C3 G3 C4 G3 r:4 B3 G4 C5 E5")
    assert staves(piece(duet + solos)) == ["E5 D5 B3 G4 C5 E5", "C3 G3 C4 G3 C3"]


def test_a_part_s_name_chooses_its_clef_where_its_sound_does_not():
    strings = Instrument.named("strings")
    assert clefs(piece(line("D4 A3", strings, Track("Viola II")))) == [(1, "C3")]


def test_a_closing_chord_too_wide_for_one_hand_is_shared():
    assert staves(voices("E5 D5", "C3 G2 C3+G3+E4+C5")) == [
        "E5 D5 E4 C5",
        "C3 G2 C3 G3",
    ]


def test_notes_added_under_two_voices_are_a_third():
    upper = line("A5 C6 E6 A6", voice=1) + line("A4+C5+E5:4", voice=2)
    assert staves(piece(upper + line("A2:4")))[1] == "A2"


def test_a_tune_that_starts_beside_a_drone_is_not_part_of_it():
    assert staves(piece(line("B2+F#3:4") + line("B3 D4 B4:2"))) == [
        "B3 D4 B4",
        "B2 F#3",
    ]


def test_a_held_note_goes_to_the_hand_that_can_hold_it():
    broken = line("C4:2") + line("r:1/2 G4:1/2 C5:1/2 F5:1/2")
    assert staves(piece(broken)) == ["G4 C5 F5", "C4"]


def song(text):
    """In μ-sic: `C4+E4:2` is played, `>C4` follows with `then`, and a number waits."""
    result = mu_sic.Song(120)
    for word in text.split():
        names, _, beats = word.lstrip(">").partition(":")
        if word[0].isdigit():
            result.wait(Fraction(word))
        else:
            place = result.then if word[0] == ">" else result.play
            place(mu_sic.Chord(*names.split("+")), Fraction(beats or 1))
    return result.to_sheet().timeline()


@pytest.mark.parametrize(
    "text, expected",
    [
        (
            "C5 A2:1/2 1/2 E3:1/2 1/2 D5+A3:1/2 1/2 E5:1/4 C4+E4:1/2 1/4 F5:1/4",
            ["C5 D5 E5 F5", "A2 E3 A3 C4 E4"],
        ),
        (
            "E5:2 C3 >G3 >D5+B2 >G3 >C5 C3+G3:2 1 E5",
            ["E5 D5 C5 E5", "C3 G3 B2 G3 C3 G3"],
        ),
        ("C6:2 C2 >G2 >E5 C3:2 1 D5", ["C6 E5 D5", "C2 G2 C3"]),
        (
            "C3:4 E4 >C4 >A3 >G3 1 E5:2 C3 >G3 >D5+B2 >G3",
            ["E4 C4 A3 G3 E5 D5", "C3 C3 G3 B2 G3"],
        ),
        ("E5:4 C4 1 G4 1 E4 1 G4", ["E5", "C4 G4 E4 G4"]),
        ("C5+C3 E4:2 1 B4+D3", ["C5 B4 E4", "C3 D3"]),
        (
            "C5:2 C4:1/2 1/2 G4:1/2 >E4:1/2 >G4:1/2 >E5 C3:1/2",
            ["C5 E5", "C4 G4 E4 G4 C3"],
        ),
    ],
    ids=[
        "no chains",
        "holding both",
        "hopping",
        "a low tune among them",
        "broken",
        "wide",
        "leading to either hand",
    ],
)
def test_hands_that_share_one_clock_are_told_apart(text, expected):
    assert staves(song(text)) == expected


@pytest.mark.parametrize(
    "names, expected",
    [
        (("Soprano", "Alto"), ["Soprano", "Alto"]),
        (("Voice", "Piano"), ["Voice", "Piano"]),
        (("Piano RH", "Piano LH"), ["Piano"]),
        (("melody", "bass"), ["Piano"]),
        (("V1", "V2"), ["Piano"]),
        (("MusicXML Part", "MusicXML Part"), ["Piano"]),
        (("piano", "piano"), ["Piano"]),
    ],
)
def test_parts_with_names_of_their_own_are_not_hands(names, expected):
    upper, lower = (Track(name, number) for number, name in enumerate(names))
    timeline = piece(line("A4 C5", track=upper) + line("F4 A4", track=lower))
    assert texts(timeline, ".//part-name") == expected


def test_a_name_is_the_same_after_midi(tmp_path):
    Sheet.from_timeline(piece(line("C5", FLUTE))).save(tmp_path / "a.mid")
    assert texts(Sheet.load(tmp_path / "a.mid").timeline(), ".//part-name") == ["Flute"]


@pytest.mark.parametrize(
    "turn, offset", [("A4 r r F2", 11), ("A4 B4 C2 C2", 10), ("C2 C2 C2 C2", 8)]
)
def test_a_clef_changes_at_the_beat_where_the_register_does(turn, offset):
    timeline = voices("C6:20", "G4 A4 B4 C5 " * 2 + turn + " C2" * 8)
    for score in (read(timeline), Sheet.from_timeline(timeline).to_music21()):
        found = score.parts[1].flatten()[music21.clef.Clef]
        assert [(clef.offset, clef.sign) for clef in found] == [(0, "G"), (offset, "F")]
    assert Engraving(timeline, cropped=True).text(1).count('-E07C"') == 2  # small F


def test_a_chord_too_wide_for_one_hand_is_shared_while_another_voice_sounds():
    assert staves(voices("E5:4", "C3 G2 C3+G4:2")) == ["E5 G4", "C3 G2 C3"]


@pytest.mark.parametrize("name", ["Bass", "Baritone 2"])
def test_a_low_singer_reads_the_bass_clef_even_high_up(name):
    assert clefs(piece(line("A3 E4 D4 E4", track=Track(name)))) == [(1, "F4")]


@pytest.mark.parametrize(
    "instrument, expected", [("Flute", ["High", "Alto"]), ("Piano", ["Piano"])]
)
def test_parts_of_one_name_go_by_their_labels(instrument, expected):
    sounds = [
        line("C5", Instrument.named(instrument), Track(instrument, n, label=label))[0]
        for n, label in enumerate(["High", "Alto"])
    ]
    assert texts(piece(sounds), ".//part-name") == expected
