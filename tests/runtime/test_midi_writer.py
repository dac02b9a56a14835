from fractions import Fraction

import pytest
from midi_playback import heard, rhythm, timed, written

from runtime_lib import Instrument, Key, Measure, Meter, MusicError, Note, Pitch, Sheet
from runtime_lib.instruments import DRUMS
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Timeline, Track

C4 = Pitch("C4")
VIOLIN = Instrument(40)


def piece(*sounds, beats=4, **more):
    return Timeline([Bar(0, beats, Meter())], sounds, **more)


def meters(music):
    signatures = timed(written(music), "time_signature")
    return [(beat, m.numerator, m.denominator) for beat, m in signatures]


def test_a_conductor_track_comes_before_a_track_for_each_instrument():
    bar = Measure(3, tempo=90, key=Key(-3, minor=True))
    bar.add(Note("C4"), instrument="violin")
    bar.add(Note("C3"), at=1)
    midi = written(Sheet(bar, title="Air"))
    assert midi.type == 1
    assert [track.name for track in midi.tracks] == ["Air", "violin", "piano"]
    _, tempo, meter, key, _ = midi.tracks[0]
    assert (tempo.tempo, meter.numerator, key.key) == (666_667, 3, "Cm")


def test_an_empty_sheet_still_has_a_tempo():
    assert [m.tempo for _, m in timed(written(Sheet()), "set_tempo")] == [1_000_000]


def test_two_tracks_of_one_instrument_stay_two_with_their_own_keys():
    second, first = Track("II", 2, key=Key(2)), Track("I", 1)
    midi = written(piece(*(Sound(0, 1, C4, VIOLIN, track=t) for t in (second, first))))
    assert [track.name for track in midi.tracks[1:]] == ["I", "II"]
    assert [m.key for m in midi.tracks[2] if m.type == "key_signature"] == ["D"]
    assert len({note.channel for note in heard(midi)}) == 2


@pytest.mark.parametrize("parts", [3, 7, 11, 13, 1000])
def test_tuplets_are_exact(parts):
    step = Fraction(1, parts)
    expected = [(number * step, step, 60) for number in range(30)]
    assert rhythm(30 * Sheet(Note("C4", step))) == expected


def test_rounding_does_not_add_up():
    step = Fraction(100_000, 100_003)
    start, *_ = rhythm(500 * Sheet(Note("C4", step)))[-1]
    assert abs(start - 499 * step) < 1 / 30_000


def test_a_note_shorter_than_a_tick_is_still_played():
    notes = rhythm(3 * Sheet(Note("C4", Fraction(1, 10**7))))
    assert [length > 0 for _, length, _ in notes] == [True] * 3


def test_a_repeated_note_is_released_before_it_is_struck_again():
    messages = timed(written(2 * Sheet(Note("C4"))), "note_on", "note_off")
    assert [m.type for _, m in messages] == ["note_on", "note_off"] * 2


def test_silence_at_the_end_is_kept():
    assert written(Note("C4") + Measure(5)).length == pytest.approx(6)


def test_a_silence_may_exceed_the_longest_delay():
    song = Note("C4") + Measure(10**6) + Note("C4")
    assert rhythm(song) == [(0, 1, 60), (10**6 + 1, 1, 60)]
    assert all(m.time < 2**28 for track in written(song).tracks for m in track)


def test_an_endless_silence_is_refused():
    with pytest.raises(MusicError, match="too long for MIDI"):
        written(Measure(10**18))


def test_a_bar_that_differs_from_its_meter_gets_a_signature_unless_it_is_last():
    lengths = ("3/2", 4, 4, 1)
    song = Sheet(*(Measure(beats, meter=Meter()) for beats in lengths))
    assert meters(song) == [(0, 3, 8), (1.5, 4, 4)]


def test_the_count_restarts_after_a_bar_that_no_signature_fits():
    song = Measure(4) + Measure("1/3") + Measure(4) + Measure(4)
    assert meters(song) == [(0, 4, 4), (Fraction(13, 3), 4, 4)]


def test_a_key_beyond_seven_sharps_is_respelt():
    keys = timed(written(Measure(4, key=Key(8))), "key_signature")
    assert [m.key for _, m in keys] == ["Ab"]


