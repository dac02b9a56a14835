"""A file's channel messages as sounds and events."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from runtime_lib.formats.midi.chunks import Contents
from runtime_lib.formats.midi.clock import Clock
from runtime_lib.formats.midi.controls import Change, Controls
from runtime_lib.instruments import DRUM_CHANNEL, Instrument
from runtime_lib.limits import check_size
from runtime_lib.pitch import Pitch
from runtime_lib.timeline import Bar, Event, Sound, Track

# Indexed by a track's place in the file, and a channel.
Tracks: TypeAlias = Mapping[tuple[int, int], Track]

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE = range(0x80, 0xE0, 0x10)


def sounds(contents: Contents, clock: Clock, tracks: Tracks) -> list[Sound]:
    """A note-off ends the oldest note of its key and channel, whatever the track.

    A note that is never released lasts until its track ends.
    """
    instruments = [Instrument(0, channel == DRUM_CHANNEL) for channel in range(16)]
    held: dict[int, deque[int]] = defaultdict(deque)
    struck: list[tuple[int, int, int, Instrument, Track]] = []
    ends: list[int] = []
    for tick, index, status, key, velocity in contents.messages:
        kind, channel = status & 0xF0, status & 0x0F
        if kind == NOTE_ON and velocity:
            held[channel << 7 | key].append(len(struck))
            track = tracks[index, channel]
            struck.append((tick, key, velocity, instruments[channel], track))
            ends.append(contents.track_ends[index])
        elif kind <= NOTE_ON:
            if notes := held[channel << 7 | key]:
                ends[notes.popleft()] = tick
        elif kind == PROGRAM:
            instruments[channel] = Instrument(key, channel == DRUM_CHANNEL)
    check_size(len(struck))
    pitches = [Pitch.from_midi(key) for key in range(128)]
    beats, instant = clock.beats, clock.instant
    return [
        Sound(
            beats(start),
            beats(end - start) if end > start else instant,
            pitches[key],
            instrument,
            velocity,
            track,
        )
        for (start, key, velocity, instrument, track), end in zip(
            struck, ends, strict=True
        )
    ]


def events(contents: Contents, clock: Clock, tracks: Tracks) -> list[Event]:
    return [
        Event(clock.beats(tick), *_change(status, a, b), tracks[index, status & 0x0F])
        for tick, index, status, a, b in contents.messages
        if status >= KEY_PRESSURE
    ]


def restatements(
    contents: Contents, clock: Clock, tracks: Tracks, bars: Sequence[Bar]
) -> Iterator[Event]:
    """At each bar line, the state of each channel that plays or is pedalled there.

    They belong to the channel's first track, which puts them ahead of its other events.
    """
    messages = contents.messages
    controlled = {m[2] & 0x0F for m in messages if _is_control(m[2])}
    first_tracks = {channel: t for (_, channel), t in reversed(list(tracks.items()))}
    states = {channel: Controls() for channel in sorted(controlled)}
    restated = {channel: state.restatement() for channel, state in states.items()}
    pedalled: set[int] = set()
    position = count = 0
    for bar in bars if states else ():
        end = clock.first_tick_from(bar.start + bar.duration)
        playing, changed = set(pedalled), set()
        while position < len(messages) and messages[position][0] < end:
            _, _, status, a, b = messages[position]
            position += 1
            if _is_control(status):
                states[status & 0x0F].apply(*_change(status, a, b))
                changed.add(status & 0x0F)
            elif status & 0xF0 == NOTE_ON and b:
                playing.add(status & 0x0F)
        for channel in sorted(playing & controlled):
            count += len(restated[channel])
            check_size(count, "controller settings")
            for kind, data in restated[channel]:
                yield Event(bar.start, kind, data, first_tracks[channel], restated=True)
        for channel in changed:
            restated[channel] = states[channel].restatement()
        pedalled -= changed
        pedalled |= {channel for channel in changed if states[channel].is_pedalled}


def _is_control(status: int) -> bool:
    return status >= CONTROL and status & 0xF0 != PROGRAM


def _change(status: int, first: int, second: int) -> Change:
    kind = status & 0xF0
    if kind == CONTROL:
        return "control", (first, second)
    if kind == PROGRAM:
        return "program", (first,)
    if kind == PRESSURE:
        return "pressure", (first,)
    if kind == KEY_PRESSURE:
        return "pressure", (second, first)
    return "bend", ((second << 7 | first) - 8192,)
