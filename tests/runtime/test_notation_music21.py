"""Sheets to and from music21's objects."""

from fractions import Fraction

import pytest
from music21 import (
    chord,
    converter,
    corpus,
    dynamics,
    harmony,
    instrument,
    key,
    layout,
    meter,
    note,
    spanner,
    stream,
    tempo,
    tie,
)

from runtime_lib import Key, Measure, Meter, MusicError, Note, Sheet
from runtime_lib.formats.importing import streams


def tiny(text):
    return converter.parse(f"tinyNotation: {text}")


def in_turn(*elements, kind=stream.Stream):
    result = kind()
    result.append(list(elements))
    return result


def sounds(source):
    return Sheet.from_music21(source).timeline().sounds


def notes(source):
    return [(s.start, s.duration, s.pitch.name) for s in sounds(source)]


def test_a_sheet_comes_back_as_it_went():
    bar = Measure(3, tempo=92.5, meter=Meter(3, 4), key=Key(-3, minor=True))
    bar.add(Note("C2", 3), velocity=40)
    bar.add(Note("Eb5", "1/3"), 1, velocity=100)
    bar.add(Note("G5", "1/3"), 1, velocity=90)
    bar.add(Note("F#4", 2), 0, "violin")
    bar.add(Note("C5"), 2, "drums")
    before = Sheet(bar, bar, title="Waltz").timeline()
    score = Sheet.from_timeline(before).to_music21()
    after = Sheet.from_music21(score).timeline()

    def played(timeline):
        return sorted((*s[:2], s.pitch.name, *s[3:5]) for s in timeline.sounds)

    assert score.isWellFormedNotation()
    assert played(after) == played(before)
    assert (after.bars, after.tempos) == (before.bars, before.tempos)
    assert after.title == "Waltz"
    assert {s.track.name for s in after.sounds} == {"Piano", "Violin", "Drums"}
    assert len({s.track for s in after.sounds}) == 3


def test_the_score_serves_music21_s_own_analysis_and_export(tmp_path):
    score = Sheet(
        *(Note(name) for name in ["G4", "B4", "D5", "F#5", "G5"])
    ).to_music21()
    assert score.analyze("key").name == "G major"
    assert score.write("musicxml", tmp_path / "a.musicxml").exists()


def test_ties_are_joined_and_tuplets_exact():
    third = Fraction(1, 3)
    assert notes(tiny("2/4 r4 e-4~ e-2~ e-4 trip{c8 d# e}")) == [
        (1, 4, "Eb4"),
        (5, third, "C4"),
        (5 + third, third, "D#4"),
        (6 - third, third, "E4"),
    ]


def test_one_note_of_a_chord_is_tied_though_only_its_start_says_so():
    first = chord.Chord("C4 E4")
    first.notes[0].tie = tie.Tie("start")
    assert notes(in_turn(first, chord.Chord("C4 E4"))) == [
        (0, 2, "C4"),
        (0, 1, "E4"),
        (1, 1, "E4"),
    ]


def test_voices_sound_together():
    voices = [in_turn(note.Note(name), kind=stream.Voice) for name in ("E5", "C4")]
    measure = stream.Measure()
    for voice in voices:
        measure.insert(0, voice)
    assert sorted(notes(measure)) == [(0, 1, "C4"), (0, 1, "E5")]


def test_a_pickup_is_a_short_measure():
    pickup = in_turn(meter.TimeSignature("3/4"), note.Note("G4"), kind=stream.Measure)
    full = in_turn(note.Note("C5", quarterLength=3), kind=stream.Measure)
    sheet = Sheet.from_music21(in_turn(pickup, full, kind=stream.Part))
    assert [(m.duration, m.meter) for m in sheet] == [(1, (3, 4)), (3, (3, 4))]


def test_a_stream_without_measures_is_barred_by_its_meter():
    flat = in_turn(
        meter.TimeSignature("6/8"),
        key.Key("e"),
        tempo.MetronomeMark(number=60, referent=1.5),
        note.Note("E4", quarterLength=7),
    )
    sheet = Sheet.from_music21(flat)
    assert [measure.duration for measure in sheet] == [3, 3, 1]
    assert (sheet[0].key, sheet[0].tempo) == (Key(1, minor=True), 90)


