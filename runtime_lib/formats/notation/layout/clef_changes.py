"""Moving a change of clef from its bar line to the beat where the register changes."""

from collections.abc import Iterator, Sequence

from runtime_lib.formats.notation.layout.clefs import Clef
from runtime_lib.formats.notation.layout.rhythm import beat_group
from runtime_lib.formats.notation.layout.written import Entry, StaffBar
from runtime_lib.formats.notation.layout.written_bars import WrittenBar

# In semitones: from the middle line to the first ledger line, and what a move must save.
_NO_LEDGER, _LEAST_SAVED = 9, 5


def move_clef_changes(staff: list[StaffBar], bars: Sequence[WrittenBar]) -> None:
    """Each goes into the bar before or after it, if that saves ledger lines."""
    for index in range(1, len(staff)):
        old, new = staff[index - 1].last_clef, staff[index].clef
        if old == new:
            continue
        moves = []
        for near in (index - 1, index):
            for cut in _cuts(staff[near], bars[near]):
                entries = staff[near].voices[0].entries
                strain = _ledgers(entries[:cut], old) + _ledgers(entries[cut:], new)
                moves.append((_ledgers(entries, staff[near].clef) - strain, near, cut))
        saved, near, cut = max(moves, default=(0, 0, 0))
        if saved >= _LEAST_SAVED:
            staff[near] = _changing(staff[near], cut, old, new)


def _cuts(content: StaffBar, bar: WrittenBar) -> Iterator[int]:
    """The entries of a lone voice that are struck on a beat, and within no group."""
    if len(content.voices) != 1 or content.later_clef:
        return
    entries = content.voices[0].entries
    for index, entry in enumerate(entries):
        start = entry.figure.value.start
        if (
            entry.heads
            and any(earlier.heads for earlier in entries[:index])
            and start == beat_group(start, bar.meter).start
            and not entry.figure.value.tuplet
            and all(beam == "begin" for beam in entry.figure.beams[:1])
            and not any(head.piece for head in entry.heads)
        ):
            yield index


def _ledgers(entries: Sequence[Entry], clef: Clef) -> int:
    keys = (head.pitch.midi for entry in entries for head in entry.heads)
    return sum(max(abs(key - clef.middle) - _NO_LEDGER, 0) for key in keys)


def _changing(content: StaffBar, cut: int, old: Clef, new: Clef) -> StaffBar:
    [voice] = content.voices
    entries = list(voice.entries)
    entries[cut] = entries[cut]._replace(clef=new)
    voices = [voice._replace(entries=entries)]
    return content._replace(clef=old, later_clef=new, voices=voices)
