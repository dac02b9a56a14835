"""What musicians write from habit gets a message with its cure, and often a fix."""

import pytest
from scores import errors_of, in_start

AROUND = {
    "sickbeets": lambda line: f"x = q : c\n{line}\n",
    "mu_sic": lambda line: f"tempo: 90\n{line}\n",
    "beethoven": lambda line: f"Seq x;\n{line}\n",
    "cflat": lambda line: f"measure x[4];\n{line}\n",
    "beats": lambda line: in_start(f"{line}\nio.log[1];"),
}


def fixed(text, fix):
    text = fixed(text, fix.also) if fix.also else text
    return text[: fix.span.start] + fix.text + text[fix.span.end :]


@pytest.mark.parametrize(
    "language, typed, meant",
    [
        ("sickbeets", "x = q. : c", "x = qi : c"),
        ("sickbeets", "x = [i i.] : [c d]", "x = [i itt] : [c d]"),
        ("sickbeets", "x = [h..] : [c]", "x = [hqi] : [c]"),
        ("sickbeets", "x = [h. q] : [c d]", "x = [hq q] : [c d]"),
        ("sickbeets", "x = [q. e q] : [c d e]", "x = [qi e q] : [c d e]"),
        ("sickbeets", "x = q : [c d || e f]", "x = q : [c d e f]"),
        ("beethoven", "x = {C D || E F};", "x = {C D E F};"),
        ("beethoven", "setTimeSignature(3/8);", "Score.setTimeSignature({3, 1/8});"),
        (
            "beethoven",
            "Score.timeSignature = {6/8};",
            "Score.timeSignature = {6, 1/8};",
        ),
        ("beethoven", "setKeySignature(Bb);", "Score.setKeySignature(KeyMajor(Bb));"),
        ("sickbeets", "x = q~i : c", "x = qi : c"),
        ("sickbeets", "x = q : [f#5 c]", "x = q : [f#(1) c]"),
        ("sickbeets", "x = q : f#4", "x = q : f#"),
        ("sickbeets", "x = q : [F# c]", "x = q : [f# c]"),
        ("sickbeets", "x = q : [c'' d]", "x = q : [c(2) d]"),
        ("sickbeets", "x = q : [c d | e f|g]", "x = q : [c d e f g]"),
        ("sickbeets", "x = x | q : c |", "x = x . q : c"),
        ("sickbeets", "if (true | false) { }", "if (true || false) { }"),
        ("sickbeets", "tempo 90", "tempo = 90"),
        ("sickbeets", "tempo: 90", "tempo = 90"),
        ("sickbeets", "play q : c", "play(q : c)"),
        ("sickbeets", "y = 1; z = 2", "y = 1\nz = 2"),
        ("mu_sic", "play c_4 1 | wait 1", "play c_4 1 wait 1"),
        ("mu_sic", "play c_4 1/2.", "play c_4 3/4"),
        ("mu_sic", "play c_4 dotted quarter", "play c_4 3/2"),
        ("mu_sic", "play c_4 eighth triplet", "play c_4 1/3"),
        ("mu_sic", "wait h", "wait 2"),
        ("mu_sic", "wait 0.33", "wait 1/3"),
        ("mu_sic", "wait 2 1/4", "wait 9/4"),
        ("mu_sic", "rest 1", "wait 1"),
        ("mu_sic", "play F#5 1", "play f_5 sharp 1"),
        ("mu_sic", "play c 1", "play c_4 1"),
        ("mu_sic", "play c_4, e_4 1", "play c_4 & e_4 1"),
        ("mu_sic", "play c_4 e_4 1", "play c_4 & e_4 1"),
        ("mu_sic", "c_4 1", "play c_4 1"),
        ("mu_sic", "Wait 1", "wait 1"),
        ("mu_sic", "repeat 2 wait 1\nend repaet", "repeat 2 wait 1\nend repeat"),
        ("mu_sic", "repeat 2\n  wait 1", "repeat 2\n  wait 1\nend repeat"),
        ("beethoven", "x = {C D | E F | G};", "x = {C D E F G};"),
        ("beethoven", "x = {D C:q.};", "x = {D C:3/8};"),
        ("beethoven", "x = {C' D};", "x = {C^ D};"),
        ("beethoven", "x = {f#5};", "x = {F#5};"),
        ("beethoven", "tempo 90;", "Score.tempo = 90;"),
        ("beethoven", "int n; n++;", "int n; n = n + 1;"),
        ("beethoven", "x = {C D;", "x = {C D};"),
        ("cflat", "x = [(C 0 q), | (D 0 q)];", "x = [(C 0 q), (D 0 q)];"),
        ("cflat", "x = [(C 0 q) (D 0 q)];", "x = [(C 0 q), (D 0 q)];"),
        ("cflat", "x = [(Bb3 q)];", "x = [(B- -1 q)];"),
        ("cflat", "x = [(F# 0 q)];", "x = [(F+ 0 q)];"),
        ("cflat", "x = [(C 0 1/8)];", "x = [(C 0 e)];"),
        ("cflat", 'print("la);', 'print("la");'),
        ("beats", "Note N = (F#5, 1);", "Note N = (18, 1);"),
        ("beats", "Note N = (0 1);", "Note N = (0, 1);"),
        ("beats", "int n = 1", "int n = 1;"),
        ("beats", "io.log[(1 + 2];", "io.log[(1 + 2)];"),
        ("beats", "if (1) io.log[2]\nelse { }", "if (1) io.log[2];\nelse { }"),
        ("beethoven", "func f() { f() }\nf();", "func f() { f(); }\nf();"),
        ("beats", "whlie (0) { }", "while (0) { }"),
    ],
)
def test_the_fix_gives_what_was_meant(language, typed, meant):
    text = AROUND[language](typed)
    (error,) = errors_of(text, language)
    assert fixed(text, error.fix) == AROUND[language](meant)


