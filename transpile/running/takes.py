"""Getting the music of a score or a music file, with nothing played or written."""

import io
import os
from collections.abc import Callable
from contextlib import redirect_stdout

from runtime_lib import Heading, Sheet, formats, origins
from runtime_lib.files import PathLike
from runtime_lib.music import Reader
from runtime_lib.origins import Origin
from runtime_lib.stages.recording import Recording, nothing_recorded
from runtime_lib.timeline import Timeline
from transpile import pipeline
from transpile.running import failures
from transpile.running.destinations import shortest_name
from transpile.running.program import Program
from transpile.running.request import Request, Shaping
from transpile.running.shaping import shaped
from transpile.source.diagnostics import Diagnostic, Report, ScoreError
from transpile.source.text import Source

_MOST_PRINTED = 100_000  # characters


class Take:
    """What came of a request. It pickles, but for its checked `score`.

    `music` is all that was played, or else the last thing written; it is None if, and
    only if, there is an error among the `diagnostics`. `pieces` has each thing that
    was played or written, by a label and unshaped. `sources` ends with the score's own,
    and `files` holds the absolute path of each file that was read or looked for.
    If it was traced, `plays` has the second at which each line's play begins in the
    unshaped music, and `writes` what each line wrote.
    """

    def __init__(self, request: Request) -> None:
        self.request = request
        self.language: str | None = None
        self.score: pipeline.Score | None = None
        self.music: Timeline | None = None
        self.pieces: dict[str, Sheet] = {}
        self.plays: list[tuple[float, Origin]] = []
        self.writes: list[tuple[Sheet, Origin]] = []
        self.printed = ""
        self.diagnostics: list[Diagnostic] = []
        self.sources: dict[str, Source] = {}
        self.files: list[str] = []

    @property
    def titled(self) -> Timeline:
        """The music for a page: with no title of its own, it has its file's name."""
        assert self.music is not None
        title = self.music.title or self.request.stem.replace("_", " ")
        return self.music.replace(title=title)

    def checked(self) -> pipeline.Score:
        """The score that was recorded."""
        assert self.score is not None
        return self.score

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"score": None}


def take(
    request: Request,
    *,
    trace: bool = False,
    reading: Callable[[str], None] = lambda path: None,
) -> Take:
    """Record a score or load a music file, and shape it. A mistake raises nothing.

    `trace` has notes remember their origins. `reading` is told of each file before it
    is looked for, since a run may never end.
    """
    result = Take(request)

    def note(path: str) -> None:
        if (path := os.path.abspath(path)) not in result.files:
            result.files.append(path)
            reading(path)

    try:
        if request.is_music:
            note(request.path)
            _load(result)
        else:
            _record(result, trace, note)
    except ScoreError as problem:
        result.diagnostics += problem.diagnostics
    return result


def _load(result: Take) -> None:
    request = result.request
    shaping = request.shaping
    with (
        failures.explaining(request.path, {}),
        failures.telling(result.diagnostics.append, request.path, {}),
    ):
        music = formats.load(request.path, tune=request.tune, encoding=request.encoding)
        if shaping != Shaping():
            sheet = Sheet.from_timeline(music)
            if shaping.heading:
                sheet = sheet.with_heading(Heading(**shaping.heading))
            music = shaped(sheet, shaping).timeline()
    warnings, result.diagnostics = result.diagnostics, []
    if request.strict:
        pipeline.refuse_warnings(warnings)
    result.music, result.diagnostics = music, warnings


def _record(result: Take, trace: bool, note: Callable[[str], None]) -> None:
    score = result.score = result.request.checked(Report(note))
    result.language = score.language.name
    result.diagnostics += score.warnings
    program = Program(score, words=trace)
    result.sources = program.sources
    recording, printed = _Session(note), _Printout()
    with program.explaining(result.diagnostics.append):
        try:
            with (
                redirect_stdout(printed),
                origins.tracing(program.sources if trace else ()),
            ):
                recording.run(program.run_alone)
        finally:
            result.printed = printed.getvalue()
        if recording.music is None:
            raise nothing_recorded()
        result.music = shaped(recording.music, result.request.shaping).timeline()
    result.plays, result.writes = recording.plays, [*recording.writes.values()]
    if played := recording.tape.sheet:
        result.pieces["played"] = played
    for path, sheet in recording.written.items():
        result.pieces[f"written to {shortest_name(path)}"] = sheet


class _Session(Recording):
    """A recording that tells of each file that the score reads, and keeps its lines."""

    def __init__(self, note: Callable[[str], None]) -> None:
        super().__init__()
        self._note = note
        self.plays: list[tuple[float, Origin]] = []
        self.writes: dict[str, tuple[Sheet, Origin]] = {}

    def play(self, sheet: Sheet) -> None:
        if here := origins.current():
            self.plays.append((self.tape.seconds, here))
        super().play(sheet)

    def write(self, sheet: Sheet, path: PathLike) -> None:
        if here := origins.current():
            self.writes[os.path.abspath(path)] = sheet, here
        super().write(sheet, path)

    def read(self, path: PathLike, reader: Reader) -> Timeline:
        if os.path.abspath(path) not in self.written:
            self._note(os.fspath(path))
        return super().read(path, reader)


class _Printout(io.StringIO):
    """Keeps only the start of what is printed, since a score may print for ever."""

    def write(self, text: str) -> int:
        room = _MOST_PRINTED - self.tell()
        if room >= 0:
            super().write(text if len(text) <= room else f"{text[:room]}\n...\n")
        return len(text)
