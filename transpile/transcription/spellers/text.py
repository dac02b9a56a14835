"""What the spellers share: the heading, and lines with their bar numbers."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from runtime_lib.durations import Beats
from transpile.source.heading_words import ANOTHER_WORD, WORD_JOINER
from transpile.source.lexicon import CommentStyle
from transpile.transcription.plan import Entry, Passage, Plan, Step

WIDTH = 96  # of a line without its comment
QUARTER = Fraction(1, 4)
_NOTE_VALUES: dict[Beats, str] = {
    1: "quarter",
    Fraction(1, 2): "eighth",
    Fraction(1, 3): "triplet eighth",
    Fraction(1, 4): "16th",
    Fraction(1, 6): "triplet 16th",
    Fraction(1, 8): "32nd",
}
_LONGEST_TUPLET = 7


def opening(
    plan: Plan,
    style: CommentStyle,
    unit: Beats = QUARTER,
    written: Callable[[Beats], str | None] = str,
) -> str:
    """The heading, and where the music came from. `written` spells a length, if it can."""
    lines = [f"@{word} {_as_text(text)}" for word, text in plan.heading.items()]
    if unit != QUARTER:
        lines += [f"@unit {unit}", *_legend(plan, written)]
    lines.append(f"Transcribed by bpm2py from {plan.files.source}")
    if style.closer:
        lines = list(map(_without_arrows, lines))
    return "\n".join(map(style.around, lines))


def _legend(plan: Plan, written: Callable[[Beats], str | None]) -> Iterator[str]:
    """How the plainest note values, and others that occur, are written in this unit."""
    lengths = {1, Fraction(1, 2), *(step.length for step in plan.steps() if step.tones)}
    values = [
        f"{name} = {word}"
        for beats, name in _NOTE_VALUES.items()
        if beats in lengths and (word := written(beats))
    ]
    if values:
        yield f"In this unit, {', '.join(values)}"


def _as_text(text: str) -> str:
    """A heading drops one opening colon and one closing frame, so it is given spares."""
    frame = " *" if re.search(r"\s[-*]+$", text) else ""
    return ": " * (text[0] in ":=") + re.sub(
        ANOTHER_WORD, rf"\g<0>{WORD_JOINER}", text + frame
    )


def _without_arrows(text: str) -> str:
    """Those of Beats++ open and close a comment, with dashes of any kind."""
    dash = r"[-\u2010-\u2015\u2212]"
    arrows = rf"(?<=<)(?={dash})|(?<={dash})(?=>)"
    return re.sub(arrows, WORD_JOINER, text.replace("←", "<-"))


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
    """The words of each entry, on as few lines as they need."""
    return numbered(
        passage, [list(_wrapped(each, indent, space)) for each in words], style
    )


def numbered(passage: Passage, lines: list[list[str]], style: CommentStyle) -> str:
    """The lines of each entry, with its bar numbers in a column beside the first."""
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


def tuplets(steps: Sequence[Step]) -> Iterator[Sequence[Step]]:
    """Each tuplet whole, so that no line breaks within it, and any other step alone."""
    first = 0
    elapsed: Beats = 0
    for count, step in enumerate(steps, 1):
        elapsed += step.length
        is_plain = elapsed.denominator.bit_count() == 1
        if is_plain or count - first == _LONGEST_TUPLET or count == len(steps):
            yield steps[first:count]
            first, elapsed = count, 0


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
