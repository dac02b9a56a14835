"""The table of each language's words, and the Pygments lexers that are made from it."""

import re
from pathlib import Path

import pytest
from pygments import token
from scores import EXAMPLES, language_of

import metamodels
from transpile.highlighting import lexers
from transpile.highlighting.lexers import lexer_for
from transpile.highlighting.rules import words_of
from transpile.languages import LANGUAGES

# Keywords only in one place, and names everywhere else.
USED_AS_NAMES = {"beats": {"f", "start", "value"}}


def words_in_grammar(language):
    text = Path(metamodels.grammar_path(language)).read_text("utf-8")
    text = re.sub(r"(?s)\A/\*.*?\*/", "", text)
    words = set()
    for quoted, pattern in re.findall(r"//.*|'([^']*)'|/((?:\\.|[^/\n])+)/", text):
        pattern = re.sub(r"\[([A-Z])([a-z])\](\w+)", r"\1\3|\2\3", pattern)
        words |= set(re.findall(r"^[a-z]+$", quoted))
        words |= set(re.findall(r"[A-Za-z]{2,}", re.sub(r"\[.*?\]|\\.", " ", pattern)))
    return words


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_table_has_the_words_of_the_grammar(language):
    words = words_of(LANGUAGES[language])
    listed = set(f"{words.keywords} {words.types} {words.constants}".split())
    assert listed == words_in_grammar(language) - USED_AS_NAMES.get(language, set())


@pytest.mark.parametrize(
    ("language", "field", "rule"),
    [
        ("mu_sic", "notes", "Note"),
        ("sickbeets", "notes", "Note"),
        ("sickbeets", "lengths", "Duration"),
        ("sickbeets", "instruments", "Instrument"),
        ("beethoven", "notes", "Pitch"),
        ("cflat", "notes", "Tone"),
    ],
)
def test_the_table_has_the_literals_of_the_grammar(language, field, rule):
    ours = re.compile(getattr(words_of(LANGUAGES[language]), field))
    theirs = metamodels.load(language)[rule]._tx_peg_rule.regex
    tails = [
        "",
        "#",
        "b",
        "+",
        "-",
        ".",
        "4",
        "#4",
        "4b",
        "_4",
        "_9",
        "_4 flat",
        "(-1)",
    ]
    samples = [a + b for a in [*"aghiqrxAGHR", "qi", "$flute"] for b in tails]
    accepted = [each for each in samples if theirs.fullmatch(each)]
    assert accepted and accepted == [each for each in samples if ours.fullmatch(each)]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_lexer_loses_nothing(path):
    text = "\n" + path.read_text("utf-8")
    pieces = list(lexer_for(LANGUAGES[language_of(path)]).get_tokens(text))
    assert "".join(piece for _, piece in pieces) == text
    assert {token.Comment, token.Keyword, token.Number} <= {kind for kind, _ in pieces}


@pytest.mark.parametrize(
    ("language", "text", "word", "kind"),
    [
        ("beats", "<-- if\n@title A --> x", "<-- if\n", token.Comment),
        ("beats", "<-- @title A -->", "@title", token.Comment.Special),
        ("beats", "io.log['<-- if'];", "'<-- if'", token.String),
        ("beats", "io.log[“if”];", "“if”", token.String),
        ("beats", "io.log[1];", "log", token.Name.Function),
        ("beats", "Sheet Sheets;", "Sheets", token.Name),
        ("mu_sic", "play e_4 flat 1/2", "e_4 flat", token.String.Symbol),
        ("mu_sic", "call rock", "rock", token.Name.Function),
        ("sickbeets", "x = qi : e♭(-1) $flute", "e♭(-1)", token.String.Symbol),
        ("sickbeets", "x = qi : e $flute", "qi", token.Number.Float),
        ("sickbeets", "bass = 1", "bass", token.Name),
        ("beethoven", "Seq s = {F#4:e Gap};", "F#4", token.String.Symbol),
        ("beethoven", "Seq s = {F#4:e Gap};", "Gap", token.Name),
        ("beethoven", "{C..e}", "e", token.Number.Float),
        ("cflat", "(C+ 0 q.) (: C :)", "q.", token.Number.Float),
        ("cflat", "(C+ 0 q.) (: C :)", "(: C :)", token.Comment),
    ],
)
def test_a_word_has_its_colour(language, text, word, kind):
    assert (kind, word) in lexer_for(LANGUAGES[language]).get_tokens(text)


def test_each_entry_point_is_a_lexer_for_its_files():
    for name, language in LANGUAGES.items():
        assert getattr(lexers, name).filenames == [f"*{language.extension}"]
