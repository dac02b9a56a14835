"""Notebook cells that go on from the earlier cells of their language."""

from pathlib import Path

import pytest
from scores import heard, spelt

from runtime_lib import Key, Meter, Sheet
from transpile import ScoreError


@pytest.fixture
def cell(shell, capsys, monkeypatch):
    """Runs one, and gives what it printed. `shown` and `told` hold the rest."""

    def run(language, text, *flags):
        run.shown = []
        line = " ".join([f"--lang {language}" if language else "", *flags])
        shell.run_cell_magic("bpm2py", line, text)
        printed, run.told = capsys.readouterr()
        return " ".join(printed.split())

    formatter = shell.display_formatter
    monkeypatch.setattr(formatter, "format", lambda value: (value, {}))
    monkeypatch.setattr(shell.display_pub, "publish", lambda v, _: run.shown.append(v))
    return run


def start(statements):
    return f"func start[None] returns [None] {{ {statements} }}"


# Each is a run of cells, with what each prints.
STORIES = {
    "variables have their current values": (
        "cflat",
        ("int n = 1; int k = 5; print(n); n = -7;", "1"),
        ("print(n / 2); n = n + k;", "-3"),
        ("print(n); print(n / 3); n = 1;", "-2 0"),
    ),
    "a first value is not worked out again": (
        "cflat",
        ('def int one() { print("hello"); return 1; }\nint n = one();', "hello"),
        ("print(n + 1);", "2"),
    ),
    "a cell runs again": (
        "cflat",
        ("int n = 1;\ndef bump() { n = n + 1; }\nbump(); print(n);", "2"),
        ("int twice = 2 * n; bump(); print(n);", "3"),
        ("int n = 1;\ndef bump() { n = n + 1; }\nbump(); print(n);", "2"),
        ("print(twice); print(n);", "4 2"),
    ),
    "a variable changes its type": (
        "cflat",
        ("int n = 1; int m = n + 1;", ""),
        ('string n = "la"; print(n); print(m);', "la 2"),
        ("print(n);", "la"),
    ),
    "a caller hears the new function": (
        "cflat",
        ("def int low() { return 1; }\ndef int high() { return low() + 10; }", ""),
        ("int was = low();", ""),
        ("def int low() { return 2; }", ""),
        ("print(high()); print(was);", "12 1"),
    ),
    "main runs once": (
        "cflat",
        ("int n = 1;\ndef main() { n = 5; print(n); }", "5"),
        ("print(n + 1);", "6"),
        ("def main() { print(0); }", "0"),
    ),
    "a copy stays a copy": (
        "beethoven",
        ("int[] first = [1, 2]; int[] second = first;", ""),
        ("first[0] = 9; print(second[0]);", "1"),
    ),
    "types fit their old values": (
        "beethoven",
        (
            "Enum Mood {glad, sad}\nstruct Box { int n = 3; }\nBox box; Mood m = Mood::sad;",
            "",
        ),
        ("box.n = 4; Box other = box; print(other.n); print(m == Mood::sad);", "41"),
        ("struct Box { int n = 3; }", ""),
        ("other = box; Box third = other; print(third.n);", "4"),
        ("struct Box { int k = 8; }\nBox fresh; print(fresh.k); print(box.n);", "84"),
    ),
    "a function is checked for each new use": (
        "sickbeets",
        ("function twice(x) { return x + x }\nn = 1\nprint 0", "0"),
        ("n = n + 1\nprint twice(n)\nprint twice(1.5)", "4 3.0"),
        ("m = n\nn = n + 1", ""),
        ('m = m + 1\nn = "la"\nprint n\nprint m', "la 3"),
    ),
    "a variable keeps its type when the function that made it changes": (
        "sickbeets",
        (
            "function low() { return 1 }\nfunction high() { return low() }\nn = high()",
            "",
        ),
        ('function low() { return "la" }', ""),
        ("print n + 1\nprint high()", "2 la"),
    ),
    "a function and a variable share a name": (
        "beethoven",
        ("func n(int k) -> int { return k; } int m, n = 3;", ""),
        ("int n = 4; print(n(n) + m);", "4"),
        ("int i, k = 2;", ""),
        ("i = 5; int k = 3; print(i + k);", "8"),
        ("func n(int k) -> int { return 2 * k; } print(n(n));", "8"),
    ),
    "a module is opened again": (
        "beethoven",
        ('module M { int k = 1; print("once"); }', "once"),
        ("module M { func more() -> int { return k + 1; } } M::k = 4;", ""),
        ("print(M::more());", "5"),
        ("module M { int k = 7; } print(M::k);", "7"),
    ),
    "degrees follow a key that comes later": (
        "beethoven",
        ("Seq rise = {1 2};", ""),
        ("Score.setKeySignature(KeyMajor(G)); print(rise[0]);", "G4:1/4"),
    ),
    "a chord outlasts a repeat that hides it": (
        "mu_sic",
        (
            "tempo: 90 chord home = c_4\nrepeat 1 chord home = d_4 play chord home 1 end repeat",
            "D4",
        ),
        (
            "repeat 1 shift chord home up 4 play chord home 1 chord away = g_4 end repeat",
            "E4",
        ),
        ("play chord home 1", "C4"),
    ),
    "the tempo holds": (
        "sickbeets",
        ("tempo = 90", ""),
        ("tempo = tempo + 10", ""),
        ("print tempo", "100"),
    ),
    "imports, aliases and statics hold": (
        "beats",
        (
            "import io;\n#alias STEP 2\n"
            "func _next[None] returns [int] { static int n = 0; n += STEP; return n; }\n"
            + start("io.log[_next[None]];"),
            "2",
        ),
        (start("io.log[_next[None]];"), "4"),
        ("import io;\n#alias STEP 10\n" + start("io.log[_next[None]];"), "14"),
    ),
    "chords, functions and the tempo hold": (
        "mu_sic",
        (
            "tempo: 90\nfunction strum play chord home 1 end function\n"
            "chord home = c_4 & e_4\ncall strum\nshift chord home up 2",
            "C4 E4",
        ),
        (
            "function twice call strum wait 1 call strum end function\ncall strum",
            "D4 F#4",
        ),
        ("tempo: 60\nchord home = g_4\ncall twice", "G4 G4"),
        ("call strum", "G4"),
    ),
}


