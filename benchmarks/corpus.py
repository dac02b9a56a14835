"""The round trip over music21's corpus, in every language: python -m benchmarks.corpus"""

import argparse
import pickle
import re
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Literal, NamedTuple, TypeAlias, get_args

import music21

from runtime_lib import Sheet, formats, record
from runtime_lib.durations import Beats
from runtime_lib.timeline import Timeline
from transpile.languages import LANGUAGES
from transpile.running.request import Request
from transpile.running.takes import take
from transpile.source.diagnostics import ScoreError
from transpile.transcription import to_module, to_score
from transpile.transcription.abilities import PYTHON

CORPUS = Path(music21.__file__).parent / "corpus"
BOOKS = ("airdsAirs", "essenFolksong", "oneills1850", "ryansMammoth")
TUNES_A_BOOK = 150
TARGETS = (*LANGUAGES, PYTHON)

Verdict: TypeAlias = Literal["exact", "shortened", "wrong"]


class Piece(NamedTuple):
    """A file of the corpus, and the number of a tune in it."""

    path: Path
    tune: int | None = None

    @property
    def name(self) -> str:
        return self.path.name + ("" if self.tune is None else f".{self.tune}")


def chorales() -> list[Piece]:
    return [Piece(path) for path in sorted((CORPUS / "bach").glob("bwv*"))]


def folk_tunes() -> Iterator[Piece]:
    """Evenly spaced through each collection."""
    for book in BOOKS:
        tunes = [
            Piece(path, int(number))
            for path in sorted((CORPUS / book).glob("*.abc"))
            for number in dict.fromkeys(
                re.findall(rb"(?m)^X: *(\d+)", path.read_bytes())
            )
        ]
        yield from (tunes[n * len(tunes) // TUNES_A_BOOK] for n in range(TUNES_A_BOOK))


def loaded(piece: Piece, cache: Path | None = None) -> Timeline:
    kept = cache / f"{piece.name}.pickle" if cache else None
    if kept and kept.exists():
        music: Timeline = pickle.loads(kept.read_bytes())
        return music
    with warnings.catch_warnings(action="ignore"):
        if piece.path.suffix in formats.READERS:
            music = formats.load(piece.path, tune=piece.tune)
        else:
            music = Sheet.from_music21(music21.converter.parse(piece.path)).timeline()
    if kept:
        kept.write_bytes(pickle.dumps(music))
    return music


def played(text: str, target: str) -> Timeline:
    """The music of a module, or of a score that is checked as `--strict` does."""
    if target == PYTHON:
        module = ModuleType("piece")
        exec(text, vars(module))
        return record(module).timeline()
    with TemporaryDirectory() as folder:
        path = Path(folder, f"piece{LANGUAGES[target].extension}")
        path.write_text(text, encoding="utf-8")
        result = take(Request(str(path), strict=True))
    if result.music is None or result.diagnostics:
        raise ScoreError(result.diagnostics)
    return result.music


def verdict(music: Timeline, target: str) -> Verdict:
    """Notes may be `shortened` only with a warning that says so."""
    text, messages = (
        to_module(music, "piece.abc")
        if target == PYTHON
        else to_score(music, target, "piece.abc")
    )
    before, after = _lengths(music), _lengths(played(text, target))
    is_warned = any("shortened" in each.message for each in messages)
    if before == after:
        return "wrong" if is_warned else "exact"
    is_shorter = before.keys() == after.keys() and all(
        len(after[note]) == len(lengths)
        and all(new <= old for new, old in zip(after[note], lengths, strict=True))
        for note, lengths in before.items()
    )
    return "shortened" if is_shorter and is_warned else "wrong"


def _lengths(music: Timeline) -> dict[tuple[Beats, int], list[Beats]]:
    """Those of the notes with each onset and pitch."""
    found = defaultdict(list)
    for sound in sorted(music.sounds, key=lambda sound: sound.duration):
        found[sound.start, sound.pitch.midi].append(sound.duration)
    return found


def _survey(title: str, pieces: Sequence[Piece], cache: Path | None) -> int:
    """Print the counts of a collection, and give how many results were wrong."""
    counts: Counter[tuple[str, Verdict]] = Counter()
    notes = 0
    for piece in pieces:
        music = loaded(piece, cache)
        notes += len(music.sounds)
        for target in TARGETS:
            found = verdict(music, target)
            counts[target, found] += 1
            if found == "wrong":
                print(f"{piece.name} is wrong in {target}", file=sys.stderr)
    print(f"{len(pieces)} {title}, {notes:,} notes")
    for target in TARGETS:
        cells = (f"{counts[target, each]:4} {each}" for each in get_args(Verdict))
        print(f"  {target:10}", *cells, flush=True)
    return sum(counts[target, "wrong"] for target in TARGETS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cache", type=Path, help="a folder to keep parsed pieces in")
    cache = parser.parse_args().cache
    if cache:
        cache.mkdir(parents=True, exist_ok=True)
    wrong = _survey("chorales", chorales(), cache)
    wrong += _survey("folk tunes", list(folk_tunes()), cache)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
