"""A Pygments lexer for each language."""

from collections.abc import Iterator
from functools import cache
from typing import Any, ClassVar

from pygments import token
from pygments.lexer import Lexer

from transpile.highlighting.rules import Kind, classified
from transpile.languages import LANGUAGES, Language

# Music takes tokens that every style gives colours of their own.
_TOKENS = {
    Kind.COMMENT: token.Comment,
    Kind.HEADING: token.Comment.Special,
    Kind.STRING: token.String,
    Kind.KEYWORD: token.Keyword,
    Kind.TYPE: token.Keyword.Type,
    Kind.CONSTANT: token.Keyword.Constant,
    Kind.NOTE: token.String.Symbol,
    Kind.LENGTH: token.Number.Float,
    Kind.INSTRUMENT: token.Name.Decorator,
    Kind.FUNCTION: token.Name.Function,
    Kind.NAME: token.Name,
    Kind.NUMBER: token.Number,
    Kind.PUNCTUATION: token.Punctuation,
    Kind.OPERATOR: token.Operator,
}


class ScoreLexer(Lexer):
    language: ClassVar[Language]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        position = 0
        for start, end, kind in classified(text, self.language):
            if position < start:
                yield position, token.Whitespace, text[position:start]
            yield start, _TOKENS[kind], text[start:end]
            position = end
        if position < len(text):
            yield position, token.Whitespace, text[position:]


def lexer_for(language: Language) -> Lexer:
    """It keeps blank lines at both ends, so that line numbers stay true."""
    return _lexer_class(language)(stripnl=False)


@cache
def _lexer_class(language: Language) -> type[ScoreLexer]:
    attributes = {
        "__module__": __name__,
        "language": language,
        "name": language.title,
        "aliases": [language.name],
        "filenames": [f"*{language.extension}"],
    }
    return type(language.name, (ScoreLexer,), attributes)


def __getattr__(name: str) -> type[ScoreLexer]:
    """The entry points in setup.cfg, which are named as the languages are."""
    if name not in LANGUAGES:
        raise AttributeError(name)
    return _lexer_class(LANGUAGES[name])
