"""Every independent syntax error in one run, and nothing that only follows from one."""

import random
import re

import pytest
from scores import EXAMPLES, in_start, language_of, tokens

from transpile import pipeline
from transpile.languages import LANGUAGES
from transpile.source.limits import MAX_SYNTAX_ERRORS
from transpile.source.text import Source

PAIRS = 6
STRAYS = ["@", "]", ")", '"', "§"]


def found_in(text, language, path="<string>"):
    return pipeline.analyse(Source(text, path), LANGUAGES[language]).diagnostics


def said(text, language):
    return [(each.line, each.message) for each in found_in(text, language)]


def slipped(text, token, how):
    """With the token's length kept, so that the slips can be made one after another."""
    typed = how.ljust(len(token[0]))
    return text[: token.start()] + typed + text[token.end() :]


def one_error(chance, text, language, candidates):
    """A slip in the punctuation that alone gives one message, and that message."""
    while True:
        token, how = chance.choice(candidates), chance.choice(["", "", *STRAYS])
        alone = found_in(slipped(text, token, how), language)
        if alone and alone[0].place.source.gaps:
            assert len(alone) == 1, (how, token, alone)
            return token, how, (alone[0].line, alone[0].message)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_two_distant_slips_give_the_errors_that_each_gives_alone(path):
    text, language = path.read_text("utf-8"), language_of(path)
    chance = random.Random(path.name)
    signs = [
        each
        for each in tokens(text, language)
        if re.fullmatch(r"[][(){};=:]|play|wait|end|repeat", each[0])
    ]
    third = len(signs) // 3
    for _ in range(PAIRS):
        early = one_error(chance, text, language, signs[:third])
        late = one_error(chance, text, language, signs[-third:])
        both = slipped(slipped(text, *early[:2]), *late[:2])
        assert sorted(said(both, language)) == sorted([early[2], late[2]])


MARKED = {
    "two statements on one line": ("cflat", "int a = ; int b = ; #!!\nprint(a + b);"),
    "a lost semicolon, and a name": (
        "beats",
        in_start("  int a = 1 <--!-->\n  io.log[a];\n  io.log[b]; <--!-->"),
    ),
    "in the body of a broken head": (
        "beethoven",
        "func f(int) { //!\n  int a = ; //!\n  return;\n}\nf(1);\nint n = true; //!",
    ),
    "an inner block that is never closed": (
        "cflat",
        "def f() {\n  if (true) { #!\n    print(1);\n  print(2 +); #!\n}\nf();\ng(); #!",
    ),
    "a block that is never opened": (
        "cflat",
        "def f() {\n  for (x in [1])\n    print(x);\n    print(x +); #!\n  } #!\n}\nf();",
    ),
    "one brace too few, then one too many": (
        "cflat",
        "def f() { #!\n  print(1);\n\ndef g() {\n  f();\n}\n} #!\ng();",
    ),
    "functions with no indentation": (
        "beats",
        "func _a[None] returns [None] { <--!-->\nint n = 1;\n"
        "func start[None] returns [None] {\n_a[];\n_b[]; <--!-->\n}",
    ),
    "a lost opener with no indentation": (
        "cflat",
        "def int f() {\nif (true)\nprint(1);\n}\nreturn 1;\n} #!\nprint(f());",
    ),
    "a closer of words with no indentation": (
        "mu_sic",
        "tempo: 90\nrepeat 2\nrepeat 3\nwait 1\nend //!\nwait 1\nend repeat",
    ),
    "uneven indentation": (
        "cflat",
        "def f() {\n  if (true) {\n  print(1);\n}\nprint(2 +); #!\n    }\nf();",
    ),
    "the wrong closer": ("cflat", "def f() {\n  print(1);\n) #!\nf();"),
    "a doubled brace": (
        "sickbeets",
        "if (true) { { //!\n  print 1\n} else {\n  print 2 + //!\n}",
    ),
    "lists that are never closed": (
        "sickbeets",
        "one = [ c d //!\ntwo = [ e f //!\nplay(q : one . q : two)\nprint zero //!",
    ),
    "a list of many lines": ("sickbeets", "x = [\nc d\ne ? f //!\ng a\n]\nplay(q : x)"),
    "a string that is never closed": (
        "beats",
        in_start('  String S = "la; <--!-->\n  io.log[S];\n  io.log[1 +]; <--!-->'),
    ),
    "a comment that is never closed": (
        "beethoven",
        "/* A tune //!\n   for two\n\nSeq tune = {1 2};\nSeq more = ; //!",
    ),
    "characters with no meaning": ("mu_sic", "tempo: 90\nwait § //!\nwait 1 ¶ //!"),
    "a skipped return": (
        "cflat",
        "def f() {\n  return 1 +; #!\n}\ndef int g() {\n  return 1 #!\n}\nprint(f() + g());",
    ),
    "a skipped return, with types inferred": (
        "sickbeets",
        "function twice(x) {\n  return x * //!\n}\nprint twice(1) + 1",
    ),
    "a skipped field": (
        "beethoven",
        'struct Box {\n  int n //!\n  string name;\n}\nBox box = {1, "a"};\nprint(box.n);',
    ),
    "a skipped tempo": ("mu_sic", "tempo 90 //!\nplay c_4 1\ncall none //!"),
    "a skipped name that hid another": ("cflat", "note e = (E 0 e) #!\nplay(e);"),
    "a lost name": ("cflat", "int = 1; #!\nprint(a);\nprint(b); #!"),
    "arms of a match": (
        "beethoven",
        "match (1) {\n  1 => print(1 +); print(2); //!\n  2 => print(3);\n"
        "  _ => print(; //!\n}",
    ),
    "braces that are no block": ("beethoven", "{C D};\nint a = ; //!"),
    "braces that only seem a pair": (
        "beethoven",
        "Seq a = {C D; //!\n\nint y = ; //!\n\nSeq b = E F}; //!",
    ),
    "an enum that only seems closed": (
        "beethoven",
        "Enum Mood {bright, dark //!\nint y = ; //!\nfunc f() {\n  Seq s = C D}; //!\n}",
    ),
    "phrases that only seem a pair": (
        "sickbeets",
        "x = {q : c, q : d //!\ny = = 1 //!\nz = q : e} //!",
    ),
    "one slip in braces of many lines": ("beethoven", "Seq a = {C D; //!\nE F};"),
    "structures of words": (
        "mu_sic",
        "tempo: 90\nrpeat 2 //!\n  play x 1 //!\nend repeat\n"
        "repeat 2 //!\n  wait 1\nplay c_4 //!\nrepeat 2\n  wait 1\nend if //!",
    ),
}


