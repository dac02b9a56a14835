"""Keys and Ctrl-C, on a real pseudo-terminal and with real signals."""

import os
import pty
import signal
import subprocess
import termios
import time
import wave

import pytest
from scores import BPM2PY, in_start

ECHO = in_start('while (1) { String Key = io.readKey[]; io.log["<", Key, ">"]; }')


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("ending, status", [("Ctrl-D", 0), ("Ctrl-C", 130)])
def test_keys_need_no_enter_and_the_terminal_is_left_as_it_was(folder, ending, status):
    (folder / "echo.bpm").write_text(ECHO)
    keyboard, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)

    def is_reading():
        return not termios.tcgetattr(terminal)[3] & termios.ICANON

    command = [BPM2PY, "--run", "echo.bpm"]
    with subprocess.Popen(
        command, stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        wait_for(is_reading)
        os.write(keyboard, "é".encode())
        assert run.stdout.read(4).decode() == "<é>"
        wait_for(is_reading)
        if ending == "Ctrl-C":
            run.send_signal(signal.SIGINT)
        else:
            os.write(keyboard, b"\x04")
        assert (run.wait(60), run.stderr.read()) == (status, b"")
    assert termios.tcgetattr(terminal) == before


def seconds_of(path):
    with wave.open(path) as sound:
        assert os.path.getsize(path) == 44 + 2 * sound.getnframes()
        return sound.getnframes() / sound.getframerate()


def test_ctrl_c_leaves_a_performance_whole(folder):
    (folder / "a.cf").write_text('play((C 0 w)); while true { print("going"); }')
    with subprocess.Popen([BPM2PY, "--run", "a.cf"], stdout=subprocess.PIPE) as run:
        run.stdout.readline()
        run.send_signal(signal.SIGINT)
        run.communicate(timeout=60)
    assert run.returncode == 130 and 2 <= seconds_of("a.wav") < 2.5


def test_an_endless_performance_stops_at_the_limit(folder):
    (folder / "a.cf").write_text("while true { play((C 0 w.)); }")
    settings = os.environ | {"BPM2PY_MAX_SECONDS": "10"}
    done = subprocess.run(
        [BPM2PY, "--run", "a.cf"], env=settings, capture_output=True, text=True
    )
    assert (
        done.returncode == 0
        and "a.cf:1:1: warning: stopped after 10 seconds" in done.stderr
    )
    assert 10 <= seconds_of("a.wav") < 10.5
