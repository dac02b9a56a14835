"""The `bpm2py` command."""

from transpile.cli.entry import command as command
from transpile.cli.entry import main as main
