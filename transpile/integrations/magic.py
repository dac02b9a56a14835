"""`%%bpm2py`, which runs a cell of a score."""

import sys
from collections.abc import Mapping
from itertools import count
from typing import Any, NamedTuple, TypeGuard

from IPython.core.error import UsageError

from runtime_lib.music import Music, shown
from transpile.integrations.cells.checking import Checked
from transpile.integrations.cells.session import Outcome, Session
from transpile.integrations.loading import show_in_tracebacks
from transpile.languages import LANGUAGES, Language, languages_like
from transpile.source import decoding
from transpile.source.diagnostics import Diagnostic, ScoreError
from transpile.source.text import Source

_FLAGS = ("--show", "--fresh")
_USAGE = f"write %%bpm2py [--lang {'|'.join(LANGUAGES)}] [--show] [--fresh]"


class _Options(NamedTuple):
    language: Language | None
    show: bool
    fresh: bool


class CellMagic:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._numbers = count(1)
        self._sessions: dict[Language, Session] = {}  # the latest used comes last
        self._given: dict[str, tuple[Language, object]] = {}

    def bpm2py(self, line: str, cell: str) -> None:
        """Run a score, show its music, and put its names into the notebook.

        %%bpm2py [--lang NAME] [--show] [--fresh]

        It can use what earlier cells of its language defined, unless it is --fresh.
        Without --lang, the language is the one that the cell looks like, or else that of
        the cells before it, or else Beats++. --show prints the generated Python.
        """
        options = _options(line)
        source = decoding.from_text(cell, f"<score {next(self._numbers)}>")
        show_in_tracebacks(source)
        session, checked = self._checked(source, options)
        for diagnostic in checked.diagnostics:
            _tell(diagnostic)
        if options.show:
            print(session.python(source), end="")
        try:
            outcome = session.run(checked, _tell)
        except ScoreError as problem:
            raise _naming(problem, session.language, options) from problem.__cause__
        self._sessions.pop(session.language, None)
        self._sessions[session.language] = session
        self._give_names(outcome, session.language)
        for value in _on_show(outcome, session.namespace, cell):
            self._shell.display_pub.publish(
                *self._shell.display_formatter.format(value)
            )

    def _checked(self, source: Source, options: _Options) -> tuple[Session, Checked]:
        """In the first likely language that takes the cell; else the likeliest's errors."""
        likely = [*languages_like(source.text), *reversed(self._sessions)]
        languages = [options.language] if options.language else likely
        problems = []
        for language in dict.fromkeys(languages or [LANGUAGES["beats"]]):
            known = None if options.fresh else self._sessions.get(language)
            session = known or Session(language)
            try:
                return session, session.check(source)
            except ScoreError as problem:
                problems.append(_naming(problem, language, options))
        raise problems[0]

    def _give_names(self, outcome: Outcome, language: Language) -> None:
        """An earlier cell's name is renewed only if nothing else has taken it since."""
        notebook = self._shell.user_ns
        names = {
            name: value
            for name, value in outcome.earlier.items()
            if name not in notebook
            or name in self._given
            and self._given[name][0] is language
            and self._given[name][1] is notebook[name]
        }
        names |= outcome.own
        self._given |= {name: (language, value) for name, value in names.items()}
        self._shell.push(names)


def list_as_html(items: list[object]) -> str | None:
    """An array of notes or measures is a plain list, and shows as the music it is."""
    return shown(items)._repr_html_() if _is_music(items) else None


def _on_show(
    outcome: Outcome, namespace: Mapping[str, object], cell: str
) -> list[object]:
    """What was played and the last expression, or else the last musical variable."""
    values: list[object] = [outcome.music] if outcome.music else []
    if _is_music(outcome.ending):
        values.append(shown(outcome.ending, namespace))
    elif outcome.ending is not None and not cell.rstrip().endswith(";"):
        values.append(outcome.ending)
    pieces = [] if values else list(filter(_is_music, outcome.own.values()))
    return values + [shown(each, namespace) for each in pieces[-1:]]


def _is_music(value: object) -> TypeGuard[Music | list[Music]]:
    items = value if isinstance(value, list) else [value]
    return bool(items) and all(isinstance(each, Music) for each in items)


def _naming(problem: ScoreError, language: Language, options: _Options) -> ScoreError:
    """The same errors, the first of which says what language was guessed, if one was."""
    diagnostics = list(problem.diagnostics)
    first = next(n for n, each in enumerate(diagnostics) if each.severity == "error")
    if options.language is None:
        guess = (
            f"this cell's language was guessed to be {language.title} (--lang"
            f" {language.name}); if it is not, name it after %%bpm2py --lang"
        )
        notes = (*diagnostics[first].notes, guess)
        diagnostics[first] = diagnostics[first]._replace(notes=notes)
    return ScoreError(diagnostics)


def _options(line: str) -> _Options:
    words = line.replace("=", " ").split()
    flags = [flag in words for flag in _FLAGS]
    match [word for word in words if word not in _FLAGS]:
        case []:
            return _Options(None, *flags)
        case ["--lang", name] if name in LANGUAGES:
            return _Options(LANGUAGES[name], *flags)
    raise UsageError(_USAGE)


def _tell(diagnostic: Diagnostic) -> None:
    print(diagnostic, file=sys.stderr)
