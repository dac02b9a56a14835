"""Scores as editors and word processors really save them."""

import os
import re
import subprocess
import sys
import unicodedata

import pytest
from scores import EXAMPLES, bpm2py, errors_of, in_start, language_of, observe, run

from transpile import ScoreError, pipeline
from transpile.running.program import Program

ONE_OF_EACH = list({path.suffix: path for path in EXAMPLES}.values())
FORMS = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "zero-width spaces": lambda text: re.sub(r"(?<=[a-z ])", "\u200b", text).encode(),
    "curly quotes": lambda text: re.sub("'(.*?)'", "‘\\1’", text).encode(),
    "minus signs": lambda text: text.replace("-", "\u2212").encode(),
    "en dashes": lambda text: text.replace("-", "\u2013").encode(),
    "long dashes": lambda text: text.replace("--", "\u2014").encode(),
}


def outcome_of(path):
    program = Program(pipeline.check_file(str(path)))
    return observe(lambda: program.run({"__name__": "scores"}))


def problem_with(path):
    with pytest.raises(ScoreError) as caught:
        pipeline.check_file(str(path))
    return str(caught.value)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("example", ONE_OF_EACH, ids=lambda path: path.name)
def test_a_saved_form_gives_the_same_music(example, form, folder):
    saved = folder / (example.stem + example.suffix.upper())
    saved.write_bytes(FORMS[form](example.read_text("utf-8")))
    assert outcome_of(saved) == outcome_of(example)


def test_windows_1252_is_guessed_aloud(folder):
    (folder / "a.sb").write_bytes("x = 1\nprint “café”".encode("cp1252"))
    (warning,) = pipeline.check_file("a.sb").warnings
    assert "Windows-1252" in warning.message and warning.line == 2
    assert outcome_of("a.sb").printed == "café\n"


@pytest.mark.parametrize(
    "language, signs, plain",
    [
        (
            "mu_sic",
            "tempo: 60 play f_4♯ & b♭_3 1",
            "tempo: 60 play f_4 sharp & b_3 flat 1",
        ),
        ("sickbeets", "play(q : [ f♯ b♭(−1) ])", "play(q : [ f# bb(-1) ])"),
        ("beethoven", "render_as_midi({F4♯ B♭3});", "render_as_midi({F4# Bb3});"),
        ("cflat", "play((F♯ 0 q) + (B♭ –1 q));", "play((F+ 0 q) + (B- -1 q));"),
    ],
)
def test_musical_signs_are_the_languages_own(language, signs, plain):
    assert run(signs, language) == run(plain, language)


@pytest.mark.parametrize(
    "language, line",
    [
        ("mu_sic", "tempo: 90 play e_4♭ 1 play e_4 ♭ 1 play b♭_3 ½ call zz"),
        ("sickbeets", 'print “a "b"” ≠ zz'),
        ("beethoven", "bool e\u0301te\u0301 = 1 ≤\u200b zz;"),
        ("cflat", "note n = (E♭ –1 q); bool b = 1 ≠ 2 && 1 ≥ zz;"),
    ],
)
def test_a_message_quotes_the_line_as_it_was_typed(language, line):
    (problem,) = errors_of(line, language)
    heading, text, carets = str(problem).split("\n")[:3]
    assert f":1:{line.index('zz') + 1}: error" in heading
    assert text == f"    1 | {line}"
    seen = [c for c in text if unicodedata.category(c) not in ("Mn", "Cf")]
    assert "".join(seen[carets.index("^") : len(carets)]) == "zz"


def test_a_word_processors_line_break_starts_a_line_of_a_message():
    (problem,) = errors_of("x = 1 ≠ 2\u2028print 1 ≠ zz", "sickbeets")
    assert ":2:11:" in str(problem) and "2 | print 1 ≠ zz\n" in str(problem)


def test_strings_keep_what_code_loses():
    assert run('print "a\xa0– “b” ♯"', "sickbeets").printed == "a\xa0– “b” ♯\n"


def test_composed_and_decomposed_accents_are_one_name():
    source = f"thème = 1\nprint {unicodedata.normalize('NFD', 'thème')}"
    assert run(source, "sickbeets").printed == "1\n"


def test_names_that_python_would_confuse_stay_apart():
    assert run("ﬁn = 1\nfin = 2\nprint ﬁn", "sickbeets").printed == "1\n"


def test_carets_line_up_under_tabs_and_wide_characters():
    (problem,) = errors_of('\tprint "音楽" +\tnothing', "sickbeets")
    _, text, carets = str(problem).split("\n")[:3]
    assert carets.index("^") == text.index("nothing") + 2  # two wide characters
    assert carets.endswith("^" * len("nothing"))


def test_an_awkward_path_in_a_c_locale(folder):
    score = folder / "mes chansons" / "01 été-là.sb"
    score.parent.mkdir()
    score.write_text('print "é♭"\nrender(q : c)', "utf-8")
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert bpm2py("--run", score, env=plain).stdout == "é♭\n"
    (folder / "01 été-là.mid").unlink()
    assert bpm2py(score, "-o", "out/", env=plain).returncode == 0
    subprocess.run(
        [sys.executable, "out/01 été-là.py"], check=True, capture_output=True
    )
    assert (folder / "01 été-là.mid").exists()


@pytest.mark.parametrize("stem", ["random", "io", "mido"])
def test_a_name_that_hides_a_module_gets_advice(stem, folder):
    (folder / f"{stem}.sb").write_text("render(q : c)")
    done = bpm2py(f"{stem}.sb")
    assert done.returncode == 0 and f"{stem}_song.py" in done.stderr
    assert bpm2py("--run", f"{stem}.sb").stderr == ""


@pytest.mark.parametrize(
    "data, kind",
    [
        (b"MThd\0\0\0\6", "a MIDI file"),
        (b"{\\rtf1 func", "rich-text"),
        (bytes(range(256)), "a binary file"),
    ],
)
def test_another_kind_of_file_is_named(data, kind, folder):
    (folder / "a.bpm").write_bytes(data)
    assert kind in problem_with("a.bpm")


@pytest.mark.parametrize("example", ONE_OF_EACH, ids=lambda path: path.name)
def test_a_score_in_another_language_is_named(example, folder):
    for other in ONE_OF_EACH:
        if other != example:
            (folder / f"a{other.suffix}").write_bytes(example.read_bytes())
            assert f"--lang {language_of(example)}" in problem_with(f"a{other.suffix}")


@pytest.mark.parametrize(
    "language, source, line, words",
    [
        (
            "beats",
            in_start("<-- open\nio.log[1]; <-- closed -->"),
            3,
            "comment is never",
        ),
        ("beats", in_start('io.log["open];'), 3, "string is never"),
        ("sickbeets", "x = 1\n/* open", 2, "end it with `*/`"),
        ("beethoven", "print(“open);", 1, "string is never"),
        ("cflat", "int n;\n(: open", 2, "end it with `:)`"),
        ("cflat", "int n = 1 € 2;", 1, "euro sign"),
    ],
)
def test_what_is_never_closed_has_its_own_words(language, source, line, words):
    (problem,) = errors_of(source, language)
    assert problem.line == line and words in str(problem)


def test_a_comment_may_end_in_an_arrow_with_a_warning(folder):
    (folder / "a.bpm").write_text(
        in_start("<-- a → b →\nio.log[1]; <-- c -->"), "utf-8"
    )
    (warning,) = pipeline.check_file("a.bpm").warnings
    assert (warning.line, warning.help) == (3, "end it with `-->`")
    assert outcome_of("a.bpm").printed == "1"
