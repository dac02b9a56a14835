"""MusicXML files, and what all music files have in common."""

import zipfile
from collections import Counter
from io import BytesIO, StringIO

import pytest
from midi_playback import smf
from music21 import corpus

from runtime_lib import Key, Meter, MusicError, formats
from runtime_lib.limits import MAX_MIDI_BYTES

pytestmark = pytest.mark.filterwarnings("error")

OPEN = '<barline location="left"><repeat direction="forward"/></barline>'
CLOSE = '<barline><repeat direction="backward"/></barline>'
ATTRIBUTES = (
    "<attributes><divisions>1</divisions><key><fifths>-1</fifths></key>"
    "<time><beats>2</beats><beat-type>4</beat-type></time></attributes>"
)
HEAD = (
    "<work><work-title>Bourrée</work-title></work>"
    '<identification><creator type="composer">Anon.</creator></identification>'
    '<part-list><score-part id="P"><part-name>Oboe</part-name></score-part></part-list>'
)


def note(step, beats=2):
    pitch = f"<pitch><step>{step}</step><octave>4</octave></pitch>"
    return f"<note>{pitch}<duration>{beats}</duration></note>"


def ending(number, music):
    start = (
        f'<barline location="left"><ending number="{number}" type="start"/></barline>'
    )
    return f'{start}{music}<barline><ending number="{number}" type="stop"/></barline>'


def words(text):
    return (
        f"<direction><direction-type><words>{text}</words></direction-type></direction>"
    )


def score(first, *others):
    bars = enumerate([ATTRIBUTES + first, *others], start=1)
    part = "".join(f'<measure number="{n}">{bar}</measure>' for n, bar in bars)
    return f'<score-partwise>{HEAD}<part id="P">{part}</part></score-partwise>'


def archive(**members):
    data = BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in members.items():
            packed.writestr(f"{name}.xml", text)
    return data.getvalue()


def load(data):
    return formats.load(BytesIO(data.encode() if isinstance(data, str) else data))


def letters(timeline):
    return "".join(sound.pitch.name[0] for sound in timeline.sounds)


C, D, E, F = map(note, "CDEF")
CODA = "<direction><direction-type><coda/></direction-type></direction>"
ORDERS = {
    "CDDE": [C, OPEN + D + CLOSE, E],
    "CCDD": [C + CLOSE, D + CLOSE],
    "CCC": [C + CLOSE.replace("/>", ' times="3"/>')],
    "CDCEF": [C, ending(1, D) + CLOSE, ending(2, E), F],
    "CDCDCE": [C, ending("1, 2", D) + CLOSE, ending(3, E)],
    "CCDC": [C + words("Fine") + CLOSE, D + words("D.C. al Fine")],
    "CDEDE": [C, '<sound segno="s"/>' + D, E + '<sound dalsegno="s"/>'],
    "CDCE": [C + CODA, D + words("D.C. al Coda"), CODA + E],
}


@pytest.mark.parametrize("order", ORDERS)
def test_repeats_endings_and_jumps_are_played_out(order):
    assert letters(load(score(*ORDERS[order]))) == order


def test_the_heading_arrives_and_a_bar_split_by_a_repeat_is_one():
    first = '<sound tempo="90"/>' + note("C", 1)
    timeline = load(score(first, D, note("E", 1) + CLOSE, note("F", 1), C))
    assert (timeline.title, timeline.composer) == ("Bourrée", "Anon.")
    assert [bar.duration for bar in timeline.bars] == [1, 2, 2, 2, 2, 2]
    assert (timeline.first_bar, *timeline.bars[0][2:4]) == (0, Meter(2, 4), Key(-1))
    assert (timeline.tempos, timeline.sounds[0].track.name) == ([(0, 90)], "Oboe")


def test_a_chorale_has_its_four_parts_and_leaves_no_trace(capfd):
    chorale = formats.load(corpus.getWork("bach/bwv347"))
    parts = {sound.track.name: sound.instrument.name for sound in chorale.sounds}
    assert parts == dict.fromkeys(("Soprano", "Alto", "Tenor", "Bass"), "piano")
    assert [bar.duration for bar in chorale.bars] == [1, *[4] * 16, 3]
    assert capfd.readouterr() == ("", "")


def test_a_kit_has_the_drums_that_its_file_names():
    kit = formats.load(corpus.getWork("demos/drum_sample")).sounds
    assert all(sound.instrument.is_drums for sound in kit)
    assert Counter(s.pitch.midi for s in kit) == {42: 15, 36: 8, 56: 8, 38: 4, 49: 1}


DECLARED = '<?xml version="1.0" encoding="{}"?>\r\n' + score(C)
FORMS = {
    "UTF-16": DECLARED.format("UTF-16").encode("utf-16"),
    "Latin-1": DECLARED.format("ISO-8859-1").encode("latin-1"),
    "Latin-1 called UTF-8": DECLARED.format("UTF-8").encode("latin-1"),
    "UTF-8 called UTF-16": DECLARED.format("UTF-16"),
    "space before": "\ufeff\n" + DECLARED.format("UTF-8"),
    "archive": archive(song=score(C)),
    "timewise": f'<score-timewise>{HEAD}<measure><part id="P">{ATTRIBUTES}{C}</part>'
    "</measure></score-timewise>",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike(form):
    timeline = load(FORMS[form])
    assert (timeline.title, letters(timeline)) == ("Bourrée", "C")


REFUSED = {
    "it is empty": "",
    "it is not XML": "C D E",
    "not a MusicXML score: it begins with <svg>": "<svg/>",
    "line 1: it is cut short": score(C)[:-20],
    "line 2: mismatched tag": "<a>\n</b>",
    "no measures": "<score-partwise/>",
    "damaged in measure 2": score(C, note("Q")),
    "<duration> cannot be '-1'": score(note("C", -1)),
    "declares XML entities": '<!DOCTYPE a [<!ENTITY e SYSTEM "a.txt">]><a>&e;</a>',
    "archive is cut short": archive(song=score(C))[:-30],
    "no score in it": archive(),
    "over the limit of 5,000,000": score(
        C + CLOSE.replace("/>", ' times="999999999"/>')
    ),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_gets_one_message_with_the_cause(tmp_path, cause, capfd):
    data = REFUSED[cause]
    (tmp_path / "a.xml").write_bytes(data.encode() if isinstance(data, str) else data)
    with pytest.raises(MusicError, match=f"^cannot read .*a.xml: .*{cause}"):
        formats.load(tmp_path / "a.xml")
    assert capfd.readouterr() == ("", "")


def test_the_limit_holds_for_what_an_archive_unpacks_to():
    with pytest.raises(MusicError, match="unpacked, it is over the limit of 32 MiB"):
        load(archive(song=" " * (MAX_MIDI_BYTES + 1)))


def test_midi_is_known_by_its_ending_or_its_contents(tmp_path):
    data = smf("00903c50 60803c00")
    (tmp_path / "a.kar").write_bytes(data)
    assert letters(formats.load(tmp_path / "a.kar")) == letters(load(data)) == "C"


@pytest.mark.parametrize(
    ("source", "tune", "cause"),
    [
        ("a.txt", None, "must end in .mid, .* or .abc"),
        (StringIO("X:1"), None, "opened as text"),
        (b"MThd", None, "bytes is not a file"),
        (BytesIO(smf()), 2, "only an ABC book"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(source, tune, cause):
    with pytest.raises(MusicError, match=cause):
        formats.load(source, tune=tune)
