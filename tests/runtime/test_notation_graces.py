"""Short notes that are written as grace notes, and those that are not."""

from fractions import Fraction

import pytest
from pages import heard, line, piece, read, read_back, staves, tree

from runtime_lib import Key, Sheet
from runtime_lib.dialects import mu_sic
from runtime_lib.formats.notation.engraving import Engraving
from runtime_lib.formats.notation.layout.score import spelt_pitches


def to_music21(timeline):
    return Sheet.from_timeline(timeline).to_music21()


def shown(score):
    """Each note and rest with its length; a grace note is in braces."""
    return " ".join(
        f"{{{name}}}" if note.duration.isGrace else f"{name}:{note.quarterLength:g}"
        for note in score.recurse().notesAndRests
        for name in ["+".join(p.nameWithOctave for p in note.pitches) or "r"]
    )


def jig(tmp_path, notes):
    path = tmp_path / "jig.abc"
    path.write_text(f"X:1\nM:6/8\nL:1/8\nK:C\n{notes}|]\n")
    return Sheet.load(path)


@pytest.mark.parametrize("score_of", [read, to_music21])
@pytest.mark.parametrize("by_midi", [False, True])
@pytest.mark.parametrize(
    "notes, expected",
    [
        ("G3 B3|{B}A3 {c}B3", "G4:1.5 B4:1.5 {B4} A4:1.5 {C5} B4:1.5"),
        ("d3 {ede}d3", "D5:1.5 {E5} {D5} {E5} D5:1.5"),
        ("{d}G3 A3", "{D5} G4:1.5 A4:1.5"),
        ("G3 {c}B3|z3 {c}B3", "G4:1.5 {C5} B4:1.5 r:1.5 {C5} B4:1.5"),
        ("[EG]3 {d}[Ac]3", "E4+G4:1.5 {D5} A4+C5:1.5"),
        ("{g}A{gfe}d2 d3", "{G5} A4:0.5 {G5} {F5} {E5} D5:1 D5:1.5"),
    ],
    ids=["over a bar line", "a run", "first", "after a rest", "chords", "crowded"],
)
def test_grace_notes_leave_the_rhythm_whole(
    tmp_path, score_of, by_midi, notes, expected
):
    sheet = jig(tmp_path, notes)
    if by_midi:
        sheet.save(tmp_path / "jig.mid")
        sheet = Sheet.load(tmp_path / "jig.mid")
    assert shown(score_of(sheet.timeline())) == expected


def test_grace_notes_keep_their_ids_and_their_sound(tmp_path):
    timeline = jig(tmp_path, "G3 {^c}d3|{fe}^c6").timeline()
    graces = tree(timeline).findall(".//note[grace]")
    assert [note.get("id") for note in graces] == ["n1", "n3", "n4"]
    assert [note.find("grace").get("slash") for note in graces] == ["yes", None, None]
    assert graces[0].findtext("accidental") == "sharp"
    assert heard(read_back(timeline)) == heard(timeline)
    drawn = Engraving(timeline, cropped=True).page(1).findall(".//*[@class='note']")
    assert [note.get("id") for note in drawn] == [f"n{n}" for n in range(6)]


def test_grace_notes_may_be_a_voice_of_their_own():
    sounds = line("G4:2 A4:2", voice=1) + line("r:15/8 B4:1/8", voice=2)
    assert shown(read(piece(sounds))) == "G4:2 {B4} A4:2"


def test_a_chain_may_open_with_a_grace_note():
    song = mu_sic.Song(120)
    song.play("G4", 2)
    song.wait(Fraction(15, 8))
    song.play("B4", Fraction(1, 8))
    song.then("A4", 2)
    assert shown(song.to_sheet().to_music21()) == "G4:2 {B4} A4:2"


@pytest.mark.parametrize("voices", [(0, 0), (1, 2)])
@pytest.mark.parametrize(
    "upper, lower",
    [
        ("C5:7/8 D5:1/8 E5", "A4 r"),
        ("C5:1/8 D5:3/8 E5:1/2", "r"),
        ("r:7/8 D5:1/8 E5", "G4 A4"),
        ("r:7/8 D5:1/8 E5", "C3 r"),
        ("C5:1/2 D5:1/8 E5:1/8 F5:1/8 G5:1/8 A5", "A4 r"),
    ],
    ids=["dotted", "snapped", "an upbeat", "over a bass", "a run"],
)
def test_a_32nd_of_the_rhythm_stays(voices, upper, lower):
    timeline = piece(line(upper, voice=voices[0]) + line(lower, voice=voices[1]))
    assert tree(timeline).find(".//grace") is None
    assert heard(read_back(timeline)) == heard(timeline)


def test_a_grace_note_goes_to_its_own_hand():
    sounds = line("E5:2 D5:2") + line("C3:2 G2:2") + line("r:15/8 A2:1/8")
    assert staves(piece(sounds)) == ["E5 D5", "C3 A2 G2"]


def test_a_short_note_that_leads_two_ways_is_written_once():
    forked = line("r:3/4 D5:1/8 A4+G5:1/8 G4+A5")
    notes = tree(piece(line("G4+A5") + forked)).findall(".//note[@id]")
    ids = [note.get("id") for note in notes if "-" not in note.get("id")]
    assert sorted(ids) == [f"n{number}" for number in range(7)]


def test_a_grace_note_is_spelt_in_the_key_like_any_other():
    timeline = piece(line("63:2 69:2") + line("r:15/8 70:1/8"), key=Key(-2))
    names = {number: pitch.name for number, pitch in spelt_pitches(timeline).items()}
    assert names == {0: "Eb4", 1: "Bb4", 2: "A4"}