@pytest.mark.parametrize("story", STORIES)
def test_cells_go_on_from_each_other(story, cell):
    language, *cells = STORIES[story]
    for text, printed in cells:
        assert (cell(language, text), cell.told) == (printed, "")


@pytest.mark.parametrize(
    "language, first, last, notes",
    [
        ("sickbeets", "x = q : c\nplay(x)", "x . x + 2 // up", "C4 D4"),
        ("cflat", "note n = (C 0 q); play(n);", "print(1); n + (D 0 q)", "C4 D4"),
        ("cflat", "note n = (C 0 q);", "n;", "C4"),
        ("beethoven", "Seq x = {C D};", "Seq y = {E};\n{x\n y}\n", "C4 D4 E4"),
        (
            "beats",
            "func _n[int p] returns [Note] { return (p, 1); }",
            "_n[0] + _n[2]",
            "C4 D4",
        ),
        ("beats", "#alias P 2", "(P, 1);", "D4"),
        (
            "mu_sic",
            "tempo: 60 chord home = c_4 & e_4",
            "chord home & g_4",
            "C4+E4+G4:4",
        ),
        ("mu_sic", "tempo: 60 chord home = c_4", "home", "C4:4"),
    ],
)
def test_a_last_expression_is_shown_and_nothing_is_played_again(
    language, first, last, notes, cell
):
    cell(language, first)
    cell(language, last)
    assert [heard(each) for each in cell.shown] == [spelt(notes)] and cell.told == ""


def test_a_plain_value_is_shown_unless_a_semicolon_ends_it(cell):
    cell("cflat", "int n = 2; n + 1")
    assert cell.shown == [3]
    cell("cflat", "def int f() { return 1; }\nf();")
    assert cell.shown == []


def test_values_show_in_the_scores_key_meter_and_tempo(cell):
    cell("sickbeets", "// @key F\n// @meter 3/4\ntempo = 90")
    cell("sickbeets", "q : [ f g a bb ]")
    (sheet,) = cell.shown
    assert (sheet[0].key, sheet[0].meter, sheet[0].tempo) == (Key(-1), Meter(3, 4), 90)


def test_a_cell_that_adds_a_part_doubles_nothing_when_run_again(cell):
    cell("beethoven", "Score.setKeySignature(KeyMajor(D)); Part top = [{5}];")
    for _ in range(2):
        cell("beethoven", "Score.parts < top;")
    for _ in range(2):
        cell("beethoven", "Part low = [{1}]; Score.parts < low; Play();")
    cell("beethoven", "Play();")
    assert [heard(each) for each in cell.shown] == [spelt("D4+A4")]


