"""Teaching scores to the tools that know a module by `.py` and never ask its loader."""

import os
import pkgutil
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import wraps
from importlib.machinery import FileFinder
from importlib.util import find_spec
from typing import Any

from transpile.integrations.loading import PACKAGE, ScoreLoader, loader_of, scores_at
from transpile.languages import language_of

_Function = Callable[..., Any]


def teach(undoing: ExitStack) -> None:
    """Extend pkgutil, and IPython if it is in use, until `undoing` is closed."""
    listers: Any = vars(pkgutil)["iter_importer_modules"]  # a `singledispatch` function
    undoing.callback(
        listers.register, FileFinder, usual := listers.dispatch(FileFinder)
    )
    listers.register(FileFinder, _around(usual, _list_modules))
    for (path, name), extension in _IPYTHON.items() if "IPython" in sys.modules else ():
        # Each release of IPython has some of these.
        with suppress(ImportError, AttributeError):
            owner = pkgutil.resolve_name(path)
            undoing.callback(setattr, owner, name, usual := getattr(owner, name))
            setattr(owner, name, _around(usual, extension))


def _around(usual: _Function, extension: _Function) -> _Function:
    @wraps(usual)
    def extended(*arguments: Any, **options: Any) -> Any:
        return extension(usual, *arguments, **options)

    return extended


def _list_modules(
    usual: _Function, finder: FileFinder, prefix: str = ""
) -> Iterator[tuple[str, bool]]:
    found = dict(usual(finder, prefix))
    with suppress(OSError):  # as pkgutil passes over a folder that it cannot read
        for entry in sorted(os.scandir(finder.path), key=os.DirEntry.is_file):
            stem = os.path.splitext(entry.name)[0]
            if "." in stem or stem == PACKAGE:
                continue
            if stem == entry.name and any(scores_at(entry.path, PACKAGE)):
                found.setdefault(prefix + stem, True)
            elif language_of(entry.name) and entry.is_file():
                found.setdefault(prefix + stem, False)
    yield from sorted(found.items())


def _file_to_run(usual: _Function, name: str) -> object:
    spec = find_spec(name)
    return spec.origin if spec and isinstance(spec.loader, ScoreLoader) else usual(name)


def _last_edit(usual: _Function, reloader: object, module: object) -> object:
    loader = loader_of(module)
    if loader is None or not os.path.isfile(loader.path):
        return usual(reloader, module)
    return loader.path, max(map(os.path.getmtime, filter(os.path.isfile, loader.files)))


def _patch_in_place(usual: _Function, reloader: object, module: object) -> object:
    """It would take a score for Python, wherever the two look alike."""
    return loader_of(module) is None and usual(reloader, module)


_IPYTHON: dict[tuple[str, str], _Function] = {
    ("IPython.core.magics.execution", "find_mod"): _file_to_run,
    ("IPython.extensions.autoreload:ModuleReloader", "filename_and_mtime"): _last_edit,
    (
        "IPython.extensions.autoreload:DeduperReloader",
        "maybe_reload_module",
    ): _patch_in_place,
}
