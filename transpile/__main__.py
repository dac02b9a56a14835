"""`python -m transpile`, the same as `bpm2py`."""

from transpile.cli import command

command()
