"""Engraved SVG and PDF files."""

import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from pages import FLUTE, line, piece
from pypdf import PdfReader

from runtime_lib import Instrument, Key, Measure, Meter, Note, Pitch, Sheet
from runtime_lib.formats.notation.engraving import Engraving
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


def first_page(timeline):
    return Engraving(timeline, cropped=True).page(1)


def ids(picture, kind):
    return [each.get("id") for each in picture.iterfind(f".//*[@class='{kind}']")]


def test_notes_and_bars_keep_their_ids_in_every_picture():
    timeline = piece(line("C5:5 E4+G4"), first_bar=7)
    assert ids(first_page(timeline), "note") == ["n0", "n0-1", "n1", "n2"]
    assert ids(first_page(timeline), "measure") == ["bar-7", "bar-8"]
    roll = ElementTree.fromstring(Sheet.from_timeline(timeline).piano_roll())
    assert ids(roll, "note") == ["n0", "n1", "n2"]


def test_a_first_page_that_was_engraved_early_leads_on_to_the_second():
    timeline = piece(line("C5:1/2 E5:1/2 " * 600))
    notes = [
        i
        for page in Engraving(timeline, cropped=True).pages()
        for i in ids(page, "note")
    ]
    assert notes == [f"n{number}" for number in range(1200)]


def test_the_heading_and_the_marks_are_on_the_page():
    sounds = line("C5 " * 4, velocity=40) + line("r:4 " + "C5 " * 4, velocity=110)
    events = [Event(at, "control", (64, value)) for at, value in [(0, 127), (2, 0)]]
    page = first_page(
        piece(sounds, Meter(6, 8), events=events, title="Air", composer="Trad.")
    )
    assert {"Air", "Trad.", "= 40"} <= set(page.itertext())
    assert [len(ids(page, kind)) for kind in ("dynam", "pedal")] == [2, 2]


def staves_by_system(timeline):
    return [
        len(ids(system.find(".//*[@class='measure']"), "staff"))
        for system in first_page(timeline).iterfind(".//*[@class='system']")
    ]


def test_an_ensemble_hides_a_staff_that_is_empty_for_a_whole_system():
    counts = staves_by_system(piece(line("C5 " * 120) + line("C5 r:118 C5", FLUTE)))
    assert (counts[0], set(counts[1:-1]), counts[-1]) == (2, {1}, 2)


def test_a_long_rest_for_all_is_still_counted():
    timeline = piece(line("C5 r:239") + line("r:239 C5", FLUTE))
    assert min(staves_by_system(timeline)) == 1
    assert len(ids(first_page(timeline), "mRest")) >= 58


@pytest.mark.parametrize("players, paper", [(18, 210), (30, 297)])
def test_a_large_band_gets_larger_paper_rather_than_tiny_notes(
    players, paper, tmp_path
):
    timeline = piece(
        [line("C5:4", FLUTE, Track("Flute", n))[0] for n in range(players)]
    )
    Sheet.from_timeline(timeline).save(tmp_path / "a.pdf")
    [sheet] = PdfReader(tmp_path / "a.pdf").pages
    assert round(sheet.mediabox.width / 72 * 25.4) == paper
    page = Engraving(timeline, cropped=False).page(1)
    lines = page.findall(".//*[@class='staff']/path")[:5]
    top, *_, bottom = (int(re.findall(r"\d+", each.get("d"))[1]) for each in lines)
    width = int(page.find("svg").get("viewBox").split()[2])
    assert (bottom - top) / width * paper >= 4.5


@pytest.mark.parametrize("bars", range(6, 10))
def test_no_bar_is_left_alone_on_the_last_line(bars):
    *_, last = first_page(piece(line("C5 " * 4 * bars))).iterfind(
        ".//*[@class='system']"
    )
    assert len(ids(last, "measure")) > 1


@pytest.mark.parametrize("players, notes", [(9, "C5:4"), (22, "C8+C2:4")])
def test_no_staff_falls_off_its_sheet(players, notes):
    guitar = Instrument.named("guitar")
    sounds = [s for n in range(players) for s in line(notes, guitar, Track("G", n))]
    page = Engraving(piece(sounds), cropped=False).page(1)
    lowest = page.findall(".//*[@class='staff']/path")[-1].get("d").split()[-1]
    margin = re.findall(
        r"\d+", page.find(".//*[@class='page-margin']").get("transform")
    )[1]
    assert int(lowest) + int(margin) < int(page.find("svg").get("viewBox").split()[3])


def test_a_short_score_is_set_tighter_to_save_a_page():
    notes = "C5:1/2 " * 8 * 7
    sounds = [s for n in range(5) for s in line(notes, FLUTE, Track("Clarinet", n))]
    assert Engraving(piece(sounds), cropped=False).page_count == 1


def test_words_under_quick_notes_stand_apart():
    words = [Event(n / 4, "lyric", "with") for n in range(4)]
    page = first_page(piece(line("C5:1/4 " * 4), events=words))
    first, second, *_ = page.iterfind(".//*[@class='syl']/text")
    size = int(first.find(".//*[@font-size]").get("font-size").removesuffix("px"))
    assert int(second.get("x")) - int(first.get("x")) > 2.2 * size
