"""Importing a score as if it were its generated module."""

import linecache
import os
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any, cast

from transpile import pipeline
from transpile.languages import LANGUAGES, Language, language_named
from transpile.source.diagnostics import issue_warning


class _Loader:
    """Transpiles on every load and keeps no cache, so a reload sees any edit."""

    def __init__(self, path: str, language: Language | None = None) -> None:
        self._path, self._language = path, language

    def spec(self, name: str) -> ModuleSpec:
        # `importlib.abc.Loader` is slow to import, and only its methods are needed.
        spec = ModuleSpec(name, cast(Any, self), origin=os.path.abspath(self._path))
        spec.has_location = True
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        from transpile.running.program import Program

        score = pipeline.check_file(os.path.abspath(self._path), self._language)
        for warning in score.warnings:
            issue_warning(warning)
        program = Program(score)
        for path in program.sources:
            linecache.checkcache(path)
        with program.explaining(issue_warning):
            program.define(vars(module))


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        stem = name.rpartition(".")[2]
        for folder in sys.path if path is None else path:
            for language in LANGUAGES.values():
                for extension in (language.extension, language.extension.upper()):
                    candidate = os.path.join(folder, stem + extension)
                    if os.path.isfile(candidate):
                        return _Loader(candidate).spec(name)
        return None


_FINDER = _Finder()


def install() -> None:
    """Let `import riff` find `riff.sb`, or a score in any language, on `sys.path`.

    A Python module of the same name wins.
    """
    if _FINDER not in sys.meta_path:
        sys.meta_path.append(_FINDER)


def uninstall() -> None:
    """Undo `install`. What is imported already stays."""
    if _FINDER in sys.meta_path:
        sys.meta_path.remove(_FINDER)


def load(path: str | os.PathLike[str], language: str | None = None) -> ModuleType:
    """Import one score, whatever its file is called. Each call gives a new module."""
    path = os.fspath(path)
    name = os.path.splitext(os.path.basename(path))[0].replace(".", "_") or "song"
    while _is_python_module(name):
        name += "_score"
    loader = _Loader(path, language_named(language) if language else None)
    module = sys.modules[name] = module_from_spec(loader.spec(name))
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _is_python_module(name: str) -> bool:
    if name in sys.modules:
        return not isinstance(getattr(sys.modules[name], "__loader__", None), _Loader)
    spec = find_spec(name)
    return spec is not None and not isinstance(spec.loader, _Loader)
