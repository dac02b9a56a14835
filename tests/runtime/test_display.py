"""What a notebook shows: a page with a player, and the piano roll."""

import base64
import io
import re
from xml.etree import ElementTree

import pytest
import soundfile

from runtime_lib import Measure, Note, Sheet
from runtime_lib.formats import html

MARKUP = '</svg><script a="1">&\x00'


def picture_in(output):
    return ElementTree.fromstring(re.search("<svg.*</svg>", output, re.DOTALL)[0])


def seconds_in(output):
    data = base64.b64decode(re.search('audio/mpeg;base64,([^"]*)', output)[1])
    return soundfile.info(io.BytesIO(data)).duration


def of_class(picture, name):
    return picture.findall(f".//*[@class='{name}']")


def duet():
    bar = Measure(4)
    bar.add(Note("C4", 2), 0)
    bar.add(Note("G4", 1), 2, "flute")
    return bar * 2


def test_a_short_value_is_a_small_picture_on_white_with_a_player():
    output = Note("C4", 2)._repr_html_()
    picture = picture_in(output)
    assert len(of_class(picture, "note")) == 1
    assert all(int(side) < 400 for side in picture.get("viewBox").split())
    assert "background:#fff" in picture.get("style")
    assert seconds_in(output) == pytest.approx(2, abs=1)
    assert "first" not in output.split("</audio>")[1]


def test_nothing_is_fetched_or_run():
    output = Sheet(Note("C4"), title=MARKUP)._repr_html_()
    assert "<script" not in output
    links = re.findall(r'(?:href=|src=|url\()"?(.{5})', output)
    assert all(link.startswith(("#", "data:")) for link in links)


def test_two_outputs_share_no_id_and_each_has_its_own_glyphs():
    outputs = [Note("C4")._repr_html_() for _ in range(2)]
    first, second = (set(re.findall(' id="([^"]*)"', output)) for output in outputs)
    assert not first & second
    assert set(re.findall('href="#([^"]*)"', outputs[0])) <= first


def test_a_long_piece_shows_its_beginning_and_says_so():
    output = (duet() * 5000)._repr_html_()
    assert "the first page and the first 30 seconds" in output
    assert seconds_in(output) == pytest.approx(30, abs=1)


def test_a_player_alone():
    output = html.player(Note("C4", 75).to_sheet().timeline())
    assert "<svg" not in output
    assert "the first 30 seconds of a piece that lasts 1:15" in output


def test_a_player_of_the_noisiest_music_is_small():
    bar = Measure("1/4")
    for key in ("C#3", "A#2", "D2"):
        bar.add(Note(key, "1/4"), instrument="drums", velocity=127)
    assert len(html.player((bar * 130).timeline())) < 300_000


def test_empty_music_says_so():
    assert "empty" in Sheet()._repr_html_()
    assert "empty" in html.player(Sheet().timeline())
    assert "No notes" in Sheet().piano_roll()


def test_the_piano_roll_places_notes_by_time_and_pitch():
    roll = duet().piano_roll()
    assert isinstance(roll, str) and roll._repr_svg_() == roll
    low, _, high, _ = of_class(ElementTree.fromstring(roll), "note")
    assert float(low.get("x")) < float(high.get("x"))
    assert float(low.get("y")) > float(high.get("y"))
    assert float(low.get("width")) > float(high.get("width"))


def test_the_piano_roll_has_labels_bar_lines_and_a_legend():
    picture = ElementTree.fromstring(duet().piano_roll())
    assert {"C4", "1", "2", "Piano", "Flute"} <= set(picture.itertext())
    assert len(of_class(picture, "bar")) == 2
    assert len({part.get("fill") for part in of_class(picture, "part")}) == 2


def test_the_piano_roll_escapes_its_title():
    picture = ElementTree.fromstring(Sheet(Note(0), title=MARKUP).piano_roll())
    assert MARKUP[:-1] in picture.itertext()
