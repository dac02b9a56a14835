"""Every program in the docs runs, and does what the page says.

A fence's first word is its language, and a second is the file to save it as. A `text`
fence straight after a score is what that prints; `python NAME.py` is its module.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from scores import ROOT, imported, observe

import transpile
from runtime_lib import Note, Sheet
from runtime_lib.stages.recording import entry_point
from transpile.languages import LANGUAGES

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
EDITOR_SETTINGS = ("lua", "toml", "elisp")  # tests/editor runs Neovim's
FENCE = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def check_commands(text):
    settings = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        done = subprocess.run(
            command, shell=True, env=settings, capture_output=True, text=True
        )
        assert (done.stdout or done.stderr) == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_page_is_true(page, folder):
    Note(0).save("song.mid")
    text = page.read_text("utf-8")
    module, cells = None, []
    for kind, name, body in FENCE.findall(text):
        if kind in LANGUAGES:
            module = transpile.transpile(body, kind, path=name or "song", strict=True)
            if name:
                (folder / name).write_text(body, "utf-8")
            else:
                outcome = observe(entry_point(imported(module)))
                assert outcome.played or outcome.written
        elif kind == "abc":
            (folder / name).write_text(body, "utf-8")
            assert len(Sheet.load(name)) > 0
        elif kind == "text":
            assert outcome.printed.strip() == body.strip()
        elif kind == "python" and name:
            assert body == module
        elif kind == "python":
            exec(body, {})
        elif kind == "console":
            check_commands(body)
        elif kind not in EDITOR_SETTINGS:
            assert kind == "ipython"
            cells.append(nbformat.v4.new_code_cell(body))
    if cells:
        notebook = NotebookClient(
            nbformat.v4.new_notebook(cells=cells), timeout=120
        ).execute()
        assert all("<audio" in str(cell.outputs) for cell in notebook.cells)
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / link).exists()
