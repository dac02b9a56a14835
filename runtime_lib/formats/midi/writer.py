"""A timeline as a MIDI file of type 1."""

import struct
from collections.abc import Callable
from operator import itemgetter
from typing import BinaryIO

from runtime_lib.errors import MusicError
from runtime_lib.formats.midi.conductor import conduct
from runtime_lib.formats.midi.cues import CueSheet
from runtime_lib.formats.midi.file_track import LONGEST_DELAY
from runtime_lib.formats.midi.mixer import Mixer
from runtime_lib.formats.midi.places import the_note
from runtime_lib.formats.midi.roster import Roster
from runtime_lib.formats.midi.ticks import choose_division, span, tick_at
from runtime_lib.timeline import Sound, Timeline

# A silence takes seven bytes a track for each longest delay, so there must be a limit.
_MOST_TICKS = 100_000 * LONGEST_DELAY


def write(timeline: Timeline, file: BinaryIO) -> None:
    division = choose_division(timeline)
    roster = Roster(timeline)
    roster.conductor.messages += conduct(timeline, division)
    end = max(
        _perform(timeline, division, roster),
        tick_at(timeline.duration, division),
        tick_at(timeline.tempo_map[-1].start, division),
    )
    if end > _MOST_TICKS:
        raise MusicError(
            f"this music is too long for MIDI: over {_MOST_TICKS // division:,} beats",
            help="look for a note or a measure with a mistaken duration",
        )
    file.write(struct.pack(">4sIHHH", b"MThd", 6, 1, len(roster.file_tracks), division))
    for track in roster.file_tracks:
        file.write(track.chunk(end))


def _perform(timeline: Timeline, division: int, roster: Roster) -> int:
    """Fill the tracks with the notes and events, and return the last tick of any."""
    mixer, seats = Mixer(roster.parts), roster.seats
    steps: list[tuple[int, int, int, Sound | Callable[[], None]]] = [
        (tick, index, tick, step)
        for tick, index, step in CueSheet(timeline, division, roster, mixer)
    ]
    for sound in timeline.sounds:
        if not (0 <= sound.pitch.midi <= 127 and 1 <= sound.velocity <= 127):
            raise _out_of_range(timeline, sound)
        start, end = span(sound.start, sound.duration, division)
        track, _ = seats[sound.track or sound.instrument]
        steps.append((start, track.index, end, sound))
    # The order in which a player will meet them. Events stay ahead of notes.
    steps.sort(key=itemgetter(0, 1))
    for start, _, end, step in steps:
        if isinstance(step, Sound):
            track, part = seats[step.track or step.instrument]
            if not mixer.play(part, track, start, end, step):
                raise _out_of_channels(timeline, step)
        else:
            step()
    return max(map(itemgetter(2), steps), default=0)


def _out_of_range(timeline: Timeline, sound: Sound) -> MusicError:
    note, key = the_note(timeline, sound), sound.pitch.midi
    if 0 <= key <= 127:
        return MusicError(
            f"{note} has the velocity {sound.velocity}, and MIDI's are from 1 to 127"
        )
    fault, cure = ("low", "up") if key < 0 else ("high", "down")
    return MusicError(
        f"{note} is too {fault} for MIDI: it would be key {key},"
        " and the keys are 0 (C-1) to 127 (G9)",
        help=f"transpose it {cure}, or write a .wav file",
    )


def _out_of_channels(timeline: Timeline, sound: Sound) -> MusicError:
    return MusicError(
        f"no MIDI channel is left for {the_note(timeline, sound)}:"
        " all 15 are sounding, and the 16th is for drums",
        help="each instrument, free frequency and doubled note takes a channel while it"
        " sounds: use fewer of them at once, or write a .wav file",
    )
