"""One of the sixteen channels, as a synthesiser will find it at each moment."""

from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.controls import DRUM_CHANNEL, Controls
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.instruments import Instrument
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
        self._notes: list[tuple[int, int, int, FileTrack]] = []

    def play(
        self, track: FileTrack, start: int, end: int, key: int, velocity: int
    ) -> None:
        track.messages.append((start, messages.note_on(self.number, key, velocity)))
        self._notes.append((start, end, key, track))
        self.key_ends[key] = end
        if (end, track.index) > self.last_release:
            self.last_release = (end, track.index)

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

    def write_note_offs(self, before: tuple[int, int] | None = None) -> None:
        """Release the notes so far, ahead of the tick and track index `before`.

        A note that ends on that very tick in a later track would be released after the
        next note starts, and might silence it. It gives up its last tick.
        """
        for start, end, key, track in self._notes:
            if before and (end, track.index) > before and end - start > 1:
                end -= 1
            track.note_offs.append((end, messages.note_off(self.number, key)))
        self._notes.clear()