@pytest.mark.parametrize(
    "language, typed, heading",
    [
        ("mu_sic", "time: 3/4", "// @meter 3/4"),
        ("mu_sic", "time signature 6/8", "// @meter 6/8"),
        ("mu_sic", "key: Bb major", "// @key Bb major"),
        ("mu_sic", "instrument: violin", "// @instrument violin"),
        ("sickbeets", "time: 3/4", "// @meter 3/4"),
        ("sickbeets", "key G major", "// @key G major"),
        ("sickbeets", "@pickup 1", "// @pickup 1"),
        ("sickbeets", 'title "Blue Skies"', "// @title Blue Skies"),
        ("beethoven", "\\time 3/4", "// @meter 3/4"),
        ("cflat", "key F# minor", "# @key F# minor"),
        ("beats", "tempo 90;", "<-- @tempo 90 -->"),
    ],
)
def test_a_signature_becomes_a_heading_line(language, typed, heading):
    text = AROUND[language](typed)
    (error,) = errors_of(text, language)
    assert heading in error.help
    assert fixed(text, error.fix) == f"{heading}\n" + text.replace(f"{typed}\n", "")


@pytest.mark.parametrize("text", ["tempo = 90\n?", "x = {\n  t:nope\n}"])
def test_a_good_line_is_not_taken_for_a_heading(text):
    (error,) = errors_of(text, "sickbeets")
    assert "tempo" not in error.message and "heading" not in error.message


@pytest.mark.parametrize(
    "language, typed, cure",
    [
        ("sickbeets", "x = q : [c | d]", "// @meter"),
        ("sickbeets", "x = 3i : c", "@unit 1/12"),
        ("sickbeets", "x = q : [|: c d :|]", "write the music again"),
        ("sickbeets", "x = [h. q] : [c d]", "write `hq`"),
        ("cflat", "x = [(C 0 h) || (D 0 h)];", "bar lines"),
        ("beethoven", "x = {C~C};", "the whole length"),
        ("cflat", "x = [(C 0 q/3)];", "# @unit 1/6"),
        ("beats", "Note N = (0, q.);", "@unit 1/8"),
    ],
)
def test_the_cure_is_named(language, typed, cure):
    (error,) = errors_of(AROUND[language](typed), language)
    assert cure in error.help


def test_each_dot_is_reported():
    errors = errors_of("x = [q. h. i. w] : [c d e f]", "sickbeets")
    assert [each.fix.text for each in errors] == ["qi", "hq", "itt"]


@pytest.mark.parametrize(
    "text", ["print 1 || 2", "if (true) { print 1 || 2 }", "print [(1 || 2)]"]
)
def test_or_is_no_bar_line_outside_a_list(text):
    (error,) = errors_of(text, "sickbeets")
    assert "bar line" not in error.message


def test_a_keyword_before_brackets_is_no_call():
    (error,) = errors_of("def note f() {\n  return (C 0 q)\n}", "cflat")
    assert error.message == "expected `;` after `)`"
