"""What Beethoven's parts are called, and the key that they are written in."""

from pathlib import Path
from xml.etree import ElementTree

import mido
import pytest

from runtime_lib import Sheet
from transpile.running.request import Request, Shaping
from transpile.running.takes import take

CHOIR = """
func enrol(Part p) { p.instrument = Instrument::flute; Score.parts < p; }
Part soprano = [{G5}];
print("from here the variables are those of main()");
Part second_alto = [{E}];
enrol(soprano); enrol(second_alto);
Part bass = [{C3}];
Score.parts < bass;
"""
SCALE = "Part p; p < {D E F# G A B C#5 D5}; Score.parts < p;"


def recorded(source, **shaping):
    Path("song.bt").write_text(source + " RenderMIDI();")
    return take(Request("song.bt", shaping=Shaping(**shaping)))


def on_the_page(source, tag):
    Sheet.from_timeline(recorded(source).music).save("song.musicxml")
    return [each.text for each in ElementTree.parse("song.musicxml").iter(tag)]


@pytest.mark.parametrize(
    "name, keys",
    [("soprano", [79]), ("second_alto", [64]), ("bass", [48]), ("flute", [79, 64])],
)
def test_a_part_is_found_by_its_variable(folder, name, keys):
    sounds = recorded(CHOIR, parts=(name,)).music.sounds
    assert [sound.pitch.midi for sound in sounds] == keys


def test_a_wrong_name_lists_the_variables(folder):
    [problem] = recorded(CHOIR, parts=("tenor",)).diagnostics
    assert problem.help.endswith("1 Soprano, 2 Second alto, 3 Bass (Piano)")


def test_parts_of_one_instrument_are_labelled_on_the_page_alone(folder):
    assert on_the_page(CHOIR, "part-name") == ["Soprano", "Second alto", "Piano"]
    Sheet.from_timeline(recorded(CHOIR).music).save("song.mid")
    names = [track.name for track in mido.MidiFile("song.mid").tracks[1:]]
    assert names == ["Flute", "Flute", "Piano"]


def test_a_name_that_several_parts_had_is_no_label(folder):
    source = "for i in range(1, 4) { Part p = [{i}]; Score.parts < p; }"
    assert {sound.track.label for sound in recorded(source).music.sounds} == {""}


@pytest.mark.parametrize(
    "setting, sharps",
    [
        ("", "2"),
        ("Score.setKeySignature(KeyMajor(C));", "0"),
        ("Score.keySignature[3] = F#;", "1"),
        ("p.keySignature = KeyMajor(C);", "0"),
    ],
)
def test_the_page_chooses_a_key_unless_one_is_set(folder, setting, sharps):
    assert on_the_page(SCALE + setting, "fifths") == [sharps]
