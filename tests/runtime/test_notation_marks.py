"""Tempos, dynamics, the pedal and lyrics."""

from fractions import Fraction

import music21
import pytest
from pages import FLUTE, line, piece, read, texts, tree, written

from runtime_lib import Meter, Sheet
from runtime_lib.timeline import Event, Tempo, Track


def to_music21(timeline):
    return Sheet.from_timeline(timeline).to_music21()


either_way = pytest.mark.parametrize("score_of", [read, to_music21])


@either_way
@pytest.mark.parametrize(
    "meter, pulse, number",
    [((6, 8), 1.5, 60), ((6, 4), 3, 30), ((3, 4), 1, 90), ((2, 2), 2, 45)],
)
def test_a_tempo_counts_the_meter_s_pulse(score_of, meter, pulse, number):
    score = score_of(piece(line("C5"), Meter(*meter), tempos=[Tempo(0, 90)]))
    [mark] = score[music21.tempo.MetronomeMark]
    assert (mark.referent.quarterLength, mark.number) == (pulse, number)
    assert mark.getQuarterBPM() == 90


@either_way
@pytest.mark.parametrize(
    "velocities, expected",
    [
        ([50] * 4 + [110] * 4, [(0, "p"), (4, "ff")]),
        ([96] * 3 + [33] * 5 + [96] * 4, [(0, "f"), (3, "pp"), (8, "f")]),
        ([96, 96, 49, 49] * 2, [(0, "f"), (2, "p"), (4, "f"), (6, "p")]),
        ([80, 84, 77, 88, 72, 80, 86, 75], []),
        ([80, 80, 80, 120, 80, 80, 80, 80], []),
        ([100, 60] * 4, []),
    ],
    ids=["a step", "two", "echoes", "unevenness", "an accent", "a pattern"],
)
def test_dynamics_stand_where_the_level_clearly_changes(score_of, velocities, expected):
    notes = line("C5 " * len(velocities))
    sounds = [n._replace(velocity=v) for n, v in zip(notes, velocities, strict=True)]
    marks = score_of(piece(sounds)).flatten()[music21.dynamics.Dynamic]
    assert [(mark.offset, mark.value) for mark in marks] == expected


def test_written_dynamics_are_printed_as_they_were_read():
    names = ["mf", "ppp", "mp", "fff", "p", "ff", "pp", "f"]
    part = music21.stream.Part()
    for name in names:
        part.append([music21.dynamics.Dynamic(name), music21.note.Note(type="whole")])
    page = tree(Sheet.from_music21(part).timeline())
    assert [mark.tag for mark in page.iterfind(".//dynamics/*")] == names


def test_two_hands_share_their_dynamics():
    sounds = line("C5 " * 8, voice=1) + line("C3:2 " * 4, voice=2)
    sounds = [s._replace(velocity=50 if s.start < 4 else 96) for s in sounds]
    assert [mark.tag for mark in tree(piece(sounds)).iterfind(".//dynamics/*")] == [
        "p",
        "f",
    ]


def pedalled(instrument):
    notes, foot = Track("Notes", 0, channel=2), Track("Foot", 1, channel=2)
    moves = [("1/5", 127), (1, 100), ("41/10", 0), ("21/5", 127), ("59/10", 0)]
    events = [Event(Fraction(at), "control", (64, value), foot) for at, value in moves]
    return piece(line("C5 " * 8, instrument, notes), events=events)


def test_the_pedal_is_marked_under_the_notes_that_it_catches():
    timeline = pedalled(FLUTE._replace(program=0))
    order = [
        each.get("type") or "."
        for each in tree(timeline).iter()
        if each.tag in ("note", "pedal")
    ]
    assert " ".join(order) == "start . . . . stop start . . stop . ."
    assert len(to_music21(timeline)[music21.expressions.PedalMark]) == 1


def test_a_flute_has_no_pedal():
    assert not texts(pedalled(FLUTE), ".//pedal")


@either_way
@pytest.mark.parametrize(
    "syllables",
    [
        ["Hel", "lo", " my", " dar", "ling"],
        ["Hel", "lo ", "my\n", "dar", "ling "],
        ["Hel-", "lo", "my", "dar-", "ling"],
    ],
)
def test_syllables_make_words(score_of, syllables):
    events = [Event(at, "lyric", text) for at, text in enumerate(syllables)]
    notes = score_of(piece(line("C5 " * 5), events=events)).flatten().notes
    assert [note.lyrics[0].rawText for note in notes] == [
        "Hel-",
        "-lo",
        "my",
        "dar-",
        "-ling",
    ]


def test_lyrics_do_not_pile_up():
    late = [Event(Fraction(n, 10), "lyric", "la ") for n in range(0, 40, 10)]
    assert texts(piece(line("C5"), events=late), ".//lyric/text") == ["la"]
    many = [Event(Fraction(n, 100), "lyric", "la ") for n in range(100)]
    [text] = texts(piece(line("C5"), events=many), ".//lyric/text")
    assert text.startswith("la la") and len(text) <= 40


@pytest.mark.parametrize("meter, bpm, pulse", [((6, 8), 100, 1.5), ((2, 2), 75, 1)])
def test_an_uneven_tempo_is_read_back_as_it_was(meter, bpm, pulse):
    timeline = piece(line("C5"), Meter(*meter), tempos=[Tempo(0, bpm)])
    [mark] = music21.converter.parse(written(timeline))[music21.tempo.MetronomeMark]
    assert mark.referent.quarterLength == pulse
    assert mark.getQuarterBPM() == pytest.approx(bpm, abs=0.01)
