"""Signatures by name; and slices, excerpts and parts of a sheet."""

import pickle
import random
from fractions import Fraction
from io import BytesIO

import mido
import pytest
from scores import heard, spelt

from runtime_lib import (
    Heading,
    Key,
    Measure,
    Meter,
    MusicError,
    Note,
    Placement,
    Sheet,
    record,
)
from runtime_lib.dialects import cflat
from runtime_lib.dialects.sickbeets import Phrase, Tune
from runtime_lib.formats.notation.bars import barred
from runtime_lib.signatures import stated_meter
from runtime_lib.timeline import Event, Track


@pytest.mark.parametrize(
    "name, sharps, minor",
    [
        ("G", 1, False),
        ("Bb major", -2, False),
        ("f# minor", 3, True),
        ("bb", -2, False),
        ("Bm", 2, True),
        ("E♭ Minor", -6, True),
        ("A flat major", -4, False),
        ("Cb", -7, False),
        ("B-", -2, False),
        ("E- major", -3, False),
        ("F+ minor", 3, True),
        ("B-flat minor", -5, True),
        ("A-minor", 0, True),
    ],
)
def test_a_key_by_name(name, sharps, minor):
    assert Key(name) == Key(sharps, minor) == Key(Key(name).name)


def test_a_measure_takes_signatures_by_name():
    measure = Measure(3, meter="6/8", key="e minor")
    assert (measure.meter, measure.key) == (Meter(6, 8), Key("E", minor=True))
    measure.meter, measure.key = "3/4", "F"
    assert (measure.meter, measure.key) == (Meter("3/4"), Key(-1))
    assert (Meter(), Meter(3, 128).duration, Key(8).sharps) == (
        (4, 4),
        Fraction(3, 32),
        8,
    )


@pytest.mark.parametrize(
    "make",
    [
        *(lambda bad=bad: Key(bad) for bad in ("H", "G lydian", "Fb", 1.5, None, 99)),
        *(lambda bad=bad: Meter(bad) for bad in ("3", "3/5", "0/4", 0, -3, 0.75)),
        lambda: Key("G", "major"),
        lambda: Meter(3, 0),
        lambda: Measure(3, meter=3),
    ],
)
def test_a_wrong_signature_is_refused_at_once(make):
    with pytest.raises(MusicError) as refusal:
        make()
    assert refusal.value.help


def test_transposing_in_a_key_keeps_each_degree():
    measure = Measure(1, [Placement(0, Note("Eb4"))], key="Eb")
    moved = measure.transposed(3)
    assert (moved.key.name, moved[0].pitch.name) == ("F# major", "F#4")


@pytest.mark.parametrize(
    "span", [slice(1, 3), slice(-2, None), slice(None, None, -2), slice(9, 99)]
)
def test_slices_are_a_lists(span):
    notes = [Note(step) for step in range(5)]
    assert Sheet(*notes)[span] == Sheet(*notes[span])
    assert Measure(5, map(Placement, range(5), notes))[span] == notes[span]
    tones = [cflat.Note(tone) for tone in "CDEFG"]
    assert cflat.Measure(5, tones)[span] == tones[span]


def test_a_slice_is_a_copy_that_sounds_as_it_did():
    sheet = Sheet(Measure(1, tempo=120, key="D"), Measure(1), Measure(1))
    tail = sheet[1:]
    tail[1].add(Note(0))
    assert (tail.seconds, tail[0].key, heard(sheet)) == (1, Key(2), [])


def test_a_sheet_built_in_any_way_is_the_list_that_it_stands_for():
    chance = random.Random(1)
    sheet, steps, kept = Sheet(Note(0)), [0], []
    for _ in range(600):
        step, index = chance.randrange(50), chance.randrange(len(steps))
        match chance.randrange(5):
            case 0:
                sheet, steps = Note(step) + sheet, [step, *steps]
            case 1:
                sheet, steps = sheet + Note(step) * 1, [*steps, step]
            case 2:
                sheet[index][0] = Note(step)
                steps = [*steps[:index], step, *steps[index + 1 :]]
            case 3 if len(steps) < 1000:
                sheet, steps = sheet[index:] + 2 * sheet, steps[index:] + 2 * steps
            case _:
                kept.append((sheet.copy(), steps))
    for each, expected in [*kept[::20], (sheet, steps)]:
        assert [s.pitch.midi - 60 for s in each.timeline().sounds] == expected


def test_a_change_that_equality_overlooks_still_reaches_the_sheet():
    sheet = Sheet(Note("Eb4"))
    assert sheet.seconds == 1
    sheet[0][0] = Note("D#4")
    assert sheet.timeline().sounds[0].pitch.name == "D#4"


def test_becoming_keeps_identity_and_shares_nothing():
    sheet, other = Sheet(Note(0)), Sheet(Note(1), title="B")
    sheet.become(other)
    sheet.become(sheet)
    other[0].become(Measure(2))
    assert sheet == Sheet(Note(1)) and sheet.title == "B" and other.duration == 2


def waltz():
    band = Phrase(Tune("c d e f", "q w h hq").on("flute"), Tune("c(-1)", "wwh"))
    return band.to_sheet(90).with_heading(Heading(meter="3/4", pickup=1))


