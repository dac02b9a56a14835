"""The IPython extension: `%load_ext transpile`. IPython itself stays optional."""

from typing import Any

from transpile.integrations import importer


def load_ipython_extension(shell: Any) -> None:
    """Add the import hook, `%%bpm2py`, and the display of arrays. IPython calls this."""
    from transpile.integrations.magic import CellMagic, list_as_html

    importer.install()
    shell.register_magic_function(CellMagic(shell).bpm2py, "cell", "bpm2py")
    shell.display_formatter.formatters["text/html"].for_type(list, list_as_html)


def unload_ipython_extension(shell: Any) -> None:
    """Take them away again. IPython calls this."""
    importer.uninstall()
    shell.magics_manager.magics["cell"].pop("bpm2py", None)
    shell.display_formatter.formatters["text/html"].pop(list, None)
