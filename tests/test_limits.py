"""Beyond each limit there is a message that names it. Below it, all works."""

import pytest
from scores import errors_of, imported, in_start, python_of, run

from runtime_lib import MusicError, MusicWarning, Sheet, record
from transpile import ScoreError, pipeline

WRAPPED = {
    "beats": lambda value: in_start(f"io.log[{value}];"),
    "sickbeets": lambda value: f"print {value}",
    "beethoven": lambda value: f"print({value});",
    "cflat": lambda value: f"print({value});",
}


def nested_loops(language, depth):
    if language == "mu_sic":
        return "tempo: 60 " + "repeat 1 " * depth + "play c_4 1" + " end repeat" * depth
    loops = {
        "beats": "for value in range[1, 1] {",
        "sickbeets": "for (int n : [ 1 ]) {",
        "beethoven": "for n in [1] {",
        "cflat": "for n in range(1) {",
    }[language] * depth
    play = {
        "beats": "io.play[(0, 1)];",
        "sickbeets": "play(q : c)",
        "cflat": "play((C 0 q));",
    }
    text = loops + play.get(language, "render_as_midi({C});") + "}" * depth
    return in_start(text) if language == "beats" else text


def only_error(source, language):
    (problem,) = errors_of(source, language)
    return problem.message


def test_a_source_with_its_packages_is_at_most_2_mib(folder):
    padding = "<-- " + "x" * 2**20 + " -->\n"
    (folder / "big.bpm").write_text(padding)
    (folder / "a.bpm").write_text("import big from 'big.bpm';\n" + padding)
    assert pipeline.check_file("big.bpm").warnings == []
    with pytest.raises(ScoreError, match="2 MiB"):
        pipeline.check_file("a.bpm")
    assert "2 MiB" in only_error(padding * 2, "beats")


@pytest.mark.parametrize("language", WRAPPED)
def test_brackets_nest_50_deep(language):
    def deep(depth):
        return WRAPPED[language]("(1 + " * depth + "0" + ")" * depth)

    assert run(deep(49), language).printed.strip() == "49"
    assert "50 deep" in only_error(deep(51), language)
    assert "50 deep" in only_error(WRAPPED[language]("- " * 10_000 + "1"), language)
    assert "expected" in only_error(deep(49).replace("0", "0 +"), language)


@pytest.mark.parametrize("depth", [51, 5000])
def test_blocks_without_braces_have_the_same_limit(depth):
    assert "50 deep" in only_error(in_start("if (1) " * depth + "io.log[1];"), "beats")
    branches = "if n == 1 " * depth + "end if " * depth
    song = f"tempo: 60 repeat 1 rename iteration to n {branches} end repeat"
    assert "50 deep" in only_error(song, "mu_sic")


def test_blocks_nest_50_deep():
    assert run("if true { " * 50 + "print(1);" + "}" * 50, "cflat").printed == "1\n"


@pytest.mark.parametrize("language", [*WRAPPED, "mu_sic"])
def test_loops_nest_20_deep(language):
    outcome = run(nested_loops(language, 20), language)
    assert outcome.played or outcome.written
    assert "20 deep" in only_error(nested_loops(language, 21), language)


@pytest.mark.parametrize(
    "language, source",
    [
        ("beats", in_start("io.play[999999999 * new Measure[1]];")),
        ("beats", in_start("Sheet S = new Measure[1]; while (1) S = S + S;")),
        ("beats", in_start("io.play[std.arpeggiate[new Measure[999999999], (0, 1)]];")),
        ("mu_sic", "tempo: 60 wait 999999999 play c_4 1"),
        ("sickbeets", "print 1\nx = [ c ]\nwhile (true) { x = x . x }"),
        ("sickbeets", "print 1\nx = q : c\nwhile (true) { x = x . x }"),
        ("sickbeets", "print 1\nx = q : c\nwhile (true) { x = { x x } }"),
        ("beethoven", "render_as_midi({1 2} * 999999999);"),
        ("beethoven", "print(1); Seq x = {1}; while (true) x = x x;"),
        ("cflat", "measure m[1]; play(m * 999999999);"),
        (
            "cflat",
            "print(1); measure m[1]; measure[] x = m * 1; while true { x = x + x; }",
        ),
        ("cflat", "print(len(make(note, 999999999)));"),
    ],
)
def test_a_value_holds_5_million_items(language, source):
    with pytest.raises(MusicError, match="5,000,000"):
        run(source, language)


def test_a_midi_file_is_at_most_32_mib(folder):
    with open("big.mid", "wb") as file:
        file.write(b"MThd")
        file.truncate(32 * 2**20 + 1)
    with pytest.raises(MusicError, match="32 MiB"):
        Sheet.from_midi("big.mid")


@pytest.mark.parametrize("count", [1000, 4000])
def test_a_long_sum(count):
    source = in_start(
        f"Measure M = new Measure[1]; io.log[({' + '.join(['M'] * count)}).length];"
    )
    assert run(source, "beats").printed == str(count)


def test_a_long_chain_of_calls():
    assert run(f"int n = -1; print(n{' / n' * 301});", "cflat").printed == "1\n"
    added = run(f"Part p; p{' < {1}' * 400}; print(len(p.seqs));", "beethoven")
    assert added.printed == "400"


@pytest.mark.parametrize("count", [500, 1300])
def test_a_long_ladder(count):
    ladder = " elif ".join(f"(n =:= {i}) io.log[{i}];" for i in range(count))
    source = in_start(
        f"for n in range[{count - 1}, {count}] if {ladder} else io.log['!'];"
    )
    assert run(source, "beats").printed == f"{count - 1}!"


def test_a_long_list_and_a_long_chain():
    tune = imported(python_of(f"tune = i : [ {'c d e f ' * 5000}]", "sickbeets")).tune
    assert len(tune) == 20_000
    chain = python_of(
        "tempo: 60 play c_4 1" + " then after 0 play d_4 1" * 3000, "mu_sic"
    )
    assert chain.count('\n    song.then("D4", 1)') == 3000
    assert len(imported(chain).compose().to_sheet().timeline().sounds) == 3001


def test_recursion_500_deep():
    source = (
        "def down(int n) { return n == 0 ? 0 : 1 + down(n - 1); } print(down(500));"
    )
    assert run(source, "cflat").printed == "500\n"


def test_a_recording_stops_after_its_limit(monkeypatch):
    monkeypatch.setenv("BPM2PY_MAX_SECONDS", "10")
    module = imported(python_of(in_start("while (1) io.play[(0, 3)];"), "beats"))
    with pytest.warns(MusicWarning, match="10 seconds"):
        assert record(module).seconds == 10


@pytest.mark.parametrize("body", ["io.play[S];", "io.to_midi[S];", "{ }"])
def test_a_recording_stops_when_its_clock_stands_still(body, monkeypatch):
    monkeypatch.setenv("BPM2PY_MAX_IDLE_SECONDS", "0.3")
    source = in_start(f"Sheet S; io.play[(0, 1)]; while (1) {body}")
    with pytest.warns(MusicWarning, match="without playing"):
        assert record(imported(python_of(source, "beats"))).seconds == 1


def test_nested_comparisons_are_not_tried_again_as_indices():
    nested = "n < (" * 30 + "n > 0" + ")" * 30
    assert run(in_start(f"int n = 1; io.log[{nested}];"), "beats").printed == "0"
