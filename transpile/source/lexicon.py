"""What lies beneath a grammar: comments, strings, and a word processor's characters."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from transpile.source.diagnostics import Diagnostic, Fix
from transpile.source.limits import MAX_SYNTAX_ERRORS
from transpile.source.retyping import Retyping
from transpile.source.text import Comment, Source, Span

_Spelling: TypeAlias = str | Callable[[re.Match[str]], str]

SPOILT = "\0"  # in place of a fault: no grammar accepts it
CURLY_QUOTES = {'"': "“”„‟", "'": "‘’‚‛"}
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\xad\ufe0e\ufe0f"
_PLAIN = (
    dict.fromkeys(_INVISIBLE, "")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d", "-")
    | {"…": "...", "×": "*", "≤": "<=", "≥": ">="}
    | {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅓": "1/3", "⅔": "2/3", "⅛": "1/8"}
)
_UNUSUAL = re.compile(r"[^\t\n -~]")
_LINE_BREAK = "[\x85\u2028\u2029]"
_ACCENTED = rf"[ -~]?{_UNUSUAL.pattern}+"
# The rest of a line, and those after it that show no sign of code.
_PROSE = re.compile(
    r".*(?:\s*\n(?!.*(?:[={}]|\w[(\[]|;[ \t]*$|//|#|<--|/\*)).*\S)*", re.M
)


class CommentStyle(NamedTuple):
    """A comment's opening and closing marks. With no closer, it ends with its line.

    `pattern` replaces the plain reading of those marks. Its one group is the text.
    With it go `marks`: a pattern for each of the two, for what reads line by line.
    """

    opener: str
    closer: str | None = None
    pattern: str | None = None
    marks: tuple[str, str] | None = None

    def around(self, text: str) -> str:
        return f"{self.opener} {text} {self.closer or ''}".rstrip()

    @property
    def regex(self) -> str:
        rest = rf"((?s:.*?)){re.escape(self.closer)}" if self.closer else "(.*)"
        return self.pattern or re.escape(self.opener) + rest


class Lexicon(NamedTuple):
    """`respellings` maps patterns, such as `♯`, to the language's own way of writing
    them. `ignored` matches what counts as a space once comments are gone."""

    comments: Sequence[CommentStyle]
    quotes: str = ""
    respellings: Mapping[str, str] = {}
    ignored: str | None = None


class Scan(NamedTuple):
    """`code` is the source's text with its comments blanked, so offsets agree.

    Each of the `faults` is a piece that was blanked or spoilt as well, and its error.
    """

    source: Source
    code: str
    brackets: list[Span]
    faults: list[tuple[Span, Diagnostic]]


def scan(source: Source, lexicon: Lexicon) -> Scan:
    source = _plainly_typed(source, lexicon)
    comments: list[Comment] = []
    text, source.comments = source.text, comments
    found = Scan(source, "", [], [])
    openers = [re.escape(style.opener) for style in lexicon.comments]
    strays = "|".join([*openers, *lexicon.quotes, _UNUSUAL.pattern])
    pattern = re.compile(
        rf"(?![ \na-z0-9])(?:{_kept(lexicon)}|(?P<stray>{strays})|(?P<bracket>[][(){{}}]))"
    )
    pieces, copied, position = [], 0, 0
    while match := pattern.search(text, position):
        span, blank = Span(found.source, *match.span()), None
        if match.lastgroup == "bracket":
            found.brackets.append(span)
        elif match.lastgroup == "comment":
            said = next(group for group in match.groups()[1:] if group is not None)
            comments.append(Comment(span.start, span.end, said))
            # Where a space would have a meaning, a comment that touches has none.
            touches = not text[span.start - 1 : span.start].isspace()
            blank = ("\r" if touches else " ") * len(match[0])
        elif match.lastgroup == "stray" and (fault := _fault(span, lexicon)):
            span = fault[0]
            if len(found.faults) > MAX_SYNTAX_ERRORS:
                span = span._replace(end=len(text))
            blank = _blanked(span, lexicon)
            found.faults.append((span, fault[1]))
        if blank is not None:
            pieces += [text[copied : span.start], blank]
            copied = span.end
        position = span.end
    code = "".join(pieces) + text[copied:]
    if lexicon.ignored:
        code = re.sub(lexicon.ignored, lambda match: " " * len(match[0]), code)
    return found._replace(code=code)


def without_invisibles(text: str) -> str:
    """For a string that is really a name, such as that of a library."""
    return re.sub(f"[{_INVISIBLE}]", "", text)


def _kept(lexicon: Lexicon, curly: bool = False) -> str:
    """A pattern for comments and strings, whose insides are the author's own."""
    comments = "|".join(style.regex for style in lexicon.comments)
    strings = ["(?!)"]
    for quote in lexicon.quotes:
        # A string ends at a quote of its own shape, or failing that of either.
        either = quote + CURLY_QUOTES[quote]
        for marks in (quote, CURLY_QUOTES[quote], either) if curly else (quote,):
            strings.append(rf"[{marks}](?:[^{marks}\\\n]|\\.)*+[{marks}]")
    return f"(?P<comment>{comments})|(?P<string>{'|'.join(strings)})"


