"""The options that shape a performance, and music files in a score's place."""

import os
import pickle
import pty
import re
import runpy
import select
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import mido
import pytest
from scores import heard, in_start, spelt

from runtime_lib import Sheet
from runtime_lib.stages import stage
from runtime_lib.stages.recording import Recording
from transpile.cli import options, terminal
from transpile.running import destinations
from transpile.running.request import Request, Shaping
from transpile.running.takes import take

WALTZ = """// @meter 3/4
// @pickup 1
render({ (q : [ g c d e f g a b c(1) d(1) ]) $flute, (w : c(-1) . wh : r) $violin })
"""
BOOK = "X:1\nT:One\nL:1/4\nK:C\nCD|\n\nX:7\nT:Two\nM:2/4\nL:1/4\nK:G\n|:GF:|\n"


@pytest.fixture(autouse=True)
def files(folder):
    Path("small_waltz.sb").write_text(WALTZ)
    Path("book.abc").write_text(BOOK)


@pytest.fixture
def screen(monkeypatch, capsys):
    """Makes standard error a terminal, and gives what reads it."""
    reader, writer = pty.openpty()

    def read():
        """One line, or what lies between two returns to its start."""
        text = b""
        while not re.search(rb"[^\r\n]\r$|\d s$", text):
            assert select.select([reader], [], [], 30)[0]
            text += os.read(reader, 1)
        return text.decode()

    with open(writer, "w", buffering=1) as stream:

        def attach():
            monkeypatch.setattr(sys, "stderr", stream)
            return read

        yield attach
        monkeypatch.undo()
    os.close(reader)


def keys(path):
    return [m.note for m in mido.MidiFile(path) if m.type == "note_on" and m.velocity]


@pytest.mark.parametrize(
    "shaping, expected",
    [
        ("--bars 2", [65, 67, 69]),
        ("--bars 2-", [65, 67, 69, 71, 72, 74]),
        ("--bars 0-1 --part flute", [67, 60, 62, 64]),
        ("--bars 3–3 --transpose -12", [59, 60, 62]),
        ("--part violin --transpose +2", [50]),
        ("--part violin --part flute --bars 0", [48, 67]),
    ],
)
def test_an_export_and_a_run_are_shaped_alike(main, shaping, expected):
    assert main("small_waltz.sb", *shaping.split(), "--export", "a.mid") == (0, "", "")
    assert main("small_waltz.sb", *shaping.split(), "--run") == (0, "", "")
    assert sorted(keys("a.mid")) == sorted(keys("small_waltz.mid")) == sorted(expected)


def test_the_list_and_the_page_number_an_excerpt_alike(main):
    _, table, _ = main("small_waltz.sb", "--bars", "2-3", "--notes")
    assert [row.split()[:2] for row in table.splitlines()[1:]] == [
        [bar, beat] for bar in "23" for beat in "123"
    ]
    main("small_waltz.sb", "--bars", "2-3", "--part", "flute", "--export", "a.musicxml")
    page = ElementTree.parse("a.musicxml")
    assert [bar.get("number") for bar in page.iter("measure")] == ["2", "3"]
    assert page.findtext(".//work-title") == "small waltz"


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.sb", "render(q : [\n  c d\n  e\n])"),
        (
            "a.bpm",
            "import io; func start[None] returns [None] { io.play[\n(0, 1) + (2, 1) +\n(4, 1)]; }",
        ),
        ("a.bt", "Part p = [{\nC D\nE}];\nScore.parts < p; Play();"),
        ("a.cf", "measure m[3] = [\n(C 0 q), (D 0 q),\n(E 0 q)];\nplay(m);"),
        ("a.music", "tempo: 60 play\nc_4 & d_4 &\ne_4 1"),
    ],
)
def test_notes_gives_a_notes_own_line(main, name, text):
    Path(name).write_text(text)
    rows = main(name, "--notes")[1].splitlines()[1:]
    assert [row.split()[5] for row in rows] == [f"{name}:{line}" for line in (2, 2, 3)]