def test_a_transposing_instrument_is_read_at_sounding_pitch():
    part = in_turn(
        instrument.Clarinet(), key.KeySignature(0), note.Note("C5"), kind=stream.Part
    )
    part.atSoundingPitch = False
    sheet = Sheet.from_music21(stream.Score([part]))
    [placement] = sheet[0].placements
    assert (placement.note.pitch.name, placement.instrument.name) == ("Bb4", "clarinet")
    assert sheet[0].key == Key(-2)
    assert part.notes[0].name == "C"


def test_a_grace_note_comes_just_before_its_note():
    source = in_turn(note.Note("C4"), note.Note("E4").getGrace(), note.Note("D4"))
    assert notes(source)[1:] == [(Fraction(7, 8), Fraction(1, 8), "E4"), (1, 1, "D4")]


def test_dynamics_become_velocities():
    source = in_turn(
        dynamics.Dynamic("p"), note.Note(), dynamics.Dynamic("f"), note.Note()
    )
    soft, loud = sounds(source)
    assert soft.velocity < 64 < loud.velocity


@pytest.mark.parametrize(("accent", "after"), [("sf", 70), ("sfz", 70), ("fp", 44)])
def test_an_accent_lasts_one_note(accent, after):
    marks = dynamics.Dynamic("mf"), dynamics.Dynamic(accent)
    source = in_turn(marks[0], note.Note(), marks[1], note.Note(), note.Note())
    assert [sound.velocity for sound in sounds(source)] == [70, 108, after]


def test_dynamics_reach_both_hands_and_no_other_player():
    right = in_turn(dynamics.Dynamic("pp"), note.Note("C5"), kind=stream.PartStaff)
    left = in_turn(note.Note("C3"), kind=stream.PartStaff)
    singer = in_turn(note.Note("G4"), kind=stream.Part)
    score = stream.Score([singer, right, left])
    score.insert(0, layout.StaffGroup([right, left]))
    found = [
        (s.track.number, s.voice, s.velocity) for s in streams.convert(score).sounds
    ]
    assert found == [(0, 1, 80), (1, 1, 32), (1, 2, 32)]


def test_a_long_run_of_grace_notes_fits_after_the_note_before():
    run = [note.Note(name).getGrace() for name in ("D4", "E4", "F4", "G4")]
    source = in_turn(note.Note("C4", quarterLength=0.5), *run, note.Note("A4"))
    starts = [(16 * start, name) for start, _, name in notes(source)]
    assert starts == [(0, "C4"), (4, "D4"), (5, "E4"), (6, "F4"), (7, "G4"), (8, "A4")]


@pytest.mark.parametrize(
    ("settings", "octave"),
    [({"type": "8va"}, 6), ({"type": "15mb"}, 3), ({"transposing": False}, 5)],
)
def test_an_octave_line_moves_all_the_notes_under_it(settings, octave):
    under = [note.Note("C5") for _ in range(3)]
    part = in_turn(*under, note.Note("C5"), kind=stream.Part)
    part.insert(0, spanner.Ottava(under[0], under[-1], **settings))
    assert [sound.pitch.octave for sound in sounds(part)] == [octave] * 3 + [5]


def test_a_kit_keeps_its_drums():
    kit = corpus.parse("demos/drum_sample", forceSource=True)
    keys = {sound.pitch.midi for sound in sounds(kit)}
    assert (len(keys), keys > {36, 38, 42, 56}) == (5, True)


def test_only_the_first_verse_is_kept():
    first, second = note.Note(), note.Note()
    first.addLyric("two", 2)
    first.addLyric("one", 1)
    second.addLyric("too", 2)
    events = Sheet.from_music21(in_turn(first, second)).timeline().events
    assert [event.data for event in events] == ["one"]


def test_repeats_are_not_played_out():
    tune = converter.parse("X:1\nL:1/4\nM:1/4\nK:C\nC|D|E:|", format="abc")
    assert len(notes(tune)) == 3


def test_a_quarter_tone_is_a_free_frequency():
    assert sounds(in_turn(note.Note("A~4")))[0].pitch.hertz == pytest.approx(
        452.89, 1e-4
    )


def test_chord_symbols_and_empty_streams_make_no_sound():
    assert not sounds(in_turn(harmony.ChordSymbol("C7"), note.Rest()))
    assert len(Sheet.from_music21(stream.Score())) == 0


@pytest.mark.parametrize("source", ["song.xml", stream.Opus()], ids=["text", "opus"])
def test_what_is_not_one_piece_is_refused(source):
    with pytest.raises(MusicError, match="music21"):
        Sheet.from_music21(source)
