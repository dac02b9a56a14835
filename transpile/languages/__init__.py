"""The table of languages. A front end is imported only when it is needed."""

import os
import re
from collections.abc import Iterator
from typing import NamedTuple


class Language(NamedTuple):
    """`name` is that of its front end's folder, its grammar and its dialect.

    `telltale` matches what hardly occurs in the scores of any other language.
    """

    name: str
    title: str
    extension: str
    telltale: str


LANGUAGES = {
    language.name: language
    for language in (
        Language("beats", "Beats++", ".bpm", r"\breturns\s*\["),
        Language("mu_sic", "μ-sic", ".music", r"^\s*tempo\s*:\s*\d|\bplay [a-g]_\d"),
        Language(
            "sickbeets",
            "Sick Beets",
            ".sb",
            r"\] *: *[\[a-w]|\b[a-gqhwit]{1,2} *: *\[|\$[a-z]|\b[whqit] *: *[a-g]\b"
            r"|^\s*(?:render *\(|function \w+ *\(|tempo *=|print +[\w\"])",
        ),
        Language(
            "beethoven",
            "Beethoven",
            ".bt",
            r"\b(?:Seq|Part) +\w|\bScore\.|\bfunc \w+ *\(",
        ),
        Language(
            "cflat",
            "C♭",
            ".cf",
            r"\( *[A-GR][-+.]? +[-+]?\d +[seqhw]|/[A-G][-+.]?/|\b(?:def|int) +main *\(",
        ),
    )
}


def language_named(name: str) -> Language:
    if name not in LANGUAGES:
        raise ValueError(
            f"there is no language {name!r}: choose from {', '.join(LANGUAGES)}"
        )
    return LANGUAGES[name]


def language_of(path: str) -> Language | None:
    """The language that a file's extension names, in either case."""
    extension = os.path.splitext(path)[1].lower()
    return next(
        (each for each in LANGUAGES.values() if each.extension == extension), None
    )


def is_music_file(path: str) -> bool:
    """Whether its extension is that of MIDI, MusicXML or ABC."""
    if language_of(path):
        return False
    # The runtime is slow to import, and a score is transpiled without it.
    from runtime_lib.formats import READERS

    return os.path.splitext(path)[1].lower() in READERS


def languages_like(text: str) -> Iterator[Language]:
    """Those whose telltale is in `text`."""
    return (e for e in LANGUAGES.values() if re.search(e.telltale, text, re.MULTILINE))