def test_several_exports_and_a_play_come_from_one_run(main):
    speakers = Recording()
    speakers.write = stage.Stage().write
    with stage.using(speakers):
        words = "--bars 2 --export a.mid --export a.svg --play"
        assert main("small_waltz.sb", *words.split()) == (0, "", "")
    assert heard(speakers.music) == spelt("flute> F4 G4 A4")
    assert keys("a.mid") == [65, 67, 69] and Path("a.svg").exists()


def test_a_run_counts_bars_through_all_that_it_plays(main):
    Path("a.sb").write_text("play(w : c)\nplay(w : d)\nplay(w : e)")
    with stage.using(speakers := Recording()):
        assert main("a.sb", "--run", "--bars", "2-") == (0, "", "")
    assert heard(speakers.music) == spelt("D4:4 E4:4")


def test_a_file_that_a_run_reads_back_is_shaped_once(main):
    Path("a.bpm").write_text(
        in_start(
            'io.to_midi[(0, 1), "a.mid"]; io.to_midi[io.from_midi["a.mid"], "b.mid"];'
        )
    )
    assert main("a.bpm", "--run", "--transpose", 2)[0] == 0
    assert keys("a.mid") == keys("b.mid") == [62]


@pytest.mark.parametrize(
    "shaping, words", [("--bars 9", "bar 9"), ("--part tuba", "Violin")]
)
def test_what_the_music_lacks_is_an_error_and_nothing_is_written(main, shaping, words):
    status, output, messages = main(
        "small_waltz.sb", *shaping.split(), "--export", "a.mid"
    )
    assert (status, output) == (1, "") and words in messages
    assert not Path("a.mid").exists()


def test_bars_past_the_end_stop_at_the_last(main):
    status, _, messages = main("small_waltz.sb", "--bars", "3-99", "--export", "a.mid")
    assert status == 0 and "ends with bar 3" in messages
    assert keys("a.mid") == [71, 72, 74]


def test_notes_are_spelt_as_on_the_page(main):
    Path("a.bpm").write_text(in_start("io.play[(5, 1) + (10, 1)];"))
    rows = main("a.bpm", "--notes")[1].splitlines()[1:]
    assert [row.split()[2] for row in rows] == ["F4", "Bb4"]


def test_a_pickup_that_would_fill_a_files_bar_is_a_warning(main):
    status, table, messages = main("book.abc", "--tune", 7, "--pickup", 3, "--notes")
    assert status == 0 and "bars of 2/4" in messages
    assert table == main("book.abc", "--tune", 7, "--notes")[1]


def test_one_bad_export_stops_all(main):
    assert main("small_waltz.sb", "--export", "a.mid", "--export", "no/a.mid")[0] == 1
    assert not Path("a.mid").exists()


@pytest.mark.parametrize(
    "words, message",
    [
        ("a.sb --play --bars 8-5", "did you mean 5-8?"),
        ("a.sb --play --bars five", "such as 5-8"),
        ("a.sb --play --transpose 1.5", "whole number"),
        ("a.sb --meter 3/5", "--meter"),
        ("a.sb --title ''", "the title is missing"),
        ("a.sb --meter 2/4 --pickup 3", "pickup"),
        ("a.sb --transpose 2", "--play, --export"),
        ("a.sb --play --notes", "--play and --notes do not go together"),
        ("a.sb --play -o a.py", "-o does not go with --play"),
        ("a.sb b.sb --play", "takes one file"),
        ("a.sb --tune 2", "ABC book"),
        ("a.sb --encoding gbk", "music file"),
        ("a.mid --run", "--play"),
        ("a.mid --annotate", "music file"),
        ("a.sb --port 80", "--watch"),
        ("a.sb --watch --port 70000", "65535"),
        ("- --lang cflat --watch", "needs a file"),
        ("a.sb --lsp", "no file"),
    ],
)
def test_senseless_usage_names_its_cure(main, words, message):
    status, output, messages = main(*shlex.split(words))
    assert (status, output) == (2, "") and message in messages


