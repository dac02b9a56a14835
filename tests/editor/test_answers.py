"""The language server's answers, where a test needs many of them or a bug of its own."""

import random

import pytest
from lsprotocol import types
from scores import EXAMPLES, language_of, run

from transpile import pipeline
from transpile.editor import problems, renaming
from transpile.editor.desk import Client, Desk, Document
from transpile.editor.positions import Positions
from transpile.languages import LANGUAGES
from transpile.source.decoding import from_text
from transpile.source.lexicon import CommentStyle, Lexicon, scan

STEPS = 6


def desk_with(language, **texts):
    documents = {
        uri: Document(uri, f"<{uri}>", LANGUAGES[language], text, 1)
        for uri, text in texts.items()
    }
    return Desk(documents, Client(), {})


@pytest.mark.parametrize(
    "encoding, column", [("utf-8", 13), ("utf-16", 7), ("utf-32", 6)]
)
def test_columns_are_counted_as_the_editor_asks(encoding, column):
    typed, lexicon = "a\r\n𝄞μ ½♭ nope", Lexicon([CommentStyle("#")], "", {"♭": "b"})
    plain = scan(from_text(typed, "a.sb"), lexicon).source
    assert plain.text == "a\n𝄞μ 1/2b nope"
    positions = Positions(typed, plain, encoding)
    start, end = types.Position(1, column), types.Position(1, column + 4)
    assert positions.range(10, 14) == types.Range(start, end)
    assert positions.offset(start) == 10
    assert positions.offset(types.Position(0, 99)) == 1
    assert positions.offset(types.Position(99, 0)) == 14


def test_a_bug_in_one_check_is_told_and_spares_the_others(monkeypatch):
    analyse = pipeline.analyse
    monkeypatch.setattr(
        pipeline, "analyse", lambda s, *rest: analyse(s, *rest) if s.text else 1 / 0
    )
    found = problems.diagnostics(desk_with("sickbeets", bad="", good="print nope"))
    assert "bug in bpm2py" in found["bad"][0].message
    assert "nope" in found["good"][0].message


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_renaming_leaves_the_music_as_it_was(path, folder):
    text, language = path.read_text("utf-8"), language_of(path)
    before = run(text, language)
    for number in range(STEPS):
        desk = desk_with(language, song=text)
        own = [
            each.span
            for each in desk.analysis_of("song").index.mentions("<song>")
            if each.is_definition
            and each.entry.name not in ("start", "main")
            and each.entry.kind not in ("member", "enum")
        ]
        name = own[number * len(own) // STEPS]
        params = types.RenameParams(
            types.TextDocumentIdentifier("song"),
            desk.range(name).start,
            f"{name.text}_x{number}",
        )
        positions = desk.positions(name.source)
        for edit in reversed(renaming.rename(desk, params).changes["song"]):
            start, end = map(positions.offset, (edit.range.start, edit.range.end))
            text = text[:start] + edit.new_text + text[end:]
    assert f"_x{STEPS - 1}" in text and run(text, language) == before


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_what_is_kept_between_edits_changes_no_answer(path):
    def answers(text, checks):
        document = Document("song", "<song>", LANGUAGES[language_of(path)], text, 1)
        desk = Desk({"song": document}, Client(), checks)
        index = desk.analysis_of("song").index
        found = *index.mentions("<song>"), *index.literals("<song>")
        return problems.diagnostics(desk), [desk.range(each.span) for each in found]

    whole, chance, checks = path.read_text("utf-8"), random.Random(path.name), {}
    for _ in range(STEPS):
        start = chance.randrange(len(whole))
        typed = chance.choice(["", "\n", ";", "(", "}", " else ", whole[start:][:80]])
        text = whole[:start] + typed + whole[start + chance.randrange(3) :]
        assert answers(text, checks) == answers(text, {})