def test_each_free_frequency_has_a_channel_to_itself():
    pitches = (C4, Pitch.from_hertz(240), Pitch.from_hertz(250), C4.transposed(4))
    notes = heard(written(piece(*(Sound(0, 1, pitch) for pitch in pitches))))
    assert [note.channel for note in notes] == [0, 1, 2, 0]
    for note, pitch in zip(notes, pitches, strict=True):
        hertz = 440 * 2 ** ((note.key + note.bend / 4096 - 69) / 12)
        assert hertz == pytest.approx(pitch.hertz, abs=0.01)


def test_a_bend_is_reset_when_its_channel_is_reused():
    bent = [Sound(0, 1, Pitch.from_hertz(240 + n / 4)) for n in range(15)]
    last = heard(written(piece(*bent, Sound(1, 1, C4))))[-1]
    assert (last.key, last.bend) == (60, 0)


@pytest.mark.parametrize("second", [(1, 1), (1, 3), (0, 1), (0, 3)])
def test_overlapping_notes_of_one_key_keep_their_lengths(second):
    song = piece(Sound(0, 3, C4), Sound(*second, C4))
    assert rhythm(song) == sorted([(0, 3, 60), (*second, 60)])


def test_the_tenth_channel_is_for_drums_alone():
    sounds = [Sound(0, 1, C4, Instrument(program)) for program in range(15)]
    notes = heard(written(piece(*sounds, Sound(0, 1, C4, DRUMS))))
    assert [note.channel for note in notes] == [*range(9), *range(10, 16), 9]


def test_idle_channels_are_reused():
    sounds = [Sound(n, 1, C4, Instrument(n % 128)) for n in range(256)]
    notes = heard(written(piece(*sounds, beats=256)))
    assert [note[:5] for note in notes] == [(n, 1, 60, 80, n % 128) for n in range(256)]


def test_a_channel_passes_to_an_earlier_track_only_after_its_release():
    sounds = [
        Sound(beat, 1, C4, Instrument(first + n))
        for beat, first in enumerate((0, 15, 0))
        for n in range(15)
    ]
    midi = written(piece(*sounds))
    sounding = set()
    for _, message in timed(midi, "note_on", "note_off", "program_change"):
        assert (message.channel in sounding) == (message.type == "note_off")
        if message.type != "program_change":
            sounding ^= {message.channel}
    assert [n.program for n in heard(midi)] == [s.instrument.program for s in sounds]


def test_tracks_of_one_instrument_share_channels_when_they_must():
    sounds = [Sound(0, 1, C4, VIOLIN, track=Track("violin", n)) for n in range(20)]
    assert [note.program for note in heard(written(piece(*sounds)))] == [40] * 20


@pytest.mark.parametrize(
    ("name", "fault"), [("G#9", "too high"), ("B-2", "too low")], ids=["high", "low"]
)
def test_a_key_out_of_range_is_refused(name, fault):
    with pytest.raises(MusicError, match=f"{name} in bar 1, beat 2 is {fault}"):
        written(Note("C4") + Note(name))


@pytest.mark.parametrize(("bpm", "fault"), [(3.9, "too slow"), (1e9, "too fast")])
def test_a_tempo_out_of_range_is_refused(bpm, fault):
    with pytest.raises(MusicError, match=f"in bar 1, beat 3 is {fault}"):
        written(piece(tempos=[Tempo(0, 4), Tempo(2, bpm)]))


def test_a_controller_out_of_range_is_refused():
    with pytest.raises(MusicError, match=r"control \(7, 200\) in bar 1"):
        written(piece(events=[Event(0, "control", (7, 200))]))


def test_names_and_lyrics_may_be_in_any_script():
    track = Track("सितार 🎵")
    lyric = Event(0, "lyric", "さくら", track)
    midi = written(piece(Sound(0, 1, C4, track=track), events=[lyric], title="C♭"))
    assert [track.name for track in midi.tracks] == ["C♭", "सितार 🎵"]
    assert [m.text for _, m in timed(midi, "lyrics")] == ["さくら"]
