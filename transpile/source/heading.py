"""The heading: lines such as `@meter 3/4` in the comments that open a score."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from transpile.source.diagnostics import Fix, Report, error
from transpile.source.lexicon import without_invisibles
from transpile.source.text import Comment, Source, Span
from transpile.source.wording import closest


class Word(NamedTuple):
    """What a heading line does, and a value that it takes."""

    description: str
    example: str


WORDS = {
    "title": Word("the title, on the page and in the files", "Silent Night"),
    "composer": Word("the composer, on the page and in the files", "Franz Gruber"),
    "key": Word("the key signature and the spelling; no pitch changes", "Bb major"),
    "meter": Word("the time signature, in which the music is barred anew", "6/8"),
    "pickup": Word("the length of an opening short bar, in quarter notes", "1/2"),
    "tempo": Word("the opening tempo, in quarter notes a minute", "90"),
    "instrument": Word("the instrument that plays what the piano would", "flute"),
    "unit": Word("the note value of one written beat, 1/4 if unsaid", "1/8"),
}

# Patterns, left uncompiled for the sake of the scores that have no heading. What comes
# before the `@` is a frame of stars, or a comment's mark doubled.
_LINE = (
    r"(?m)^(?:[^\S\n]|[-*/#!\u200b\ufeff])*+(@[A-Za-z][A-Za-z-]*+)(?=[\s\d:=]|$)"
    r"[^\S\n]*+[:=]?+[^\S\n]*+((?:.*\S)?)[^\S\n]*$"
)
_ANOTHER = rf"\s@(?:{'|'.join(WORDS)})\s"
# How a bad value was most likely meant: a pattern for it, and what to write.
_REPAIRS = {
    "meter": (r"(\d+)\D+(\d+)\D*", r"\1/\2"),
    "tempo": (r"(?i)(?:[q♩]\s*=\s*)?(\d+)\s*(?:bpm)?[.;]?", r"\1"),
    "unit": (r"(\d+)(?:ths?)?", r"1/\1"),
}
# Near misses that are words in their own right, and those that may stand before any text.
_ORDINARY = {
    *("keys", "keg", "ken", "kay", "meters", "meteor", "mete", "mater", "miter"),
    *("pickups", "temp", "temps", "tempt", "tempi", "tempos", "instruments"),
    *("units", "unite", "unity", "unix", "uint", "unto", "unfit", "unlit"),
}
_UNRELATED = {"tile", "tiles", "tiled", "tithe", "compose", "composed", "composes"}
_WORD_JOINER = (
    "\u2060"  # with which a transcription keeps a title from ending a comment
)
_METER_SIGNS = {"c": "4/4", "common": "4/4", "c|": "2/2", "cut": "2/2"}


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


class Fault(NamedTuple):
    """What is wrong with a value, and its cure. `better` may take its place."""

    message: str
    help: str | None
    better: str | None = None

    def __str__(self) -> str:
        return f"{self.message}; {self.help}" if self.help else self.message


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
    if "pickup" in options and (fault := _pickup_fault(options["pickup"], heading)):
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


def plain(name: str, text: str) -> str:
    """The value as it would be typed in a plain editor. A title is the author's own."""
    if name not in ("title", "composer") and not re.search(r"\d\s*[¼-¾⅐-⅞]", text):
        text = unicodedata.normalize("NFKC", without_invisibles(text))
        text = text.replace("\N{FRACTION SLASH}", "/")
    words = text.replace(_WORD_JOINER, "").split()
    return unicodedata.normalize("NFC", " ".join(words))


def fault_in(name: str, text: str, others: Mapping[str, str]) -> Fault | None:
    """What is wrong with a value, alone or beside the good values of other words."""
    if not text:
        return Fault(
            f"the {name} is missing", f"write one such as `{WORDS[name].example}`"
        )
    refusal = _refusal({**others, name: text})
    better = refusal and _repaired(name, text)
    if refusal and better and _refusal({**others, name: better}) is None:
        return Fault(refusal.message, f"did you mean `{better}`?", better)
    return refusal


def _pickup_fault(text: str, heading: Mapping[str, str]) -> Fault | None:
    """A score's pickup is measured by its heading's meter, or else by common time."""
    if "meter" in heading:
        return fault_in("pickup", text, {"meter": heading["meter"]})
    if fault := fault_in("pickup", text, {}):
        return fault
    fault = fault_in("pickup", text, {"meter": "4/4"})
    return fault and fault._replace(help=f"{fault.help}, or give a longer meter too")


def _refusal(heading: dict[str, str]) -> Fault | None:
    # The runtime is slow to import, and a score with no heading never needs it.
    from runtime_lib import Heading, MusicError

    try:
        Heading(**heading)
    except MusicError as problem:
        return Fault(str(problem), problem.help)
    return None


def _repaired(name: str, text: str) -> str | None:
    if name == "instrument":
        from runtime_lib.instruments import NAMES

        return closest(text, [*NAMES, "piano", "guitar", "drums"])
    if name == "meter" and text.lower() in _METER_SIGNS:
        return _METER_SIGNS[text.lower()]
    mark = re.fullmatch(r"(\d\d?)/(2|4|8|16) ?= ?(\d{1,3})", text, re.ASCII)
    if name == "tempo" and mark:
        return f"{4 * int(mark[1]) * int(mark[3]) / int(mark[2]):g}"
    pattern, repair = _REPAIRS.get(name, ("", ""))
    match = re.fullmatch(pattern, text)
    return match.expand(repair) if match else None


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
    if another := re.search(_ANOTHER, line.value.text):
        start = line.value.start + another.start() + 1
        report.warn(
            line.value._replace(start=start),
            "two heading lines stand on one line, so neither has an effect",
            "give each a comment line of its own",
        )
        return False
    if line.name == "pickup" and "pickup" not in heading:
        fault = _pickup_fault(line.text, heading)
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
