"""The VS Code extension: its manifest, and its grammars under VS Code's own tokeniser."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from scores import EXAMPLES, ROOT, language_of

from transpile.highlighting import textmate
from transpile.highlighting.rules import Kind, classified
from transpile.languages import LANGUAGES

MANIFEST = json.loads((ROOT / "editors/vscode/package.json").read_text("utf-8"))
ODD = {
    "beats": "<— @title μ\n—> io.log[“if”, 'a\\'b']; <-- ♭ →\nint स्वर = 2u;",
    "mu_sic": "// @key Bb\nplay c♯_4 & e_4 flat 1/2",
    "sickbeets": '/* a\n@unit 1/8 */ x = qi : [e♭(-1) bass] $flute\nprint "open',
    "beethoven": "Seq s = {F#4:e B♭^ 3_..h Gap};",
    "cflat": "(: a :) \\* b *\\ note n = (C+ -1 q.); # c",
}

needs_node = pytest.mark.skipif(
    not (shutil.which("node") and (ROOT / "node_modules/vscode-textmate").exists()),
    reason="needs node, and `npm ci`",
)


def scope_of(kind):
    return "comment." if kind is Kind.COMMENT else f"{textmate.SCOPES[kind]}."


@needs_node
@pytest.mark.parametrize("name", LANGUAGES)
def test_a_grammar_colours_every_example_as_the_lexer_does(name):
    language = LANGUAGES[name]
    texts = [p.read_text("utf-8") for p in EXAMPLES if language_of(p) == name] + [
        ODD[name]
    ]
    done = subprocess.run(
        ["node", Path(__file__).with_name("tokenise.js")],
        input=json.dumps({"grammar": textmate.grammar(language), "texts": texts}),
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    for text, tokens in zip(texts, json.loads(done.stdout), strict=True):
        theirs = [
            (c, scope) for piece, scope in tokens for c in piece if not c.isspace()
        ]
        ours = [
            (c, scope_of(kind))
            for start, end, kind in classified(text, language)
            for c in text[start:end]
            if not c.isspace()
        ]
        cut = [(c, a[: len(b)]) for (c, a), (_, b) in zip(theirs, ours, strict=True)]
        assert cut == ours


def test_the_manifest_names_every_language_and_the_files_that_are_written(tmp_path):
    textmate.write_all(tmp_path / "syntaxes")
    parts = MANIFEST["contributes"]
    assert [(e["id"], *e["aliases"], *e["extensions"]) for e in parts["languages"]] == [
        (each.name, each.title, each.extension) for each in LANGUAGES.values()
    ]
    for language, grammar in zip(parts["languages"], parts["grammars"], strict=True):
        written = json.loads((tmp_path / grammar["path"]).read_text("utf-8"))
        assert (
            written["scopeName"] == grammar["scopeName"] == f"source.{language['id']}"
        )
        assert json.loads((tmp_path / language["configuration"]).read_text("utf-8"))[
            "comments"
        ]


def test_comments_are_toggled_in_each_languages_usual_way():
    assert textmate.configuration(LANGUAGES["beats"])["comments"] == {
        "blockComment": ["<--", "-->"]
    }
    assert textmate.configuration(LANGUAGES["cflat"])["comments"]["lineComment"] == "#"
