"""Playing: the timing against a pretend clock, and the outputs in real processes."""

import os
import signal
import subprocess
import sys
import wave
from importlib.util import find_spec

import numpy as np
import pytest

from runtime_lib import MusicWarning, Note
from runtime_lib.formats.audio import speakers
from runtime_lib.formats.audio.clips import CLIP, cut
from runtime_lib.formats.audio.outputs import Output, OutputError
from runtime_lib.formats.audio.rendering import render
from runtime_lib.formats.audio.samples import RATE, TAIL
from runtime_lib.formats.audio.speakers import Speakers

FILE_DEVICE = """
pcm.default { type file; slave.pcm { type null }; file "out.raw"; format raw }
"""

needs_posix = pytest.mark.skipif(os.name != "posix", reason="its player is a script")
needs_simpleaudio = pytest.mark.skipif(
    not (sys.platform == "linux" and find_spec("simpleaudio")),
    reason="needs ALSA and simpleaudio: pip install simpleaudio-patched",
)


@pytest.fixture(autouse=True)
def default_settings(monkeypatch):
    monkeypatch.delenv("BPM2PY_AUDIO", raising=False)
    monkeypatch.delenv("BPM2PY_SOUNDFONT", raising=False)


def one_note(beats):
    return Note("A4", beats).to_sheet().timeline()


def samples_of(timeline):
    return np.concatenate(list(render(timeline)))


class Device:
    """An output that takes a tenth of a second to start, and its clock."""

    def __init__(self):
        self.now = 0.0
        self.clips = []
        self.is_exclusive = False
        self.interrupt_at = float("inf")
        self.output = Output("device", self.start)

    def sleep(self, seconds):
        self.now += seconds
        if self.now > self.interrupt_at:
            raise KeyboardInterrupt

    def start(self, samples):
        if self.is_exclusive and any(clip.is_playing() for clip in self.clips):
            raise OutputError("busy")
        self.clips.append(Playing(self, samples))
        return self.clips[-1]


class Playing:
    def __init__(self, device, samples):
        self.device = device
        self.start = device.now
        self.end = self.start + 0.1 + len(samples) / RATE

    def is_playing(self):
        return self.device.now < self.end

    def stop(self):
        self.end = min(self.end, self.device.now)


def refuse(samples):
    raise OutputError("no device")


@pytest.fixture
def device(monkeypatch):
    device = Device()
    monkeypatch.setattr(speakers, "monotonic", lambda: device.now)
    monkeypatch.setattr(speakers, "sleep", device.sleep)
    return device


def test_successive_notes_start_on_the_beat(device):
    player = Speakers([device.output])
    for _ in range(4):
        player.play(one_note("1/2"))
        device.sleep(0.01)
    assert [clip.start for clip in device.clips] == pytest.approx([0, 0.5, 1, 1.5])
    assert device.now == pytest.approx(2, abs=0.03)


def test_the_last_note_rings_out(device):
    player = Speakers([device.output])
    player.play(one_note(1))
    player.finish()
    assert device.now >= device.clips[0].end == 0.1 + 1 + TAIL / RATE


def test_a_long_piece_is_played_as_clips_on_cue(device):
    Speakers([device.output]).play(one_note(130))
    assert [clip.start for clip in device.clips] == pytest.approx([0, 60, 120])
    assert device.now == pytest.approx(130, abs=0.03)


@pytest.mark.parametrize("beats", [60, "601/10", 121])
def test_clips_add_up_to_the_whole(beats):
    whole = samples_of(one_note(beats))
    total, start = np.zeros_like(whole), 0
    for clip in cut(render(one_note(beats))):
        assert len(clip.samples) < CLIP + RATE
        total[start : start + len(clip.samples)] += clip.samples
        start += clip.cue
    assert np.array_equal(total, whole)
    assert start == len(whole) - TAIL


def test_ctrl_c_stops_the_sound_and_reaches_the_program(device):
    device.interrupt_at = 2
    with pytest.raises(KeyboardInterrupt):
        Speakers([device.output]).play(one_note(3600))
    [clip] = device.clips
    assert clip.end == pytest.approx(2, abs=0.01)


def test_a_device_that_cannot_mix_plays_notes_in_turn(device):
    device.is_exclusive = True
    player = Speakers([device.output])
    player.play(one_note(1))
    player.play(one_note(1))
    first, second = device.clips
    assert second.start == pytest.approx(first.end, abs=0.01)


