"""Prints the tables of docs/performance.md. Words on the command line choose rows."""

import sys
from collections.abc import Callable
from functools import partial

from benchmarks import jobs
from benchmarks.measuring import Cost, Job, compare

Maker = Callable[[], Job]
MOST_GROWTH = 12

# The work, the peer, the highest ratio of time that we accept, the runs, and both jobs.
PEERS: list[tuple[str, str, float, int, Maker, Maker]] = [
    (
        "transpile a 50-line score",
        "`import textx, black`",
        1.4,
        21,
        partial(jobs.transpiling_beats, 46),
        partial(jobs.importing, "textx, black"),
    ),
    (
        "transpile 5,000 lines of Beats++",
        "`hy2py`",
        1.0,
        7,
        partial(jobs.transpiling_beats, 5000),
        partial(jobs.transpiling_hy, 5000),
    ),
    (
        "export 20,000 notes of Sick Beets",
        "`aldakit`",
        1.0,
        9,
        partial(jobs.exporting_sickbeets, 20_000),
        partial(jobs.exporting_alda, 20_000),
    ),
    (
        "run a small module that writes MIDI",
        "`import mido`",
        1.3,
        31,
        partial(jobs.running_a_module, 16),
        partial(jobs.importing, "mido"),
    ),
    (
        "read and rewrite 20,000 notes of MIDI",
        "pretty_midi",
        1.0,
        7,
        partial(jobs.rewriting_midi, 20_000),
        partial(jobs.rewriting_midi, 20_000, peer=True),
    ),
    (
        "synthesise three minutes of three voices",
        "pretty_midi",
        0.7,
        7,
        partial(jobs.synthesising, 180),
        partial(jobs.synthesising, 180, peer=True),
    ),
]

GROWTH: list[tuple[str, int, Callable[[int], Job]]] = [
    ("transpile lines of Beats++", 2500, jobs.transpiling_beats),
    ("export notes of μ-sic", 2000, jobs.exporting_mu_sic),
    ("export notes of Sick Beets", 10_000, jobs.exporting_sickbeets),
    ("export notes of Beethoven", 4000, jobs.exporting_beethoven),
    ("export notes of C♭", 2000, jobs.exporting_cflat),
    ("`Song = Song + Bar` in a loop", 10_000, jobs.growing_a_sheet),
    ("add notes to one measure", 10_000, jobs.filling_a_measure),
    ("run a module that writes notes", 10_000, jobs.running_a_module),
    ("read and rewrite notes of MIDI", 20_000, jobs.rewriting_midi),
    ("synthesise seconds of three voices", 360, jobs.synthesising),
]


def main(words: list[str]) -> None:
    def is_chosen(title: str) -> bool:
        return all(word in title for word in words)

    _heading("work", "ours", "peer", "theirs", "ratio", "at most")
    for title, peer, limit, runs, ours, theirs in PEERS:
        if is_chosen(title):
            own, other = compare(ours(), theirs(), runs)
            _require(own.work > 0 and other.work in (0, own.work), title, own, other)
            ratio = _judged(own.seconds / other.seconds, limit)
            _row(title, _shown(own), peer, _shown(other), ratio, str(limit))
    print()
    _heading("work", "size", "at that size", "at ten times", "time", "memory")
    for title, size, job in GROWTH:
        if is_chosen(title):
            small, large = compare(job(size), job(10 * size), runs=3)
            _require(large.work == 10 * small.work > 0, title, small, large)
            growth = large.seconds / small.seconds, large.megabytes / small.megabytes
            _row(
                title,
                f"{size:,}",
                _shown(small),
                _shown(large),
                *(_judged(g, MOST_GROWTH) for g in growth),
            )


def _require(holds: bool, title: str, first: Cost, second: Cost) -> None:
    if not holds:
        sys.exit(
            f"{title}: the work done does not match: {first.work} and {second.work}"
        )


def _judged(ratio: float, limit: float) -> str:
    return f"{ratio:.2f}" + (" (missed)" if ratio > limit else "")


def _shown(cost: Cost) -> str:
    return f"{cost.seconds:.3g} s, {cost.megabytes:.0f} MB"


def _heading(*titles: str) -> None:
    _row(*titles)
    _row(*["---"] * len(titles))


def _row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
