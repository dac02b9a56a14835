"""The heading: lines such as `@meter 3/4` in the comments that open a score."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from transpile.source.diagnostics import Fix, Report, error
from transpile.source.heading_words import (
    ANOTHER_WORD,
    WORDS,
    fault_in,
    pickup_fault,
    plain,
)
from transpile.source.text import Comment, Source, Span

# Patterns, left uncompiled for the sake of the scores that have no heading. What comes
# before the `@` is a frame of stars, or a comment's mark doubled.
_LINE = (
    r"(?m)^(?:[^\S\n]|[-*/#!\u200b\ufeff])*+(@[A-Za-z][A-Za-z-]*+)(?=[\s\d:=]|$)"
    r"[^\S\n]*+[:=]?+[^\S\n]*+((?:.*\S)?)[^\S\n]*$"
)
# Near misses that are words in their own right, and those that may stand before any text.
_ORDINARY = {
    *("keys", "keg", "ken", "kay", "meters", "meteor", "mete", "mater", "miter"),
    *("pickups", "temp", "temps", "tempt", "tempi", "tempos", "instruments"),
    *("units", "unite", "unity", "unix", "uint", "unto", "unfit", "unlit"),
}
_UNRELATED = {"tile", "tiles", "tiled", "tithe", "compose", "composed", "composes"}


class HeadingLine(NamedTuple):
    """A line of a comment that starts with an `@word`, whether we know it or not."""

    word: Span
    value: Span

    @property
    def name(self) -> str:
        return self.word.text[1:]

    @property
    def text(self) -> str:
        return plain(self.name, self.value.text)


def opening_end(source: Source) -> int:
    """Where the first statement starts, or the text ends if it has none."""
    end = 0
    for comment in source.comments:
        if source.text[end : comment.start].strip():
            break
        end = comment.end
    return len(source.text) - len(source.text[end:].lstrip())


def lines(source: Source) -> list[HeadingLine]:
    """Those before the first statement. `source` must hold its comments."""
    end = opening_end(source)
    return [line for line in _all_lines(source) if line.word.start < end]


def read(
    source: Source, report: Report, options: Mapping[str, str]
) -> tuple[dict[str, str], list[HeadingLine]]:
    """The checked text of each word, with `options` winning, and the good lines."""
    heading = dict(options)
    accepted = _accepted(source, report, heading) if "@" in source.text else []
    if "pickup" in options and (fault := pickup_fault(options["pickup"], heading)):
        raise error(source.path, f"--pickup: {fault.message}", fault.help)
    return {name: heading[name] for name in WORDS if name in heading}, accepted


def other_comments(source: Source, taken: list[HeadingLine]) -> Iterator[Comment]:
    """What is left of the comments without the `taken` lines."""
    for comment in source.comments:
        text = comment.text
        for line, match in reversed(list(_lines_in(source, comment))):
            if line in taken:
                text = text[: match.start()] + text[match.end() + 1 :]
        if text == comment.text or re.search(r"[^\s*-]", text):
            yield comment._replace(text=text)


def _accepted(
    source: Source, report: Report, heading: dict[str, str]
) -> list[HeadingLine]:
    """Add the good lines to `heading`, where it has none yet, and report the others."""
    end = opening_end(source)
    accepted: dict[str, HeadingLine] = {}
    # A pickup is too long for its meter, and not the meter too short for it.
    for line in sorted(_all_lines(source), key=lambda line: line.name == "pickup"):
        if line.word.start >= end:
            _check_late(line, report)
        elif line.name not in WORDS:
            _check_spelling(line, report)
        elif earlier := accepted.get(line.name):
            report.warn(
                line.word,
                f"the {line.name} is given already, on line {earlier.word.line},"
                " so this line has no effect",
                "remove one of the two",
            )
        elif _check_value(line, heading, report):
            accepted[line.name] = line
            heading.setdefault(line.name, line.text)
    return list(accepted.values())


def _check_value(line: HeadingLine, heading: dict[str, str], report: Report) -> bool:
    if another := re.search(ANOTHER_WORD, line.value.text):
        start = line.value.start + another.start() + 1
        report.warn(
            line.value._replace(start=start),
            "two heading lines stand on one line, so neither has an effect",
            "give each a comment line of its own",
        )
        return False
    if line.name == "pickup" and "pickup" not in heading:
        fault = pickup_fault(line.text, heading)
    else:
        fault = fault_in(line.name, line.text, {})
    if fault:
        fix = Fix(line.value, fault.better) if fault.better else None
        report.warn(
            line.value if line.text else line.word, fault.message, fault.help, fix
        )
    elif line.name == "pickup":
        _hint_at_note_value(line, report)
    return fault is None


def _hint_at_note_value(line: HeadingLine, report: Report) -> None:
    """`@pickup 1/8` is an eighth of a quarter note, and is seldom meant so."""
    if value := re.fullmatch(r"([1357])/(8|16)", line.text):
        beats = f"{value[1]}/{int(value[2]) // 4}"
        report.hint(
            line.value,
            f"a pickup counts quarter notes, so this is {line.text} of a quarter note",
            f"for the note value {line.text}, write `{beats}`",
            Fix(line.value, beats),
        )


def _check_spelling(line: HeadingLine, report: Report) -> None:
    """`@peter` is as near to `@meter` as `@metre` is, so its value must fit too.

    So must that of an ordinary word, such as `@keys`.
    """
    typed = line.name.lower()
    for name in () if typed in _UNRELATED else WORDS:
        is_plainly_meant = typed[0] == name[0] and typed not in _ORDINARY
        if _one_short(typed) & _one_short(name) and (
            is_plainly_meant or _fits(name, line)
        ):
            report.warn(
                line.word,
                f"`{line.word.text}` is no heading line, so it has no effect",
                f"did you mean `@{name}`?",
                Fix(line.word, f"@{name}"),
            )
            return


def _check_late(line: HeadingLine, report: Report) -> None:
    if line.name in WORDS and _fits(line.name, line):
        report.hint(
            line.word,
            f"this `@{line.name}` comes after the first statement, so it has no effect",
            "move it to the top of the score",
        )


def _fits(name: str, line: HeadingLine) -> bool:
    return fault_in(name, plain(name, line.value.text), {}) is None


def _one_short(word: str) -> set[str]:
    """Two words share one of these if a letter was added, lost, changed or moved."""
    return {word[:cut] + word[cut + 1 :] for cut in range(len(word) + 1)}


def _all_lines(source: Source) -> Iterator[HeadingLine]:
    for comment in source.comments:
        for line, _ in _lines_in(source, comment):
            yield line


def _lines_in(
    source: Source, comment: Comment
) -> Iterator[tuple[HeadingLine, re.Match[str]]]:
    if "@" not in comment.text:
        return
    offset = source.text.index(comment.text, comment.start)
    for match in re.finditer(_LINE, comment.text):
        word, value = (
            Span(source, offset + match.start(group), offset + match.end(group))
            for group in (1, 2)
        )
        unframed = re.sub(r"\s[-*]+\Z", "", value.text).rstrip()
        yield HeadingLine(word, value._replace(end=value.start + len(unframed))), match
