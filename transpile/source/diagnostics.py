"""Errors and warnings, and how they are shown."""

import unicodedata
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from transpile.source.text import Span

_COLOURS = {"error": "1;31", "warning": "1;33", "hint": "1;36", "help": "1;36"}
_BOLD = "1"
_WIDEST_EXCERPT = 120
_MOST_SHOWN = 100


class Fix(NamedTuple):
    """A cure that an editor can apply: `text` takes the place of `span`.

    `also` is a further change, later in the text, that belongs to the same cure.
    """

    span: Span
    text: str
    also: "Fix | None" = None


class Diagnostic(NamedTuple):
    """One message about a span of a score, or about a whole file, given by its path.

    A hint is about something that is allowed, so `--strict` accepts it.
    """

    severity: Literal["error", "warning", "hint", "note"]
    place: Span | str
    message: str
    help: str | None = None
    notes: tuple[str, ...] = ()
    fix: Fix | None = None

    @property
    def path(self) -> str:
        return self.place if isinstance(self.place, str) else self.place.source.path

    @property
    def line(self) -> int | None:
        return None if isinstance(self.place, str) else self.place.line

    def starts_in(self, span: Span) -> bool:
        place = self.place
        return (
            isinstance(place, Span)
            and place.source is span.source
            and span.start <= place.start < span.end
        )

    def render(self, colour: bool = False) -> str:
        def paint(text: str, style: str) -> str:
            return (
                f"\x1b[{_COLOURS.get(style, _BOLD)}m{text}\x1b[0m" if colour else text
            )

        place = _visible(self.path)
        if isinstance(self.place, Span):
            place += f":{self.place.line}:{self.place.column}"
        severity = paint(f"{self.severity}:", self.severity)
        lines = [f"{paint(place + ':', '')} {severity} {_visible(self.message)}"]
        if isinstance(self.place, Span):
            number = f"{self.place.line:5}"
            text, indent, width = _excerpt(self.place.typed)
            carets = " " * indent + paint("^" * width, self.severity)
            lines += [f"{number} | {text}".rstrip(), f"{' ' * len(number)} | {carets}"]
        lines += [f"  {paint('note:', 'note')} {_visible(note)}" for note in self.notes]
        if self.help:
            lines.append(f"  {paint('help:', 'help')} {_visible(self.help)}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.render()


class ScoreError(Exception):
    """A score cannot be transpiled. `diagnostics` says why, warnings included."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return render_all(self.diagnostics)

    def _render_traceback_(self) -> list[str]:
        """IPython shows these lines in place of a Python traceback."""
        return str(self).split("\n")


class ScoreWarning(UserWarning):
    """A score was transpiled, but something in it deserves a look."""


def issue_warning(diagnostic: Diagnostic) -> None:
    """Tell a Python caller of a warning, in Python's way."""
    text = (
        f"{diagnostic.message} ({diagnostic.help})"
        if diagnostic.help
        else diagnostic.message
    )
    warnings.warn_explicit(text, ScoreWarning, diagnostic.path, diagnostic.line or 1)


def error(place: Span | str, message: str, help: str | None = None) -> ScoreError:
    """An error after which nothing more can be checked."""
    return ScoreError([Diagnostic("error", place, message, help)])


class Report:
    """All that is found in one run. `reading` hears of each file that is looked for."""

    def __init__(self, reading: Callable[[str], None] = lambda path: None) -> None:
        self.reading = reading
        self.diagnostics: list[Diagnostic] = []
        # Each may put a message in other words, or give None for one not worth saying.
        self.reviews: list[Callable[[Diagnostic], Diagnostic | None]] = []

    def error(
        self,
        place: Span | str,
        message: str,
        help: str | None = None,
        fix: Fix | None = None,
    ) -> None:
        self._add(Diagnostic("error", place, message, help, fix=fix))

    def warn(
        self,
        place: Span | str,
        message: str,
        help: str | None = None,
        fix: Fix | None = None,
    ) -> None:
        self._add(Diagnostic("warning", place, message, help, fix=fix))

    def hint(
        self,
        place: Span | str,
        message: str,
        help: str | None = None,
        fix: Fix | None = None,
    ) -> None:
        self._add(Diagnostic("hint", place, message, help, fix=fix))

    def _add(self, found: Diagnostic) -> None:
        for review in self.reviews:
            if (reviewed := review(found)) is None:
                return
            found = reviewed
        self.diagnostics.append(found)

    def add_note(self, first: int, note: str) -> None:
        """Give context to those of the diagnostics from `first` on that have none."""
        self.diagnostics[first:] = [
            each._replace(notes=each.notes or (note,))
            for each in self.diagnostics[first:]
        ]

    @property
    def has_errors(self) -> bool:
        return any(found.severity == "error" for found in self.diagnostics)

    def in_order(self) -> list[Diagnostic]:
        """By file and place, each once."""
        distinct: dict[object, Diagnostic] = {}
        for each in self.diagnostics:
            distinct.setdefault((each.place, each.message), each)
        return sorted(
            distinct.values(),
            key=lambda d: (d.path, 0 if isinstance(d.place, str) else d.place.start),
        )


def render_all(diagnostics: Iterable[Diagnostic], colour: bool = False) -> str:
    """Up to a screenful or two of each severity, and a count of the rest."""
    counts = dict.fromkeys(("error", "warning", "hint", "note"), 0)
    shown = []
    for diagnostic in diagnostics:
        counts[diagnostic.severity] += 1
        if counts[diagnostic.severity] <= _MOST_SHOWN:
            shown.append(diagnostic.render(colour))
    for severity, count in counts.items():
        if count > _MOST_SHOWN:
            shown.append(f"... and {count - _MOST_SHOWN} more {severity}s")
    return "\n".join(shown)


def _excerpt(span: Span) -> tuple[str, int, int]:
    """The span's first line as shown, and the indent and width of its carets."""
    line, text = span.source.line(span.line), span.source.text
    start = max(line.start, min(span.start - 40, line.end - _WIDEST_EXCERPT))
    end = min(line.end, start + _WIDEST_EXCERPT)
    lead = "..." if start > line.start else ""

    def shown(upto: int) -> str:
        return lead + _visible(text[start:upto].replace("\t", "    "))

    indent = _width(shown(span.start))
    width = max(_width(shown(min(span.end, end))) - indent, 1)
    return shown(end) + ("..." if end < line.end else ""), indent, width


def _visible(text: str) -> str:
    """`text` without the characters that would command a terminal."""
    if text.isprintable():
        return text
    hidden = ("Cc", "Cs", "Zl", "Zp")
    return "".join("?" if unicodedata.category(c) in hidden else c for c in text)


def _width(text: str) -> int:
    """How many columns of a terminal `text` takes."""
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if unicodedata.category(character) not in ("Mn", "Me", "Cf")
    )