def test_a_package_runs_once(cell):
    Path("tools.bt").write_text('print("loaded"); int count = 1;')
    assert cell("beethoven", "using tools; count = count + 1;") == "loaded"
    assert cell("beethoven", "print(count);") == "2"


def test_a_cell_that_fails_leaves_no_trace(cell):
    cell("cflat", "int n = 1; int zero = 0;")
    for text in ("int m = 2; n = 5; print(n / zero);", "int m = oops;", "int m = ;"):
        with pytest.raises(ScoreError):
            cell("cflat", text)
    assert cell("cflat", "print(n);") == "1"
    with pytest.raises(ScoreError, match="no variable named `m`"):
        cell("cflat", "print(m);")


def test_messages_have_the_places_of_their_own_cells(cell):
    cell("cflat", "int n = 1;\ndef int over(int k) {\n  return n / k;\n}")
    with pytest.raises(ScoreError) as caught:
        cell("cflat", "print(1);\nprint(over(0));")
    assert str(caught.value).startswith("<score 1>:3:3: error: division by zero")
    assert "called from <score 2>:2" in str(caught.value)
    with pytest.raises(ScoreError, match="<score 3>:2:16: error: .* on line 1\n"):
        cell("cflat", "int a = 1;\nint b = 1; int a = 2;")


def test_what_no_longer_fits_is_forgotten_with_a_warning(cell):
    cell("cflat", "def int low() { return 1; }\ndef int high() { return low() + 1; }")
    assert cell("cflat", "def int low(int n) { return n; }\nprint(low(3));") == "3"
    assert cell.told.startswith("<score 1>:2:25: warning: `high` is forgotten")


def test_languages_keep_their_own_names_and_fresh_forgets(cell, shell):
    cell("cflat", "int n = 1; int m = 1;")
    cell("sickbeets", "n = 2")
    assert cell("cflat", "m = 5; print(n);") == "1"
    assert (shell.user_ns["n"], shell.user_ns["m"]) == (2, 5)
    with pytest.raises(ScoreError, match="no variable named `n`"):
        cell("cflat", "print(n);", "--fresh")


def test_show_prints_only_the_cells_own_python(cell):
    cell("cflat", "def int one() { return 1; }\nint n = one();")
    python = cell("cflat", "int m = n + one();", "--show")
    assert "m = n + one()" in python and "def one" not in python


def test_a_guess_follows_the_earlier_cells_and_an_error_names_it(cell):
    with pytest.raises(ScoreError, match=r"guessed to be Beats\+\+"):
        cell(None, "riff = = 1")
    cell(None, "riff = q : [ c d ]")
    cell(None, "play(riff)")
    assert isinstance(cell.shown[0], Sheet)
    with pytest.raises(ScoreError, match="guessed to be Sick Beets"):
        cell(None, "play(rif)")
    with pytest.raises(ScoreError) as caught:
        cell("sickbeets", "play(rif)")
    assert "guess" not in str(caught.value)


@pytest.mark.parametrize(
    "language, text, bars",
    [
        ("cflat", f"# @meter 3/4\n[{', '.join(['(C 0 q)'] * 6)}]", [3, 3]),
        ("cflat", "[(C 0 q), (D 0 w), (E 0 q)]", [4, 2]),
        ("sickbeets", "// @meter 3/4\n[c d e f]", [3, 1]),
        ("sickbeets", "// @pickup 1\n[c d e f g a]", [1, 4, 1]),
        (
            "beethoven",
            "Score.setTimeSignature({3, q}); Note[] a = [C, D, E, F];",
            [3, 1],
        ),
    ],
)
def test_a_list_of_notes_shows_as_one_line(cell, language, text, bars):
    cell(language, text)
    assert [bar.duration for bar in cell.shown[0]] == bars


def test_a_chord_shows_in_the_tempo_of_its_song(cell):
    cell("mu_sic", "tempo: 100\nchord k = c_4 & e_4")
    assert cell.shown[0][0].tempo == 100
    cell("mu_sic", "tempo: // was 100\n 80")
    cell("mu_sic", "chord k")
    assert cell.shown[0][0].tempo == 80
