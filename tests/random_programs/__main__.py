"""Try random programs of one language, and show the failures cut down."""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

from random_programs.generator import program_of
from random_programs.languages import LANGUAGES
from random_programs.spelling import text_of
from random_programs.trial import ScoreError, failure_of, minimal, python_of


def main():
    parser = argparse.ArgumentParser("random_programs", description=__doc__)
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("count", type=int, help="how many programs")
    parser.add_argument("--first", type=int, default=0, help="the first one's seed")
    parser.add_argument(
        "--shrink",
        type=int,
        default=3,
        metavar="N",
        help="how many failures of each kind to cut down and show (default: 3)",
    )
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--show", action="store_true", help="only print the programs")
    instead.add_argument(
        "--python", type=Path, metavar="FOLDER", help="only write their Python there"
    )
    options = parser.parse_args()
    language = LANGUAGES[options.language]
    seeds = range(options.first, options.first + options.count)
    if options.show:
        return show(language, seeds)
    if options.python:
        return write_python(language, seeds, options.python)
    return try_all(language, seeds, options.shrink)


def show(language, seeds):
    for seed in seeds:
        program, expected = program_of(language, seed)
        print(f"--- seed {seed}\n{text_of(program, language)}\nexpected:\n{expected}")


def write_python(language, seeds, folder):
    folder.mkdir(parents=True, exist_ok=True)
    is_refused = False
    for seed in seeds:
        try:
            python = python_of(program_of(language, seed)[0], language)
        except ScoreError as refusal:
            print(f"--- seed {seed}: refused\n{refusal}")
            is_refused = True
        else:
            (folder / f"{language.name}_{seed}.py").write_text(python, "utf-8")
    return is_refused


def try_all(language, seeds, most_shown):
    kinds, failed, spent = Counter(), [], 0
    for seed in seeds:
        start = time.process_time()
        program, expected = program_of(language, seed)
        failure = failure_of(program, expected, language)
        spent += time.process_time() - start
        if failure:
            failed.append(seed)
            kinds[failure.kind] += 1
            if kinds[failure.kind] <= most_shown:
                small = minimal(program, failure, language)
                print(f"--- seed {seed}: {failure.kind}\n{small}", flush=True)
    pace = 1000 * spent / max(len(seeds), 1)
    print(f"{len(failed)} of {len(seeds)} failed, at {pace:.0f} ms a program")
    for kind, count in kinds.most_common():
        print(f"{count:6} {kind}")
    if failed:
        print("seeds:", *failed[:50], *["..."] * (len(failed) > 50))
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
