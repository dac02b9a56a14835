"""The IPython extension: `%load_ext transpile`. IPython itself stays optional."""

from typing import Any

from transpile import importer


def load_ipython_extension(shell: Any) -> None:
    """Add the import hook and the `%%bpm2py` magic. IPython calls this."""
    from transpile.magic import CellMagic

    importer.install()
    shell.register_magic_function(CellMagic(shell).bpm2py, "cell", "bpm2py")


def unload_ipython_extension(shell: Any) -> None:
    """Take both away again. IPython calls this."""
    importer.uninstall()
    shell.magics_manager.magics["cell"].pop("bpm2py", None)
