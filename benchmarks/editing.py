"""How long an editor waits for diagnostics, beside a check from a cold start."""

import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import IO, Any, NamedTuple

from benchmarks import jobs
from benchmarks.measuring import Cost, Job, compare

MOST_RATIO = 1 / 3
# A job must end with status 0, which the command does not when it finds an error.
_FAILING_CHECK = (
    "import gc, transpile.cli; gc.disable();"
    " assert transpile.cli.main(['--check', {!r}]) == 1; gc.freeze()"
)


class Score(NamedTuple):
    """A file's name, its text for so many lines, and a line that is half typed."""

    name: str
    text: Callable[[int], str]
    half_typed: str


def _numbered(line: str) -> Callable[[int], str]:
    return lambda lines: "".join(f"{line % number}\n" for number in range(lines))


SCORES = {
    "Beats++": Score(
        "a.bpm", lambda n: str(jobs.transpiling_beats(n).files["a.bpm"]), "    M0.add["
    ),
    "Beethoven": Score("a.bt", _numbered("Seq bar%d = {C D:e E};"), "Seq more = {C"),
    "C♭": Score(
        "a.cf", _numbered("measure bar%d[4] = [(C 0 h), (D 0 h)];"), "note more = (C"
    ),
}


def checking(score: Score, lines: int, runs: int, half_typed: bool) -> list[Cost]:
    """The median costs of a change to a score under `--lsp`, and of `--check` on it.

    The work is the number of lines. With `half_typed`, the score has one more, in its
    middle, that does not parse.
    """
    text = score.text(lines).splitlines(keepends=True)
    command = ["bpm2py", "--check", score.name]
    if half_typed:
        text.insert(lines // 2, f"{score.half_typed}\n")
        command = ["python", "-c", _FAILING_CHECK.format(score.name)]
    cold = Job(command, {score.name: "".join(text)}, lambda folder: lines)
    seconds, megabytes, errors = _typing(score.name, "".join(text), runs)
    if errors != half_typed:
        raise RuntimeError(f"the language server found {errors} errors")
    return [Cost(seconds, megabytes, lines), compare(cold, cold, runs // 2)[0]]


def _typing(name: str, score: str, runs: int) -> tuple[float, float, int]:
    """The time until diagnostics come, the memory, and the number of errors."""
    command = [str(Path(sys.executable).with_name("bpm2py")), "--lsp"]
    with (
        TemporaryDirectory() as folder,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as server,
    ):
        assert server.stdin and server.stdout
        document = {"uri": Path(folder, name).as_uri(), "version": 0}
        _send(server.stdin, "initialize", {"capabilities": {}}, id=1)
        _receive(server.stdout)
        opened = document | {"languageId": "", "text": score}
        _send(server.stdin, "textDocument/didOpen", {"textDocument": opened})
        _receive(server.stdout)
        times = []
        for version in range(1, runs + 1):
            change = {
                "textDocument": document | {"version": version},
                "contentChanges": [{"text": score + " " * version}],
            }
            start = time.perf_counter()
            _send(server.stdin, "textDocument/didChange", change)
            answer = _receive(server.stdout)["params"]
            times.append(time.perf_counter() - start)
            assert answer["version"] == version
        megabytes = _peak_kibibytes(server.pid) / 1024
    errors = sum(each["severity"] == 1 for each in answer["diagnostics"])
    return median(times), megabytes, errors


def _peak_kibibytes(process: int) -> int:
    """0 on a system that does not say."""
    status = Path(f"/proc/{process}/status")
    peak = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(peak[1]) if peak else 0


def _send(stream: IO[bytes], method: str, params: object, **more: int) -> None:
    message = {"jsonrpc": "2.0", "method": method, "params": params, **more}
    body = json.dumps(message).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def _receive(stream: IO[bytes]) -> Any:
    header = b"".join(iter(lambda: stream.readline().strip(), b""))
    length = re.search(rb"Content-Length: (\d+)", header)
    if length is None:
        raise RuntimeError("the language server has ended")
    return json.loads(stream.read(int(length[1])))
