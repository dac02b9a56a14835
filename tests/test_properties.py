"""What holds of every program. MIDI's own property is in runtime/."""

import ast
import re
from fractions import Fraction

import black
import pytest
from hypothesis import given, settings, strategies as st
from random_programs.generator import program_of
from random_programs.languages import LANGUAGES
from random_programs.nodes import INT
from random_programs.spelling import text_of
from scores import EXAMPLES, in_start, language_of, python_of, run, tokens

COMMENTS = {
    "beats": "<-- a -->",
    "mu_sic": "// a\n",
    "sickbeets": "/* a */",
    "beethoven": "/* a */",
    "cflat": "(: a :)",
}


@pytest.mark.parametrize("language", ["beats", "beethoven", "cflat"])
@settings(max_examples=40)
@given(seed=st.integers(0, 2**32))
def test_a_program_of_integers_prints_what_an_evaluator_says(language, seed):
    whole = LANGUAGES[language]
    plain = whole._replace(features=whole.features - {"globals", "modifiers"})
    program, expected = program_of(plain, seed, types=(INT,))
    source = text_of(program, plain)
    assert run(source, language).printed == expected
    python = python_of(source, language)
    assert black.format_str(python, mode=black.Mode()) == python


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
@settings(max_examples=3)
@given(random=st.randoms(use_true_random=True))
def test_a_comment_between_two_tokens_changes_nothing(path, random):
    text, language = path.read_text("utf-8"), language_of(path)
    ends = [token.end() for token in tokens(text, language)]
    commented = text
    for end in sorted(random.sample(ends, len(ends) // 2), reverse=True):
        commented = commented[:end] + COMMENTS[language] + commented[end:]
    python = python_of(commented, language)
    assert ast.dump(ast.parse(python)) == ast.dump(ast.parse(python_of(text, language)))
    assert len(re.findall(r"(?m)# a(?=  #|$)", python)) == len(ends) // 2
    assert black.format_str(python, mode=black.Mode()) == python


STEPS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
RHYTHMS = {1: "q", 2: "h", 4: "w"}
NOTES = st.tuples(
    st.sampled_from(list(STEPS)),
    st.integers(-1, 1),
    st.integers(2, 6),
    st.sampled_from(list(RHYTHMS)),
)


def in_every_language(tune):
    def each(spell, joiner=" "):
        return joiner.join(spell(*note) for note in tune)

    sign = {-1: "b", 0: "", 1: "#"}
    word, mark = {-1: " flat", 0: "", 1: " sharp"}, {-1: "-", 0: "", 1: "+"}
    return {
        "beats": in_start(
            each(lambda n, a, o, b: f"io.play[({STEPS[n] + a + 12 * (o - 4)}, {b})];")
        ),
        "mu_sic": "tempo: 60 "
        + each(
            lambda n, a, o, b: f"play {n.lower()}_{o}{word[a]} {b}", " then after 0 "
        ),
        "sickbeets": f"play({each(lambda n, a, o, b: f'{RHYTHMS[b]} : {n.lower()}{sign[a]}({o - 4})', ' . ')})",
        "beethoven": "Part p; Score.parts < p; p < "
        + each(lambda n, a, o, b: f"{n}{o}{sign[a]}:{b}/4")
        + "; Play();",
        "cflat": each(lambda n, a, o, b: f"play(({n}{mark[a]} {o - 4} {RHYTHMS[b]}));"),
    }


@settings(max_examples=20)
@given(st.lists(NOTES, min_size=1, max_size=8))
def test_one_tune_is_the_same_in_all_five(tune):
    expected, now = [], Fraction(0)
    for letter, alteration, octave, beats in tune:
        expected.append(
            (now, 12 * (octave + 1) + STEPS[letter] + alteration, beats, "piano")
        )
        now += beats
    for language, source in in_every_language(tune).items():
        assert run(source, language).played == expected, source
