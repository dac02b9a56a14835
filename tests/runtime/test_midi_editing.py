"""Imported music must sound right after it is cut, joined, layered and added to."""

import pickle
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st
from midi_playback import PEDAL, heard, imported, smf, timed, written

from runtime_lib import Instrument, Key, Measure, Meter, Note, Placement, Sheet

VOLUME = 7
BAR = "00903c50 8300803c00"
# Violin. After the first note it turns down, bends up an octave's range and pedals.
EXPRESSIVE = smf(
    "00c028 00903c50 60b00720 00b06500 00b06400 00b0060c 00e00060 00b0407f 8220803c00"
    + 2 * BAR
)
FLUTE = smf("00c049 00b00a00" + BAR)


@pytest.fixture
def song(tmp_path):
    return imported(tmp_path, EXPRESSIVE)


def state(note):
    controls = note.controls
    return note.program, note.bend, controls.get(VOLUME, 100), controls.get(PEDAL, 0)


AT_FIRST, LATER = (40, 0, 100, 0), (40, 4096, 32, 127)


def test_rewriting_adds_no_controller(song):
    assert len(list(timed(written(song), "control_change", "pitchwheel"))) == 6


def test_a_pickled_sheet_is_written_alike(song):
    assert written(pickle.loads(pickle.dumps(song))).tracks == written(song).tracks


def test_a_measure_cut_out_keeps_the_settings_made_before_it(song):
    [note] = heard(written(song[2]))
    assert state(note) == LATER
    assert note.controls[6] == 12


def test_a_repeat_starts_as_the_first_time_did(song):
    notes = heard(written(2 * song))
    assert [state(note) for note in notes] == [AT_FIRST, LATER, LATER] * 2
    assert notes[3].controls[6] == 2


def test_a_last_event_in_another_track_does_not_spoil_a_repeat(tmp_path):
    song = imported(tmp_path, smf(BAR, "8300b00700"))
    assert [state(note) for note in heard(written(2 * song))] == [(0, 0, 100, 0)] * 2


def test_transposing_keeps_the_performance(song):
    notes = heard(written(song.transposed(2)))
    assert [(n.key, state(n)) for n in notes] == [(62, AT_FIRST), *[(62, LATER)] * 2]


def test_the_pedal_lifts_where_other_music_follows(song):
    controls = timed(written(song[1] + Note("C4")), "control_change")
    assert [(b, m.value) for b, m in controls if m.control == PEDAL] == [
        (0, 127),
        (4, 0),
    ]


def test_an_added_note_is_not_bent_or_pedalled(song):
    song[1].add(Note("E4"), at=1, instrument="violin")
    assert [state(n) for n in heard(written(song)) if n.key == 64] == [AT_FIRST]


def test_an_added_note_borrows_a_channel_from_a_file_that_uses_them_all(tmp_path):
    tracks = [
        f"00b{c:x}0720 009{c:x}3c50 608{c:x}3c00 8140 9{c:x}3c50 608{c:x}3c00"
        for c in range(16)
    ]
    song = imported(tmp_path, smf(*tracks))
    song[0].add(Note("E4"), at=1)
    song[0].add(Note("E4"), at=1, instrument="drums")
    volumes = {(n.key, n.controls.get(VOLUME)) for n in heard(written(song))}
    assert volumes == {(60, 32), (64, 100)}


def test_two_files_keep_their_own_controllers(tmp_path, song):
    flute = imported(tmp_path, FLUTE)
    for music in (song[1] & flute[0], song[1] + flute[0], flute[0] + song[1]):
        states = sorted(state(note) for note in heard(written(music)))
        assert states == [LATER, (73, 0, 100, 0)]


def test_tracks_that_share_a_channel_share_its_controllers(tmp_path):
    song = imported(tmp_path, smf("00b00720", BAR + BAR))
    assert heard(written(song[1]))[0].controls == {VOLUME: 32}


def test_a_nested_note_takes_the_controllers_to_another_channel(song):
    short = song[1].copy()
    short[0] = Note("C4", 1)
    notes = heard(written(song[1] & short))
    assert [(note.length, state(note)) for note in notes] == [(4, LATER), (1, LATER)]


def test_a_detuned_note_keeps_its_volume_and_not_the_file_s_bend(song):
    song[1][0] = Note(freq=240.0, duration=4)
    note = heard(written(song))[1]
    assert (note.key, note.bend, note.controls[VOLUME]) == (59, -2022, 32)
    assert note.controls.get(6, 2) == 2


def test_other_music_is_set_up_again_after_a_file_resets_the_synthesiser(
    tmp_path, song
):
    resetting = imported(tmp_path, smf("00f005 7e7f0901f7" + BAR))
    midi = written(song[1] + resetting + song[2])
    after = [message for beat, message in timed(midi) if beat >= 4]
    assert any(m.type == "program_change" and m.program == 40 for m in after)
    assert any(m.is_cc(VOLUME) and m.value == 32 for m in after)


@st.composite
def measures(draw):
    meter = draw(st.sampled_from([Meter(4, 4), Meter(3, 4), Meter(7, 8), Meter(2, 2)]))
    twelfths = st.integers(0, 12 * meter.duration // 1 - 1).map(
        lambda n: Fraction(n, 12)
    )
    length = st.sampled_from(["1/7", "1/3", "1/2", 1, 2])
    placement = st.builds(
        Placement,
        at=twelfths,
        note=st.builds(Note, st.sampled_from([-60, 0, 1, 67]), length),
        instrument=st.sampled_from([Instrument(0), Instrument(40), Instrument(127)]),
        velocity=st.integers(1, 127),
        track=st.none(),
    )
    return Measure(
        meter.duration,
        draw(st.lists(placement, max_size=6)),
        tempo=draw(st.integers(4, 400)),
        meter=meter,
        key=Key(draw(st.integers(-7, 7)), draw(st.booleans())),
    )


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(measures(), min_size=1, max_size=4))
def test_a_sheet_survives_midi_and_back(tmp_path_factory, bars):
    path = tmp_path_factory.getbasetemp() / "survivor.mid"
    Sheet(*bars).save(path)
    before, after = Sheet(*bars).timeline(), Sheet.from_midi(path).timeline()
    assert sorted(s[:5] for s in after.sounds) == sorted(s[:5] for s in before.sounds)
    assert after.tempos == before.tempos
    assert after.bars[: len(bars)] == before.bars
