"""examples/ and output/ agree, and modules from earlier releases still run."""

import re
import runpy
import subprocess
import sys
from importlib import import_module

import pytest
from scores import EXAMPLES, ROOT, observe, spelt

from transpile import pipeline

FROZEN = sorted(ROOT.glob("tests/frozen/*.py"))
PUBLIC = [
    "runtime_lib.dialects.parts",
    "transpile",
    *(f"runtime_lib{part}" for part in ("", ".io", ".std", ".semantics", ".visits")),
    *(
        f"runtime_lib.dialects.{path.name}"
        for path in (ROOT / "examples").iterdir()
        if path.is_dir()
    ),
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_output_is_current(example):
    python = pipeline.check_file(str(example), strict=True).to_python()
    committed = (ROOT / "output" / f"{example.stem}.py").read_text("utf-8")
    assert python == committed, "run `make examples`"


def test_output_holds_nothing_else():
    assert sorted(p.stem for p in ROOT.glob("output/*.py")) == sorted(
        p.stem for p in EXAMPLES
    )


@pytest.mark.parametrize(
    "tool", [["ruff", "check"], ["mypy", "--strict"]], ids=lambda tool: tool[0]
)
def test_output_passes(tool):
    done = subprocess.run(
        [sys.executable, "-m", *tool, "output"],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("module", FROZEN, ids=lambda path: path.name)
def test_a_frozen_module_keeps_running(module):
    """These are never regenerated. Each says in its last comments what it does."""
    text = module.read_text("utf-8")

    def said(verb):
        return " ".join(re.findall(rf"(?m)^ *# {verb}: (.*)", text))

    outcome = observe(lambda: runpy.run_path(str(module), run_name="__main__"))
    assert outcome.played == spelt(said("plays"))
    assert outcome.printed.split() == said("prints").split()
    if said("writes"):
        assert [*outcome.written.values()] == [spelt(said("writes"))]


@pytest.mark.parametrize("name", PUBLIC)
def test_every_public_name_is_documented(name):
    module = import_module(name)
    functions = [v for v in map(vars(module).get, module.__all__) if callable(v)]
    assert module.__doc__ and [each for each in functions if not each.__doc__] == []


def test_the_public_names_are_those_that_were_promised():
    """A name may be added to that file, but never taken from it."""
    promised = (ROOT / "tests" / "frozen" / "public_names.txt").read_text().split()
    public = [
        f"{each}.{name}" for each in PUBLIC for name in import_module(each).__all__
    ]
    assert sorted(public) == sorted(promised)
