"""Pitches, notes, measures and sheets, as a Python user meets them."""

import os
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
from scores import heard, spelt

import runtime_lib
from runtime_lib import Key, Measure, Meter, MusicError, Note, Pitch, Sheet, io, record
from runtime_lib.files import replacing


def bar(*names, **settings):
    measure = Measure(len(names), **settings)
    for at, name in enumerate(names):
        measure.add(Note(name), at)
    return measure


def test_a_pitch_keeps_its_spelling_and_compares_by_sound():
    assert Pitch("Eb4") == Pitch("D#4") and Pitch("Eb4").name == "Eb4"
    assert (Pitch("Cb4").midi, Pitch("Cb4").transposed(12).name) == (59, "Cb5")
    assert Pitch("Eb4").transposed(7).name == "Bb4"


def test_a_frequency_is_tempered_or_free():
    assert Pitch.from_hertz(261.63) == Pitch("C4")
    assert (
        Pitch.from_hertz(261.6).is_free and Note(freq=240.0).transposed(12).freq == 480
    )


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: Note("H4"), "not the name of a pitch"),
        (lambda: Note(101), "not 101"),
        (lambda: Note(440.0), "not a pitch"),
        (lambda: Note(0, "a bit"), "not a number of beats"),
        (lambda: Measure(0), "more than 0 beats"),
        (lambda: Measure(1).add(Note(0), velocity=200), "not 200"),
        (lambda: Measure(1).add(Note(0), instrument="kazoo"), "no instrument"),
        (lambda: Sheet(Measure(1))[1], "numbered 0 to 0"),
        (lambda: Measure(1) * -1, "not -1"),
        (lambda: Measure(1) + "la", "not music"),
    ],
)
def test_a_mistake_names_its_value(make, words):
    with pytest.raises(MusicError, match=words):
        make()


def test_triplets_never_drift():
    sheet = Sheet(*[Note(0, "1/3")] * 3000)
    assert sheet.duration == 1000 and sheet.timeline().sounds[-1].start == Fraction(
        2999, 3
    )


def test_values_evaluate_back_and_pickle():
    measure = bar("C4", None, tempo=90, meter=Meter(2, 4), key=Key(-2))
    measure.add(Note(freq=240.0, duration="1/3"), "1/3", "violin", velocity=50)
    for value in (
        Pitch("Eb4"),
        Note("F#3", 2),
        measure,
        Sheet(measure, Note(3), title="A"),
    ):
        assert eval(repr(value), vars(runtime_lib) | {"Fraction": Fraction}) == value
        assert pickle.loads(pickle.dumps(value)) == value


def test_joining_copies_although_storage_is_shared():
    first = bar("C4")
    base = first + first
    longer, other = base + bar("D4"), base + bar("E4")
    lent = longer[0]
    twin = longer.copy()
    lent.add(Note("G4"))
    first.add(Note("A4"))
    assert heard(base) == spelt("C4 C4") and heard(other) == spelt("C4 C4 E4")
    assert heard(twin) == spelt("C4 C4 D4") and heard(longer) == spelt("C4+G4 C4 D4")


def test_a_measure_continues_the_tempo_before_it():
    assert bar("C4").to_sheet().seconds == 1
    assert (bar("C4", tempo=120) + bar("C4") + bar("C4", tempo=30)).seconds == 3


def test_transposing_moves_the_key_and_spares_drums():
    measure = bar("C4", key=Key(0))
    measure.add(Note("D2"), instrument="drums")
    moved = measure.transposed(3)
    assert moved.key == Key(-3) and heard(moved.to_sheet()) == spelt("Eb4 | drums> D2")


def test_a_sheet_made_from_sounds_can_be_edited_like_any():
    sheet = Sheet.from_sounds(
        bar("C4", "D4", "E4").to_sheet().timeline().sounds, 6, tempo=90
    )
    twin = sheet.copy()
    sheet[1].add(Note("G4"))
    assert [measure.duration for measure in twin] == [4, 2]
    assert heard(twin) == spelt("C4 D4 E4") and heard(sheet) == spelt("C4 D4 E4 r G4")


def test_pieces_played_together_last_as_the_longest():
    sheet = record(lambda: (io.play(Note("C4", 3), bar("E4")), io.play(Note("G4"))))
    assert heard(sheet) == spelt("C4:3 G4 | E4")


def test_a_failed_write_leaves_the_old_file(folder):
    (folder / "a.mid").write_bytes(b"old")
    with pytest.raises(MusicError):
        Note(-90).save("a.mid")
    with pytest.raises(KeyboardInterrupt), replacing("a.mid") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert os.listdir() == ["a.mid"] and (folder / "a.mid").read_bytes() == b"old"


@pytest.mark.parametrize(
    "path, words", [("gone/a.pdf", "no folder gone"), ("a.doc", "must end in")]
)
def test_a_bad_path_is_refused_before_any_work(path, words, folder):
    with pytest.raises(MusicError, match=words):
        (1_000_000 * bar("C4")).save(path)


def test_importing_loads_nothing_heavy():
    code = "import sys, runtime_lib; print(*sys.modules)"
    loaded = set(
        subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )
    assert not loaded & {
        "numpy",
        "mido",
        "music21",
        "verovio",
        "typst",
        "textx",
        "transpile",
    }
