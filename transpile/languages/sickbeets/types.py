"""Sick Beets' types."""

import ast

from transpile.core import nodes as py
from transpile.core.symbols import Type
from transpile.core.types import BOOL, FLOAT, INT, STRING, array_of


def dialect(name: str) -> ast.expr:
    return py.external("runtime_lib.dialects.sickbeets", name)


NOTE = Type("note", dialect("Note"))
DURATION = Type("duration", dialect("Duration"))
INSTRUMENT = Type("instrument", py.builtin("str"))
TUNE = Type("tune", dialect("Tune"))
TUNE.is_narrower = lambda value: getattr(value, "func", None) is dialect("Phrase")
NOTES, DURATIONS = array_of(NOTE), array_of(DURATION)

NAMED = {
    type.name: type
    for type in (BOOL, INT, FLOAT, STRING, NOTE, DURATION, INSTRUMENT, TUNE)
} | {"phrase": TUNE, "track": TUNE}


def is_duration(word: str) -> bool:
    return set(word) <= set("whqit")
