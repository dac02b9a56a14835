"""Engraved SVG and PDF files."""

from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

from runtime_lib import Instrument, Key, Measure, Meter, Note, Pitch, Sheet
from runtime_lib.timeline import Bar, Event, Sound, Timeline, Track

MARKUP = '<b a="1">&amp; #panic() $x$'


@pytest.fixture(scope="module")
def long_piece():
    bar = Measure(4)
    for beat in range(4):
        bar.add(Note(beat), beat)
    bar.add(Note("C2", 4))
    return Sheet(bar * 70, title="Этюд")


def marked_up():
    text, track = f"{MARKUP}\x00\x1b\ud800", Track(MARKUP + "\x07")
    return Sheet.from_timeline(
        Timeline(
            [Bar(0, 4, Meter())],
            [Sound(0, 4, Pitch("C5"), track=track)],
            events=[Event(0, "lyric", text, track)],
            title=text,
        )
    )


def test_the_svg_holds_the_whole_piece(long_piece, tmp_path):
    long_piece.save(tmp_path / "a.svg")
    picture = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert len(picture.findall("{*}svg")) > 1
    assert len(picture.findall(".//*[@class='note']")) == 70 * 5
    ids = [element.get("id") for element in picture.iterfind(".//*[@id]")]
    assert len(ids) == len(set(ids))


def test_the_pdf_has_all_its_pages_on_a4(long_piece, tmp_path):
    long_piece.save(tmp_path / "a.pdf")
    pdf = PdfReader(tmp_path / "a.pdf")
    assert len(pdf.pages) > 1
    assert {round(page.mediabox.height) for page in pdf.pages} == {842}
    assert pdf.metadata.title == "Этюд"
    assert "Этюд" in pdf.pages[0].extract_text()


@pytest.mark.parametrize("ending", ["musicxml", "svg"])
def test_text_stays_text_in_xml(ending, tmp_path):
    marked_up().save(tmp_path / f"a.{ending}")
    root = ElementTree.parse(tmp_path / f"a.{ending}").getroot()
    assert not root.findall(".//{*}b")
    assert [text.strip() for text in root.itertext()].count(MARKUP) >= 3


def test_text_stays_text_in_a_pdf(tmp_path):
    marked_up().save(tmp_path / "a.pdf")
    pdf = PdfReader(tmp_path / "a.pdf")
    assert pdf.metadata.title == MARKUP
    assert pdf.pages[0].extract_text().count("#panic()") == 3


@pytest.mark.parametrize("ending", ["svg", "pdf"])
@pytest.mark.parametrize(
    "music",
    [Sheet(), Measure(4), Note(100) + Note(-100), Note("C4", "1/1000")],
    ids=["empty", "silent", "extreme", "tiny"],
)
def test_odd_music_is_engraved_quietly(music, ending, tmp_path, capfd):
    music.save(tmp_path / f"a.{ending}")
    assert (tmp_path / f"a.{ending}").stat().st_size
    assert capfd.readouterr() == ("", "")


def test_any_thread_engraves_the_same_picture(tmp_path):
    sheet = Sheet(Note("C4"), Note("F#4"), title="Two")
    paths = [tmp_path / f"{number}.svg" for number in range(4)]
    sheet.save(paths[0])
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(sheet.save, paths[1:]))
    assert len({path.read_bytes() for path in paths}) == 1


def test_a_change_of_key_leaves_drums_and_parts_with_their_own_key_alone(tmp_path):
    timeline = Timeline(
        [Bar(0, 4, Meter()), Bar(4, 4, Meter(), Key(3))],
        [
            Sound(0, 8, Pitch("A4"), track=Track("Follows", 0)),
            Sound(0, 8, Pitch("A4"), track=Track("Stays", 1, key=Key(0))),
            Sound(0, 1, Pitch("C2"), Instrument.named("drums")),
        ],
    )
    Sheet.from_timeline(timeline).save(tmp_path / "a.svg")
    picture = ElementTree.parse(tmp_path / "a.svg")
    assert len(picture.findall(".//*[@class='keyAccid']")) == 3


def test_cropping_leaves_room_for_the_title(tmp_path):
    def width(title):
        Sheet(Note("C4"), title=title).save(tmp_path / "a.svg")
        return int(ElementTree.parse(tmp_path / "a.svg").getroot().get("width"))

    assert width("A") * 2 < width("A fairly long title for so short a piece")
