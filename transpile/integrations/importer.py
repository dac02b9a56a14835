"""Importing a score as if it were its generated module."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType

from transpile.integrations.loading import PACKAGE, ScoreLoader, loader_of, scores_at
from transpile.languages import language_named


class _Finder:
    """Stands before Python's own finder, which would take a folder for a package."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if (loader := loader_of(target)) and os.path.isfile(loader.path):
            return loader.spec(name)  # a reload, perhaps of what `load` gave
        later = sys.meta_path[sys.meta_path.index(self) + 1 :]
        specs = (
            e.find_spec(name, path, target) for e in later if hasattr(e, "find_spec")
        )
        found = next(filter(None, specs), None)
        if found and (found.origin or found.loader):
            return found
        scores = _scores_named(
            name.rpartition(".")[2], sys.path if path is None else path
        )
        return next((ScoreLoader(score).spec(name) for score in scores), found)


_FINDER = _Finder()
_UNDOING = ExitStack()


def install() -> None:
    """Let `import riff` find `riff.sb`, or a score in any language, on `sys.path`.

    A Python module of the same name wins, and a plain folder does not.
    """
    from transpile.integrations import tools

    if _FINDER not in sys.meta_path:
        finders: list[object] = [*sys.meta_path, PathFinder]
        sys.meta_path.insert(finders.index(PathFinder), _FINDER)
    _UNDOING.close()
    tools.teach(_UNDOING)


def uninstall() -> None:
    """Undo `install`. What is imported already stays."""
    if _FINDER in sys.meta_path:
        sys.meta_path.remove(_FINDER)
    _UNDOING.close()


def load(path: str | os.PathLike[str], language: str | None = None) -> ModuleType:
    """Import one score, whatever its file is called. Each call gives a new module."""
    path = os.fspath(path)
    name = os.path.splitext(os.path.basename(path))[0].replace(".", "_") or "song"
    while _is_python_module(name):
        name += "_score"
    loader = ScoreLoader(path, language_named(language) if language else None)
    module = sys.modules[name] = module_from_spec(loader.spec(name))
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _scores_named(stem: str, folders: Iterable[object]) -> Iterator[str]:
    """In each folder a package comes first, as it does in Python."""
    for folder in folders:
        if isinstance(folder, str):
            if os.path.isdir(os.path.join(folder, stem)):
                yield from scores_at(folder, stem, PACKAGE)
            yield from scores_at(folder, stem)


def _is_python_module(name: str) -> bool:
    if name in sys.modules:
        return loader_of(sys.modules[name]) is None
    spec = find_spec(name)
    return bool(spec and spec.origin) and not isinstance(
        spec and spec.loader, ScoreLoader
    )
