"""Where the comments of a score stand in its Python."""

import black
import pytest
from scores import python_of, run

LONG = "c d e f g a b c d e f g a b c d e f g a b"
SUM = f"""
tune = ( // the air
    q : [ {LONG} ] // bar 1
    // the second half
  . q : [ {LONG} ] /* bar 2 */
  . h : g // bar 3
)
play(tune)
"""


def commented(python):
    """Each comment, with the start of the code on its line."""
    lines = [line.partition("# ") for line in python.splitlines() if "# " in line]
    return [(code.strip()[:10], comment) for code, _, comment in lines]


@pytest.mark.parametrize("filler", [0, 1100])
def test_comments_stay_among_the_terms_of_a_sum(filler):
    python = python_of("n = 0\n" * filler + SUM, "sickbeets")
    assert commented(python) == [
        ("", "the air"),
        ('Tune("c d ', "bar 1"),
        ("", "the second half"),
        ('+ Tune("c ', "bar 2"),
        ('+ Tune("g"', "bar 3"),
    ]
    assert python == black.format_str(python, mode=black.Mode())


def test_comments_part_a_run_of_notes_and_change_none():
    source = """Part p;
p < {
    C D // bar 1
    {E} * 2 // bar 2
    F G // bar 3
    A // bar 4
};
print(p.seqs[0].seq);"""
    assert commented(python_of(source, "beethoven")) == [
        ('"C D",', "bar 1"),
        ('Seq("E") *', "bar 2"),
        ('"F G",', "bar 3"),
        ('"A",', "bar 4"),
    ]
    printed = run(source, "beethoven").printed
    assert printed.replace("4:1/4", "") == "{C D E E F G A}"


def test_comments_stay_among_the_items_of_a_list():
    source = "int[] a = [\n1, # one\n2 # two\n];\nprint(a);"
    assert commented(python_of(source, "cflat")) == [("1,", "one"), ("2,", "two")]


def test_comments_after_a_continue_stay_in_a_do_loop():
    source = """int i = 0;
do {
    i++;
    if i == 2 { continue; }
    # the others
    print(i); # are printed
} while i < 3;"""
    assert commented(python_of(source, "cflat")) == [
        ("", "the others"),
        ("print(i)", "are printed"),
    ]
