"""The `bpm2py` command, from the outside."""

import os
import pty
import subprocess
import sys

import mido
import pytest
from scores import BPM2PY, EXAMPLES, bpm2py, in_start

from transpile import pipeline

SONG = in_start("io.to_midi[(0, 1) + (4, 2)];")
ONE_OF_EACH = list({path.suffix: path for path in EXAMPLES}.values())


@pytest.fixture(autouse=True)
def song(folder):
    (folder / "song.bpm").write_text(SONG)


def keys(path):
    return [m.note for m in mido.MidiFile(path) if m.type == "note_on" and m.velocity]


def test_the_main_job(folder):
    (folder / "song.py").write_text(bpm2py("song.bpm").stdout)
    subprocess.run([sys.executable, "song.py"], check=True)
    assert keys("song.mid") == [60, 64]


def test_an_error_has_a_place_and_a_cure(main, folder):
    (folder / "song.bpm").write_text(in_start("Sheet Chorus;\n    io.play[Chorous];"))
    assert main("song.bpm") == (
        1,
        "",
        "song.bpm:4:13: error: there is no variable named `Chorous`\n"
        "    4 |     io.play[Chorous];\n"
        "      |             ^^^^^^^\n"
        "  help: did you mean `Chorus`?\n",
    )


def test_output_is_replaced_only_on_success(main, folder):
    assert main("song.bpm", "-o", "out.py") == (0, "", "")
    good = (folder / "out.py").read_text()
    (folder / "song.bpm").write_text("func")
    assert main("song.bpm", "-o", "out.py")[0] == 1
    assert (folder / "out.py").read_text() == good
    assert sorted(os.listdir()) == ["out.py", "song.bpm"]


def test_a_score_is_never_overwritten(main, folder):
    assert main("song.bpm", "-o", "song.bpm")[0] == 1
    assert (folder / "song.bpm").read_text() == SONG


def test_python_never_replaces_music(main, folder):
    (folder / "keep.pdf").write_text("music")
    status, _, messages = main("song.bpm", "-o", "keep.pdf")
    assert status == 1 and "--export keep.pdf" in messages
    assert (folder / "keep.pdf").read_text() == "music"


def test_running_a_score_that_does_nothing_says_so(main, folder):
    (folder / "a.sb").write_text("x = q : c")
    status, _, messages = main("--run", "a.sb")
    assert status == 0 and "warning: nothing here plays" in messages


def test_several_scores_go_into_a_folder(main, folder):
    (folder / "bad.sb").write_text("x =")
    (folder / "riff.sb").write_text("x = 1")
    assert main("song.bpm", "bad.sb", "riff.sb", "-o", "new/")[0] == 1
    assert sorted(os.listdir("new")) == ["riff.py", "song.py"]


def test_strict_refuses_a_warning(main, folder):
    (folder / "song.bpm").write_text(in_start("int idle = 1;"))
    assert main("--check", "song.bpm")[:2] == (0, "")
    status, output, messages = main("--strict", "song.bpm")
    assert (status, output) == (1, "") and "error: `idle` is never used" in messages


def test_standard_input_is_called_song(folder):
    assert (
        bpm2py("-", "--lang", "sickbeets", "--run", input="render(q : d)").returncode
        == 0
    )
    assert keys("song.mid") == [62]


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["gone.bpm"], "no such file"),
        (["song"], "did you mean song.bpm?"),
        (["."], "a folder"),
        (["words.txt"], "--lang beats"),
        (["song.bpm", "--export", "a.aac"], ".wav"),
    ],
)
def test_a_bad_file_gets_one_line(main, folder, arguments, words):
    (folder / "words.txt").write_text(SONG)
    status, output, messages = main(*arguments)
    assert (status, output, messages.count("\n")) == (1, "", 1) and words in messages


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["-"],
        ["a.bpm", "b.bpm"],
        ["--run", "--check", "a.bpm"],
        ["a.bpm", "a.sb", "-o", "x/"],
    ],
)
def test_wrong_usage_is_status_2(main, arguments):
    assert main(*arguments)[0] == 2


def test_a_closed_pipe_is_a_quiet_exit(folder):
    (folder / "song.bpm").write_text(in_start('while (1) io.log["la"];'))
    for arguments in (["song.bpm"], ["--run", "song.bpm"]):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run(
            [BPM2PY, *arguments], stdout=writer, stderr=subprocess.PIPE
        )
        os.close(writer)
        assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("no_colour", ["", "1"])
def test_colour_is_for_terminals(folder, no_colour):
    reader, terminal = pty.openpty()
    subprocess.run(
        [BPM2PY, "gone.bpm"], stderr=terminal, env=os.environ | {"NO_COLOR": no_colour}
    )
    assert (b"\x1b[" in os.read(reader, 1000)) == (not no_colour)


def test_a_bug_of_ours_says_so(main, monkeypatch):
    monkeypatch.setattr(pipeline, "Translation", None)
    status, output, messages = main("song.bpm")
    assert (status, output) == (70, "") and "a bug in bpm2py" in messages


def test_export_touches_nothing_else(main, folder):
    (folder / "song.bpm").write_text(
        in_start('io.log["x"]; io.to_wav[(0, 1)]; io.play[(7, 1)];')
    )
    assert main("song.bpm", "--export", "out.mid") == (0, "", "")
    assert keys("out.mid") == [67] and sorted(os.listdir()) == ["out.mid", "song.bpm"]


def test_export_needs_music(main, folder):
    (folder / "song.bpm").write_text(in_start("io.log[1];"))
    status, _, messages = main("song.bpm", "--export", "out.mid")
    assert status == 1 and "io.play" in messages


@pytest.mark.parametrize("example", ONE_OF_EACH, ids=lambda path: path.name)
def test_every_language_exports_every_format(main, folder, example):
    marks = {
        "mid": b"MThd",
        "wav": b"RIFF",
        "musicxml": b"<?xml",
        "svg": b"<",
        "pdf": b"%PDF",
    }
    for ending, mark in marks.items():
        assert main(example, "--export", f"out.{ending}") == (0, "", "")
        assert (folder / f"out.{ending}").read_bytes().startswith(mark)


def test_only_what_is_needed_is_loaded():
    code = "import sys, transpile.cli as c; c.main(['--run', 'song.bpm']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"black", "numpy", "transpile.languages.cflat", "IPython"} & set(loaded)


def test_transpiling_does_not_load_the_runtime():
    code = "import sys, transpile.cli as c; c.main(['song.bpm']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "black" in loaded and "runtime_lib.sheet" not in loaded
