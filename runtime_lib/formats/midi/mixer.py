"""Shares the channels of some ports among any number of parts."""

from collections.abc import Collection

from runtime_lib.formats.controls import BANK, FULL_BEND, Controls
from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.channel import Channel, Part
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.formats.midi.rhythm_parts import RhythmParts, is_reset
from runtime_lib.instruments import CHANNELS, DRUM_CHANNEL, Instrument
from runtime_lib.timeline import EventKind, Sound, Track

_BEND_PER_SEMITONE = FULL_BEND // 2


class Mixer:
    """Must be called in the order of play: by tick, then by track.

    Imported drums stay on their own channel, unless `is_plain` asks for General MIDI's.
    """

    def __init__(self, parts: Collection[Part], ports: int, is_plain: bool) -> None:
        self._is_plain = is_plain
        self._ports = [RhythmParts() for _ in range(ports)]
        self._channels = [
            Channel(port, number, rhythm_parts)
            for port, rhythm_parts in enumerate(self._ports)
            for number in range(CHANNELS)
        ]
        self._melodic = [c for c in self._channels if not c.is_for_drums]
        imported = sorted({part.home[0] for part in parts if part.home})
        self._routes = {port: place % ports for place, port in enumerate(imported)}
        self._homes = {
            part: self._channels[self._routes[part.home[0]] * CHANNELS + part.home[1]]
            for part in parts
            if part.home
        }
        self._reserved = set(self._homes.values())

    def play(
        self, part: Part, track: FileTrack, start: int, end: int, sound: Sound
    ) -> bool:
        """Write a note, and say whether there was a channel for it."""
        instrument, pitch = sound.instrument, sound.pitch
        key = pitch.midi
        if instrument.is_drums:
            channel = self._drum_channel(part, track, start)
        elif pitch.is_free:
            detune = round(pitch.bend * _BEND_PER_SEMITONE)
            channel = self._take_idle(part, track, start, instrument, detune)
        else:
            channel = (
                _own_channel(part, track, instrument, key, start, end)
                or self._take_idle(part, track, start, instrument, None)
                or self._share(part, instrument, key, start, end)
            )
        if channel is None:
            return False
        if channel.plays_drums != instrument.is_drums:  # by another part's bank
            channel.send(track, start, "control", (BANK, 0))
            channel.instrument = None
        # A guest names its program too, for readers that take a track at a time.
        if channel.instrument != instrument or channel.part is not part:
            channel.send(track, start, "program", (instrument.program,))
        channel.play(track, start, end, key, sound.velocity)
        return True

    def control(
        self,
        part: Part,
        track: FileTrack,
        tick: int,
        kind: EventKind,
        data: tuple[int, ...],
    ) -> None:
        """A part that has no channel now catches up when it next plays a note."""
        if kind == "program" and part.home is None:
            return  # its notes name their instruments, and have a channel for each
        if (home := self._homes.get(part)) and home.part is None:
            home.hand_to(part, track, tick)
        part.controls.apply(kind, data)
        for channel in part.channels:
            if channel.detune is None:
                channel.send(track, tick, kind, data)
            else:
                channel.follow(track, tick, part.controls)

    def restore(
        self, part: Part, track: FileTrack, tick: int, controls: Controls
    ) -> None:
        """Put a part in the state of `controls`, writing only what that changes."""
        part.controls = controls
        for channel in part.channels:
            channel.follow(track, tick, controls)

    def lift_pedals(self, part: Part, track: FileTrack, tick: int) -> None:
        if part.controls.is_pedalled:
            self.restore(part, track, tick, part.controls.without_pedals())

    def send_sysex(
        self, sender: Track | None, track: FileTrack, tick: int, data: tuple[int, ...]
    ) -> None:
        """If one file resets the synthesiser, set it up again for all other music."""
        port = self._routes.get(sender.port, 0) if sender else 0
        track.messages[port].append((tick, messages.sysex(data)))
        self._ports[port].receive(bytes(data))
        self._melodic = [c for c in self._channels if not c.is_for_drums]
        if not is_reset(bytes(data)):
            return
        for channel in self._channels[port * CHANNELS : (port + 1) * CHANNELS]:
            channel.instrument = None
            if (part := channel.part) and not _is_from(part, sender):
                channel.controls = Controls()
                channel.follow(track, tick, part.controls)

    def _drum_channel(self, part: Part, track: FileTrack, tick: int) -> Channel | None:
        """Drums share a channel freely, since a stroke needs it only for an instant."""
        for channel in part.channels:
            if channel.plays_drums and (
                channel.number == DRUM_CHANNEL or not self._is_plain
            ):
                return channel
        home = self._homes.get(part)
        kits = [
            channel
            for channel in self._channels
            if channel.is_for_drums
            and (channel.number == DRUM_CHANNEL or not self._is_plain)
        ]
        if not kits:
            return None
        kit = min(kits, key=lambda c: (c is not home, c.part is not None, c.port))
        kit.hand_to(part, track, tick)
        return kit

    def _take_idle(
        self,
        part: Part,
        track: FileTrack,
        tick: int,
        instrument: Instrument,
        detune: int | None,
    ) -> Channel | None:
        now = (tick, track.index)

        def disturbance(channel: Channel) -> tuple[object, ...]:
            """Notes ring on after their release, so the longest silence is best."""
            is_own = channel.part is part and channel.instrument == instrument
            is_unused = channel.part is None
            return (
                channel.last_release > now,
                not (is_own and channel.detune == detune),
                not (is_unused and channel is self._homes.get(part)),
                not (is_unused and channel not in self._reserved),
                not is_unused and channel.controls.is_pedalled,
                not is_own,
                channel.port not in track.messages,
                channel.last_release,
            )

        idle = [c for c in self._melodic if c.last_release[0] <= tick]
        if not idle:
            return None
        channel = min(idle, key=disturbance)
        channel.release_before(track, tick)
        channel.hand_to(part, track, tick, detune)
        return channel

    def _share(
        self, part: Part, instrument: Instrument, key: int, start: int, end: int
    ) -> Channel | None:
        """The last resort: a busy channel that sounds just as the part's own would."""
        alike = [
            channel
            for channel in self._melodic
            if channel.part
            and channel.instrument == instrument
            and channel.detune is None
            and channel.key_ends[key] <= end
            and (
                channel.part is part
                or not (part.has_controls or channel.part.has_controls)
            )
        ]
        return min(alike, key=lambda c: c.key_ends[key] >= start, default=None)


def _is_from(part: Part, sender: Track | None) -> bool:
    """Whether the part came from the very file and port that a message did."""
    if not (sender and part.home):
        return False
    return (part.source, part.home[0]) == (sender.source, sender.port)


def _own_channel(
    part: Part, track: FileTrack, instrument: Instrument, key: int, start: int, end: int
) -> Channel | None:
    """A channel that the part already holds, and on which this note fits.

    An imported part changes program and strikes a held key again on one channel, as its
    file did. Only a note nested within another of its track cannot: the first note-off
    ends the first note.
    """
    for channel in part.channels:
        if channel.detune is not None or channel.plays_drums:
            continue
        if part.home is not None:
            if channel.key_ends[key] <= end or channel.key_tracks[key] != track.index:
                return channel
        elif channel.instrument == instrument and channel.key_ends[key] <= start:
            return channel
    return None
