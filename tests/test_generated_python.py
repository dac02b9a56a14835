"""What must hold for the Python of every valid program."""

import subprocess
import sys
from contextlib import suppress

import black
import pytest
from scores import EXAMPLES, ROOT

from transpile import ScoreError, pipeline
from transpile.python import formatting

SCORES = [*EXAMPLES, *sorted(ROOT.glob("tests/programs/*/*/*.*"))]


@pytest.fixture(scope="module")
def modules():
    """By name, as they come out when black gets only the lines that may need it."""
    found = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(formatting, "MOST_LINES_WHOLE", 0)
        for score in SCORES:
            with suppress(ScoreError):
                python = pipeline.check_file(str(score)).to_python()
                found["_".join([*score.parts[-3:-1], score.stem])] = python
    assert len(found) > 150
    return found


def test_black_would_change_no_long_module(modules):
    mode = black.Mode()
    changed = [
        n for n, text in modules.items() if black.format_str(text, mode=mode) != text
    ]
    assert changed == []


def test_mypy_accepts_them(modules, tmp_path):
    for name, text in modules.items():
        (tmp_path / f"{name}.py").write_text(text, "utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent"]
    done = subprocess.run(
        [*command, tmp_path], cwd=ROOT, timeout=300, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
