"""The loader of a score, which answers all that Python asks of a `.py` file's."""

import linecache
import os
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec
from types import CodeType, ModuleType
from typing import TYPE_CHECKING, Any, cast

from transpile import pipeline
from transpile.languages import LANGUAGES, Language
from transpile.source import decoding
from transpile.source.diagnostics import Report
from transpile.source.text import Source

if TYPE_CHECKING:
    from transpile.running.program import Program


PACKAGE = "__init__"  # the name of the score that makes its folder a package


class ScoreLoader:
    """Transpiles on every load and keeps no cache, so a reload sees any edit.

    `files` are the score and the packages that it had when it was last loaded.
    """

    def __init__(self, path: str, language: Language | None = None) -> None:
        self.path, self._language = os.path.abspath(path), language
        self.files = [self.path]

    def spec(self, name: str) -> ModuleSpec:
        # `importlib.abc.Loader` is slow to import, and only its methods are needed.
        spec = ModuleSpec(name, cast(Any, self), origin=self.path)
        spec.has_location = True
        if self.is_package(name):
            spec.submodule_search_locations = [os.path.dirname(self.path)]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        program = self._program()
        with program.explaining():
            program.define(vars(module))

    def get_code(self, name: str) -> CodeType:
        return self._program().as_one_piece()

    def get_source(self, name: str) -> str:
        return decoding.read(self.path, Report()).text

    def get_filename(self, name: str | None = None) -> str:
        return self.path

    def get_data(self, path: str) -> bytes:
        with open(path, "rb") as file:
            return file.read()

    def is_package(self, name: str) -> bool:
        stem = os.path.splitext(os.path.basename(self.path))[0]
        return stem == PACKAGE and name.rpartition(".")[2] != PACKAGE

    def _program(self) -> "Program":
        from runtime_lib import printing
        from transpile.running.program import Program

        printing.tolerate(sys.stdout)
        score = pipeline.check_file(self.path, self._language)
        score.issue_warnings()
        program = Program(score)
        self.files = list(program.sources)
        for source in program.sources.values():
            show_in_tracebacks(source)
        return program


def scores_at(*path: str) -> Iterator[str]:
    """Those whose path is this one with a language's ending."""
    for language in LANGUAGES.values():
        for extension in (language.extension, language.extension.upper()):
            if os.path.isfile(score := os.path.join(*path) + extension):
                yield score


def loader_of(module: object) -> ScoreLoader | None:
    """None for anything but an imported score."""
    loader = getattr(module, "__loader__", None)
    return loader if isinstance(loader, ScoreLoader) else None


def show_in_tracebacks(source: Source) -> None:
    """Python would look for the lines in a file, and read that as it reads Python."""
    text = source.typed.text
    lines = [f"{line}\n" for line in text.removesuffix("\n").split("\n")]
    linecache.cache[source.path] = len(text), None, lines, source.path
