"""The synthesiser, tested by analysing the WAV files that it writes."""

import io
import tracemalloc
import wave
from fractions import Fraction

import numpy as np
import pytest

from runtime_lib import Instrument, MusicError, Note, Pitch
from runtime_lib.formats.audio import progress, wav
from runtime_lib.formats.audio.limiter import CEILING, limit
from runtime_lib.formats.audio.rendering import render
from runtime_lib.formats.audio.samples import BLOCK, RATE, TAIL
from runtime_lib.instruments import DRUMS
from runtime_lib.timeline import Bar, Event, Sound, Tempo, Timeline, Track

NAMES = [
    "piano",
    "guitar",
    "violin",
    "flute",
    "clarinet",
    "trumpet",
    "marimba",
    "organ",
]
each_timbre = pytest.mark.parametrize("name", NAMES)
TRACK = Track("lead", channel=2)


@pytest.fixture(autouse=True)
def built_in_synthesiser(monkeypatch):
    monkeypatch.delenv("BPM2PY_SOUNDFONT", raising=False)


def note(hertz=440.0, name="flute", start=0, beats=1, velocity=80, track=TRACK):
    pitch, instrument = Pitch.from_hertz(hertz), Instrument.named(name)
    return Sound(start, beats, pitch, instrument, velocity, track)


def piece(*sounds, beats=1, tempos=(), events=()):
    return Timeline([Bar(0, beats)], sounds, tempos, events)


def control(start, controller, value):
    return Event(start, "control", (controller, value), TRACK)


def written(timeline):
    file = io.BytesIO()
    wav.write(timeline, file)
    return file.getvalue()


def hear(*sounds, **settings):
    with wave.open(io.BytesIO(written(piece(*sounds, **settings)))) as audio:
        return np.frombuffer(audio.readframes(audio.getnframes()), "<i2") / 32767


def between(signal, start, end):
    return signal[round(start * RATE) : round(end * RATE)]


def level(signal):
    return np.sqrt(np.mean(signal**2))


def spectrum(signal, size=2**17):
    magnitudes = abs(np.fft.rfft(signal * np.blackman(len(signal)), size))
    return np.fft.rfftfreq(size, 1 / RATE), magnitudes


def cents_off(signal, hertz):
    """How far the strongest component is from `hertz`."""
    frequencies, magnitudes = spectrum(signal)
    peak = magnitudes.argmax()
    left, top, right = np.log(magnitudes[peak - 1 : peak + 2])
    found = (peak + (left - right) / (2 * (left - 2 * top + right))) * frequencies[1]
    return abs(1200 * np.log2(found / hertz))


