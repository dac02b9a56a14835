"""Reading a heading from a score's opening comments, and every way of running it."""

import runpy

import mido
import pytest
from scores import imported, in_start

import transpile
from runtime_lib import Heading, Meter, record
from transpile import pipeline
from transpile.languages import LANGUAGES
from transpile.source.heading_words import WORDS
from transpile.source.text import Source

BODIES = {
    "beats": in_start("io.to_midi[(0, 1) + (2, 1) + (4, 1)];"),
    "mu_sic": "tempo: 120\nplay c_4 1 then after 0 play d_4 1 then after 0 play e_4 1",
    "sickbeets": "render(q : [ c d e ])",
    "beethoven": "Part p; p < {C D E}; Score.parts < p; RenderMIDI();",
    "cflat": "play((C 0 q) + (D 0 q) + (E 0 q));",
}


def checked(opening, language="sickbeets", **options):
    source = Source(f"{opening}\n{BODIES[language]}\n", "<string>")
    return pipeline.check(source, LANGUAGES[language], options=options)


@pytest.mark.parametrize(
    "language, opening",
    [
        ("beats", "<-- @title My  Air -->\n<--@meter 3/4-->"),
        ("beats", "<--\n  A remark\n  @title My Air\n  @meter 3/4\n-->"),
        ("beats", "<--- @title My Air --->\n<— @meter 3/4 —>"),
        ("mu_sic", "// A remark\n\n// @title My Air\n///\t@meter\xa03/4 "),
        ("sickbeets", "/* @title My Air */ /* @meter: 3/4 */"),
        ("beethoven", "/**\n * @title My Air\n * @meter = 3/4\n **/"),
        ("beethoven", "/** @title My Air **/\n// @meter 3/4\u200b"),
        ("cflat", "#!/usr/bin/env bpm2py\n## @title My Air\n(: @meter 3/4 :)"),
        ("cflat", "\\* @title My Air\n   @meter 3/4 *\\"),
    ],
)
def test_every_form_of_comment_holds_a_heading(language, opening):
    score = checked(opening, language)
    assert score.module.heading == {"title": "My Air", "meter": "3/4"}
    assert score.warnings == []
    python = score.to_python()
    assert python.count("My Air") == 1 and "@title" not in python
    assert ("# A remark" in python) == ("A remark" in opening)


@pytest.mark.parametrize("name", WORDS)
def test_each_words_example_is_a_good_value(name):
    example = WORDS[name].example
    assert checked(f"// @{name} {example}").module.heading == {name: example}


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("@titel X", "@title"),
        ("@Key G", "@key"),
        ("@metre 3/4", "@meter"),
        ("@pick-up 1", "@pickup"),
        ("@tmepo fast", "@tempo"),
        ("@neter 3/4", "@meter"),
        ("@keys G", "@key"),
        ("@units 1/8", "@unit"),
    ],
)
def test_a_near_miss_is_a_warning_with_a_fix(typed, meant):
    score = checked(f"// {typed}")
    (warning,) = score.warnings
    assert (warning.severity, warning.help) == ("warning", f"did you mean `{meant}`?")
    assert (warning.fix.span.text, warning.fix.text) == (typed.split()[0], meant)
    assert score.module.heading == {}


@pytest.mark.parametrize(
    "line",
    [
        "@author Ann",
        "@todo more",
        "@peter wrote it",
        "@time 3/4",
        "@keys are fun",
        "@units metric",
        "@composed in May",
        "me@key.org",
        "see @key",
    ],
)
def test_other_words_are_left_alone(line):
    score = checked(f"// {line}")
    assert (score.module.heading, score.warnings) == ({}, [])
    assert f"# {line}" in score.to_python()


