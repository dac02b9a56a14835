"""The tunes of an ABC file, told apart without reading their music."""

import html
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from runtime_lib.errors import MusicError
from runtime_lib.formats.markup import printable

FIELD = re.compile(r"([H-Ya-z+]|[A-GZ](?!:[:|]))\s?:(.*)")

_COMMENT = re.compile(r"(?<!\\)%.*")
_ESCAPE = re.compile(
    r"\\(u[0-9a-fA-F]{4}|[`'^~\"=cuvH][A-Za-z]|/[oO]|ss|AE|ae|OE|oe|AA|aa|[\\%&])"
)
_ACCENTS = dict(
    zip(
        "`'^~\"=cuvH",
        "\u0300\u0301\u0302\u0303\u0308\u0304\u0327\u0306\u030c\u030b",
        strict=True,
    )
)
_LETTERS = dict(
    zip(
        ("/o", "/O", "ss", "AE", "ae", "OE", "oe", "AA", "aa"), "øØßÆæŒœÅå", strict=True
    )
)


class Line(NamedTuple):
    """A line without its comment. A `%%` directive is given as an `I:` field."""

    number: int
    text: str


def choose(text: str, number: int | None) -> list[Line]:
    """The lines of a tune, after those of the file's header that apply to it.

    `number` is that of its `X:` or, if no tune has that, its place in the book from 1.
    """
    lines = text.split("\n")
    tunes = find_tunes(lines)
    if number is None and len(tunes) == 1:
        [number] = tunes
    if number and number not in tunes and 0 < number <= len(tunes):
        number = list(tunes)[number - 1]
    if number not in tunes:
        count = f"{len(tunes):,} tunes" if len(tunes) > 1 else "one tune"
        missing = "" if number is None else f", and none is number {number}"
        listing = "".join(
            f"\n{each:>6}  {_title(lines[place.start : place.stop])}"
            for each, place in tunes.items()
        )
        raise MusicError(
            f"it holds {count}{missing}:{listing}",
            help="choose one by its number, with --tune N (in Python, tune=N)",
        )
    header = _cleaned(lines, range(next(iter(tunes.values())).start))
    shared = [line for line in header if line.text.startswith(("I:", "L:", "M:", "C:"))]
    return shared + list(_without_free_text(_cleaned(lines, tunes[number])))


def find_tunes(lines: list[str]) -> dict[int, range]:
    """Where each lies among `lines`, by its number."""
    starts = [n for n, line in enumerate(lines) if re.match(r"\s*X\s?:", line)]
    if not any(re.match(r"\s*K\s?:", line) for line in lines) and not starts:
        cause = (
            "it has no tune in ABC notation"
            if any(map(str.strip, lines))
            else "it is empty"
        )
        raise MusicError(
            cause, help="a tune starts with the lines X:1, T:Title and K:C"
        )
    return _numbered(lines, starts or [0])


def plain(text: str) -> str:
    """Text with its escapes read: `\\'e`, `&eacute;` and `\\u00e9` are all é."""
    text = re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), text)
    return _ESCAPE.sub(_unescaped, text).strip()


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    if len(code) == len("u0000"):
        return chr(int(code[1:], 16)).encode(errors="replace").decode()
    if code[0] in _ACCENTS:
        return unicodedata.normalize("NFC", code[1] + _ACCENTS[code[0]])
    return _LETTERS.get(code, code)


def _numbered(lines: list[str], starts: list[int]) -> dict[int, range]:
    """A tune whose number is missing or taken gets one after the highest."""
    stated = [re.match(r"\s*X\s?:\s*(\d{1,9})", lines[start]) for start in starts]
    spare = max((int(match[1]) for match in stated if match), default=0)
    tunes: dict[int, range] = {}
    for match, start, stop in zip(
        stated, starts, [*starts[1:], len(lines)], strict=True
    ):
        if match and int(match[1]) not in tunes:
            tunes[int(match[1])] = range(start, stop)
        else:
            tunes[spare := spare + 1] = range(start, stop)
    return tunes


def _title(lines: list[str]) -> str:
    titles = (line.strip()[2:] for line in lines if line.strip().startswith("T:"))
    return printable(plain(_COMMENT.sub("", next(titles, "")))) or "(no title)"


def _cleaned(lines: list[str], place: range) -> Iterator[Line]:
    """Empty lines stay, but not those that held only a comment or text to be printed."""
    is_typeset = False
    for index in place:
        line = lines[index].strip()
        if line.startswith(("%%begin", "%%end")):
            is_typeset = line.startswith("%%begin")
        text = _COMMENT.sub("", "I:" + line[2:] if line.startswith("%%") else line)
        if (text or not line) and not is_typeset:
            yield Line(index + 1, text.strip())


def _without_free_text(lines: Iterator[Line]) -> Iterator[Line]:
    """An empty line ends a tune, but people leave them within one: music may follow."""
    has_music = is_past_end = False
    for line in lines:
        if not line.text:
            is_past_end = has_music
        elif FIELD.fullmatch(line.text):
            yield line
        elif "|" in line.text or not is_past_end:
            has_music = has_music or "|" in line.text or _is_notes(line.text)
            yield line


def _is_notes(text: str) -> bool:
    return re.fullmatch(r"[A-Ga-gz\W\d_]+", text) is not None
