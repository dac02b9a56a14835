"""Everything but notes, as steps for the writer to take in the order of play."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from runtime_lib.errors import MusicError
from runtime_lib.formats.midi import messages, text
from runtime_lib.formats.midi.controls import Controls, Restated
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.formats.midi.mixer import Mixer
from runtime_lib.formats.midi.places import place
from runtime_lib.formats.midi.roster import Roster
from runtime_lib.formats.midi.sources import source_of
from runtime_lib.formats.midi.ticks import tick_at
from runtime_lib.timeline import Event, Timeline, Track

# A tick, the index of a track, and what to do there.
Cue: TypeAlias = tuple[int, int, Callable[[], None]]

# How the messages that reset a synthesiser begin, without their second byte (a device).
_RESETS = (
    bytes.fromhex("7e 09"),  # General MIDI
    bytes.fromhex("41 42 12 40 00 7f"),  # Roland GS
    bytes.fromhex("43 4c 00 00 7e"),  # Yamaha XG
)


def cues(timeline: Timeline, division: int, roster: Roster, mixer: Mixer) -> list[Cue]:
    """Those of one tick and track are in the order in which they must be taken."""
    restated: dict[tuple[Track | None, int], Controls] = {}
    found: list[Cue] = []
    for event in timeline.events:
        _, kind, data, track = event
        tick = tick_at(event.start, division)
        # A reset at the head of the first track cannot undo another track's set-up.
        file_track, part = roster.seats[None if kind == "sysex" else track]
        if isinstance(data, str):
            step = partial(_write_text, file_track, tick, text.META_TYPES[kind], data)
        elif not _is_in_range(event):
            raise MusicError(
                f"MIDI cannot hold the {kind} {data} in {place(timeline, event.start)}",
                help="a bend is from -8192 to 8191, and any other value from 0 to 127",
            )
        elif kind == "sysex":
            step = partial(_write_sysex, mixer, file_track, tick, data, track)
        elif isinstance(data, Restated):
            is_first = (track, tick) not in restated
            if is_first:
                restated[track, tick] = Controls()
            restated[track, tick].apply(kind, data)
            if not is_first:
                continue
            part.has_controls = True
            step = partial(mixer.restore, part, file_track, tick, restated[track, tick])
        else:
            part.has_controls |= kind != "program"
            step = partial(mixer.control, part, file_track, tick, kind, data)
        found.append((tick, file_track.index, step))
    if not restated:
        return found
    bar_lines = [tick_at(bar.start, division) for bar in timeline.bars]
    return [*_pedal_lifts(restated, bar_lines, roster, mixer), *found]


def _pedal_lifts(
    restated: dict[tuple[Track | None, int], Controls],
    bar_lines: list[int],
    roster: Roster,
    mixer: Mixer,
) -> Iterator[Cue]:
    """A held pedal is restated in every bar, so it ends where other music follows."""
    for track, tick in restated:
        following = bisect_right(bar_lines, tick)
        for line in bar_lines[following : following + 1]:
            if (track, line) not in restated:
                file_track, part = roster.seats[track]
                step = partial(mixer.lift_pedals, part, file_track, line)
                yield line, file_track.index, step


def _is_in_range(event: Event) -> bool:
    low, high = (-8192, 8191) if event.kind == "bend" else (0, 127)
    return all(isinstance(value, int) and low <= value <= high for value in event.data)


def _write_text(track: FileTrack, tick: int, meta_type: int, words: str) -> None:
    if words:
        track.messages.append((tick, messages.meta_text(meta_type, words)))


def _write_sysex(
    mixer: Mixer,
    file_track: FileTrack,
    tick: int,
    data: tuple[int, ...],
    track: Track | None,
) -> None:
    file_track.messages.append((tick, messages.sysex(data)))
    if bytes(data[:1] + data[2:]).startswith(_RESETS):
        mixer.recover_from_reset(source_of(track) if track else None, file_track, tick)