@pytest.mark.parametrize(
    "lines, marked, heading",
    [
        (["@meter 3/5"], "3/5", {}),
        (["@tempo fast", "@key G"], "fast", {"key": "G"}),
        (["@title"], "@title", {}),
        (["@title Air @key G"], "@key G", {}),
        (["@tempo 90", "@tempo 60"], "@tempo", {"tempo": "90"}),
        (["@pickup 3", "@meter 2/4"], "3", {"meter": "2/4"}),
        (["@pickup 5"], "5", {}),
        (["@pickup 4"], "4", {}),
    ],
)
def test_a_bad_line_is_a_warning_and_has_no_effect(lines, marked, heading):
    score = checked("\n".join(f"// {line}" for line in lines))
    (warning,) = score.warnings
    assert (warning.severity, warning.place.text) == (
        "warning",
        marked,
    ) and warning.help
    assert score.module.heading == heading


@pytest.mark.parametrize(
    "line, better",
    [
        ("@instrument violn", "violin"),
        ("@meter 3:4", "3/4"),
        ("@tempo 90 bpm", "90"),
        ("@unit 8", "1/8"),
        ("@meter C", "4/4"),
        ("@meter C|", "2/2"),
        ("@tempo 3/8=110", "165"),
    ],
)
def test_a_value_whose_meaning_is_plain_has_a_fix(line, better):
    (warning,) = checked(f"// {line}").warnings
    assert (warning.fix.span.text, warning.fix.text) == (line.split(" ", 1)[1], better)


def test_a_long_pickup_needs_a_long_meter():
    assert checked("// @pickup 5\n// @meter 6/4").warnings == []
    assert checked("// @pickup 5", meter="6/4").warnings == []


@pytest.mark.parametrize("line, pickup", [("// @meter 3/4", 3), ("", 4)])
def test_an_option_that_does_not_suit_the_score_is_blamed(main, folder, line, pickup):
    (folder / "a.sb").write_text(f"{line}\n{BODIES['sickbeets']}")
    status, output, messages = main("a.sb", "--pickup", pickup)
    assert (status, output) == (1, "") and "warning" not in messages
    assert messages.startswith("a.sb: error: --pickup: ")


def test_a_title_loses_the_joiners_that_guard_it_and_no_others():
    score = checked("// @title Air -\u2060\n// @composer \u2060: a\u200cb")
    assert score.module.heading == {"title": "Air -", "composer": ": a\u200cb"}


def test_a_top_level_value_is_saved_as_it_is_shown(folder):
    (folder / "a.sb").write_text(
        "// @meter 3/4\n// @unit 1/8\n// @tempo 90\ntune = h : [ c d e f ]\nplay(tune)"
    )
    score = transpile.load("a.sb")
    score.tune.save("a.mid")
    assert mido.MidiFile("a.mid").length == pytest.approx(4 * 60 / 90)
    for program in (score, score.tune.play, score.heading(score.tune.play)):
        assert [bar.duration for bar in record(program)] == [3, 1]


def test_a_recording_without_a_title_has_its_scores_name(folder):
    (folder / "my.slow_air.sb").write_text(BODIES["sickbeets"])
    sheet = record(transpile.load("my.slow_air.sb"))
    sheet.transposed(2).excerpt(1).save("take_1.musicxml")
    assert ">my.slow air</work-title>" in (folder / "take_1.musicxml").read_text()
    assert sheet.title is None


def test_a_mode_is_cured_with_the_key_of_its_signature():
    (warning,) = checked("// @key E dorian").warnings
    assert warning.help.endswith("D major")


def test_a_pickup_that_looks_like_a_note_value_gets_a_hint():
    (hint,) = checked("// @pickup 3/8").warnings
    assert (hint.severity, hint.fix.text) == ("hint", "3/2")


@pytest.mark.parametrize(
    "opening, cures",
    [
        ("// @key F# minor\nSeq s = {1 2};", ["KeyMinor(F#)"]),
        ("// @key F# minor\n// no keySignature\nSeq s = {1 2};", ["KeyMinor(F#)"]),
        ("// @key G\nPart v; v.keySignature = KeyMajor(G); v < {1 2};", []),
        ("// @key C major\nSeq s = {1 2};", []),
        ("// @key G\nSeq s = {G A};", []),
        ("// @key G\nScore.setKeySignature(KeyMajor(G)); Seq s = {1 2};", []),
    ],
)
def test_a_key_that_moves_no_degree_gets_a_hint(opening, cures):
    hints = checked(opening, "beethoven").warnings
    assert [(each.severity, each.help[-15:-3]) for each in hints] == [
        ("hint", cure) for cure in cures
    ]


