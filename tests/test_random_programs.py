"""Random programs print what an independent evaluator says. See random_programs/."""

import ast
from pathlib import Path

import pytest
import random_programs
from random_programs.evaluator import printed_by
from random_programs.generator import program_of
from random_programs.languages import LANGUAGES
from random_programs.shrinker import shrunk
from random_programs.spelling import text_of
from random_programs.trial import failure_of, minimal

SEEDS = range(150)


@pytest.mark.parametrize("language", LANGUAGES.values(), ids=LANGUAGES)
def test_a_program_prints_what_the_evaluator_says(language):
    for seed in SEEDS:
        program, expected = program_of(language, seed)
        if failure := failure_of(program, expected, language):
            pytest.fail(f"seed {seed}:\n{minimal(program, failure, language)}")


def test_a_wrong_line_is_noticed():
    language = LANGUAGES["cflat"]
    program, expected = program_of(language, 0)
    failure = failure_of(program, expected + "1\n", language)
    assert (failure.kind, failure.actual) == ("wrong output", expected)


def test_shrinking_keeps_only_what_matters():
    language = LANGUAGES["cflat"]

    def has_a_print(program):
        return any(node.kind == "print" for node in program.children)

    programs = (program_of(language, seed)[0] for seed in SEEDS)
    small = shrunk(next(filter(has_a_print, programs)), language, has_a_print)
    assert text_of(small, language) == "print(0);\n"
    assert printed_by(small, language) == "0\n"


def test_only_the_trial_knows_the_transpiler():
    def packages(path):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (each.name.split(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.split(".")[0]

    files = Path(random_programs.__file__).parent.rglob("*.py")
    product = {"transpile", "runtime_lib", "scores"}
    assert [path.name for path in files if product & {*packages(path)}] == ["trial.py"]
