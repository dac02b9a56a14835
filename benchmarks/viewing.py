"""How soon a save shows in a real browser. Needs chromium, and lilypond as the peer."""

import os
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

from benchmarks import jobs
from benchmarks.measuring import Job

TUNE = Path(__file__).parent.parent / "examples" / "beethoven" / "minuet.bt"
PROGRAMS = ("chromium", "lilypond", "musicxml2ly")
MOST_OF_LILYPOND = 0.25
_BPM2PY = str(Path(sys.executable).with_name("bpm2py"))
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
# Notes, by the wall clock, when a title's first page is drawn and when its last is.
_STOPWATCH = """
window.drawn = {};
const note = (name) => requestAnimationFrame(
  () => setTimeout(() => (drawn[name] ??= Date.now() / 1000)));
window.EventSource = class extends EventSource {
  constructor(address) {
    super(address);
    this.addEventListener("message", ({ data }) => {
      const kind = /^{"kind":"(page|complete)"/.exec(data)?.[1];
      if (kind) note(`${kind} ${document.title}`);
    });
  }
};
"""


class Wait(NamedTuple):
    """The median seconds from a save until the browser has drawn its music."""

    first_page: float
    all_pages: float
    notes: int


def save_to_page(runs: int = 9) -> tuple[Wait, float]:
    """Ours for an example, and the seconds that lilypond takes over the same notes."""
    with TemporaryDirectory() as folder:
        for command in (
            [_BPM2PY, str(TUNE), "--export", "tune.musicxml"],
            ["musicxml2ly", "--output=tune.ly", "tune.musicxml"],
        ):
            _seconds(command, folder)
        peer = [_seconds(["lilypond", "tune.ly"], folder) for _ in range(runs + 1)]
    return _wait(TUNE.name, TUNE.read_text("utf-8"), runs), median(peer[1:])


def long_piece(notes: int = 5000, runs: int = 5) -> Wait:
    """For a score that spells out every one of its notes."""
    [(name, source)] = jobs.exporting_sickbeets(notes).files.items()
    return _wait(name, str(source), runs)


def exporting_html(notes: int) -> Job:
    def notes_engraved(folder: Path) -> int:
        return (folder / "out.html").read_text("utf-8").count(" data-line=")

    files = jobs.exporting_sickbeets(notes).files
    return Job(["bpm2py", *files, "--export", "out.html"], files, notes_engraved)


def _seconds(command: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def _wait(name: str, source: str, runs: int) -> Wait:
    """The browser knows each save by its title. The first save is not counted."""
    body = "".join(line for line in source.splitlines(True) if "@title" not in line)
    waits = []
    with TemporaryDirectory() as folder:
        score = Path(folder, name)
        score.write_text(body, "utf-8")
        with _watching(score) as page:
            for run in range(runs + 1):
                start = time.time()
                score.write_text(f"// @title Take {run}\n{body}", "utf-8")
                moments = [
                    page.wait_for_function(
                        f"() => drawn['{kind} Take {run}']", polling=100
                    )
                    for kind in ("page", "complete")
                ]
                waits.append([moment.json_value() - start for moment in moments])
            notes = page.locator("[data-line]:not([id*='-'])").count()
    first, last = map(median, zip(*waits[1:], strict=True))
    return Wait(first, last, notes)


@contextmanager
def _watching(score: Path) -> Iterator[Page]:
    settings = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    command = [_BPM2PY, "--watch", "--no-browser", str(score)]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=_OFFLINE
        ) as browser,
        subprocess.Popen(
            command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as server,
    ):
        try:
            assert server.stdout
            page = browser.new_page(viewport={"width": 1400, "height": 900})
            page.add_init_script(_STOPWATCH)
            page.goto(server.stdout.readline().decode().strip())
            page.locator("[data-line]").first.wait_for()
            yield page
        finally:
            server.send_signal(signal.SIGINT)
