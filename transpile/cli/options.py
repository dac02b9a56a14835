"""The command's options as one record, and the combinations that make no sense."""

import argparse
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from transpile.cli import arguments
from transpile.languages import LANGUAGES
from transpile.running.request import Request, Shaping
from transpile.source import heading_words
from transpile.source.wording import listed

Action: TypeAlias = Literal[
    "python", "to", "check", "run", "export", "play", "notes", "watch", "lsp"
]

# Each is also the name of its option. Of these, only `--export` and `--play` go together.
_ASKED_FOR: Sequence[Action] = (
    "to",
    "check",
    "run",
    "export",
    "play",
    "notes",
    "watch",
    "lsp",
)
_WRITING: Sequence[Action] = ("python", "to")


class Options(NamedTuple):
    """`action` is done for each request. With `into_folder`, `output` is a folder."""

    action: Action
    requests: Sequence[Request]
    output: str | None = None
    into_folder: bool = False
    annotate: bool = False
    to: str | None = None
    exports: Sequence[str] = ()
    play: bool = False
    port: int = 0
    open_browser: bool = True

    @property
    def is_printing(self) -> bool:
        """Whether the text goes to standard output."""
        return self.output in (None, "-")

    def destination(self, request: Request) -> str:
        """Where the text goes, or where it is likely to be redirected."""
        if self.output is not None and not self.into_folder:
            return self.output
        ending = LANGUAGES[self.to].extension if self.to else ".py"
        return os.path.join(self.output or "", request.stem + ending)


Step: TypeAlias = Callable[[Request, Options], None]


def parse(words: Sequence[str]) -> Options:
    """Wrong usage ends the process, with status 2."""
    parser = arguments.parser()
    given = parser.parse_intermixed_args(arguments.spelt_out(words))
    options = _options(given)
    for check in (_of_action, _of_files, _of_shaping, _of_destinations):
        for mistake in check(options, given):
            parser.error(mistake)
    return options


def _options(given: argparse.Namespace) -> Options:
    lines = {name: getattr(given, name) for name in heading_words.WORDS}
    shaping = Shaping(
        {
            name: heading_words.plain(name, text)
            for name, text in lines.items()
            if text is not None
        },
        given.transpose,
        given.bars,
        tuple(given.part),
    )
    output = given.output
    return Options(
        action=next(_actions(given), "python"),
        requests=[
            Request(path, given.lang, given.strict, shaping, given.tune, given.encoding)
            for path in given.files
        ],
        output=output,
        into_folder=bool(output)
        and (output.endswith(("/", os.sep)) or os.path.isdir(output)),
        annotate=given.annotate,
        to=given.to,
        exports=list(dict.fromkeys(given.export)),
        play=given.play,
        port=given.port or 0,
        open_browser=not given.no_browser,
    )


def _actions(given: argparse.Namespace) -> Iterator[Action]:
    return (action for action in _ASKED_FOR if getattr(given, action))


def _of_action(options: Options, given: argparse.Namespace) -> Iterator[str]:
    action, asked = options.action, list(_actions(given))
    if len(asked) > 1 and asked != ["export", "play"]:
        names = listed([f"--{each}" for each in asked], "and")
        yield f"{names} do not go together; give each a command of its own"
    if options.output is not None and action not in _WRITING:
        yield (
            f"-o does not go with --{action}: it says where Python or a score is"
            " written, and --export FILE saves music"
        )
    if options.annotate and action != "python":
        yield "--annotate applies only when Python is written"
    if action != "watch" and (given.port is not None or given.no_browser):
        yield "--port and --no-browser go with --watch"


def _of_files(options: Options, given: argparse.Namespace) -> Iterator[str]:
    action, requests = options.action, options.requests
    if action == "lsp":
        if requests:
            yield "--lsp takes no file: the editor says which are open"
        return
    if not requests:
        yield "name a score, as in `bpm2py song.bpm`; --help lists what can be done"
    if "-" in given.files and action == "watch":
        yield "--watch needs a file, since standard input is never saved again"
    if "-" in given.files and not given.lang:
        yield f"standard input needs --lang, one of {', '.join(LANGUAGES)}"
    if len(requests) > 1 and action not in ("check", *_WRITING):
        yield f"--{action} takes one file"
    if len(requests) > 1 and action != "check" and not options.into_folder:
        yield (
            "several files need --check, or -o with a folder such as output/;"
            " to run one, write --run SCORE; to save its music, SCORE --export FILE"
        )
    for request in requests:
        yield from _of_file(request, options)


def _of_file(request: Request, options: Options) -> Iterator[str]:
    path = request.path
    if request.tune is not None and not path.lower().endswith(".abc"):
        yield f"--tune picks from an ABC book, and {path} is not one"
    if not request.is_music:
        if request.encoding is not None:
            yield f"--encoding is for a music file; save the score {path} as UTF-8"
    elif options.action == "run":
        yield f"{path} is music and not a program; to hear it, write --play"
    elif options.annotate:
        yield f"--annotate quotes a score, and {path} is a music file"


def _of_shaping(options: Options, given: argparse.Namespace) -> Iterator[str]:
    for request in options.requests:
        good: dict[str, str] = {}
        for name, text in request.shaping.heading.items():
            if fault := heading_words.fault_in(name, text, good):
                yield f"argument --{name}: {fault}"
            good[name] = text
        stays_a_program = options.action in ("python", "check") and not request.is_music
        if stays_a_program and request.shaping.goes_beyond_heading:
            yield (
                "--transpose, --bars and --part shape what a score plays, so they go"
                " with --play, --export, --notes, --run, --watch or --to"
            )


def _of_destinations(options: Options, given: argparse.Namespace) -> Iterator[str]:
    writers: dict[str, str] = {}
    for request in options.requests if options.into_folder else ():
        destination = options.destination(request)
        if (other := writers.setdefault(destination, request.path)) != request.path:
            yield f"{other} and {request.path} would both become {destination}"
