"""One textX grammar for each language, and their loader.

The grammars hold no rule for comments. `transpile.source.lexicon` lifts those out of a
score before it is parsed, since textX would discard them.
"""

import os
from functools import cache

from textx import metamodel_from_file
from textx.metamodel import TextXMetaModel


def grammar_path(language: str) -> str:
    return os.path.join(os.path.dirname(__file__), f"{language}.tx")


@cache
def load(language: str) -> TextXMetaModel:
    """The metamodel of `language`, such as "beats", built once."""
    return metamodel_from_file(grammar_path(language), autokwd=True)
