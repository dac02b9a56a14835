"""Shares sixteen channels among any number of parts."""

from collections.abc import Collection

from runtime_lib.formats.midi.channel import Channel, Part
from runtime_lib.formats.midi.controls import Controls
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.instruments import DRUM_CHANNEL, Instrument
from runtime_lib.timeline import EventKind, Sound

_BEND_PER_SEMITONE = 4096


class Mixer:
    """Must be called in the order of play: by tick, then by track."""

    def __init__(self, parts: Collection[Part]) -> None:
        self._channels = [Channel(number) for number in range(16)]
        self._drums = self._channels[DRUM_CHANNEL]
        self._melodic = [c for c in self._channels if c is not self._drums]
        self._homes = {part.home for part in parts}

    def play(
        self, part: Part, track: FileTrack, start: int, end: int, sound: Sound
    ) -> bool:
        """Write a note, and say whether there was a channel for it."""
        instrument, pitch = sound.instrument, sound.pitch
        key = pitch.midi
        channel: Channel | None
        if instrument.is_drums:
            channel = self._drums
            if channel.part is not part:
                channel.hand_to(part, track, start)
        elif pitch.is_free:
            detune = round(pitch.bend * _BEND_PER_SEMITONE)
            channel = self._take_idle(part, track, start, instrument, detune)
        else:
            channel = (
                _own_channel(part, instrument, key, start, end)
                or self._take_idle(part, track, start, instrument, None)
                or self._share(part, instrument, key, start, end)
            )
        if channel is None:
            return False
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
        if part.home is not None and self._channels[part.home].part is None:
            self._channels[part.home].hand_to(part, track, tick)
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

    def recover_from_reset(
        self, source: int | None, track: FileTrack, tick: int
    ) -> None:
        """One file has reset the synthesiser: set it up again for all other music."""
        for channel in self._channels:
            channel.instrument = None
            if channel.part and (source is None or channel.part.source != source):
                channel.controls = Controls()
                channel.follow(track, tick, channel.part.controls)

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
                not (is_unused and channel.number == part.home),
                not (is_unused and channel.number not in self._homes),
                not is_unused and channel.controls.is_pedalled,
                not is_own,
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


def _own_channel(
    part: Part, instrument: Instrument, key: int, start: int, end: int
) -> Channel | None:
    """A channel that the part already holds, and on which this note fits.

    An imported part changes program and strikes a held key again on one channel, as its
    file did. Only a note nested within another cannot: the first note-off ends the
    first note.
    """
    for channel in part.channels:
        if channel.detune is not None or channel.number == DRUM_CHANNEL:
            continue
        if part.home is not None:
            if channel.key_ends[key] <= end:
                return channel
        elif channel.instrument == instrument and channel.key_ends[key] <= start:
            return channel
    return None
