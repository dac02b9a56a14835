"""Everything but notes, as steps for the writer to take in the order of play."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

from runtime_lib.errors import MusicError
from runtime_lib.formats.controls import FULL_BEND, Controls
from runtime_lib.formats.midi import messages, text
from runtime_lib.formats.midi.channel import Part
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.formats.midi.mixer import Mixer
from runtime_lib.formats.midi.places import place
from runtime_lib.formats.midi.roster import Roster
from runtime_lib.formats.midi.ticks import tick_at
from runtime_lib.timeline import Event, EventKind, Timeline, Track

# A tick, the index of a track, and what to do there.
Cue: TypeAlias = tuple[int, int, Callable[[], None]]


class CueSheet:
    """Yields the cues of one tick and track in the order in which they must be taken."""

    def __init__(
        self, timeline: Timeline, division: int, roster: Roster, mixer: Mixer
    ) -> None:
        self._timeline, self._division = timeline, division
        self._roster, self._mixer = roster, mixer
        self._cues: list[Cue] = []
        self._restated: dict[tuple[Part, int], FileTrack] = {}
        self._restatements: dict[Part, tuple[int, Controls]] = {}  # still being read
        self._latest: dict[Part, tuple[int, FileTrack]] = {}
        for event in timeline.events:
            self._add(event)

    def __iter__(self) -> Iterator[Cue]:
        yield from self._pedal_lifts()
        yield from self._cues

    def _add(self, event: Event) -> None:
        start, kind, data, track, restated = event
        tick = tick_at(start, self._division)
        if isinstance(data, str):
            file_track, _ = self._roster.seats[track]
            if data:
                message = messages.meta_text(text.META_TYPES[kind], text.encode(data))
                file_track.metas.append((tick, message))
        elif restated:
            self._restate(tick, kind, data, track)
        elif not _is_in_range(kind, data):
            raise MusicError(
                f"MIDI cannot hold the {kind} {data} in {place(self._timeline, start)}",
                help="a bend is from -8192 to 8191, and any other value from 0 to 127",
            )
        elif kind == "sysex":
            # In the first track, a reset cannot undo another track's set-up on its tick.
            conductor = self._roster.conductor
            step = partial(self._mixer.send_sysex, track, conductor, tick, data)
            self._cues.append((tick, conductor.index, step))
        else:
            file_track, part = self._seat(track, tick)
            part.has_controls |= kind != "program"
            self._restatements.pop(part, None)
            step = partial(self._mixer.control, part, file_track, tick, kind, data)
            self._cues.append((tick, file_track.index, step))

    def _restate(
        self, tick: int, kind: EventKind, data: tuple[int, ...], track: Track | None
    ) -> None:
        """A run of restated events describes one state, and makes one cue."""
        _, part = self._roster.seats[track]
        begun = self._restatements.get(part)
        if begun and begun[0] == tick:
            controls = begun[1]
        else:
            file_track, _ = self._seat(track, tick)
            controls = Controls()
            part.has_controls = True
            self._restatements[part] = (tick, controls)
            self._restated[part, tick] = file_track
            step = partial(self._mixer.restore, part, file_track, tick, controls)
            self._cues.append((tick, file_track.index, step))
        controls.apply(kind, data)

    def _seat(self, track: Track | None, tick: int) -> tuple[FileTrack, Part]:
        """An event's own track, unless that would put it ahead of its forerunner.

        This happens where music is joined: one measure's last event and the next one's
        first share a tick.
        """
        file_track, part = self._roster.seats[track]
        latest = self._latest.get(part)
        if latest and latest[0] == tick and latest[1].index > file_track.index:
            return latest[1], part
        self._latest[part] = (tick, file_track)
        return file_track, part

    def _pedal_lifts(self) -> Iterator[Cue]:
        """A held pedal is restated in every bar, so it ends where other music follows."""
        if not self._restated:
            return
        lines = [tick_at(bar.start, self._division) for bar in self._timeline.bars]
        for (part, tick), track in self._restated.items():
            following = bisect_right(lines, tick)
            if (
                following < len(lines)
                and (part, lines[following]) not in self._restated
            ):
                line = lines[following]
                yield (
                    line,
                    track.index,
                    partial(self._mixer.lift_pedals, part, track, line),
                )


def _is_in_range(kind: EventKind, data: tuple[int, ...]) -> bool:
    low, high = (-FULL_BEND, FULL_BEND - 1) if kind == "bend" else (0, 127)
    return all(low <= value <= high for value in data)