@pytest.mark.parametrize(
    "short, action", [("--c", "check"), ("--no", "notes"), ("--e=a.mid", "export")]
)
def test_an_option_may_be_cut_short(short, action):
    assert options.parse(["a.txt", "--l", "cflat", short]).action == action


def test_each_task_of_the_help_has_an_example_that_is_good_usage(main):
    status, text, _ = main("--help")
    examples = re.findall(r"^\S.*:\n  example: bpm2py ([^<>\n]*)", text, re.MULTILINE)
    assert status == 0 and len(examples) == len(re.findall(r"(?m)^\S.*:$", text)) > 5
    for example in examples:
        assert options.parse(shlex.split(example)).requests


def test_a_music_file_stands_where_a_score_does(main):
    assert main("small_waltz.sb", "--export", "Waltz.MID")[0] == 0
    assert main("--check", "Waltz.MID", "small_waltz.sb") == (0, "", "")
    words = "--part flute --meter 2/4 --bars 2 --transpose 1 --export b.mid"
    assert main("Waltz.MID", *words.split()) == (0, "", "")
    assert len(keys("b.mid")) == 2 and set(keys("b.mid")) < {
        k + 1 for k in keys("Waltz.MID")
    }
    assert main("Waltz.MID", "--part", 2, "--notes")[1].split()[-1] == "violin"
    heading, *rows = main("book.abc", "--tune", 7, "--notes")[1].splitlines()
    assert heading.split()[-1] == "part"
    assert [row.split()[2] for row in rows] == ["G4", "F#4"] * 2


def test_a_book_lists_its_tunes(main):
    status, output, messages = main("book.abc", "--play")
    assert (status, output) == (1, "")
    assert messages.splitlines()[1:3] == ["  note: 1  One", "  note: 7  Two"]


def test_every_tune_of_a_book_is_checked(main):
    assert main("--check", "book.abc") == (0, "", "")
    Path("book.abc").write_text(f"X:3\nT:Lost\nK:C\n\n{BOOK}\nX:9\nT:Too\nK:C\n")
    status, output, messages = main("--check", "book.abc")
    assert (status, output) == (1, "")
    assert re.findall(r"error: tune (\d)", messages) == ["3", "9"]


def test_a_damaged_file_gets_one_message(main):
    Path("a.mid").write_text("no music")
    status, output, messages = main("--check", "a.mid")
    assert (status, output) == (1, "") and messages.startswith("a.mid: error: ")
    assert messages.count("a.mid") == 1


def test_an_encoding_settles_a_files_text(main):
    song = mido.MidiFile(charset="cp1251")
    song.add_track("Ночь").extend(
        [mido.Message("note_on", note=60), mido.Message("note_off", note=60, time=480)]
    )
    song.save("a.mid")
    assert main("a.mid", "--encoding", "cp1251", "--export", "a.musicxml")[0] == 0
    assert "Ночь" in Path("a.musicxml").read_text("utf-8")


def test_the_input_is_never_written_over(main):
    main("small_waltz.sb", "--export", "a.mid")
    before = Path("a.mid").read_bytes()
    os.symlink("a.mid", "link.mid")
    for name in ("a.mid", "./a.mid", "link.mid"):
        status, _, messages = main("a.mid", "--transpose", 1, "--export", name)
        assert status == 1 and "write over" in messages
    assert Path("a.mid").read_bytes() == before


def test_a_music_file_needs_no_transpiler(main):
    main("small_waltz.sb", "--export", "a.mid")
    code = "import sys, transpile.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", code, "a.mid", "--export", "a.musicxml"]
    loaded = subprocess.check_output(command, text=True).split()
    assert not {"textx", "black", "music21"} & set(loaded)
    assert Path("a.musicxml").exists()


