"""A heading's lines, on one sheet and on all that a function plays or writes."""

import sys
from fractions import Fraction
from types import ModuleType

import mido
import pytest
from scores import heard, python_of, spelt

from runtime_lib import (
    Heading,
    Key,
    Measure,
    Meter,
    MusicError,
    Note,
    Sheet,
    io,
    record,
)
from runtime_lib.dialects import beethoven, cflat, mu_sic
from runtime_lib.dialects.sickbeets import Tune, play, render
from runtime_lib.music import shown
from runtime_lib.stages import stage

WALTZ = Heading(meter="3/4", pickup=1)


def bars(sheet):
    return [(bar.duration, str(bar.meter)) for bar in sheet.timeline().bars]


def lengths(sheet):
    return [measure.duration for measure in sheet]


def notes(names):
    return Sheet(*map(Note, names.split()))


@pytest.mark.parametrize(
    "lines",
    [
        *({"key": bad} for bad in ("H", "G# major", "", 1.5)),
        *({"meter": bad} for bad in ("3", "3/5", "0/4", 3)),
        *({"pickup": bad} for bad in ("-1", "1/0", "one")),
        *({"tempo": bad} for bad in ("0", "fast", "1e999999999", float("nan"), True)),
        *({"unit": bad} for bad in ("8", "0", "1/100000")),
        {"title": " "},
        {"composer": 7},
        {"instrument": "kazoo"},
        {"meter": "6/8", "pickup": "3"},
    ],
    ids=str,
)
def test_a_bad_value_is_refused_with_its_cure(lines):
    with pytest.raises(MusicError) as refusal:
        Heading(**lines)
    assert refusal.value.help


def test_text_and_values_say_the_same():
    heading = Heading(key="Bb", meter="6/8", pickup="1/2", tempo="92.5", title="It's")
    assert heading == eval(repr(heading))
    assert heading == Heading(
        key=Key(-2), meter=Meter(6, 8), pickup=0.5, tempo=92.5, title="It's"
    )


def test_the_music_is_barred_anew_and_sounds_the_same():
    tune = Tune("c d e f g", "q h h q hq").to_sheet()
    waltz = tune.with_heading(WALTZ)
    assert bars(waltz) == [(1, "3/4"), (3, "3/4"), (3, "3/4"), (2, "3/4")]
    assert heard(waltz) == heard(tune) and waltz.seconds == tune.seconds
    assert [waltz.timeline().position(beat) for beat in (0, 1, 5)] == [
        (0, 3),
        (1, 1),
        (2, 2),
    ]


def test_a_meter_and_a_pickup_each_leave_the_other_alone():
    three = Measure(3)
    three.add(Note(0), 1)
    assert lengths((3 * three).with_heading(Heading(pickup=2))) == [2, 3, 3, 1]
    assert lengths(notes("C4 " * 6).with_heading(Heading(pickup=1))) == [1, 4, 1]
    waltz = (3 * three).with_heading(WALTZ)
    assert lengths(waltz.with_heading(Heading(meter="4/4"))) == [1, 4, 4]
    assert lengths(waltz.with_heading(Heading(pickup=0))) == [3, 3, 3]


def test_notes_played_one_by_one_have_one_pickup():
    main = Heading(pickup=1)(lambda: [io.play(Note(step)) for step in range(7)])
    assert lengths(record(main)) == [1, 4, 2]


def test_a_key_spells_its_own_notes_and_leaves_the_rest():
    measure = Measure(5)
    for at, note in enumerate([Note("A#4"), Note(3), Note("Gb4"), Note("Db4")]):
        measure.add(note, at)
    measure.add(Note(freq=470.0), 4)
    measure.add(Note("A#2"), 4, "drums")
    sheet = Sheet(measure).with_heading(Heading(key="G minor"))
    assert " ".join(map(str, (note.pitch for note in sheet[0]))) == (
        "Bb4 Eb4 F#4 Db4 470Hz A#2"
    )
    assert sheet[0].key == Key(-2, True)


def test_a_heading_wins_over_a_parts_key_and_replaces_only_the_piano():
    score = beethoven.Score()
    piano, violin = score.part("1 2"), score.part("C")
    piano.key_signature = beethoven.key_major(beethoven.Pitch("D"))
    violin.instrument = "violin"
    sheet = score.add(piano, violin).to_sheet()
    sheet = sheet.with_heading(Heading(key="F", instrument="flute"))
    assert heard(sheet) == spelt("flute> D4 E4 | violin> C4")
    tracks = {(s.track.name, s.track.key) for s in sheet.timeline().sounds}
    assert tracks == {("Flute", None), ("Violin", None)}


