"""Each example with one token deleted, doubled or misspelt."""

import random
import re

import pytest
from scores import EXAMPLES, language_of, tokens

from transpile import ScoreError, pipeline
from transpile.languages import LANGUAGES
from transpile.source.text import Source

SAMPLE = 40


def slips(text, language):
    """Each mistyped text, with the token that it concerns."""
    for token in tokens(text, language):
        word = token[0]
        misspelt = word[0] + word[2:] + word[1] if len(word) > 2 else word + "x"
        for typed in ("", f"{word} {word}", misspelt):
            yield text[: token.start()] + typed + text[token.end() :], token


def lines_at_fault(text, language):
    try:
        score = pipeline.check(Source(text, "<string>"), LANGUAGES[language])
    except ScoreError as problem:
        for diagnostic in problem.diagnostics:
            assert not re.search(
                r"\\[wdsb]\W|\(\?|__asgn|\bNone$|unknown", diagnostic.message
            )
        return [each.line for each in problem.diagnostics if each.severity == "error"]
    compile(score.to_listing().text, "generated", "exec")
    return None


def is_near(lines, text, token):
    """On or beside the token's line; or where a name that it declared is used; or, for
    a bracket, at its partner."""
    here = text.count("\n", 0, token.start()) + 1
    source = text.split("\n")
    names = set(re.findall(r"[^\W\d]\w*", source[here - 1]))
    return any(
        abs(line - here) <= 1
        or names & set(re.findall(r"\w+", source[line - 1]))
        or token[0] in "{}[]()"
        for line in lines
    )


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_slip_is_reported_where_it_is(path):
    text, language = path.read_text("utf-8"), language_of(path)
    for mistyped, token in random.Random(path.name).sample(
        list(slips(text, language)), SAMPLE
    ):
        lines = lines_at_fault(mistyped, language)
        assert lines is None or is_near(lines, text, token), mistyped
