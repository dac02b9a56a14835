"""TextMate grammars, and the settings for comments and brackets that go with them.

`python -m transpile.highlighting.textmate FOLDER` writes both for every language.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

from transpile.highlighting.rules import HEADING_WORD, Kind, code_rules, words_of
from transpile.languages import LANGUAGES, Language
from transpile.source.brackets import CLOSERS
from transpile.source.lexicon import CommentStyle

SCOPES = {
    Kind.HEADING: "storage.type.annotation",
    Kind.STRING: "string.quoted",
    Kind.KEYWORD: "keyword.control",
    Kind.TYPE: "storage.type",
    Kind.CONSTANT: "constant.language",
    Kind.NOTE: "constant.character.note",
    Kind.LENGTH: "constant.numeric.length",
    Kind.INSTRUMENT: "entity.name.type.instrument",
    Kind.FUNCTION: "entity.name.function",
    Kind.NAME: "variable.other",
    Kind.NUMBER: "constant.numeric",
    Kind.PUNCTUATION: "punctuation",
    Kind.OPERATOR: "keyword.operator",
}


def grammar(language: Language) -> dict[str, Any]:
    words = words_of(language)
    comments = [_comment(style, language) for style in words.lexicon.comments]
    code = [_rule(kind, pattern, language) for kind, pattern in code_rules(words)]
    return {
        "name": language.title,
        "scopeName": f"source.{language.name}",
        "patterns": comments + code,
    }


def configuration(language: Language) -> dict[str, Any]:
    lexicon = words_of(language).lexicon
    comments: dict[str, Any] = {}
    for opener, closer, *_ in reversed(lexicon.comments):  # the first of each kind wins
        comments |= (
            {"blockComment": [opener, closer]} if closer else {"lineComment": opener}
        )
    pairs = [*CLOSERS.items(), *((quote, quote) for quote in lexicon.quotes)]
    return {
        "comments": comments,
        "brackets": [*CLOSERS.items()],
        "autoClosingPairs": [
            {"open": opener, "close": closer, "notIn": ["string", "comment"]}
            for opener, closer in pairs
        ],
        "surroundingPairs": pairs,
    }


def write_all(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, language in LANGUAGES.items():
        files = {
            "tmLanguage": grammar(language),
            "configuration": configuration(language),
        }
        for kind, content in files.items():
            text = json.dumps(content, indent=2, ensure_ascii=False)
            (folder / f"{name}.{kind}.json").write_text(f"{text}\n", "utf-8")


def _comment(style: CommentStyle, language: Language) -> dict[str, Any]:
    begin, end = style.marks or (re.escape(style.opener), re.escape(style.closer or ""))
    return {
        "name": f"comment.{'block' if style.closer else 'line'}.{language.name}",
        "begin": begin,
        "end": end or "$",
        "patterns": [_rule(Kind.HEADING, HEADING_WORD, language)],
    }


def _rule(kind: Kind, pattern: str, language: Language) -> dict[str, str]:
    return {"name": f"{SCOPES[kind]}.{language.name}", "match": pattern}


if __name__ == "__main__":
    write_all(Path(sys.argv[1]))
