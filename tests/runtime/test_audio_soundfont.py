"""Rendering with BPM2PY_SOUNDFONT."""

import shutil
import wave
from pathlib import Path

import numpy as np
import pytest
from midi_playback import read, smf

from runtime_lib import Measure, MusicError, MusicWarning, Note, Sheet
from runtime_lib.formats.audio.samples import RATE, TAIL

FONT = Path("/usr/share/sounds/sf2/TimGM6mb.sf2")
EMPTY_FONT = b"RIFF\x04\0\0\0sfbk"

needs_fluidsynth = pytest.mark.skipif(
    not (shutil.which("fluidsynth") and FONT.exists()),
    reason="needs the packages fluidsynth and timgm6mb-soundfont",
)


@pytest.fixture(autouse=True)
def font(tmp_path, monkeypatch):
    """The path of the chosen font, whose name looks like an option."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BPM2PY_SOUNDFONT", "--font.sf2")
    return tmp_path / "--font.sf2"


def hear(music):
    music.save("song.wav")
    with wave.open("song.wav") as audio:
        return np.frombuffer(audio.readframes(audio.getnframes()), "<i2") / 32767


@needs_fluidsynth
def test_the_font_plays_in_tune_in_time_and_for_as_long(font, monkeypatch, capfd):
    font.symlink_to(FONT)
    music = Note(None) + Note("A4") + Note(None, 6)
    signal = hear(music)
    assert len(signal) == 8 * RATE + TAIL
    assert np.argmax(abs(signal) > 0.005) / RATE == pytest.approx(1, abs=0.02)
    assert abs(np.fft.rfft(signal[RATE : 2 * RATE])).argmax() in (439, 440, 441)
    assert capfd.readouterr() == ("", "")
    monkeypatch.delenv("BPM2PY_SOUNDFONT")
    assert not np.array_equal(signal, hear(music))


@needs_fluidsynth
def test_a_big_chord_does_not_clip_and_fades_out(font):
    font.symlink_to(FONT)
    chord = Measure(1)
    for semitones in range(-30, 30):
        chord.add(Note(semitones), instrument="strings", velocity=127)
    signal = hear(chord)
    assert 0.8 < abs(signal).max() < 0.96
    assert not signal[-5:].any()


@needs_fluidsynth
@pytest.mark.parametrize("setup", ["00f00a 41104212401a150110f7", "00ba007f"])
def test_drums_on_another_channel_sound_as_drums(font, setup):
    font.symlink_to(FONT)
    moved, usual = smf(setup + "00ca00 009a2650 608a2600"), smf("00992650 60892600")
    assert np.allclose(
        *(hear(Sheet.from_timeline(read(d))) for d in (moved, usual)), atol=0.01
    )


@needs_fluidsynth
def test_every_port_is_heard_with_its_own_volume(font):
    font.symlink_to(FONT)
    channels = [f"{channel:x}" for channel in range(16) if channel != 9]
    muted = [f"00b{c}0700 009{c}3c50 81408{c}3c00" for c in channels]
    flute = "00ff210101 00c049 00904550 8140804500"
    signal = hear(Sheet.from_timeline(read(smf(flute, *muted))))
    assert abs(np.fft.rfft(signal[:RATE])).argmax() in range(437, 444)


@needs_fluidsynth
def test_a_damaged_font_is_an_error_rather_than_silence(font):
    font.write_bytes(EMPTY_FONT)
    with pytest.raises(MusicError, match="FluidSynth cannot play the font"):
        hear(Note("A4"))
    assert not Path("song.wav").exists()


def test_a_missing_font_is_an_error():
    with pytest.raises(MusicError, match="--font.sf2, which cannot be read: no such"):
        hear(Note("A4"))


def test_another_kind_of_file_is_an_error(font):
    font.write_text("la la la")
    with pytest.raises(MusicError, match="not a SoundFont"):
        hear(Note("A4"))


def test_without_the_program_the_built_in_instruments_play(font, monkeypatch):
    font.write_bytes(EMPTY_FONT)
    monkeypatch.setenv("PATH", str(font.parent))
    with pytest.warns(MusicWarning, match="install the package `fluidsynth`"):
        assert hear(Note("A4")).any()
