"""`%%bpm2py`, which runs a cell of a score."""

import linecache
import sys
from itertools import count
from types import ModuleType
from typing import Any

from IPython.core.error import UsageError

from runtime_lib import Sheet, formats
from runtime_lib.files import PathLike
from runtime_lib.music import Music
from runtime_lib.stages.recording import Recording
from transpile import pipeline
from transpile.languages import LANGUAGES, Language, languages_like
from transpile.running.program import Program
from transpile.source import decoding
from transpile.source.diagnostics import Diagnostic

_USAGE = f"write %%bpm2py [--lang {'|'.join(LANGUAGES)}] [--show]"


class _Rehearsal(Recording):
    """Files are written for real, while what is played is kept for the cell's player."""

    def write(self, sheet: Sheet, path: PathLike) -> None:
        formats.save(sheet.timeline(), path)
        super().write(sheet, path)


class CellMagic:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._numbers = count(1)

    def bpm2py(self, line: str, cell: str) -> None:
        """Run a score, show its music, and put its names into the notebook.

        %%bpm2py [--lang NAME] [--show]

        Without --lang, the language is the one that the cell looks like, or Beats++.
        --show prints the generated Python.
        """
        language, show = _options(line, cell)
        number = next(self._numbers)
        source = decoding.from_text(cell, f"<score {number}>")
        lines = source.text.splitlines(keepends=True)
        linecache.cache[source.path] = len(source.text), None, lines, source.path
        score = pipeline.check(source, language)
        for warning in score.warnings:
            _tell(warning)
        if show:
            print(pipeline.check(source, language).to_python(), end="")

        score.interactive = True
        program = Program(score)
        module = sys.modules[f"__score_{number}__"] = ModuleType(f"__score_{number}__")
        rehearsal = _Rehearsal()
        with program.explaining(_tell):
            rehearsal.run(lambda: program.run(vars(module)))
            names = {
                name: value
                for name, value in vars(module).items()
                if not name.startswith("__") and name not in program.listing.imported
            }
            self._shell.push(names)
            pieces = [
                each for each in map(_as_music, names.values()) if each is not None
            ]
            music = rehearsal.music or (pieces[-1] if pieces else None)
        if music is not None:
            self._shell.display_pub.publish(
                *self._shell.display_formatter.format(music)
            )


def list_as_html(items: list[object]) -> str | None:
    """An array of notes or measures is a plain list, and shows as the music it is."""
    music = _as_music(items)
    return None if music is None else music._repr_html_()


def _as_music(value: object) -> Music | None:
    if isinstance(value, list) and value and all(isinstance(v, Music) for v in value):
        return Sheet(*value)
    return value if isinstance(value, Music) else None


def _options(line: str, cell: str) -> tuple[Language, bool]:
    words = line.replace("=", " ").split()
    show = "--show" in words
    match [word for word in words if word != "--show"]:
        case []:
            return next(languages_like(cell), LANGUAGES["beats"]), show
        case ["--lang", name] if name in LANGUAGES:
            return LANGUAGES[name], show
    raise UsageError(_USAGE)


def _tell(diagnostic: Diagnostic) -> None:
    print(diagnostic, file=sys.stderr)
