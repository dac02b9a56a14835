"""A timeline as a MIDI file of type 1."""

from collections.abc import Callable
from operator import itemgetter
from typing import BinaryIO

from runtime_lib.errors import MusicError, warn
from runtime_lib.formats.midi import HEADER, LARGEST_NUMBER
from runtime_lib.formats.midi.conductor import conduct
from runtime_lib.formats.midi.cues import CueSheet
from runtime_lib.formats.midi.mixer import Mixer
from runtime_lib.formats.midi.places import the_note
from runtime_lib.formats.midi.roster import Roster
from runtime_lib.formats.midi.ticks import choose_division, span, tick_at
from runtime_lib.timeline import Sound, Timeline

# A silence takes seven bytes a track for each longest delay, so there must be a limit.
_MOST_TICKS = 100_000 * LARGEST_NUMBER
_MOST_PORTS = 128


class _NoChannel(Exception):
    def __init__(self, sound: Sound) -> None:
        self.sound = sound


class _Arrangement:
    """The music in tracks, on one port if that is enough.

    `first_crowded` is the note for which one port had no channel, if there is one.
    """

    def __init__(self, timeline: Timeline, is_plain: bool) -> None:
        self._division = division = choose_division(timeline)
        self.first_crowded: Sound | None = None
        conducting = list(conduct(timeline, division))
        ports = 1
        while True:
            roster = Roster(timeline)
            roster.conductor.metas += conducting
            mixer = Mixer(roster.parts, ports, is_plain)
            try:
                last_tick = _perform(timeline, division, roster, mixer)
                break
            except _NoChannel as shortage:
                if ports == _MOST_PORTS:
                    raise _out_of_channels(timeline, shortage.sound) from None
                self.first_crowded = self.first_crowded or shortage.sound
                ports = min(max(2 * ports, roster.ports_for_all), _MOST_PORTS)
        self.tracks = roster.file_tracks
        self.end = max(
            last_tick,
            tick_at(timeline.duration, division),
            tick_at(timeline.tempo_map[-1].start, division),
        )
        if self.end > _MOST_TICKS:
            raise MusicError(
                f"this music is too long for MIDI: over {_MOST_TICKS // division:,} beats",
                help="look for a note or a measure with a mistaken duration",
            )

    @property
    def ports(self) -> list[int]:
        return sorted({port for track in self.tracks for port in track.messages}) or [0]

    def file_of(self, chunks: list[bytes]) -> bytes:
        return HEADER.pack(b"MThd", 6, 1, len(chunks), self._division) + b"".join(
            chunks
        )


def write(timeline: Timeline, file: BinaryIO) -> None:
    music = _Arrangement(timeline, is_plain=False)
    crowded = music.first_crowded
    chunks = [c for t in music.tracks for c in t.chunks(music.end, crowded is not None)]
    file.write(music.file_of(chunks))
    if crowded:
        warn(
            "MIDI's 15 channels are all sounding at"
            f" {the_note(timeline, crowded)}, so the file uses {len(music.ports)} ports:"
            " some players ignore ports, and mix up the instruments"
        )


def for_each_port(timeline: Timeline) -> list[bytes]:
    """Files that sound the music together, for a player that knows only General MIDI."""
    music = _Arrangement(timeline, is_plain=True)
    return [
        music.file_of([track.chunk_for(port, music.end) for track in music.tracks])
        for port in music.ports
    ]


def _perform(timeline: Timeline, division: int, roster: Roster, mixer: Mixer) -> int:
    """Fill the tracks with the notes and events, and return the last tick of any."""
    seats = roster.seats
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
                raise _NoChannel(step)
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
        f" those of all {_MOST_PORTS} ports are sounding",
        help="each instrument, free frequency and doubled note takes a channel while it"
        " sounds: use fewer of them at once, or write a .wav file",
    )