@pytest.mark.parametrize(
    "beats, unit, meter", [(6, "1/8", "6/8"), (8, "1/8", "4/4"), (9, "1/12", "3/4")]
)
def test_a_unit_changes_note_values_and_only_a_tempo_the_speed(beats, unit, meter):
    measure = Measure(beats)
    measure.add(Note(0), 1)
    sheet = Sheet(measure).with_heading(Heading(unit=unit))
    value = 4 * Fraction(unit)
    assert heard(sheet) == [(value, 60, value, "piano")]
    assert (str(sheet[0].meter), sheet.seconds) == (meter, pytest.approx(beats))
    faster = Sheet(measure).with_heading(Heading(unit=unit, tempo=120))
    assert faster.seconds == beats * value / 2


def test_plays_make_one_piece_and_each_file_another(folder):
    @Heading(meter="3/4", pickup=1, tempo=90, title="Air")
    def main():
        play(Tune("c d", "q"), 120)
        play(Tune("e f g a b", "q"), 60)
        render(Tune("c", "hq"), "slow.mid", 30)

    sheet = record(main)
    assert lengths(sheet) == [1, 3, 3] and sheet.title == "Air"
    assert sheet.timeline().tempos == [(0, 90), (2, 45)]
    main()
    assert mido.MidiFile("slow.mid").length == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("run", [record, lambda main: main()])
def test_a_program_reads_back_what_it_wrote(run, folder):
    read = []

    def main():
        io.to_midi(notes("C4 D4 E4 F4"), "a.mid")
        read.append(io.from_midi("a.mid"))

    run(main)
    run(Heading(unit="1/8", meter="3/8", tempo=200, instrument="oboe")(main))
    assert heard(read[0]) == heard(read[1]) and lengths(read[0]) == lengths(read[1])
    assert read[0].seconds == read[1].seconds


@pytest.mark.parametrize("heading_first", [True, False])
def test_a_performance_is_one_piece(heading_first, folder):
    def main():
        for tempo in (120, 120, 60, 60):
            cflat.play(cflat.Note("C", 0, "h"), tempo)
        cflat.write_midi(cflat.Note("C", 0, "w"), "b")

    heading = Heading(meter="3/4", pickup=1, tempo=60, unit="1/8")
    inner, outer = cflat.performance("a.mid"), heading
    main = outer(inner(main)) if heading_first else inner(outer(main))
    main()
    assert mido.MidiFile("a.mid").length == pytest.approx(6, abs=0.01)
    assert mido.MidiFile("b.mid").length == pytest.approx(2, abs=0.01)
    assert lengths(record(main)) == [1, 3] and record(main).seconds == 6


def test_a_song_is_shaped_once_and_prints_as_written(capsys):
    heading = Heading(unit="1/8", key="F")

    @heading
    def compose():
        song = mu_sic.Song(120)
        song.play("A#4", 2)
        return song

    recorded = record(heading(lambda: compose().perform("a.mid")))
    assert capsys.readouterr().out == "A#4\n"
    assert recorded == compose().to_sheet() and list(recorded[0]) == [Note("Bb4", 1)]


def test_a_shaping_stage_passes_on_what_it_made(folder):
    def main():
        with stage.using(stage.Shaping(lambda sheet: sheet.transposed(2))):
            io.to_midi(Note("C4"), "a.mid")
            io.play(io.from_midi("a.mid"))

    assert heard(record(main)) == spelt("D4")


@pytest.mark.parametrize(
    "language, source, settings",
    [
        (
            "beethoven",
            "Score.keySignature = KeyMajor(G); Score.timeSignature = {3, 1/4};"
            " Score.tempo = 116; Seq theme = {1 2 3 4};",
            ([3, 1], Key(1), 116),
        ),
        ("sickbeets", "tempo = 80\ntheme = q : [ c d e f g ]", ([4, 1], None, 80)),
    ],
)
def test_a_top_level_value_shows_in_its_scores_settings(
    language, source, settings, monkeypatch
):
    def seen(sheet):
        return lengths(sheet), sheet[0].key, sheet[0].tempo

    module = ModuleType("piece")
    monkeypatch.setitem(sys.modules, "piece", module)
    exec(python_of(source, language), vars(module))
    assert seen(shown(module.theme)) == settings
    assert shown(module.theme + 0)[0].tempo == 120

    module.heading = Heading(title="Whole", meter="2/4", pickup=1, key="D", tempo=50)
    sheet = shown(module.theme)
    assert (lengths(sheet)[:2], sheet[0].key, sheet[0].tempo) == ([1, 2], Key(2), 50)
    assert sheet.title is None
