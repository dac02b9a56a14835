"""Finding the line: failures, pdb, --annotate and --notes."""

import subprocess
import sys
import traceback

import pytest
from scores import BPM2PY, bpm2py, break_at, in_start, python_of

import transpile
from runtime_lib import MusicError

PARTS = """func _bar[int at] returns [Measure] {
    Measure M = new Measure[2];
    M.add[(6, 1), at];
    return M;
}
"""
SONG = """import io;
import _bar from './parts.bpm';
func _verse[int at] returns [Sheet] {
    return _bar[0] +
        _bar[at];
}
func start[None] returns [None] {
    io.play[_verse[AT]];
}
"""


def write_song(folder, at):
    (folder / "parts.bpm").write_text(PARTS)
    (folder / "song.bpm").write_text(SONG.replace("AT", str(at)))


def test_a_failure_names_the_chain_of_calls(folder):
    write_song(folder, at=2)
    assert bpm2py("--run", "song.bpm").stderr.split("\n")[:5] == [
        "parts.bpm:3:5: error: position 2 is outside this measure of 2 beats",
        "    3 |     M.add[(6, 1), at];",
        "      |     ^^^^^^^^^^^^^^^^^^",
        "  note: in `_bar`, called from song.bpm:5",
        "  note: in `_verse`, called from song.bpm:8",
    ]


def test_a_traceback_from_an_imported_score_shows_its_lines(folder):
    write_song(folder, at=2)
    with pytest.raises(MusicError) as caught:
        transpile.load("song.bpm").start()
    frames = [f for f in traceback.extract_tb(caught.tb) if f.filename.endswith(".bpm")]
    assert [f.line for f in frames] == [
        "io.play[_verse[2]];",
        "_bar[at];",
        "M.add[(6, 1), at];",
    ]


def test_runaway_recursion_is_one_short_error(folder):
    (folder / "a.cf").write_text(
        "def int ping() { return pong(); }\ndef int pong() { return ping(); }\nprint(ping());"
    )
    messages = bpm2py("--run", "a.cf").stderr
    assert "recursion never ends" in messages and messages.count("\n") < 10


def test_pdb_steps_through_the_score(folder):
    write_song(folder, at=1)
    command = [sys.executable, "-m", "pdb", "--", BPM2PY, "--run", "song.bpm"]
    typed = break_at(folder / "parts.bpm", 2) + "\ncontinue\nnext\np at\nquit\n"
    shown = subprocess.run(command, input=typed, capture_output=True, text=True).stdout
    assert "parts.bpm(2)_bar()\n-> Measure M = new Measure[2];" in shown
    assert "-> M.add[(6, 1), at];\n(Pdb) 0" in shown


def test_annotate_quotes_each_line():
    python = python_of(
        in_start("if (1)\n  io.play[(0, 1) +\n (2, 1)];"), "beats", annotate=True
    )
    assert "    # 3 | if (1)\n    if True:\n" in python
    assert "# 4 | io.play[(0, 1) +\n        # 5 | (2, 1)];\n        io.play(" in python


def test_notes_lists_each_note_with_its_line(folder):
    write_song(folder, at=1)
    assert bpm2py("--notes", "song.bpm").stdout.split("\n") == [
        "bar  beat  note  length  instrument  placed by",
        "1    1     F#4   1       piano       parts.bpm:3  M.add[(6, 1), at];",
        "2    2     F#4   1       piano       parts.bpm:3  M.add[(6, 1), at];",
        "",
    ]


@pytest.mark.parametrize(
    "name, source",
    [
        ("a.music", "tempo: 60 play c_4 1\nthen after 0 play f_4 sharp 1"),
        ("a.sb", "x = q : c . \\\n q : e\nrender(x + 2)"),
        ("a.bt", "Seq x = {C};\nx = x {F4#};\nPart p; p < x; Score.parts < p; Play();"),
        ("a.cf", "note n = (F+ 0 q);\nmeasure m[1] = [n];\nplay(m * 1);"),
    ],
)
def test_notes_follows_a_note_through_every_language(name, source, folder):
    (folder / name).write_text(source)
    (row,) = [
        row for row in bpm2py("--notes", name).stdout.split("\n") if " F#4 " in row
    ]
    assert f"{name}:2 " in row
    assert [path.name for path in folder.iterdir()] == [name]
