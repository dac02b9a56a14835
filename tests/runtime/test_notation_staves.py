"""Which staff, voice and clef each note gets."""

import music21
import pytest
from pages import FLUTE, heard, line, piece, read, read_back, staves, texts, tree

from runtime_lib import Instrument, Key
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
