"""Names that every language, and Python, accepts."""

import keyword
import re
import unicodedata
from collections import Counter
from functools import cache
from string import ascii_lowercase

from transpile.highlighting.rules import words_of
from transpile.languages import LANGUAGES
from transpile.source.lexicon import without_invisibles

# What a note, a rest or a duration looks like in one language or another.
_MUSICAL = re.compile(r"[a-g][sb]?m?_?\d*|[whqit]+|[a-z]")
# The languages' own names that are not keywords, and those that the spellers bring.
_IN_USE = """
    bars beats bplay compose count equal higher io len lower main notes others part
    passage piece played print render repeated score semitone song together tone whole
"""


class Names:
    """No two differ only in case or underscores, so a language may respell them."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._tries: Counter[str] = Counter()

    def claim(self, text: str) -> str:
        """A name in snake case, as near to `text` as can be, that nothing else has."""
        stem = name = _identifier(text)
        while _folded(name) in self._taken:
            self._tries[stem] += 1
            name = f"{stem}_{self._tries[stem] + 1}"
        self._taken.add(_folded(name))
        return name


def letter(index: int) -> str:
    """a to z, then aa."""
    earlier, last = divmod(index, len(ascii_lowercase))
    return (letter(earlier - 1) if earlier else "") + ascii_lowercase[last]


def _identifier(text: str) -> str:
    plain = unicodedata.normalize("NFKC", without_invisibles(text).lower())
    plain = plain.replace("♭", "b").replace("♯", "s").replace("'", "")
    spaced = "".join(each if _is_part_of_a_word(each) else " " for each in plain)
    name = "_".join(spaced.split()) or "part"
    if not name[0].isalpha():
        return f"part_{name}"
    return f"{name}_part" if name in _reserved() or _MUSICAL.fullmatch(name) else name


def _is_part_of_a_word(character: str) -> bool:
    is_sign = unicodedata.category(character).startswith("M")
    return (character.isalnum() or is_sign) and f"a{character}".isidentifier()


def _folded(name: str) -> str:
    return name.replace("_", "").upper().casefold()


@cache
def _reserved() -> set[str]:
    words = [_IN_USE, *keyword.kwlist]
    for own in map(words_of, LANGUAGES.values()):
        words += [own.keywords, own.types, own.constants]
    return set(" ".join(words).lower().split())
