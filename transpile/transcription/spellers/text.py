"""What the spellers share: the heading, and lines with their bar numbers."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from runtime_lib.durations import Beats
from transpile.source.heading import WORDS
from transpile.source.lexicon import CommentStyle
from transpile.transcription.plan import Entry, Passage, Plan

WIDTH = 96  # of a line without its comment
QUARTER = Fraction(1, 4)

# What a heading would not take for text: another heading word, and a closing frame.
_MARKS = re.compile(rf"\s@(?=(?:{'|'.join(WORDS)})\s)|\s[-*]+$")
# It cannot be seen, and parts the characters of a mark.
_JOINER = "\u2060"


def opening(plan: Plan, style: CommentStyle, unit: Beats = QUARTER) -> str:
    """The heading, and where the music came from."""
    heading = plan.heading | ({} if unit == QUARTER else {"unit": str(unit)})
    lines = [f"@{word} {_as_text(text)}" for word, text in heading.items()]
    lines.append(f"Transcribed by bpm2py from {plan.files.source}")
    if style.closer:
        lines = list(map(_without_arrows, lines))
    return "\n".join(map(style.around, lines))


def _as_text(text: str) -> str:
    return (_JOINER if text[0] in ":=" else "") + _MARKS.sub(rf"\g<0>{_JOINER}", text)


def _without_arrows(text: str) -> str:
    """Those of Beats++ open and close a comment, with dashes of any kind."""
    dash = r"[-\u2010-\u2015\u2212]"
    arrows = rf"(?<=<)(?={dash})|(?<={dash})(?=>)"
    return re.sub(arrows, _JOINER, text.replace("←", "<-"))


def bars_of(entry: Entry) -> str:
    if entry.first == entry.last:
        return f"bar {entry.first}"
    return f"bars {entry.first}-{entry.last}"


def block(
    passage: Passage,
    words: Iterable[Sequence[str]],
    style: CommentStyle,
    indent: str = "    ",
    space: str = " ",
) -> str:
    """The words of each entry on a line or more, with the bar numbers in a column."""
    lines = [list(_wrapped(each, indent, space)) for each in words]
    column = max(len(first) for first, *_ in lines)
    for entry, own in zip(passage.entries, lines, strict=True):
        own[0] = f"{own[0]:{column}}  {style.around(bars_of(entry))}"
    return "\n".join(line for own in lines for line in own)


def _wrapped(words: Sequence[str], indent: str, space: str) -> Iterator[str]:
    line = indent + words[0]
    for word in words[1:]:
        if len(line) + len(space) + len(word) > WIDTH:
            yield line
            line = f"{indent}  {word}"
        else:
            line += space + word
    yield line


def chained(words: Sequence[str], operator: str) -> list[str]:
    """With `operator` before all but the first."""
    return [words[0], *(f"{operator} {word}" for word in words[1:])]


def summed(
    passage: Passage, terms: Callable[[Entry], list[str]], operator: str
) -> list[list[str]]:
    """The words of each entry, as one expression."""
    first, *later = map(terms, passage.entries)
    return [
        chained(first, operator),
        *([f"{operator} {t}" for t in own] for own in later),
    ]


def times(text: str, entry: Entry) -> str:
    return f"{text} * {entry.times}" if entry.times > 1 else text


def quoted(name: str) -> str:
    """A file's name as a string. A score takes curly quotes for quotes too."""
    return '"' + re.sub(r"[\"\\“”„‟]", "_", name) + '"'


def paragraphs(*texts: str) -> str:
    return "\n\n".join(filter(None, texts)) + "\n"
