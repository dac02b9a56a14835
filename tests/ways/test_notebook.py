"""The tour, and the rest of the notebook's behaviour, in a real kernel."""

import shutil

import nbformat
from nbclient import NotebookClient
from scores import ROOT


def execute(notebook, folder, **options):
    client = NotebookClient(
        notebook, timeout=120, resources={"metadata": {"path": folder}}, **options
    )
    return [cell.outputs for cell in client.execute().cells if cell.cell_type == "code"]


def html(outputs):
    return [
        each.data["text/html"]
        for each in outputs
        if "text/html" in each.get("data", {})
    ]


def test_the_tour_runs(folder):
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    shutil.copytree(ROOT / "examples", folder / "examples")
    cells = execute(notebook, folder / "examples")
    shown = [page for outputs in cells for page in html(outputs)]
    assert sum("<svg" in page and "<audio" in page for page in shown) >= 4
    assert not any("<script" in page for page in shown)
    assert "G major" in str(cells[-1])


def test_playing_the_magic_and_their_failures(folder):
    sources = [
        "from runtime_lib import Note, io\nfor n in range(20): io.play(Note(n, '1/8'))",
        "%load_ext transpile",
        "%%bpm2py --lang cflat --show\nnote first = (C 0 q);\nprint(1);\nnote second;\nplay(first);",
        "print(second.tone, Note.__module__)",
        "%%bpm2py --lang sickbeets\nx = 1\nprint y",
        "%%bpm2py --lang sickbeets\nfunction at(n) { return [ 1 ][n] }\nprint at(2)",
        "%%bpm2py --lang abc\nx = 1",
        "[first, second]",
    ]
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(s) for s in sources]
    )
    loop, _, magic, names, mistake, failure, usage, array = execute(
        notebook, folder, allow_errors=True
    )
    assert [page.count("<audio") for page in html(loop)] == [1]
    assert 'first = Note("C", 0, "q")' in magic[0].text and "<svg" in html(magic)[0]
    assert names[0].text == "C- runtime_lib.note\n"
    assert (
        mistake[0].traceback[0]
        == "<score 2>:2:7: error: there is no variable named `y`"
    )
    assert "  note: in `at`, called from <score 3>:2" in failure[0].traceback
    assert "--lang beats|" in usage[0].text
    assert "<audio" in html(array)[0]
