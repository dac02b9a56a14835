"""What may be typed after `bpm2py`, and its `--help`."""

import argparse
import re
from collections.abc import Callable, Sequence

from transpile.languages import LANGUAGES
from transpile.source.heading_words import WORDS
from transpile.version import VERSION

_DESCRIPTION = """\
Turn a score into a Python module, a page, a sound or another score.

A FILE is a score, a music file, or - for a score on standard input.
  scores       {scores}
  music files  MIDI (.mid .midi .kar), MusicXML (.musicxml .xml .mxl), ABC (.abc)"""

# argparse takes the start of an option for all of it. These starts keep their meaning,
# though other options share them.
_ABBREVIATIONS = {
    "--c": "--check",
    "--e": "--export",
    "--l": "--lang",
    "--n": "--notes",
    "--no": "--notes",
    "--s": "--strict",
    "--st": "--strict",
}
_LAST_PORT = 65535
_WIDEST_TRANSPOSITION = 127


def parser() -> argparse.ArgumentParser:
    names = [f"{each.title} ({each.extension})" for each in LANGUAGES.values()]
    scores = ", ".join(names[:3]) + f",\n{'':15}" + ", ".join(names[3:])
    made = argparse.ArgumentParser(
        prog="bpm2py",
        usage="%(prog)s [OPTION ...] FILE ...",
        description=_DESCRIPTION.format(scores=scores),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        add_help=False,
    )
    made.add_argument("files", nargs="*", help=argparse.SUPPRESS)

    def task(title: str, example: str) -> Callable[..., object]:
        return made.add_argument_group(title, f"example: bpm2py {example}").add_argument

    def flag(add: Callable[..., object], name: str, help: str) -> None:
        add(name, action="store_true", help=help)

    add = task("write Python", "song.bpm > song.py")
    add(
        "-o", "--output", metavar="PATH", help="write to this file, or into this folder"
    )
    flag(add, "--annotate", "quote each source line above its Python")

    add = task("hear it, or save it", "song.bpm --export song.pdf --export song.mp3")
    flag(add, "--run", "do all that the score says: print, play and write")
    flag(add, "--play", "hear what --export would save")
    add(
        "--export",
        action="append",
        default=[],
        metavar="FILE",
        help="save the music as .mid .wav .mp3 .ogg .flac .musicxml .svg .pdf, or as"
        " .html to see and hear it; may be repeated",
    )

    add = task("see and hear each edit", "--watch song.bpm")
    flag(add, "--watch", "show it in the browser, and follow each save")
    add("--port", type=_within(0, _LAST_PORT), metavar="N", help="serve on this port")
    flag(add, "--no-browser", "only print the address")

    add = task("bring a tune in", "book.abc --tune 3 --to sickbeets -o jig.sb")
    add(
        "--to",
        choices=LANGUAGES,
        metavar="LANGUAGE",
        help=f"write the music as a score in {', '.join(LANGUAGES)}",
    )
    add("--tune", type=_within(0), metavar="N", help="the tune X:N of an ABC book")
    add("--encoding", metavar="NAME", help="that of a music file's text, such as gbk")

    add = task("shape a performance", "song.bpm --bars 5-8 --transpose -2 --play")
    add(
        "--transpose",
        type=_within(-_WIDEST_TRANSPOSITION, _WIDEST_TRANSPOSITION),
        default=0,
        metavar="N",
        help="move it up N semitones, or down if N is negative",
    )
    add("--bars", type=_bars, metavar="A-B", help="only these bars: 5-8, 5, or 5-")
    add(
        "--part",
        action="append",
        default=[],
        metavar="NAME",
        help="only this part or instrument; may be repeated",
    )

    add = task(
        "set the heading, over the score's own",
        'song.sb --meter 3/4 --key "Bb major" --export song.pdf',
    )
    for name, word in WORDS.items():
        add(f"--{name}", help=f"{word.description} (such as {word.example})")

    add = task("find mistakes", "--check --strict *.bpm")
    flag(add, "--check", "only report mistakes")
    flag(add, "--strict", "treat warnings as errors")
    flag(add, "--notes", "list each note and the line that placed it")
    flag(add, "--lsp", "be an editor's language server, on standard input and output")
    flag(add, "--stdio", argparse.SUPPRESS)  # which several editors add to --lsp

    add = task("other options", "- --lang cflat < song.txt")
    add(
        "--lang",
        choices=LANGUAGES,
        metavar="LANGUAGE",
        help="the score's language, if its file's name does not say",
    )
    add("--version", action="version", version=f"bpm2py {VERSION}")
    add("-h", "--help", action="help", help="show this help")
    return made


def spelt_out(arguments: Sequence[str]) -> list[str]:
    def whole(argument: str) -> str:
        name, equals, value = argument.partition("=")
        return _ABBREVIATIONS.get(name, name) + equals + value

    end = arguments.index("--") if "--" in arguments else len(arguments)
    return [*map(whole, arguments[:end]), *arguments[end:]]


def _within(least: int, most: int | None = None) -> Callable[[str], int]:
    def number(text: str) -> int:
        plain = text.strip().replace("\N{MINUS SIGN}", "-")
        if re.fullmatch(r"[-+]?\d{1,9}", plain):
            value = int(plain)
            if value >= least and (most is None or value <= most):
                return value
        reach = f"from {least} " + ("up" if most is None else f"to {most}")
        raise argparse.ArgumentTypeError(f"give a whole number {reach}, not {text!r}")

    return number


def _bars(text: str) -> tuple[int, int | None]:
    match = re.fullmatch(
        r"\s*(\d{1,9})\s*(?:([-\u2010-\u2015])\s*(\d{1,9})?\s*)?", text
    )
    if not match:
        raise argparse.ArgumentTypeError(
            f"give bars such as 5-8, 5, or 5- for all from the fifth, not {text!r}"
        )
    first = int(match[1])
    if not match[3]:
        return first, None if match[2] else first
    if (last := int(match[3])) < first:
        raise argparse.ArgumentTypeError(
            f"the bars run backwards; did you mean {last}-{first}?"
        )
    return first, last
