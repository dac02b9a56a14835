"""A hooked score under Python's own tools, and transpiling from several threads."""

import gc
import importlib
import inspect
import os
import pkgutil
import runpy
import subprocess
import sys
import threading
import traceback
from pathlib import Path

import pytest
from scores import BPM2PY, break_at, in_start

import transpile
from transpile.source.stack import stack_room

RIFF = "n = 7\nfunction half(k) { return k / 2 }\nprint half(n)\n"


@pytest.fixture
def hook(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder)
    Path("riff.sb").write_text(RIFF)
    transpile.install()
    yield
    transpile.uninstall()
    for name in ("riff", "tunes", "tunes.jig", "tunes.slow", "tunes.slow.air"):
        sys.modules.pop(name, None)


def edit(path, text):
    later = os.path.getmtime(path) + 2
    Path(path).write_text(text)
    os.utime(path, (later, later))


def test_a_folder_does_not_hide_a_score_but_a_package_does(hook):
    os.mkdir("riff")
    assert importlib.import_module("riff").n == 7
    del sys.modules["riff"]
    Path("riff/__init__.py").write_text("n = 1")
    importlib.invalidate_caches()
    assert importlib.import_module("riff").n == 1


def test_a_score_named_init_makes_a_package(hook, folder):
    os.makedirs("tunes/slow")
    Path("tunes/__init__.py").touch()
    Path("tunes/slow.sb").write_text("n = 1")
    Path("tunes/slow/__init__.sb").write_text("n = 2")
    Path("tunes/slow/air.cf").write_text("int n = 3;")
    assert importlib.import_module("tunes.slow.air").n == 3
    assert importlib.reload(sys.modules["tunes.slow"]).n == 2
    found = pkgutil.walk_packages([str(folder / "tunes")], "tunes.")
    assert [each[1:] for each in found] == [
        ("tunes.slow", True),
        ("tunes.slow.air", False),
    ]


def test_runpy_runs_a_score_only_as_main(hook, capsys):
    assert runpy.run_module("riff")["n"] == 7 and capsys.readouterr().out == ""
    runpy.run_module("riff", run_name="__main__", alter_sys=True)
    assert capsys.readouterr().out == "3\n"


def test_runpy_shows_a_packages_own_lines(hook):
    Path("parts.bpm").write_text(
        "func _inverse[int n] returns [int] {\nreturn 1 / n;\n}"
    )
    Path("song.bpm").write_text(
        "import _inverse from './parts.bpm';\n" + in_start("io.log[_inverse[0]];"),
        "utf-16",
    )
    with pytest.raises(ZeroDivisionError) as caught:
        runpy.run_module("song", run_name="__main__")
    lines = [frame.line for frame in traceback.extract_tb(caught.tb)]
    assert lines[-3:-1] == ["io.log[_inverse[0]];", "return 1 / n;"]


def test_pkgutil_lists_scores_while_the_hook_is_on(hook, folder):
    os.mkdir("tunes")
    Path("tunes/__init__.py").touch()
    Path("tunes/jig.cf").write_text("int n = 2;")

    def names():
        return [each.name for each in pkgutil.walk_packages([str(folder)])]

    assert names() == ["riff", "tunes", "tunes.jig"]
    assert importlib.import_module("tunes.jig").n == 2
    assert pkgutil.get_data("riff", "riff.sb") == RIFF.encode()
    transpile.uninstall()
    assert names() == ["tunes"]


def test_inspect_finds_the_score(hook, folder):
    riff = importlib.import_module("riff")
    assert inspect.getsource(riff) == riff.__loader__.get_source("riff") == RIFF
    assert inspect.getsourcefile(riff.half) == riff.__file__ == str(folder / "riff.sb")
    assert inspect.getmodule(riff.half) is riff


def test_what_load_gave_can_be_reloaded(hook):
    os.mkdir("away")
    os.rename("riff.sb", "away/riff.sb")
    riff = transpile.load("away/riff.sb")
    edit("away/riff.sb", "n = 8")
    assert importlib.reload(riff).n == 8


def test_autoreload_follows_each_edit_in_the_scores_own_language(hook, shell):
    shell.run_cell("%load_ext autoreload\n%autoreload 2\nimport riff")
    for text, expected in [("n = 1", 1), ("n = 2", 2), ("n = 7 / 2", 3)]:
        edit("riff.sb", text)
        assert shell.run_cell("riff.n").result == expected


def test_autoreload_follows_a_package(hook, shell):
    package = "func _n[None] returns [int] {{ return {}; }}"
    Path("parts.bpm").write_text(package.format(1))
    os.remove("riff.sb")
    Path("riff.bpm").write_text(
        "import _n from './parts.bpm';\n" + in_start("io.log[_n[None]];")
    )
    shell.run_cell("%load_ext autoreload\n%autoreload 2\nimport riff")
    edit("parts.bpm", package.format(2))
    assert shell.run_cell("riff._n()").result == 2


def test_ipython_runs_a_score_as_a_module(hook, shell, capsys):
    shell.run_cell("%run -m riff").raise_error()
    assert capsys.readouterr().out == "3\n" and shell.user_ns["n"] == 7


def test_quitting_the_debugger_is_no_bug(folder):
    Path("riff.sb").write_text(RIFF)
    command = [sys.executable, "-m", "pdb", "--", BPM2PY, "--run", "riff.sb"]
    typed = break_at(folder / "riff.sb", 2) + "\ncontinue\nrestart\ncontinue\nquit\n"
    done = subprocess.run(command, input=typed, capture_output=True, text=True)
    assert done.stdout.count("riff.sb(2)") >= 2 and done.stderr == ""


def test_the_first_use_may_come_from_several_threads():
    program = """
import gc, sys, transpile
from concurrent.futures import ThreadPoolExecutor
sys.setswitchinterval(1e-5)
jobs = [("n = " + "1 + " * 1500 + "1", "sickbeets"), ("int n = 1;", "cflat")] * 3
with ThreadPoolExecutor(6) as pool:
    modules = set(pool.map(lambda job: transpile.transpile(*job), jobs))
print(len(modules), sys.getrecursionlimit(), gc.isenabled())
"""
    assert subprocess.check_output([sys.executable, "-c", program]) == b"2 1000 True\n"


def test_a_thread_keeps_its_room_when_another_leaves():
    before, inside, leave = (
        sys.getrecursionlimit(),
        threading.Event(),
        threading.Event(),
    )

    def first():
        with stack_room(before + 100):
            inside.set()
            leave.wait()

    thread = threading.Thread(target=first)
    thread.start()
    inside.wait()
    with stack_room(before + 5000):
        leave.set()
        thread.join()
        assert sys.getrecursionlimit() > before + 5000
    assert sys.getrecursionlimit() == before and gc.isenabled()
