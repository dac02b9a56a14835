"""Music written out as a score in one of the languages, or as a Python module.

    fair_copy -> casting, fitting -> ensemble -> lines -> passages -> labelling

By those steps `planning` makes every choice, given a target's row in `abilities`.
A speller only puts the plan into its language's words.
"""

import math
from collections.abc import Callable, Sequence
from importlib import import_module

from runtime_lib.timeline import Timeline
from transpile import pipeline
from transpile.languages import language_named
from transpile.source.diagnostics import Diagnostic, error
from transpile.source.limits import MAX_SOURCE_BYTES
from transpile.transcription.abilities import ABILITIES, PYTHON
from transpile.transcription.files import Files
from transpile.transcription.plan import Plan
from transpile.transcription.planning import plan_for

__all__ = ["to_module", "to_score"]


def to_score(
    music: Timeline,
    language: str,
    origin: str,
    inputs: Sequence[str] = (),
    destination: str | None = None,
) -> tuple[str, list[Diagnostic]]:
    """The text of a score, and a warning for each kind of thing that it loses.

    `origin` is the path of the music, `inputs` are any other files that it was read
    from, and `destination` is where the score will be saved, if that is known.
    """
    title = language_named(language).title
    text, warnings = _written(music, language, Files(origin, inputs, destination))
    if (size := len(text.encode())) > MAX_SOURCE_BYTES:
        mebibytes = math.ceil(10 * size / 2**20) / 10
        raise error(
            origin,
            f"in {title} this takes {mebibytes} MiB, and a score may have at most"
            f" {MAX_SOURCE_BYTES >> 20} MiB",
            "write some of it at a time, with --bars or --part; or leave out --to, for"
            " a Python module",
        )
    return text, warnings


def to_module(
    music: Timeline, origin: str, inputs: Sequence[str] = ()
) -> tuple[str, list[Diagnostic]]:
    """As `to_score`, for a Python module that writes a MIDI file when it is run."""
    return _written(music, PYTHON, Files(origin, inputs))


def _written(
    music: Timeline, target: str, files: Files
) -> tuple[str, list[Diagnostic]]:
    if not music.sounds:
        raise error(files.origin, "there are no notes to write down")
    abilities = ABILITIES[target]
    spell: Callable[[Plan], str] = import_module(f"{__name__}.spellers.{target}").spell
    with pipeline.compiling():
        plan = plan_for(music, abilities, files)
        text = spell(plan)
    messages = plan.losses.messages(plan.music, files.origin, abilities)
    return text, messages + files.warnings(abilities)
