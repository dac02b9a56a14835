"""What an exported file holds, seen without a browser."""

import json
import re
from pathlib import Path

import pytest
from scores import EXAMPLES, language_of

import transpile
from runtime_lib import Note
from transpile.cli import main
from transpile.running.request import Request
from transpile.running.takes import take
from transpile.viewer.updates import updates

ONE_OF_EACH = {path.suffix: path for path in EXAMPLES}.values()


def exported(*arguments):
    assert main([*arguments, "--export", "out.html"]) == 0
    return Path("out.html").read_text("utf-8")


def told(html):
    data = re.search(r'<script id="updates"[^>]*>(.*?)</script>', html)[1]
    return {update["kind"]: update for update in json.loads(data)["updates"]}


def plain(text):
    return ["".join(piece for _, piece in line) for line in text["lines"]]


@pytest.mark.parametrize("path", ONE_OF_EACH, ids=lambda path: path.name)
def test_every_note_leads_to_its_source_and_its_python(path, folder):
    html = exported(str(path))
    found, source = told(html), path.read_text("utf-8")
    module = transpile.transpile(source, language_of(path), path=path.name)
    assert plain(found["sources"]["texts"][0]) == source.splitlines()
    assert plain(found["python"]["text"]) == module.splitlines()

    music = found["music"]
    lines = [music["origins"][note[-1]]["line"] for note in music["notes"]]
    engraved = re.findall(r'<g [^>]*id="n(\d+)"[^>]* data-line="(\d+)"', html)
    assert {int(index): int(line) for index, line in engraved} == dict(enumerate(lines))
    behind = {place["line"] for line in found["python"]["places"] for place in line}
    assert behind >= set(lines)
    assert str(path.parent) not in html


def test_each_line_of_a_long_statement_has_its_own_line_of_python(folder):
    bars = [f"q : [ c d e f g a b c({octave}) ]" for octave in range(4)]
    Path("a.sb").write_text("render({\n" + ",\n".join(bars) + "\n})\n")
    python = told(exported("a.sb"))["python"]
    assert {
        octave[1]: [place["line"] for place in places]
        for text, places in zip(plain(python["text"]), python["places"], strict=True)
        if (octave := re.search(r"c\((\d)\)", text))
    }.items() >= {"1": [3], "2": [4], "3": [5]}.items()


def test_a_literal_of_several_lines_has_one_line_of_python(folder):
    Path("a.sb").write_text("tune = q : [ c d\n e f\n\n g ]\nrender(tune)\n")
    python = told(exported("a.sb"))["python"]
    line = plain(python["text"]).index('tune = Tune("c d e f g", "q")')
    assert [place["line"] for place in python["places"][line]] == [1, 2, 4]


def test_only_calls_that_the_author_wrote_lead_to_a_note(folder):
    lines = ["tempo: 90", "function tap", "play c_4 1", "end function", "call tap"]
    Path("a.music").write_text("\n".join(lines))
    music = told(exported("a.music"))["music"]
    [origin] = music["origins"]
    assert [call["line"] for call in origin["calls"]] == [3, 5]
    assert music["outputs"] == []


# Each makes a note on line 2, through calls on lines 5 and 7, and places it on line 8.
RETURNED = {
    "a.bpm": "import io; func _in[None] returns [Note] {\nreturn (0, 1);\n}\n"
    "func _out[None] returns [Note] {\nreturn _in[];\n"
    "} func start[None] returns [None] { Measure M = new Measure[4];\n"
    "Note N = _out[];\nM.add[N, 0];\nio.to_midi[M]; }",
    "a.cf": "def note inner() {\nreturn (C 0 q);\n}\n"
    "def note outer() {\nreturn inner();\n}\nnote x = outer();\nplay(x);",
    "a.bt": "func inner() -> Note {\nreturn C:h;\n}\n"
    "func outer() -> Note {\nreturn inner();\n}\nNote x = outer();\n"
    "Part p; p < x;\nScore.parts < p; RenderMIDI();",
    "a.sb": "function inner() {\nreturn c\n}\n"
    "function outer() {\nreturn inner()\n}\nx = outer()\nrender(q : x)",
}


