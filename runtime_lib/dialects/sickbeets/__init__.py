"""Sick Beets' words. Notes and durations are spelt as in the score: `eb(-1)`, `qi`."""

from runtime_lib.dialects.sickbeets.library import play, render, show
from runtime_lib.dialects.sickbeets.spelling import Duration
from runtime_lib.dialects.sickbeets.steps import Step
from runtime_lib.dialects.sickbeets.tunes import Note, Phrase, Tune, tune_of
from runtime_lib.timeline import check_tempo

__all__ = [
    "Duration",
    "Note",
    "Phrase",
    "Tune",
    "check_tempo",
    "play",
    "render",
    "show",
]

# The pickles of release 0.1 ask for these.
_Step, _tune = Step, tune_of
