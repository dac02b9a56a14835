"""Timing two commands side by side."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

STOPWATCH = Path(__file__).with_name("stopwatch.py")
_SETTINGS = {
    "BPM2PY_AUDIO": "off",
    "BPM2PY_MAX_SECONDS": "1e6",
    "QT_QPA_PLATFORM": "offscreen",
}


class Job(NamedTuple):
    """A command, the files that it needs, and how much work it is found to have done.

    It runs in a folder of its own, with its standard output in the file `stdout`.
    """

    command: list[str]
    files: Mapping[str, str | bytes]
    work_done: Callable[[Path], int]


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    work: int


def compare(first: Job, second: Job, runs: int) -> list[Cost]:
    """The median costs of both, run in turn after one run each to warm the caches."""
    with TemporaryDirectory() as one, TemporaryDirectory() as other:
        places = [(first, Path(one)), (second, Path(other))]
        for job, folder in places:
            _lay_out(job, folder)
        rounds = [
            [_run(job, folder) for job, folder in places] for _ in range(runs + 1)
        ]
        return [
            Cost(
                median(each[number][0] for each in rounds[1:]),
                median(each[number][1] for each in rounds[1:]) / 1024,
                job.work_done(folder),
            )
            for number, (job, folder) in enumerate(places)
        ]


def once(job: Job) -> Cost:
    """For work that is too long to repeat."""
    with TemporaryDirectory() as folder:
        _lay_out(job, Path(folder))
        seconds, kibibytes = _run(job, Path(folder))
        return Cost(seconds, kibibytes / 1024, job.work_done(Path(folder)))


def _lay_out(job: Job, folder: Path) -> None:
    for name, content in job.files.items():
        data = content.encode() if isinstance(content, str) else content
        (folder / name).write_bytes(data)


def _run(job: Job, folder: Path) -> tuple[float, float]:
    program, *arguments = job.command
    ours = Path(sys.executable).with_name(program)
    command = [
        str(ours) if ours.exists() else shutil.which(program) or program,
        *arguments,
    ]
    # As on a user's machine, bytecode is cached and output is buffered.
    unset = ("PYTHONDONTWRITEBYTECODE", "PYTHONUNBUFFERED")
    settings = {name: value for name, value in os.environ.items() if name not in unset}
    done = subprocess.run(
        [sys.executable, "-S", STOPWATCH, "stdout", *command],
        cwd=folder,
        env=settings | _SETTINGS,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(f"{' '.join(job.command)} failed:\n{done.stderr}")
    seconds, kibibytes = map(float, done.stdout.split())
    return seconds, kibibytes
