"""A file's controllers, programs, bends and pressure as events."""

from collections.abc import Iterator, Sequence

from runtime_lib.formats.controls import FULL_BEND, Change, Controls
from runtime_lib.formats.midi.chunks import (
    CONTROL,
    KEY_PRESSURE,
    NOTE_ON,
    PRESSURE,
    PROGRAM,
    Contents,
)
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.performance import Tracks
from runtime_lib.limits import check_size
from runtime_lib.timeline import Bar, Event


def events(contents: Contents, clock: Clock, tracks: Tracks) -> list[Event]:
    return [
        Event(clock.beats(tick), *_change(kind, a, b), tracks[index, channel])
        for tick, index, kind, channel, a, b in contents.messages
        if kind >= KEY_PRESSURE
    ]


def restatements(
    contents: Contents, clock: Clock, tracks: Tracks, bars: Sequence[Bar]
) -> Iterator[Event]:
    """At each bar line, the state of each channel that plays or is pedalled there.

    They belong to the channel's first track, which puts them ahead of its other events.
    """
    messages = contents.messages
    controlled = {m[3] for m in messages if _is_control(m[2])}
    first_tracks = {channel: t for (_, channel), t in reversed(list(tracks.items()))}
    states = {channel: Controls() for channel in sorted(controlled)}
    restated = {channel: state.restatement() for channel, state in states.items()}
    pedalled: set[int] = set()
    position = count = 0
    for bar in bars if states else ():
        end = clock.first_tick_from(bar.start + bar.duration)
        playing, changed = set(pedalled), set()
        while position < len(messages) and messages[position][0] < end:
            _, _, status, channel, a, b = messages[position]
            position += 1
            if _is_control(status):
                states[channel].apply(*_change(status, a, b))
                changed.add(channel)
            elif status == NOTE_ON and b:
                playing.add(channel)
        for channel in sorted(playing & controlled):
            count += len(restated[channel])
            check_size(count, "controller settings")
            for kind, data in restated[channel]:
                yield Event(bar.start, kind, data, first_tracks[channel], restated=True)
        for channel in changed:
            restated[channel] = states[channel].restatement()
        pedalled -= changed
        pedalled |= {channel for channel in changed if states[channel].is_pedalled}


def _is_control(kind: int) -> bool:
    return kind >= CONTROL and kind != PROGRAM


def _change(kind: int, first: int, second: int) -> Change:
    if kind == CONTROL:
        return "control", (first, second)
    if kind == PROGRAM:
        return "program", (first,)
    if kind == PRESSURE:
        return "pressure", (first,)
    if kind == KEY_PRESSURE:
        return "pressure", (second, first)
    return "bend", ((second << 7 | first) - FULL_BEND,)
