"""Advice that an editor can also carry out."""

from collections.abc import Callable
from typing import NamedTuple

from transpile.source.diagnostics import Fix
from transpile.source.text import Span


class Cure(NamedTuple):
    """A diagnostic's help, and the replacement that it asks for."""

    help: str | None
    fix: Fix | None


Advice = Cure | str | None


class Habit(NamedTuple):
    """The cure for an unknown name that matches `pattern`."""

    pattern: str
    help: str
    respelt: Callable[[str], str] | None = None


def rewrite(span: Span, text: str, help: str | None = None) -> Cure:
    return Cure(help or f"write `{text}`", Fix(span, text))


def cure_of(advice: Advice) -> Cure:
    return advice if isinstance(advice, Cure) else Cure(advice, None)
