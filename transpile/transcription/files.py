"""Keeping a transcription, when it is run, from writing over what it was made from."""

import os
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from runtime_lib.formats.markup import printable
from transpile.languages import LANGUAGES
from transpile.source.diagnostics import Diagnostic
from transpile.source.text import STANDARD_INPUT
from transpile.transcription.abilities import Abilities


class Files(NamedTuple):
    """With no `destination`, the result is taken to be saved under its origin's name."""

    origin: str
    inputs: Sequence[str] = ()
    destination: str | None = None

    @property
    def source(self) -> str:
        """What the result says that it came from."""
        return printable(os.path.basename(self.origin))

    @property
    def title(self) -> str:
        """What the page would be headed, for want of a title."""
        is_named = self.origin != STANDARD_INPUT
        return printable(_stem(self.origin).replace("_", " ")) if is_named else ""

    @property
    def usual_midi(self) -> str:
        """The file that the result writes, unless it names another."""
        path = self.origin if self.destination in (None, "-") else self.destination
        return f"{_stem(path or self.origin)}.mid"

    @property
    def safe_midi(self) -> str:
        """The name of no input, in any folder, even where case is ignored."""
        paths = [self.origin, *self.inputs]
        taken = {
            _folded(each) for path in paths for each in (path, os.path.realpath(path))
        }
        name = self.usual_midi
        while _folded(name) in taken or _leads_to(name, paths):
            name = f"{printable(_stem(name))}_copy.mid"
        return name

    @property
    def clashes(self) -> bool:
        return self.safe_midi != self.usual_midi

    def warnings(self, target: Abilities) -> list[Diagnostic]:
        if target.holds("file names") or not self.clashes:
            return []
        stem = _stem(self.usual_midi)
        message = (
            f"a {target.title} score called {stem} writes over {self.usual_midi} when it"
            " is run in that file's folder"
        )
        other = _stem(self.safe_midi) + LANGUAGES[target.name].extension
        cure = f"save it under another name: -o {other}"
        return [Diagnostic("warning", self.origin, message, cure)]


def _stem(path: str) -> str:
    name = os.path.splitext(os.path.basename(path))[0]
    return "song" if path == STANDARD_INPUT else name


def _leads_to(name: str, paths: Sequence[str]) -> bool:
    """Whether a file of that name, here or beside one of `paths`, is a link to it."""
    return any(
        os.path.isfile(link) and os.path.samefile(link, path)
        for path in filter(os.path.isfile, paths)
        for link in (name, os.path.join(os.path.dirname(path), name))
    )


def _folded(path: str) -> str:
    return unicodedata.normalize("NFC", os.path.basename(path)).casefold()
