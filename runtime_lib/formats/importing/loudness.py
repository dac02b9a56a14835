"""How hard each note is struck, by the dynamic marks above it."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence

from music21.dynamics import Dynamic

from runtime_lib.durations import Beats
from runtime_lib.formats.importing.written import Changes
from runtime_lib.timeline import DEFAULT_VELOCITY

# A mark that lasts, such as mf; or an accent, such as sfz, and any level after it.
MARK = re.compile(
    r"(?P<level>n|m[pf]|p+|f+)|(?:[sr]f+z?|f+z|f+(?=m?p))(?P<after>m?p*)|pf"
)

_ACCENT = 108
_ACCENT_RISE = 16  # the least by which an accent stands out


class Loudness:
    """Of two marks at one beat, the later wins. `onsets` are those of the notes, sorted."""

    def __init__(
        self, marks: Iterable[tuple[Beats, Dynamic]], onsets: Sequence[Beats]
    ) -> None:
        levels: list[tuple[Beats, int]] = []
        self._accented: set[Beats] = set()
        for start, mark in marks:
            if not (match := MARK.fullmatch(mark.value or "")):
                continue
            if match["level"] or match["after"] is None:
                levels.append((start, _velocity(mark)))
                continue
            following = bisect_left(onsets, start)
            self._accented.update(onsets[following : following + 1])
            if match["after"]:
                levels.append((start, _velocity(named(match["after"]))))
        self._levels = Changes(levels, DEFAULT_VELOCITY)

    def at(self, onset: Beats) -> int:
        level = self._levels.at(onset)
        if onset in self._accented:
            return min(max(level + _ACCENT_RISE, _ACCENT), 127)
        return level


def named(letters: str) -> Dynamic:
    return Dynamic(letters)  # type: ignore[no-untyped-call]


def _velocity(mark: Dynamic) -> int:
    """music21 knows four p and four f at most, and takes more for a middling level."""
    known = mark if len(mark.value) <= 4 else named(mark.value[:4])
    return max(round(127 * float(known.volumeScalar)), 1)
