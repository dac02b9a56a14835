"""Five music languages, turned into plain Python that needs only `runtime_lib`."""

from transpile.api import transpile
from transpile.integrations.importer import install, load, uninstall
from transpile.integrations.notebook import (
    load_ipython_extension,
    unload_ipython_extension,
)
from transpile.source.diagnostics import Diagnostic, ScoreError, ScoreWarning
from transpile.version import VERSION as __version__  # noqa: F401

__all__ = [
    "Diagnostic",
    "ScoreError",
    "ScoreWarning",
    "install",
    "load",
    "load_ipython_extension",
    "transpile",
    "uninstall",
    "unload_ipython_extension",
]