def clicks(signal):
    """The peak of what lies above 10 kHz, where a low flute has nothing."""
    bins = np.fft.rfft(np.pad(signal, 100))
    bins[: len(bins) * 20_000 // RATE] = 0
    return abs(np.fft.irfft(bins)).max()


def test_a_saved_file_holds_the_music_its_rests_and_a_short_tail(tmp_path):
    (Note("C4") + Note(None, 2)).save(tmp_path / "song.wav")
    with wave.open(str(tmp_path / "song.wav")) as audio:
        assert audio.getparams()[:4] == (1, 2, 44_100, 3 * RATE + TAIL)
    assert (tmp_path / "song.wav").stat().st_size == 44 + 2 * (3 * RATE + TAIL)
    assert TAIL < RATE / 2


def test_no_music_is_a_moment_of_silence():
    assert written(Timeline([], [])) == wav.header(TAIL) + bytes(2 * TAIL)


def test_a_file_needs_only_to_be_writable():
    class Pipe(bytearray):
        write = bytearray.extend

    pipe = Pipe()
    wav.write(piece(note()), pipe)
    assert pipe == written(piece(note()))


@pytest.mark.parametrize("beats", [14 * 3600, 10**30, 10**400])
def test_music_too_long_for_the_format_is_refused_before_writing(beats):
    file = io.BytesIO()
    with pytest.raises(MusicError, match="13.5 at most|too long"):
        wav.write(piece(note(beats=beats)), file)
    assert not file.getvalue()


@each_timbre
@pytest.mark.parametrize("hertz", [27.5, 110, 240.0, 443.3, 1760, 4186, 12543.85])
def test_the_fundamental_is_within_two_cents(name, hertz):
    assert cents_off(hear(note(hertz, name))[:RATE], hertz) < 2


@each_timbre
@pytest.mark.parametrize("hertz", [55, 440, 3520])
def test_onsets_are_within_two_milliseconds(name, hertz):
    signal = abs(hear(note(hertz, name, start=Fraction(1, 3))))
    assert not signal[: RATE // 3].any()
    assert np.argmax(signal > signal.max() / 100) - RATE // 3 < RATE * 0.002


def test_tempo_changes_move_the_notes():
    signal = hear(note(start=3), beats=4, tempos=[Tempo(0, 120), Tempo(2, 240)])
    assert np.flatnonzero(signal)[0] / RATE == pytest.approx(1.25, abs=0.002)
    assert len(signal) == 1.5 * RATE + TAIL


@each_timbre
@pytest.mark.parametrize("hertz", [2700, 5000, 9000, 15000])
def test_nothing_sounds_between_the_harmonics(name, hertz):
    frequencies, magnitudes = spectrum(between(hear(note(hertz, name)), 0.01, 0.5))
    apart = abs((frequencies + hertz / 2) % hertz - hertz / 2) > 150
    assert magnitudes[apart].max() < magnitudes.max() / 1000


@pytest.mark.parametrize("hertz", [22_050, 30_000, 1e300])
def test_a_pitch_too_high_to_be_sampled_is_silent(hertz):
    assert not hear(note(hertz)).any()


@pytest.mark.parametrize("beats", [Fraction(1, 1000), Fraction(1, 30), 1, 3])
def test_notes_start_continue_and_end_without_clicks(beats):
    signal = hear(note(220, beats=beats), note(220, start=beats, beats=beats))
    assert clicks(signal) < 0.001


@each_timbre
def test_a_lone_note_is_at_a_healthy_level_to_its_end_and_then_stops(name):
    signal = hear(note(262, name, beats=8))
    assert 0.15 < abs(signal).max() < 0.6
    assert level(between(signal, 7.9, 8)) > 0.002
    assert not between(signal, 8.2, 9).any()


@each_timbre
def test_a_repeated_note_sounds_as_it_did_at_first(name):
    signal = hear(*(note(262, name, start) for start in (0, 2, 4)), beats=6)
    first, *others = signal[: 6 * RATE].reshape(3, -1)
    assert all(abs(other - first).max() < 0.001 for other in others)


def test_instruments_differ():
    shapes = []
    for name in NAMES:
        _, magnitudes = spectrum(hear(note(200, name))[: RATE // 2], RATE)
        harmonics = magnitudes[100:2100].reshape(10, 200).max(axis=1)
        shapes.append(harmonics / np.linalg.norm(harmonics))
    for index, shape in enumerate(shapes):
        assert all(np.linalg.norm(shape - other) > 0.1 for other in shapes[:index])


def test_every_program_and_every_drum_sounds():
    sounds = [Sound(0, 1, Pitch("C4"), Instrument(program)) for program in range(128)]
    sounds += [Sound(0, 1, Pitch.from_midi(key), DRUMS) for key in range(27, 88)]
    for sound in sounds:
        assert 0.05 < abs(hear(sound)).max() < CEILING


def test_a_bass_drum_is_low_and_a_cymbal_is_high_and_fades_with_the_file():
    kick, crash = (hear(Sound(0, 1, Pitch.from_midi(key), DRUMS)) for key in (36, 49))
    for signal, lowest, highest in [(kick, 30, 200), (crash, 3000, 16_000)]:
        frequencies, magnitudes = spectrum(signal)
        assert lowest < frequencies[magnitudes.argmax()] < highest
    assert not crash[-50:].any()


def test_velocity_sets_the_level():
    soft, middling, loud = (level(hear(note(velocity=v))) for v in (30, 80, 127))
    assert 0 < 2 * soft < middling < loud / 1.5


@pytest.mark.parametrize("spread", [0, 7])
def test_a_hundred_notes_at_once_do_not_clip(spread):
    chord = [note(100 + spread * n, "piano", 1, velocity=127) for n in range(100)]
    assert 0.8 < abs(hear(*chord)).max() <= CEILING + 1e-4


def test_the_limiter_neither_distorts_nor_lingers():
    unison = [note(220, start=1)] * 100
    signal = hear(note(220, beats=8), *unison)
    assert clicks(signal) < 0.002
    assert np.array_equal(signal[5 * RATE :], hear(note(220, beats=8))[5 * RATE :])


@pytest.mark.parametrize("at", [0, BLOCK - 1, BLOCK, BLOCK + 255, 2 * BLOCK + 9])
def test_the_limiter_catches_a_peak_wherever_it_falls(at):
    signal = np.full(2 * BLOCK + 10, 0.5, np.float32)
    signal[at] = -1000
    limited = np.concatenate(list(limit(np.split(signal, [BLOCK, 2 * BLOCK]))))
    assert len(limited) == len(signal)
    assert abs(limited).max() == pytest.approx(CEILING, abs=1e-4)


def test_the_pedal_holds_the_notes_of_its_own_channel():
    pedal = {"beats": 3, "events": [control(0, 64, 127), control(2, 64, 0)]}
    assert np.array_equal(hear(note(), **pedal), hear(note(beats=2), beats=3))
    elsewhere = note(track=Track("bass", channel=3))
    assert np.array_equal(hear(elsewhere, **pedal), hear(note(), beats=3))


@pytest.mark.parametrize(("controller", "half"), [(7, 50), (11, 64)])
def test_volume_and_expression_act_smoothly_within_a_note(controller, half):
    plain = hear(note(beats=2))
    signal = hear(note(beats=2), events=[control(1, controller, half)])
    assert level(signal[RATE:]) / level(plain[RATE:]) == pytest.approx(0.25, abs=0.01)
    assert clicks(signal) < 0.001


def test_the_pitch_wheel_bends_by_its_range():
    octave_range = [control(1, 101, 0), control(1, 100, 0), control(1, 6, 12)]
    up, down = Event(0, "bend", (4096,), TRACK), Event(1, "bend", (-8192,), TRACK)
    signal = hear(note(beats=2), events=[up, *octave_range, down])
    assert cents_off(between(signal, 0, 1), 466.16) < 2
    assert cents_off(between(signal, 1, 2), 220) < 2
    assert clicks(signal) < 0.001


def test_memory_does_not_grow_with_the_length_of_a_note():
    tracemalloc.start()
    try:
        frames = sum(map(len, render(piece(note(name="violin", beats=300)))))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert frames == 300 * RATE + TAIL
    assert peak < 10_000_000


@pytest.mark.parametrize(
    ("terminal", "patience", "shown"),
    [(True, -1, True), (False, -1, False), (True, 1000, False)],
)
def test_progress_shows_only_for_slow_work_on_a_terminal(
    terminal, patience, shown, monkeypatch, capsys
):
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    monkeypatch.setattr(progress, "_PATIENCE", patience)
    written(piece(note()))
    output, errors = capsys.readouterr()
    assert not output
    assert ("100%" in errors and errors.endswith(" \r")) if shown else not errors


def test_a_restated_channel_forgets_what_other_music_set():
    muted = Event(0, "control", (7, 0), TRACK)
    afresh = Event(1, "bend", (0,), TRACK, restated=True)
    other_file = Sound(0, 1, Pitch("A4"), track=TRACK._replace(source=1))
    own = [Sound(start, 1, Pitch("A4"), track=TRACK) for start in (0, 1)]

    def peaks(sounds):
        file = io.BytesIO()
        wav.write(Timeline([Bar(0, 2)], sounds, events=[muted, afresh]), file)
        samples = np.frombuffer(file.getvalue()[44:], "<i2")
        return abs(samples[:40_000]).max(), abs(samples[45_000:80_000]).max()

    assert peaks(own)[0] == 0 < peaks(own)[1]
    assert peaks([other_file])[0] > 0
