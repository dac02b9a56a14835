"""Runs every score under programs/. A new test is a new file there.

A score says in comments, in its own language, what is expected of it:

    error: WORDS        this line has an error that says so; there are no others
    warning: WORDS      the same, for warnings
    fails: WORDS        running stops on this line, saying so (`fails above:` on the last)
    prints: TEXT        a line of its output; a last newline may be missing
    plays: MUSIC        all that it plays, spelt as for `scores.spelt`
    writes NAME: MUSIC  a file, and its notes
    python: TEXT        is in the generated module; `not python:` is the opposite
    input: TEXT         what is typed

Files whose names start with `_` or a capital are packages of other tests.
"""

import io
import re
from collections import defaultdict
from pathlib import Path

import black
import pytest
from scores import imported, language_of, observe, spelt

from runtime_lib.stages.recording import entry_point
from transpile import ScoreError, pipeline
from transpile.running.program import Program

FOLDER = Path(__file__).parent / "programs"
SCORES = sorted(path for path in FOLDER.glob("*/*/*.*") if path.name[0].islower())
EXPECTATION = re.compile(
    r"(?:<--|//|#) (error|warning|fails(?: above)?|prints|plays|writes \S+|(?:not )?python|input):"
    r" ?(.*?)(?: -->)?$"
)


def expectations(path):
    found = defaultdict(list)
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
        if match := EXPECTATION.search(line):
            kind = match[1].removesuffix(" above")
            found[kind].append((number - (kind != match[1]), match[2]))
    return found


def check_diagnostics(diagnostics, severity, expected):
    found = [each for each in diagnostics if each.severity == severity]
    shown = [f"{each.line}: {each.message}" for each in diagnostics]
    assert sorted({each.line for each in found}) == [
        line for line, _ in expected
    ], shown
    for line, words in expected:
        said = " ".join(f"{d.message} {d.help}" for d in found if d.line == line)
        assert words in said, shown


@pytest.mark.parametrize("path", SCORES, ids=lambda path: str(path.relative_to(FOLDER)))
def test_program(path, folder, monkeypatch):
    expected = expectations(path)
    assert expected and path.parent.parent.name == language_of(path)

    def texts(kind):
        return [text for _, text in expected[kind]]

    def typing():
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(texts("input"))))

    try:
        score = pipeline.check_file(str(path))
    except ScoreError as problem:
        check_diagnostics(problem.diagnostics, "error", expected["error"])
        return
    check_diagnostics(score.warnings, "error", expected["error"])
    check_diagnostics(score.warnings, "warning", expected["warning"])

    python = score.to_python()
    assert black.format_str(python, mode=black.Mode()) == python
    code = "\n".join(line for line in python.split("\n") if "python:" not in line)
    assert [text for text in texts("python") if text not in code] == [], code
    assert [text for text in texts("not python") if text in code] == [], code

    program = Program(pipeline.check_file(str(path)))
    namespace = vars(imported(""))
    typing()
    try:
        with program.explaining(print):
            direct = observe(lambda: program.run(namespace))
    except ScoreError as problem:
        check_diagnostics(problem.diagnostics, "error", expected["fails"])
        return
    assert not expected["fails"]

    typing()
    outcome = observe(entry_point(imported(python)))
    assert outcome == direct
    if language_of(path) != "mu_sic" or expected["prints"]:
        assert outcome.printed.removesuffix("\n") == "\n".join(texts("prints")), code
    assert outcome.played == spelt(" ".join(texts("plays")))
    for kind in [kind for kind in expected if kind.startswith("writes")]:
        assert outcome.written[kind.split()[1]] == spelt(" ".join(texts(kind)))
