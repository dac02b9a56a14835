"""Where the sustaining pedal is held."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from runtime_lib.formats.controls import PEDAL_DOWN, SUSTAIN
from runtime_lib.formats.notation.layout.ticks import BEAT, Tone, nearest_of
from runtime_lib.formats.notation.layout.written_bars import Barring
from runtime_lib.timeline import Track, channel_of

# A pianist presses the pedal a little after the notes that it is to catch.
_EARLIEST_CATCH, _LATEST_CATCH = BEAT // 8, BEAT * 2 // 5


class Pedal(NamedTuple):
    """A `change` lets the pedal up and at once down again."""

    start: int
    kind: Literal["start", "change", "stop"]


def find_pedals(
    tracks: Sequence[Track | None], tones: Sequence[Tone], barring: Barring
) -> list[Pedal]:
    """The marks of the player of `tracks`, each where a note starts or ends."""
    presses = list(_presses(tracks, barring))
    if not (presses and tones):
        return []
    onsets = sorted({tone.start for tone in tones})
    edges = sorted({*onsets, *(min(tone.end, barring.end) for tone in tones)})
    marks: list[Pedal] = []
    for down, up in presses:
        start, end = _caught(onsets, down, barring), nearest_of(edges, up)
        if marks and start <= marks[-1].start < end:
            marks[-1] = Pedal(marks[-1].start, "change")
        elif start < end and (not marks or start > marks[-1].start):
            marks.append(Pedal(start, "start"))
        else:
            continue
        marks.append(Pedal(end, "stop"))
    return marks


def _presses(
    tracks: Sequence[Track | None], barring: Barring
) -> Iterator[tuple[int, int]]:
    """When the pedal goes down, and when it comes up."""
    channels = set(map(channel_of, tracks))
    down = None
    for event in barring.timeline.events:
        is_pedal = event.kind == "control" and event.data[0] == SUSTAIN
        if is_pedal and channel_of(event.track) in channels:
            is_down = int(event.data[1]) >= PEDAL_DOWN
            if is_down and down is None:
                down = barring.place(event.start)
            elif not is_down and down is not None:
                yield down, barring.place(event.start)
                down = None
    if down is not None:
        yield down, barring.end


def _caught(onsets: Sequence[int], down: int, barring: Barring) -> int:
    """The onset that the pedal was pressed for: on the beat, if there is one."""
    bar, moment = barring.bar_at(down + _EARLIEST_CATCH), down + _EARLIEST_CATCH
    beat = moment - (moment - bar.zero) % BEAT
    if down - beat <= _LATEST_CATCH and nearest_of(onsets, beat) == beat:
        return beat
    index = bisect_right(onsets, moment)
    if index and down - onsets[index - 1] <= BEAT:
        return onsets[index - 1]
    return nearest_of(onsets, down)
