"""One of a port's sixteen channels, as a synthesiser will find it at each moment."""

from runtime_lib.formats.controls import BANK, LOW_BANK, Controls
from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.formats.midi.rhythm_parts import RhythmParts
from runtime_lib.instruments import Instrument
from runtime_lib.timeline import EventKind


class Part:
    """Notes that share their controllers, on however many channels they need.

    An imported part has a `source`, and a `home`: the port and channel that it had.
    """

    def __init__(
        self, source: int | None = None, home: tuple[int, int] | None = None
    ) -> None:
        self.source = source
        self.home = home
        self.controls = Controls()
        self.has_controls = False
        self.channels: list[Channel] = []


class Channel:
    """Must be sent its messages in the order of play: by tick, then by track."""

    def __init__(self, port: int, number: int, rhythm_parts: RhythmParts) -> None:
        self.port, self.number = port, number
        self._rhythm_parts = rhythm_parts
        self.part: Part | None = None
        self.instrument: Instrument | None = None
        self.detune: int | None = None  # the bend that holds a free frequency
        self.controls = Controls()
        self.key_ends = [0] * 128  # the tick at which each key is last released
        self.key_tracks = [0] * 128  # and the index of the track that releases it
        self.last_release = (0, 0)  # its tick, and the index of its track
        # The notes released on that tick: each one's start, track and place in it.
        self._last_notes: list[tuple[int, FileTrack, int]] = []

    @property
    def plays_drums(self) -> bool:
        return self._rhythm_parts.plays_drums(self.number)

    @property
    def is_for_drums(self) -> bool:
        """Whether it plays drums whichever part takes it over."""
        return self._rhythm_parts.is_set_aside(self.number)

    def play(
        self, track: FileTrack, start: int, end: int, key: int, velocity: int
    ) -> None:
        note_on, note_offs = (
            messages.note_ons(self.number, key),
            track.note_offs[self.port],
        )
        track.messages[self.port].append((start, note_on[velocity]))
        note_offs.append((end, messages.note_off(self.number, key)))
        if end >= self.key_ends[key]:
            self.key_ends[key], self.key_tracks[key] = end, track.index
        last = (start, track, len(note_offs) - 1)
        if end > self.last_release[0]:
            self.last_release, self._last_notes = (end, track.index), [last]
        elif end == self.last_release[0]:
            self.last_release = max(self.last_release, (end, track.index))
            self._last_notes.append(last)

    def send(
        self, track: FileTrack, tick: int, kind: EventKind, data: tuple[int, ...]
    ) -> None:
        message = messages.on_channel(self.number, kind, data)
        track.messages[self.port].append((tick, message))
        self.controls.apply(kind, data)
        if kind == "program":
            self.instrument = Instrument(data[0], self.plays_drums)
        elif kind == "control" and data[0] == BANK:
            self._rhythm_parts.select_bank(self.number, data[1])

    def follow(self, track: FileTrack, tick: int, controls: Controls) -> None:
        """Send whatever it takes to be in the state of `controls`."""
        target = controls if self.detune is None else controls.detuned(self.detune)
        for kind, data in self.controls.changes_to(target):
            self.send(track, tick, kind, data)
            if kind == "control" and data[0] in (BANK, LOW_BANK):
                self.instrument = None  # a bank takes effect with the next program

    def hand_to(
        self, part: Part, track: FileTrack, tick: int, detune: int | None = None
    ) -> None:
        if self.part is not part:
            if self.part:
                self.part.channels.remove(self)
            part.channels.append(self)
            self.part, self.instrument = part, None
        self.detune = detune
        self.follow(track, tick, part.controls)

    def release_before(self, track: FileTrack, tick: int) -> None:
        """See that the notes which end on `tick` are released before `track` plays.

        One in a later track would be released after the next note starts, and might
        silence it. It gives up its last tick, unless that is all it has.
        """
        for start, owner, position in self._last_notes:
            end, note_off = owner.note_offs[self.port][position]
            if end == tick and owner.index > track.index and end - start > 1:
                owner.note_offs[self.port][position] = (end - 1, note_off)