def _plainly_typed(source: Source, lexicon: Lexicon) -> Source:
    """A fresh `source`, as its author would have typed it in a plain editor."""
    if not _UNUSUAL.search(source.text):
        return source.retyped([])
    kept = [*re.finditer(_kept(lexicon, curly=True), source.text)]
    edges = [0, *(edge for match in kept for edge in match.span()), len(source.text)]
    code = [
        (start, end)
        for start, end in zip(edges[::2], edges[1::2], strict=True)
        if _UNUSUAL.search(source.text, start, end)
    ]
    # What is shown has these breaks too, so that its lines have the same numbers.
    broken = _replaced(source.text, code, _LINE_BREAK, "\n").text
    if broken != source.text:
        source = Source(broken, source.path)
    strings = (match for match in kept if match["string"])
    steps = [Retyping(broken, (edit for each in strings for edit in _quotes(each)))]
    # A sign that is only dropped, as `♮` may be, still belongs to the word before it.
    rules: dict[str, _Spelling] = dict(
        (sign, spelling) if spelling else (rf"(\w?){sign}", r"\1")
        for sign, spelling in lexicon.respellings.items()
    )
    rules |= {
        _UNUSUAL.pattern: lambda match: _plain_character(match[0]),
        _ACCENTED: lambda match: unicodedata.normalize("NFC", match[0]),
    }
    for pattern, spelling in rules.items() if code else ():
        last = steps[-1]
        code = [(last.new_offset(start), last.new_offset(end)) for start, end in code]
        steps.append(_replaced(last.text, code, pattern, spelling))
    return source.retyped(steps)


def _replaced(
    text: str, stretches: list[tuple[int, int]], pattern: str, spelling: _Spelling
) -> Retyping:
    """As `re.sub` does it, but only within `stretches`."""
    find = re.compile(pattern).finditer
    edits = (
        (
            *match.span(),
            spelling(match) if callable(spelling) else match.expand(spelling),
        )
        for start, end in stretches
        for match in find(text, start, end)
    )
    return Retyping(text, edits)


def _plain_character(character: str) -> str:
    if "！" <= character <= "～":  # full-width forms, from East Asian keyboards
        return unicodedata.normalize("NFKC", character)
    return _PLAIN.get(character, " " if character.isspace() else character)


def _quotes(string: re.Match[str]) -> Iterator[tuple[int, int, str]]:
    """The edits that straighten a string's quotes, and escape those within it."""
    text, (start, end) = string.string, string.span()
    quote = next(q for q, curly in CURLY_QUOTES.items() if text[start] in q + curly)
    yield start, start + 1, quote
    for match in re.compile(rf"\\.|{quote}").finditer(text, start + 1, end - 1):
        if match[0][-1] in quote + CURLY_QUOTES[quote]:
            yield *match.span(), f"\\{quote}"
    yield end - 1, end, quote


def _fault(span: Span, lexicon: Lexicon) -> tuple[Span, Diagnostic] | None:
    """What opens a comment or a string in vain, or can be part of no word."""
    text, source = span.text, span.source
    for style in lexicon.comments:
        if text == style.opener:
            prose = _PROSE.match(source.text, span.end)
            whole = span._replace(end=prose.end() if prose else span.end)
            fix = Fix(whole._replace(start=whole.end), f" {style.closer}")
            message, cure = (
                "this comment is never closed",
                f"end it with `{style.closer}`",
            )
            return whole, Diagnostic("error", span, message, cure, fix=fix)
    for quote in lexicon.quotes:
        if text in quote + CURLY_QUOTES[quote]:
            whole = span.to(source.line(span.line))
            end = span.end + len(whole.text[1:].rstrip(" \t;)]}{"))
            message = "this string is never closed"
            cure = f"end it with `{quote}` on the same line"
            fix = Fix(Span(source, end, end), quote)
            return whole, Diagnostic("error", whole, message, cure, fix=fix)
    if f"a{text}".isidentifier():
        return None
    name = unicodedata.name(text, f"U+{ord(text):04X}").lower()
    message = f"the character `{text}` ({name}) has no meaning here"
    return span, Diagnostic("error", span, message, "remove it", fix=Fix(span, ""))


def _blanked(fault: Span, lexicon: Lexicon) -> str:
    """A comment leaves nothing, and any other fault spoils its statement."""
    is_comment = fault.text.startswith(tuple(each.opener for each in lexicon.comments))
    return ("" if is_comment else SPOILT).ljust(len(fault.text))