def test_a_run_names_its_files_on_a_terminal(main, screen):
    Path("a.cf").write_text("play((C 0 s));")
    read = screen()
    main("small_waltz.sb", "--run")
    assert read().split() == ["wrote", "small_waltz.mid"]
    main("a.cf", "--run")
    assert read().split() == ["wrote", "a.wav"]


def test_long_work_shows_on_a_terminal_and_is_erased(screen, monkeypatch):
    monkeypatch.setattr(terminal, "PATIENCE", -1)
    read = screen()
    with terminal.working("reading a.mid"):
        line = read()
    assert re.fullmatch(r"\rreading a.mid \.\.\. \d+ s", line)
    assert read() == f"\r{' ' * (len(line) - 1)}\r"


def test_a_long_path_keeps_its_file_name_in_sight(screen, monkeypatch):
    monkeypatch.setattr(terminal, "PATIENCE", -1)
    read = screen()
    with terminal.working(f"reading {'tunes/' * 20}jig.abc"):
        line = read()
    assert re.fullmatch(r"\rreading .{44}/jig\.abc \.\.\. \d+ s", line)


def test_a_file_on_another_drive_keeps_its_whole_name(monkeypatch):
    def refuse(path):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    monkeypatch.setattr(os.path, "relpath", refuse)
    assert destinations.shortest_name("a.mid") == os.path.abspath("a.mid")


def test_a_take_tells_of_each_file_before_it_fails(folder):
    Sheet().save("in.mid")
    body = (
        'io.log["so far"]; io.play[io.from_midi["in.mid"] + io.from_midi["gone.mid"]];'
    )
    Path("a.bpm").write_text(in_start(body))
    told = []
    result = pickle.loads(pickle.dumps(take(Request("a.bpm"), reading=told.append)))
    assert (result.music, result.printed) == (None, "so far")
    assert [each.line for each in result.diagnostics] == [3]
    assert (
        told
        == result.files
        == [str(folder / n) for n in ("a.bpm", "in.mid", "gone.mid")]
    )
    Path("a.bpm").write_text("import _x from './lost.bpm';")
    assert take(Request("a.bpm")).files[-1] == str(folder / "lost.bpm")


def test_a_take_keeps_only_the_start_of_endless_printing():
    Path("a.sb").write_text(
        f'n = 0\nwhile (n < 3000) {{ print "{"la" * 50}"\nn = n + 1 }}\nplay(q : c)'
    )
    result = take(Request("a.sb", shaping=Shaping(transpose=1)), trace=True)
    assert len(result.printed) < 110_000 and result.printed.endswith("...\n")
    assert pickle.loads(pickle.dumps(result)).music.sounds[0].pitch.midi == 61


def test_a_music_file_becomes_python_or_a_score_as_it_is_shaped(main):
    shaping = ["book.abc", "--tune", 7, "--transpose", 2, "--bars", 1]
    assert main(*shaping, "-o", "new/") == (0, "", "")
    runpy.run_path("new/book.py", run_name="__main__")
    assert keys("book.mid") == [69, 68]
    assert main(*shaping, "--to", "sickbeets", "-o", "new/") == (0, "", "")
    assert main("new/book.sb", "--strict", "--export", "a.mid") == (0, "", "")
    assert keys("a.mid") == [69, 68]


@pytest.mark.parametrize(
    "words, message",
    [
        ("small_waltz.sb --to sickbeets -o small_waltz.sb", "write over"),
        ("small_waltz.sb --to sickbeets -o a.cf", "ends in .sb"),
        ("small_waltz.sb --to sickbeets -o a.py", "ends in .sb"),
        ("small_waltz.sb --to mu_sic --strict -o a.music", "instrument"),
        ("book.abc --tune 1 -o a.bt", "--to beethoven"),
        ("book.abc --tune 1 -o book.abc", "write over"),
    ],
)
def test_a_transcription_is_refused_and_changes_no_file(main, words, message):
    status, output, messages = main(*words.split())
    assert (status, output) == (1, "") and message in messages
    assert {each.read_text() for each in Path().iterdir()} == {WALTZ, BOOK}
