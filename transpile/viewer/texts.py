"""The score, its packages and its Python, as lines of styled pieces of text."""

from functools import cache

from pygments.lexer import Lexer
from pygments.lexers.python import PythonLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, String

from runtime_lib.timeline import Timeline
from transpile.highlighting.lexers import lexer_for
from transpile.languages import LANGUAGES, language_of
from transpile.python.statements import Place
from transpile.running.takes import Take
from transpile.source.text import Source, Span
from transpile.viewer.protocol import FileNames, Update
from transpile.viewer.python_lines import places_of_lines

# The stylesheet's class for each kind of token. The first that fits is taken.
_STYLES = {
    Comment.Special: "heading",
    Comment.Preproc: "keyword",
    Comment: "comment",
    String.Doc: "comment",
    String.Symbol: "pitch",
    String: "string",
    Number: "number",
    Keyword.Type: "type",
    Keyword.Constant: "number",
    Keyword: "keyword",
    Operator.Word: "keyword",
    Name.Class: "type",
    Name.Decorator: "type",
    Name.Function: "function",
    Name.Builtin: "function",
}


def sources(take: Take, names: FileNames) -> list[Update]:
    """The score and then its packages, or if it did not check, the files at fault."""
    path = take.request.path
    language = LANGUAGES.get(take.language or take.request.language or "")
    if not (language := language or language_of(path)):
        return []
    places = (diagnostic.place for diagnostic in take.diagnostics)
    found: dict[str, Source] = take.sources or {
        place.source.path: place.source for place in places if isinstance(place, Span)
    }
    lexer = lexer_for(language)
    return [
        {"name": names[source.path], "lines": lines(source.typed.text, lexer)}
        for source in sorted(found.values(), key=lambda source: source.path != path)
    ]


def python(take: Take, music: Timeline, names: FileNames) -> Update:
    """The module that `bpm2py` prints, and the lines of the score behind each line."""
    score = take.checked()
    listing, module = score.to_listing(), score.to_python()
    origins = filter(None, (sound.origin for sound in music.sounds))
    words = {Place(take.sources[origin.file], origin.line) for origin in origins}
    return {
        "text": {
            "name": f"{take.request.stem}.py",
            "lines": lines(module, PythonLexer()),
        },
        "places": [
            [names.place(place.source.path, place.line) for place in places]
            for places in places_of_lines(module, listing, words)
        ],
    }


def lines(text: str, lexer: Lexer) -> list[list[list[str]]]:
    """Each piece is a style and its text, and no character is changed or lost."""
    found: list[list[list[str]]] = [[]]
    for _, kind, token in lexer.get_tokens_unprocessed(text.removesuffix("\n") + "\n"):
        style = _style(kind)
        for number, piece in enumerate(token.split("\n")):
            if number:
                found.append([])
            if found[-1] and found[-1][-1][0] == style:
                found[-1][-1][1] += piece
            elif piece:
                found[-1].append([style, piece])
    return found[:-1]


@cache
def _style(kind: tuple[str, ...]) -> str:
    fitting = (style for wide, style in _STYLES.items() if kind[: len(wide)] == wide)
    return next(fitting, "")