@pytest.mark.parametrize("case", MARKED)
def test_the_errors_are_on_the_marked_lines(case):
    language, text = MARKED[case]
    marked = [
        number
        for number, line in enumerate(text.split("\n"), 1)
        for _ in "".join(re.findall(r"(?://|#|<--)(!+)", line))
    ]
    found = found_in(text, language)
    assert [each.line for each in found if each.severity == "error"] == marked, found


FUNCTIONS = {
    "beats": "func _f[int x] returns [int] {\n%s;\n}\n"
    + "func start[None] returns [None] { _f[1]; }",
    "beethoven": "func f(int x) -> int {\n%s;\n}",
    "cflat": "def int f(int x) {\n%s;\n}",
    "sickbeets": "function same(x) {\n%s\n}\nprint same(1) + 1",
}


@pytest.mark.parametrize("language", FUNCTIONS)
@pytest.mark.parametrize("typed", ["retrun x", "retun x + 1", "retrun(x)", "Return x"])
def test_a_misspelt_return_is_one_error(language, typed):
    (error,) = found_in(FUNCTIONS[language] % typed, language)
    assert error.line == 2 and error.fix.text == "return"


def test_a_name_that_is_like_a_keyword_is_still_a_name():
    (error,) = found_in("breaks(1);", "cflat")
    assert error.message == "there is no function named `breaks`"


def test_a_package_is_read_on_as_well(folder):
    (folder / "parts.bpm").write_text(
        "func _one[None] returns int { return 1; }\n"
        "func _two[None] returns [int] { return 2 +; }\n"
        'func _three[None] returns [int] { return "3"; }\n'
    )
    text = "import _one, _two from 'parts.bpm';\n" + in_start(
        "io.log[_one[] + _two[]];\nint a = ;"
    )
    found = found_in(text, "beats", "song.bpm")
    assert [(each.path, each.line) for each in found] == [
        ("parts.bpm", 1),
        ("parts.bpm", 2),
        ("parts.bpm", 3),
        ("song.bpm", 5),
    ]


def test_a_skipped_import_may_have_brought_any_name():
    assert len(said("using Tunes\nprint(first(1));", "beethoven")) == 1
    assert len(said("improt 'parts.bpm';\n" + in_start("_first[1];"), "beats")) == 1


@pytest.mark.parametrize(
    "language, line",
    [
        ("sickbeets", "x = [ c d"),
        ("cflat", "print((1;"),
        ("beethoven", "func f() {\n  print(1);"),
        ("mu_sic", "repeat 2\n  wait 1"),
    ],
)
def test_many_slips_do_not_add_up_to_deep_nesting(language, line):
    opening = "tempo: 90\n" if language == "mu_sic" else ""
    messages = [each for _, each in said(opening + f"{line}\n" * 80, language)]
    assert sum("never closed" in each for each in messages) == 80


def test_there_is_an_end_to_the_errors():
    *errors, last = said("tempo: 90\n" + "wait\n" * 5000, "mu_sic")
    assert len(errors) == MAX_SYNTAX_ERRORS and "the rest is not checked" in last[1]
