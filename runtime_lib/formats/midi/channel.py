"""One of the sixteen channels, as a synthesiser will find it at each moment."""

from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.controls import Controls
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.instruments import DRUM_CHANNEL, Instrument
from runtime_lib.timeline import EventKind

_BANK_SELECT = (0, 32)


class Part:
    """Notes that share their controllers, on however many channels they need.

    An imported part has a `source`, and a `home`: the channel that it had there.
    """

    def __init__(self, source: int | None = None, home: int | None = None) -> None:
        self.source = source
        self.home = home
        self.controls = Controls()
        self.has_controls = False
        self.channels: list[Channel] = []


class Channel:
    """Must be sent its messages in the order of play: by tick, then by track."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.part: Part | None = None
        self.instrument: Instrument | None = None
        self.detune: int | None = None  # the bend that holds a free frequency
        self.controls = Controls()
        self.key_ends = [0] * 128  # the tick at which each key is last released
        self.last_release = (0, 0)  # its tick, and the index of its track
        # The notes released on that tick: each one's start, track and place in it.
        self._last_notes: list[tuple[int, FileTrack, int]] = []

    def play(
        self, track: FileTrack, start: int, end: int, key: int, velocity: int
    ) -> None:
        track.messages.append((start, messages.note_ons(self.number, key)[velocity]))
        track.note_offs.append((end, messages.note_off(self.number, key)))
        self.key_ends[key] = end
        last = (start, track, len(track.note_offs) - 1)
        if end > self.last_release[0]:
            self.last_release, self._last_notes = (end, track.index), [last]
        elif end == self.last_release[0]:
            self.last_release = max(self.last_release, (end, track.index))
            self._last_notes.append(last)

    def send(
        self, track: FileTrack, tick: int, kind: EventKind, data: tuple[int, ...]
    ) -> None:
        track.messages.append((tick, messages.on_channel(self.number, kind, data)))
        self.controls.apply(kind, data)
        if kind == "program":
            self.instrument = Instrument(data[0], self.number == DRUM_CHANNEL)

    def follow(self, track: FileTrack, tick: int, controls: Controls) -> None:
        """Send whatever it takes to be in the state of `controls`."""
        target = controls if self.detune is None else controls.detuned(self.detune)
        for kind, data in self.controls.changes_to(target):
            self.send(track, tick, kind, data)
            if kind == "control" and data[0] in _BANK_SELECT:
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
            end, note_off = owner.note_offs[position]
            if end == tick and owner.index > track.index and end - start > 1:
                owner.note_offs[position] = (end - 1, note_off)
