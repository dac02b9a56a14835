"""Which track of the file, and which part, each note and event belongs to."""

from math import ceil

from runtime_lib.errors import MusicError
from runtime_lib.formats.midi import messages
from runtime_lib.formats.midi.channel import Part
from runtime_lib.formats.midi.file_track import FileTrack
from runtime_lib.instruments import CHANNELS, Instrument
from runtime_lib.timeline import Timeline, Track

_MOST_TRACKS = 0x7FFF


class Roster:
    """`seats` is indexed by a `Track`; failing that by a note's instrument, or None.

    The file's tracks are the conductor's, then those that have a `Track` in the order
    of their numbers, then one for each other instrument in order of entry.
    """

    def __init__(self, timeline: Timeline) -> None:
        self.conductor = FileTrack(0, timeline.title)
        self.file_tracks = [self.conductor]
        self.seats: dict[Track | Instrument | None, tuple[FileTrack, Part]] = {
            None: (self.conductor, Part())
        }
        self._imported: dict[tuple[int, tuple[int, int]], Part] = {}
        entries = dict.fromkeys((s.track, s.instrument) for s in timeline.sounds)
        names: dict[Track, str] = {}
        for track, instrument in entries:
            if track:
                names.setdefault(track, track.name or instrument.name)
        for event in timeline.events:
            if event.track and event.kind != "sysex":
                names.setdefault(event.track, event.track.name)
        for track in sorted(names, key=lambda t: (t.source, t.number, t.channel or 0)):
            file_track = self._add(names[track])
            if track.key:
                file_track.metas.append((0, messages.key_signature(track.key)))
            self.seats[track] = (file_track, self._part_of(track))
        for track, instrument in entries:
            if not track:
                _, untracked = self.seats[None]
                self.seats[instrument] = (self._add(instrument.name), untracked)

    @property
    def parts(self) -> set[Part]:
        return {part for _, part in self.seats.values()}

    @property
    def ports_for_all(self) -> int:
        """Enough for each track to keep one channel, and each imported port its own."""
        imported = {port for _, (port, _) in self._imported}
        return max(len(imported), ceil((len(self.file_tracks) - 1) / (CHANNELS - 1)))

    def _add(self, name: str) -> FileTrack:
        if len(self.file_tracks) == _MOST_TRACKS:
            raise MusicError(
                f"this music has more tracks than the {_MOST_TRACKS:,} that MIDI holds",
                help="put several voices in one track",
            )
        self.file_tracks.append(FileTrack(len(self.file_tracks), name))
        return self.file_tracks[-1]

    def _part_of(self, track: Track) -> Part:
        if track.channel is None:
            return Part()
        if not 0 <= track.channel < CHANNELS:
            raise MusicError(
                f"the track {track.name!r} is on channel {track.channel},"
                " and MIDI's are numbered 0 to 15"
            )
        identity = (track.source, (track.port, track.channel))
        return self._imported.setdefault(identity, Part(*identity))
