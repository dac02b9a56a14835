"""Compressed sound files, and how an imported performance sounds."""

import numpy as np
import pytest
import soundfile
from midi_playback import read, smf

from runtime_lib import Measure, MusicError, Note, formats
from runtime_lib.formats.audio.rendering import render
from runtime_lib.formats.audio.samples import RATE, TAIL

ENDINGS = (".mp3", ".ogg", ".flac")


def level(data, start, end):
    signal = np.concatenate(list(render(read(data)))) / 32767
    return abs(signal[round(start * RATE) : round(end * RATE)]).max()


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_compressed_file_has_the_pitch_the_time_and_the_names(tmp_path, ending):
    path = tmp_path / f"song{ending}"
    timeline = (Note(None) + Note("A4")).timeline()
    formats.save(timeline.replace(title="Für 月", composer="Dvořák"), path)
    with soundfile.SoundFile(path) as sound:
        assert (sound.title, sound.artist) == ("Für 月", "Dvořák")
        signal = sound.read()
    assert len(signal) == 2 * RATE + TAIL
    assert np.argmax(abs(signal) > 0.02) / RATE == pytest.approx(1, abs=0.005)
    assert abs(np.fft.rfft(signal[RATE : 2 * RATE])).argmax() == 440


@pytest.mark.parametrize("ending", ENDINGS)
def test_endless_music_is_refused_at_once(tmp_path, ending):
    with pytest.raises(MusicError, match="hours"):
        Measure(10**6).save(tmp_path / f"song{ending}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("control", "rings"),
    [("7b", True), ("78", False), ("79", False)],
    ids=["notes off", "sound off", "reset"],
)
def test_the_pedal_outlasts_only_all_notes_off(control, rings):
    data = smf(f"00c013 00b0407f 00903c50 30803c00 30b0{control}00 8300ff0100")
    assert level(data, 0.4, 0.45) > 0.05
    assert (level(data, 1.2, 1.3) > 0.05) == rings


def test_one_port_s_volume_leaves_another_alone():
    data = smf("00ff210100 00b00700", "00ff210101 00903c50 60803c00")
    assert level(data, 0, 0.5) > 0.05
