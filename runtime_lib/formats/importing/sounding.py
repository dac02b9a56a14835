"""From note heads to sounds: grace notes find their time, and ties are joined."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence

from runtime_lib.durations import GRACE_NOTE, Beats, exact
from runtime_lib.formats.importing.written import Head
from runtime_lib.pitch import Pitch
from runtime_lib.timeline import Sound, Track


def sounds_of(heads: Sequence[Head], track: Track | None) -> list[Sound]:
    """The sounds of one part, in no particular order."""
    notes = _with_ties_joined([head for head in heads if head.length])
    runs: dict[tuple[int, Beats], list[Head]] = defaultdict(list)
    for head in heads:
        if not head.length:
            runs[head.voice, head.start].append(head)
    if runs:
        for (_, start), run in runs.items():
            if not start:
                notes = _opening_with(run, notes)
        onsets: dict[int, list[Beats]] = defaultdict(list)
        for head in sorted([*heads, *notes], key=lambda head: head.start):
            onsets[head.voice].append(head.start)
        for (voice, start), run in runs.items():
            if start:
                earlier = bisect_left(onsets[voice], start)
                room = start - (onsets[voice][earlier - 1] if earlier else 0)
                notes += _spread(run, room, start)
    return [
        Sound(
            n.start, n.length, n.pitch, n.instrument, n.velocity, track, voice=n.voice
        )
        for n in notes
    ]


def _with_ties_joined(heads: list[Head]) -> list[Head]:
    notes: list[Head] = []
    open_ties: dict[tuple[Pitch, Beats], list[int]] = {}
    tied_voices = {
        (h.pitch, h.start + h.length, h.voice) for h in heads if h.starts_tie
    }

    def claim(head: Head) -> tuple[Beats, bool, bool]:
        """Some scores mark only where a tie starts, so any note may end one."""
        in_voice = tied_voices and (head.pitch, head.start, head.voice) in tied_voices
        return head.start, not head.ends_tie, not in_voice

    for head in sorted(heads, key=claim):
        if open_ties and (waiting := open_ties.get((head.pitch, head.start))):
            index = min(waiting, key=lambda each: notes[each].voice != head.voice)
            waiting.remove(index)
            length = exact(notes[index].length + head.length)
            notes[index] = notes[index]._replace(length=length)
        else:
            index = len(notes)
            notes.append(head)
        if head.starts_tie:
            end = head.start + head.length
            open_ties.setdefault((head.pitch, end), []).append(index)
    return notes


def _spread(run: list[Head], room: Beats, end: Beats | None) -> Iterator[Head]:
    """One after another in less than `room`: up to `end`, or else from the beginning."""
    places = {turn: n for n, turn in enumerate(sorted({head.turn for head in run}))}
    step = GRACE_NOTE
    while step * len(places) >= room:
        step /= 2
    first = 0 if end is None else end - step * len(places)
    for head in run:
        yield head._replace(start=exact(first + step * places[head.turn]), length=step)


def _opening_with(run: list[Head], notes: list[Head]) -> list[Head]:
    """Nothing comes before the first beat, so there the adorned note gives up time."""
    adorned = [n for n in notes if not n.start and n.voice == run[0].voice]
    graces = list(_spread(run, min((n.length for n in adorned), default=1), None))
    delay = exact(max(grace.start + grace.length for grace in graces))
    return graces + [
        n._replace(start=delay, length=exact(n.length - delay)) if n in adorned else n
        for n in notes
    ]