def test_an_output_that_hangs_does_not_hold_up_the_exit(device):
    player = Speakers([device.output])
    player.play(one_note(1))
    device.clips[0].end = float("inf")
    player.finish()
    assert device.clips[0].end < 10


def test_an_output_that_fails_gives_way_to_the_next(device):
    Speakers([Output("broken", refuse), device.output]).play(one_note(1))
    assert [clip.start for clip in device.clips] == [0]


@pytest.mark.parametrize(
    ("outputs", "message"),
    [([], "pip install simpleaudio-patched"), ([Output("aplay", refuse)], "no sound")],
)
def test_with_no_way_to_play_it_warns_once_and_goes_on(device, outputs, message):
    player = Speakers(outputs)
    with pytest.warns(MusicWarning, match=message) as warnings:
        player.play(one_note(3600))
        player.play(one_note(1))
    assert len(warnings) == 1
    assert device.now == 0


def launch(folder, program, simpleaudio=False):
    """Run `program` with `folder` as its home, its only PATH and its temporary folder."""
    hiding = "" if simpleaudio else "import sys; sys.modules['simpleaudio'] = None; "
    places = dict.fromkeys(["HOME", "PATH", "TMPDIR"], str(folder))
    alsa = {"ALSA_CONFIG_PATH": str(folder / "alsa.conf")}
    return subprocess.Popen(
        [sys.executable, "-c", f"{hiding}from runtime_lib import Note; {program}"],
        env=os.environ | places | alsa,
        cwd=folder,
        stderr=subprocess.PIPE,
        text=True,
    )


def run(folder, program, simpleaudio=False):
    process = launch(folder, program, simpleaudio)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 0, errors
    return errors


def install_player(folder, name, script):
    (folder / name).write_text(f"#!/bin/sh\nPATH={os.defpath}\n{script}\n")
    (folder / name).chmod(0o755)


@needs_posix
def test_the_first_system_player_that_works_gets_the_whole_sound(tmp_path):
    install_player(tmp_path, "paplay", "echo 'connection refused' >&2; exit 1")
    install_player(tmp_path, "aplay", 'echo Playing >&2; cp "$1" heard.wav')
    assert run(tmp_path, "Note('A4', 30).play()") == ""
    with wave.open(str(tmp_path / "heard.wav")) as heard:
        assert heard.readframes(60 * RATE) == samples_of(one_note(30)).tobytes()
    assert not list(tmp_path.glob("bpm2py-*"))


@needs_posix
def test_the_program_waits_at_exit_for_its_player(tmp_path):
    install_player(tmp_path, "aplay", 'sleep 0.2; cp "$1" heard.wav')
    assert run(tmp_path, "Note('A4', '1/100').play()") == ""
    assert (tmp_path / "heard.wav").exists()


@needs_posix
def test_ctrl_c_ends_the_player(tmp_path):
    os.mkfifo(tmp_path / "started")
    install_player(tmp_path, "aplay", "sleep 0.2; echo $$ > started; exec sleep 60")
    process = launch(tmp_path, "Note('A4', 3600).play()")
    player = int((tmp_path / "started").read_text())
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=30)[1].endswith("KeyboardInterrupt\n")
    with pytest.raises(ProcessLookupError):
        os.kill(player, 0)
    assert not list(tmp_path.glob("bpm2py-*"))


@needs_simpleaudio
def test_simpleaudio_delivers_the_samples_to_alsa(tmp_path):
    (tmp_path / "alsa.conf").write_text(FILE_DEVICE)
    assert run(tmp_path, "Note('A4', 2).play()", simpleaudio=True) == ""
    assert (tmp_path / "out.raw").read_bytes() == samples_of(one_note(2)).tobytes()


@needs_simpleaudio
def test_with_no_device_there_is_one_warning_and_nothing_from_alsa(tmp_path):
    (tmp_path / "alsa.conf").write_text("")
    program = "Note('A4', 3600).play()\nNote('B4').play()"
    errors = run(tmp_path, program, simpleaudio=True)
    assert errors.count("MusicWarning: no sound device") == 1
    assert "ALSA" not in errors


@needs_simpleaudio
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_alsa_is_quiet_when_a_device_fails_while_playing(tmp_path):
    (tmp_path / "alsa.conf").write_text(FILE_DEVICE.replace("out.raw", "/dev/full"))
    assert run(tmp_path, "Note('A4', 30).play()", simpleaudio=True) == ""