def test_an_excerpt_keeps_its_bar_numbers_and_cuts_what_crosses_its_ends():
    second = waltz().excerpt(2, 2)
    assert heard(second) == spelt("flute> D4 E4:2 | C3:3") and second.seconds == 2
    assert second.timeline().position(0) == (2, 1)
    assert heard(waltz().excerpt(0, 0)) == spelt("flute> C4 | C3")
    assert waltz().excerpt(2).excerpt(3) == waltz().excerpt(3, 3)


def test_an_excerpt_opens_with_the_pedal_as_it_was():
    track = Track("Piano", channel=0)
    events = [Event(1, "control", (64, 127), track), Event(1, "lyric", "la", track)]
    bar = Measure(4, [Placement(at, Note(0), track=track) for at in (0, 2)])
    sheet = Sheet(Measure(4, bar.placements, events=events), bar)
    assert sheet.excerpt(2).timeline().events == [events[0]._replace(start=0)]


@pytest.mark.parametrize("name", ["flute", "FLUTE ", 1, "1"])
def test_a_part_by_name_or_number(name):
    assert heard(waltz().part(name)) == spelt("flute> C4 D4:4 E4:2 F4:3")
    assert heard(waltz().part(name, "grand piano")) == heard(waltz())


@pytest.mark.parametrize(
    "cut, cure",
    [
        (lambda sheet: sheet.excerpt(2, 4), "0 to 3"),
        (lambda sheet: sheet.excerpt(3, 1), "1-3"),
        (lambda sheet: sheet.part("oboe"), "1 Flute, 2 Piano"),
    ],
)
def test_a_wrong_extract_says_what_there_is(cut, cure):
    with pytest.raises(MusicError) as refusal:
        cut(waltz())
    assert cure in refusal.value.help


def test_an_open_file_is_read_and_its_click_survives_editing(folder):
    track = [
        mido.MetaMessage("track_name", name="Песня".encode("cp1251").decode("latin-1")),
        mido.MetaMessage("time_signature", numerator=6, denominator=8),
        mido.Message("note_on", note=60),
        mido.Message("note_off", note=60, time=480),
    ]
    track[1].clocks_per_click = 36
    file = BytesIO()
    mido.MidiFile(type=0, tracks=[mido.MidiTrack(track)]).save(file=file)
    sheet = Sheet.from_midi(BytesIO(file.getvalue()), encoding="cp1251")
    assert sheet.title == "Песня"
    (2 * sheet.transposed(2)).save("a.mid")
    meters = [m for m in mido.MidiFile("a.mid") if m.type == "time_signature"]
    assert [meter.clocks_per_click for meter in meters] == [36]
    assert heard(Sheet.load("a.mid")) == spelt("D4 r:2 D4")


@pytest.mark.parametrize(
    "kind, arguments",
    [
        (Meter, (3, 5)),
        (Meter, (300, 4)),
        (Meter, (True, 4)),
        (Meter, ("3/4", 8)),
        (Key, (True,)),
        (Key, ("G major", True)),
    ],
)
def test_a_signature_that_cannot_be_meant_is_refused(kind, arguments):
    with pytest.raises(MusicError) as caught:
        kind(*arguments)
    assert caught.value.help


def test_a_meter_that_a_file_stated_comes_back_from_a_pickle():
    assert pickle.loads(pickle.dumps(stated_meter(4, 3))) == (4, 3)


def page_bars(sheet):
    page = barred(sheet.timeline())
    return page.first_bar, [f"{bar.duration} of {bar.meter}" for bar in page.bars]


@pytest.mark.parametrize("value, count", [("q", 8), ("h", 4)])
def test_a_dialects_notes_are_gathered_into_bars(value, count):
    notes = Sheet(*(cflat.Note("C", 0, value) for _ in range(count)))
    assert page_bars(notes) == (1, ["4 of 4/4"] * 2)


def test_a_meter_keeps_a_pickup_but_not_a_short_first_tune():
    waltz = Heading(meter="3/4")
    tunes = pickle.loads(pickle.dumps(Sheet(Tune("c d", "q"), Tune("e f g a", "q"))))
    assert page_bars(tunes.with_heading(waltz)) == (1, ["3 of 3/4"] * 2)
    measures = Sheet(Measure(1, meter="4/4"), Measure(4))
    assert [bar.duration for bar in measures.with_heading(waltz)] == [1, 3, 1]


@pytest.mark.parametrize("unit, count", [("1/8", 16), ("1/12", 24)])
def test_a_unit_leaves_music_that_has_no_meter_in_common_time(unit, count):
    tune = Sheet(Tune("c " * count, "q"))
    shaped = tune.with_heading(Heading(unit=unit))
    assert page_bars(shaped) == (1, ["4 of 4/4"] * 2)
    assert shaped.seconds == pytest.approx(tune.seconds)


@pytest.mark.parametrize("unit, tune", [(None, "c d"), ("1/8", "c d e f")])
def test_half_bars_that_are_played_in_turn_make_whole_ones(unit, tune):
    @Heading(unit=unit)
    def main():
        for _ in range(4):
            Tune(tune, "q").play()

    assert page_bars(record(main)) == (1, ["4 of 4/4"] * 2)
