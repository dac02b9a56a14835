"""The `bpm2py` command."""

from transpile.cli.entry import command as command, main as main