def test_a_word_processors_fractions_are_read():
    score = checked("// @meter ¾\n// @pickup ½\n// @title Op. ½\n// @unit 1½")
    assert score.module.heading == {"title": "Op. ½", "meter": "3/4", "pickup": "1/2"}


def test_a_late_line_gets_a_hint_that_strict_accepts(main, folder, recwarn):
    text = "x = q : c\n// @meter 3/4\n// @key the one to press\nrender(x)"
    (folder / "a.sb").write_text(text)
    status, output, messages = main("--strict", "a.sb")
    assert status == 0 and "Heading" not in output
    assert messages.startswith("a.sb:2:4: hint:") and "a.sb:3" not in messages
    transpile.transpile(text, "sickbeets")
    assert not recwarn.list


def test_an_editor_hears_of_a_bad_line_beside_an_error():
    source = Source("// @titel Air\nprint nothing", "a.sb")
    found = pipeline.analyse(source, LANGUAGES["sickbeets"]).diagnostics
    assert [(each.severity, each.line) for each in found] == [
        ("warning", 1),
        ("error", 2),
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_way_of_running_agrees(language, main, folder):
    comment = {"beats": "<-- {} -->", "cflat": "# {}"}.get(language, "// {}")
    lines = ["@title Air", "@meter 2/4", "@pickup 1", "@tempo 90", "@instrument oboe"]
    text = "\n".join([*map(comment.format, lines), BODIES[language]])
    path = folder / f"air{LANGUAGES[language].extension}"
    path.write_text(text)
    assert main(path, "--export", "command.mid") == (0, "", "")
    python = transpile.transpile(text, language, path=path)
    assert main(path)[1] == python
    for module in (imported(python), transpile.load(path)):
        sheet = record(module)
        assert [(bar.duration, bar.meter) for bar in sheet] == [
            (1, Meter(2, 4)),
            (2, Meter(2, 4)),
        ]
        assert (sheet.title, sheet.seconds) == ("Air", pytest.approx(2))
        sheet.save("module.mid")
        assert (folder / "module.mid").read_bytes() == (
            folder / "command.mid"
        ).read_bytes()


def test_an_option_wins_when_python_is_written_and_when_it_is_run(main, folder):
    (folder / "a.sb").write_text("// @tempo 90\n// @title Air\n" + BODIES["sickbeets"])
    assert main("a.sb", "--tempo", 30, "-o", "a.py")[0] == 0
    assert runpy.run_path("a.py", run_name="__main__")["heading"] == Heading(
        title="Air", tempo=30
    )
    assert mido.MidiFile("a.mid").length == pytest.approx(6)
    assert main("a.sb", "--tempo", 60, "--run")[0] == 0
    assert mido.MidiFile("a.mid").length == pytest.approx(3)


def test_a_packages_heading_does_not_count(main, folder):
    (folder / "parts.bpm").write_text(
        "<-- @tempo 30 -->\nfunc _one[None] returns [Note] { return (0, 1); }"
    )
    (folder / "a.bpm").write_text(
        "import _one from './parts.bpm';\n" + in_start("io.play[_one[None]];")
    )
    status, output, _ = main("a.bpm")
    assert status == 0 and "Heading" not in output


@pytest.mark.parametrize("pickup, upbeat", [(1, "(C 0 q)"), (2, "two")])
def test_a_pickup_alone_keeps_the_meter_of_most_that_is_played(pickup, upbeat):
    text = f"""# @pickup {pickup}
        measure two[2] = [(C 0 q), (D 0 q)]; measure three[3] = [(C 0 h), (D 0 q)];
        play({upbeat}); play(three); play(three); play(two);"""
    sheet = record(imported(transpile.transpile(text, "cflat")))
    assert [bar.duration for bar in sheet] == [pickup, 3, 3, 2]
