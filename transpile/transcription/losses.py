"""What a transcription loses: one warning for each kind."""

from collections import defaultdict
from collections.abc import Iterable

from runtime_lib.durations import Beats
from runtime_lib.timeline import Timeline
from transpile.source.diagnostics import Diagnostic
from transpile.transcription.abilities import PYTHON, Abilities, Feature, holder_of

_MESSAGES: dict[Feature, str] = {
    "instruments": "{} lacks some of the instruments, so others stand in",
    "drums": "{} has no drums beside pitched parts, so they are left out",
    "voices": "{} has one clock, so the voices are interleaved in one part",
    "lengths": "{} has no ties and few rhythms, so some notes are shortened",
    "tuplets": "{} cannot divide a beat in so many ways, so some notes are moved",
    "frequencies": "{} has no free frequencies, so the nearest notes stand in",
    "range": "{} writes MIDI, so notes beyond C-1 and G9 are moved by octaves",
    "spelling": "{} cannot keep the spelling of some notes; they sound the same",
    "dynamics": "{} has no dynamics, so all notes are equally loud",
    "tempos": "{} cannot follow the tempo changes",
    "meters": "{} keeps to the heading's meter of {}",
    "keys": "{} is given one key signature throughout; no pitch changes",
    "lyrics": "{} has no lyrics, so they are left out",
    "pedal": "{} has no pedal, so it is left out",
    "controllers": "{} has no MIDI controllers or bends, so they are left out",
    "texts": "{} has no markers or other texts, so they are left out",
}


class Losses:
    """`rounded` is the first beat at which a performance was put in written rhythm."""

    def __init__(self, rounded: Beats | None) -> None:
        self._rounded = rounded
        self._first: dict[Feature, Beats] = {}
        self._needs: dict[Feature, set[Feature]] = defaultdict(set)
        self._details: dict[Feature, str] = {}

    def add(
        self, kind: Feature, beats: Iterable[Beats], *needs: Feature, detail: str = ""
    ) -> None:
        """Note a loss at each of `beats`. To avoid it takes `kind`, and `needs` too."""
        if (first := min(beats, default=None)) is not None:
            self._first[kind] = min(first, self._first.get(kind, first))
            self._needs[kind].update((kind, *needs))
            self._details[kind] = detail

    def messages(
        self, music: Timeline, place: str, target: Abilities
    ) -> list[Diagnostic]:
        def at(beat: Beats) -> str:
            return f" (first in bar {music.position(beat)[0]})"

        found = [
            Diagnostic(
                "warning",
                place,
                message.format(target.title, self._details[kind])
                + at(self._first[kind]),
                _cure(holder_of(self._needs[kind])),
            )
            for kind, message in _MESSAGES.items()
            if kind in self._first
        ]
        if self._rounded is not None:
            message = "the performance is rounded to the rhythm of the page"
            found.append(Diagnostic("note", place, message + at(self._rounded)))
        return found


def _cure(holder: Abilities) -> str:
    option = "leave out --to" if holder.name == PYTHON else f"use --to {holder.name}"
    return f"{holder.title} can hold that: {option}"