@pytest.mark.parametrize("name", RETURNED)
def test_a_returned_note_has_the_calls_that_made_it_and_that_placed_it(name, folder):
    Path(name).write_text(RETURNED[name])
    [origin] = told(exported(name))["music"]["origins"]
    assert [(call["how"], call["line"]) for call in origin["calls"]] == [
        ("from", 2),
        ("called at", 5),
        ("called at", 7),
        ("placed at", 8),
    ]


@pytest.mark.parametrize(
    "name, source, words",
    [
        ("a.music", "tempo: 90\nplay e_4♭ ½ play b♭_3 1\n", ["e_4♭", "b♭_3"]),
        ("a.sb", "render(q : [c♮ e♭(−1) f♯])\n", ["c♮", "e♭(−1)", "f♯"]),
        ("a.cf", "if (1 ≠ 2) { play((E♭ 0 q)); }\n", ["(E♭ 0 q)"]),
    ],
)
def test_the_source_and_its_words_are_as_typed(name, source, words, folder):
    Path(name).write_text(source, "utf-8")
    found = told(exported(name))
    lines = plain(found["sources"]["texts"][0])
    assert lines == source.splitlines()
    origins = found["music"]["origins"]
    assert [lines[o["line"] - 1][slice(*o["columns"])] for o in origins] == words


def test_the_heading_of_main_is_no_notes_line_of_python(folder):
    Path("a.music").write_text("tempo: 90 play c_4 1\n")
    Path("a.sb").write_text("render(q : c)\n")
    Path("a.cf").write_text("play((C 0 q));\n")
    for name in ("a.music", "a.sb", "a.cf"):
        python = told(exported(name))["python"]
        lines = zip(plain(python["text"]), python["places"], strict=True)
        assert [places for text, places in lines if "def main(" in text] == [[]]


@pytest.mark.parametrize(
    "options, notes",
    [
        ([], {2: [0], 3: [1], 4: [2, 3], 5: [0, 1, 2]}),
        (["--bars", "2-3", "--tempo", "70"], {3: [0], 4: [1], 5: [0, 1]}),
    ],
)
def test_a_line_that_plays_or_writes_has_its_notes(options, notes, folder):
    lines = "x = w : c", "play(x)", "play(x)", "play(x . w : d)", "render(x)"
    Path("a.sb").write_text("\n".join(lines))
    outputs = told(exported("a.sb", *options))["music"]["outputs"]
    assert {each["places"][0]["line"]: each["notes"] for each in outputs} == notes


def test_the_same_score_gives_the_same_file_and_no_other(folder):
    Path("my_tune.sb").write_text("render(q : [ c d ])\n")
    html = exported("my_tune.sb")
    assert "<title>my tune</title>" in html
    assert html == exported("my_tune.sb")
    assert sorted(path.name for path in folder.iterdir()) == ["my_tune.sb", "out.html"]


def test_the_shaping_options_apply(folder):
    Path("a.sb").write_text("render(w : [ c d e ])\n")
    options = "--bars", "2-3", "--transpose", "2", "--tempo", "120", "--title", "Up"
    found = told(exported("a.sb", *options))
    assert [note[:5] for note in found["music"]["notes"]] == [
        [0, 2, 64, "E4", 2],
        [2, 4, 66, "F#4", 3],
    ]
    assert 'title="Up"' in "".join(plain(found["python"]["text"]))


def test_a_music_file_has_no_texts(folder):
    (Note(0) + Note(7)).save("two.mid")
    found = told(exported("two.mid"))
    assert [note[3] for note in found["music"]["notes"]] == ["C4", "G4"]
    assert found["sources"]["texts"] == [] and "python" not in found


def test_the_first_page_comes_before_the_texts_and_the_other_pages(folder):
    Path("long.sb").write_text(f"render(i : [ {'c d e f ' * 200}])\n")
    coming = updates(take(Request("long.sb"), trace=True))
    music, page = next(coming), next(coming)
    assert len(music["notes"]) == 800
    assert 'id="n0"' in page["svg"] and 'id="n799"' not in page["svg"]
