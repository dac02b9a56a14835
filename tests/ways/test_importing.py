"""The Python interface: `transpile`, the import hook, `load` and `record`."""

import importlib
import pickle
import sys
import wave

import mido
import pytest
from scores import heard, imported, in_start, python_of, spelt

import transpile
from runtime_lib import MusicError, record


@pytest.fixture
def hook(folder, monkeypatch):
    monkeypatch.syspath_prepend(folder)
    monkeypatch.delitem(sys.modules, "riff", raising=False)
    transpile.install()
    yield folder
    transpile.uninstall()
    sys.modules.pop("riff", None)


def test_transpile_warns_and_raises():
    with pytest.warns(transpile.ScoreWarning, match="never used"):
        assert "def start()" in transpile.transpile(in_start("int idle = 1;"), "beats")
    with pytest.raises(transpile.ScoreError) as caught:
        transpile.transpile("x = 1\nprint y", "sickbeets", path="riff.sb")
    assert [(each.path, each.line) for each in caught.value.diagnostics] == [
        ("riff.sb", 2)
    ]
    with pytest.raises(ValueError, match="sickbeets"):
        transpile.transpile("", "abc")


def test_import_finds_a_score_and_reload_sees_an_edit(hook, capsys):
    (hook / "riff.sb").write_text("hook = q : c\nprint 1")
    riff = importlib.import_module("riff")
    assert heard(riff.hook.to_sheet()) == spelt("C4") and capsys.readouterr().out == ""
    (hook / "riff.sb").write_text("hook = q : d")
    assert heard(importlib.reload(riff).hook.to_sheet()) == spelt("D4")


def test_a_python_module_wins(hook):
    (hook / "riff.sb").write_text("x = 1")
    (hook / "riff.py").write_text("x = 2")
    assert importlib.import_module("riff").x == 2


def test_uninstall_takes_the_hook_away(hook):
    (hook / "riff.sb").write_text("x = 1")
    transpile.uninstall()
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("riff")


@pytest.mark.parametrize("stem", ["random", "01 my-song"])
def test_load_takes_any_file_name(stem, folder):
    real = importlib.import_module("random")
    (folder / f"{stem}.bt").write_text("struct Box { int n = 3; Box next; } Box box;")
    box = transpile.load(f"{stem}.bt").box
    assert pickle.loads(pickle.dumps(box)).n == 3 and sys.modules["random"] is real


def test_a_recording_has_each_play_at_its_own_tempo(folder):
    source = "play(q : c)\ntempo = 30\nplay(h : d)\nrender(q : e)"
    sheet = record(imported(python_of(source, "sickbeets")))
    assert heard(sheet) == spelt("C4 D4:2") and sheet.seconds == 4.5
    assert list(folder.iterdir()) == []


def test_a_recording_needs_music():
    with pytest.raises(MusicError, match="neither played nor wrote"):
        record(lambda: None)


@pytest.mark.parametrize(
    "language, source",
    [
        ("beethoven", "Part p; print(1); p < {C}; Score.parts < p; Play();"),
        ("sickbeets", "x = h : r\nprint 1\nx = x . q : c\nplay(x)"),
        ("cflat", "note n = (C 0 q); def main() { play(n.raiseTone(2)); }"),
        ("beats", in_start("static int n = 0; n++; io.play[(n, 1)];")),
    ],
)
def test_runs_and_modules_share_nothing(language, source):
    first, second = (imported(python_of(source, language)) for _ in range(2))
    assert record(first) == record(first) == record(second)
    assert len(heard(record(first))) == 1


@pytest.mark.parametrize(
    "language, source",
    [
        ("mu_sic", "tempo: 60 play c_4 & e_4 1"),
        ("sickbeets", "n = c\nd1 = q\nx = { d1 : n, q : e $flute } . q : g"),
        (
            "beethoven",
            "Chord c = C & 3; Seq x = {c 5}; Part p = [x*2]; Meter m; pitch r = 4^;",
        ),
        ("cflat", "note n; char t = B-; measure m[2] = [n];"),
    ],
)
def test_a_dialects_values_pickle_and_compare_by_content(language, source):
    module = imported(python_of(source, language))
    values = [
        v for v in vars(module).values() if type(v).__module__.startswith("runtime_lib")
    ]
    for value in values or [module.compose()]:
        assert pickle.loads(pickle.dumps(value)) == value and "object at" not in repr(
            value
        )


def test_beethovens_key_meter_and_parts_reach_the_file(folder):
    source = """Part a; Part b; a < {1}; b < {3}; Score.parts < a < b;
        Score.setKeySignature(KeyMinor(F4#)); Score.setTimeSignature({6, e}); RenderMIDI();"""
    imported(python_of(source, "beethoven")).main()
    conductor, *parts = mido.MidiFile("song.mid").tracks
    assert [m.key for m in conductor if m.type == "key_signature"] == ["F#m"]
    assert [
        (m.numerator, m.denominator) for m in conductor if m.type == "time_signature"
    ] == [(6, 8)]
    assert [[m.note for m in part if m.type == "note_on"][0] for part in parts] == [
        66,
        69,
    ]


def test_a_performance_that_fails_keeps_what_it_played(folder):
    module = imported(python_of("int zero; play((C 0 w)); print(1 / zero);", "cflat"))
    with pytest.raises(ZeroDivisionError):
        module.main()
    with wave.open("song.wav") as sound:
        assert 2 <= sound.getnframes() / sound.getframerate() < 2.5
