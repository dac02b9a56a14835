"""Transpiling from Python."""

import os

from transpile import pipeline
from transpile.languages import language_named
from transpile.source import decoding


def transpile(
    source: str,
    language: str,
    *,
    path: str | os.PathLike[str] = "<string>",
    strict: bool = False,
    annotate: bool = False,
) -> str:
    """The Python module for a score's text. The score is not run.

    `language` is "beats", "mu_sic", "sickbeets", "beethoven" or "cflat". `path` names
    the score in messages and in the files that it writes, and places its imports.
    Errors raise `ScoreError`. Warnings are issued as `ScoreWarning`, unless `strict`
    makes errors of them.
    """
    text = decoding.from_text(source, os.fspath(path))
    score = pipeline.check(text, language_named(language), strict)
    score.issue_warnings()
    return score.to_python(annotate)
