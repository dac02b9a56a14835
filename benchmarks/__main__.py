"""Prints the tables of docs/performance.md. Words on the command line choose rows."""

import os
import shutil
import sys
from collections.abc import Callable
from functools import partial
from itertools import product

from benchmarks import editing, jobs, pages, viewing
from benchmarks.measuring import Cost, Job, compare, once

Maker = Callable[[], Job]
Choice = Callable[[str], bool]
MOST_GROWTH = 12
MOST_MEGABYTES = 900

# The work, the peer, the highest ratio of time that we accept, the runs, and both jobs.
PEERS: list[tuple[str, str, float, int, Maker, Maker]] = [
    (
        "transpile a 50-line score",
        "`import textx, black`",
        1.2,
        21,
        partial(jobs.transpiling_beats, 46),
        partial(jobs.importing, "textx, black"),
    ),
    (
        "transpile 5,000 lines of Beats++",
        "`hy2py`",
        0.55,
        7,
        partial(jobs.transpiling_beats, 5000),
        partial(jobs.transpiling_hy, 5000),
    ),
    *[
        (
            f"20,000 notes of Sick Beets to MIDI, ending in `{ending}`",
            "`aldakit`",
            0.85,
            9,
            partial(jobs.exporting_sickbeets, 20_000, ending),
            partial(jobs.exporting_alda, 20_000),
        )
        for ending in ("play", "render")
    ],
    *[
        (
            f"a band's 4,000 notes of MIDI to {name}",
            "`mscore3 -o`",
            limit,
            7,
            partial(pages.engraving, name.lower(), 4000),
            partial(pages.engraving, name.lower(), 4000, peer=True),
        )
        for name, limit in (("MusicXML", 1.5), ("PDF", 3))
    ],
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
    ("a band's notes to MusicXML", 4000, partial(pages.engraving, "musicxml")),
    ("a band's notes to PDF", 4000, partial(pages.engraving, "pdf")),
    ("a band's notes `--to beethoven`", 4000, pages.transcribing),
    ("notes of Sick Beets to HTML", 2000, viewing.exporting_html),
]


def main(words: list[str]) -> None:
    def is_chosen(title: str) -> bool:
        return all(word in title for word in words)

    _heading("work", "ours", "peer", "theirs", "ratio", "at most")
    for table in (_beside_peers, _editing, _watching):
        table(is_chosen)
    print()
    _heading("work", "size", "at that size", "at ten times", "time", "memory")
    _growth(is_chosen)
    print()
    _heading("work", "ours", "at most")
    _extremes(is_chosen)


def _beside_peers(is_chosen: Choice) -> None:
    for title, peer, limit, runs, ours, theirs in PEERS:
        if is_chosen(title) and _can_run(title, theirs().command[0]):
            own, other = compare(ours(), theirs(), runs)
            _require(own.work > 0 and other.work in (0, own.work), title, own, other)
            _beside(title, own, peer, other, limit)


def _editing(is_chosen: Choice) -> None:
    states = (False, ""), (True, ", one of them half typed")
    for (name, score), (half_typed, more) in product(editing.SCORES.items(), states):
        if is_chosen(title := f"an editor's diagnostics for 500 lines of {name}{more}"):
            own, cold = editing.checking(score, 500, 15, half_typed)
            _beside(title, own, "`bpm2py --check`", cold, editing.MOST_RATIO)


def _watching(is_chosen: Choice) -> None:
    title = "from a save to the page, under `--watch`"
    if is_chosen(title) and _can_run(title, *viewing.PROGRAMS):
        wait, theirs = viewing.save_to_page()
        limit = viewing.MOST_OF_LILYPOND
        ratio = _judged(wait.all_pages / theirs, limit)
        times = f"{wait.all_pages:.3g} s", "`lilypond`", f"{theirs:.3g} s"
        _row(title, *times, ratio, f"{limit:.2g}")


def _growth(is_chosen: Choice) -> None:
    for title, size, job in GROWTH:
        if is_chosen(title):
            small, large = compare(job(size), job(10 * size), runs=3)
            # Pages are counted whole, and the last may be nearly empty.
            is_tenfold = 10 * small.work - 10 <= large.work <= 10 * small.work + 10
            _require(is_tenfold and small.work > 0, title, small, large)
            growth = large.seconds / small.seconds, large.megabytes / small.megabytes
            judged = [_judged(each, MOST_GROWTH) for each in growth]
            _row(title, f"{size:,}", _shown(small), _shown(large), *judged)


def _extremes(is_chosen: Choice) -> None:
    if is_chosen(title := "transpile a μ-sic source of 2 MiB"):
        cost = once(jobs.transpiling_the_longest_mu_sic())
        _require(cost.work > 0, title, cost, cost)
        missed = " (missed)" if cost.megabytes > MOST_MEGABYTES else ""
        _row(title, _shown(cost) + missed, f"{MOST_MEGABYTES} MB")
    title = "the first page of 5,000 notes, under `--watch`"
    if is_chosen(title) and _can_run(title, "chromium"):
        wait = viewing.long_piece()
        _row(
            title, f"{wait.first_page:.3g} s", f"all its pages, {wait.all_pages:.3g} s"
        )


def _can_run(title: str, *programs: str) -> bool:
    path = os.pathsep.join([os.path.dirname(sys.executable), *os.get_exec_path()])
    missing = [name for name in programs if not shutil.which(name, path=path)]
    if missing:
        print(f"{title}: left out, for want of {', '.join(missing)}", file=sys.stderr)
    return not missing


def _beside(title: str, own: Cost, peer: str, other: Cost, limit: float) -> None:
    ratio = _judged(own.seconds / other.seconds, limit)
    _row(title, _shown(own), peer, _shown(other), ratio, f"{limit:.2g}")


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
