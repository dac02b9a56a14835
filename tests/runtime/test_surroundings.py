"""Narrow output streams, the Windows console, and IPython in a terminal."""

import io
import os
import runpy
import subprocess
import sys
from types import SimpleNamespace

import pytest
from scores import python_of

from runtime_lib import Note, printing
from runtime_lib.formats.audio import speakers
from runtime_lib.stages import keyboard


def printed_in_cp1252(*arguments):
    settings = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=settings, capture_output=True).stdout.split()


def test_a_generated_module_prints_to_a_narrow_stream_and_others_are_left_alone(folder):
    source = 'print "F♯é𝄞"\nrender(q : f#)\n'
    (folder / "song.py").write_text(python_of(source, "sickbeets"), "utf-8")
    assert printed_in_cp1252("song.py") == [b"F#\xe9\\U0001d11e"]
    program = (
        "import sys, runtime_lib; print(sys.stdout.errors); import song; song.main()"
    )
    assert printed_in_cp1252("-c", program) == [b"strict", b"F#\xe9\\U0001d11e"]


@pytest.mark.parametrize("encoding, errors", [("utf-8", "strict"), ("ascii", "ignore")])
def test_a_stream_that_cannot_fail_stays_as_it_is(encoding, errors):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, errors)
    printing.tolerate(stream)
    assert stream.errors == errors


def test_a_key_is_one_character_on_windows(monkeypatch):
    typed = list("\xe0H" "a" "\x00;" "\xe0S" "\x00M" "àb")
    console = SimpleNamespace(
        getwch=lambda: typed.pop(0), ungetwch=lambda key: typed.insert(0, key)
    )
    monkeypatch.setitem(sys.modules, "msvcrt", console)
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(isatty=lambda: True))
    with monkeypatch.context() as windows:
        windows.setattr(sys, "platform", "win32")
        read_key = runpy.run_path(keyboard.__file__)["read_key"]
    assert [read_key() for _ in range(5)] == list("↑a→àb")


def test_an_embedded_ipython_plays_on_the_speakers(monkeypatch):
    from IPython.terminal.embed import InteractiveShellEmbed

    played = []
    shell = InteractiveShellEmbed.__new__(InteractiveShellEmbed)
    monkeypatch.setattr("IPython.get_ipython", lambda: shell)
    monkeypatch.setattr(speakers, "play", played.append)
    monkeypatch.delenv("BPM2PY_AUDIO", raising=False)
    Note("C4", 2).play()
    assert [timeline.duration for timeline in played] == [2]
