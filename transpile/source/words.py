"""A language's words, as anything that colours a score needs them."""

from collections.abc import Sequence
from typing import NamedTuple

from transpile.source.lexicon import Lexicon


class Words(NamedTuple):
    """Lists of words, with spaces between them, and patterns for the musical literals.

    A pattern has no group, and keeps to what both Python and Oniguruma read.
    `calls` matches what follows the name of a function, and `callers` holds the words
    that come before one. `players` are all the instruments that are literals, and
    `entries` the names of the functions at which a program starts.
    """

    lexicon: Lexicon
    keywords: str
    types: str = ""
    constants: str = ""
    notes: str | None = None
    lengths: str | None = None
    instruments: str | None = None
    calls: str | None = r"\("
    callers: str = ""
    players: Sequence[str] = ()
    entries: Sequence[str] = ()
