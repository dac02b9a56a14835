"""The bytes of a MIDI file as messages, with a player's tolerance of damage.

mido is of no use here: it refuses a whole file for one odd byte, and drops the delay
before an event that it does not know.
"""

from bisect import bisect_right
from collections import defaultdict
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from runtime_lib.errors import MusicError
from runtime_lib.formats.midi import HEADER, LARGEST_NUMBER, SYSEX
from runtime_lib.instruments import CHANNELS

# A tick, the index of a track, a kind, a channel and two data bytes. Channels are numbered
# on through the ports. A plain tuple is several times cheaper to make than a named one,
# and a file may hold millions.
ChannelMessage: TypeAlias = tuple[int, int, int, int, int, int]

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL, PROGRAM, PRESSURE = range(0x80, 0xE0, 0x10)

_ESCAPE, _META = 0xF7, 0xFF
_DEVICE_NAME, _PORT, _END_OF_TRACK = 0x09, 0x21, 0x2F
_TRACK_ENDING = b"\xff\x2f\x00"
_ONE_DATA_BYTE = range(0xC0, 0xE0)
_LIVE_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}  # of messages meant for a cable only
_LONGEST_WRAPPER = 4096  # RIFF and MacBinary put a short header of their own first


class Meta(NamedTuple):
    """A meta event or, if its type is `SYSEX`, a system-exclusive message."""

    tick: int
    track: int
    type: int
    data: bytes
    port: int = 0


class _Chunk(NamedTuple):
    """A track's bytes. It `is_short` if they are fewer than its header promises."""

    data: bytes
    is_short: bool


class _Unreadable(Exception):
    """The rest of a track makes no sense."""


class Contents:
    """A file's messages in the order of play, and in `losses` what was left out."""

    def __init__(self, data: bytes, losses: list[str]) -> None:
        self.messages: list[ChannelMessage] = []
        self.metas: list[Meta] = []
        self.track_ends: list[int] = []
        self.losses = losses
        self._switches: list[tuple[int, Meta]] = []  # of port, after so many messages
        self._packets: dict[int, list[bytes]] = {}  # of each sysex in `metas`
        start = data.find(b"MThd\0\0\0", 0, _LONGEST_WRAPPER)
        if start < 0:
            cause = "it is not a MIDI file" if data else "it is empty, not a MIDI file"
            raise MusicError(cause, help="export the music as a Standard MIDI File")
        if len(data) < start + HEADER.size:
            raise MusicError("it is cut short within its MIDI header")
        _, length, self.type, promised, self.division = HEADER.unpack_from(data, start)
        tracks = _track_chunks(data, start + 8 + length, start + HEADER.size)
        if promised and not tracks:
            raise MusicError("it has a MIDI header, but its tracks are missing")
        if len(tracks) < promised:
            self.losses.append(f"only {len(tracks)} of its {promised} tracks are there")
        for track in tracks:
            in_turn = self.type == 2 and self.track_ends
            self._read_track(track, self.track_ends[-1] if in_turn else 0)
        for place, packets in self._packets.items():
            self.metas[place] = self.metas[place]._replace(data=b"".join(packets))
        self._route()
        self.messages.sort(key=itemgetter(0))
        self.metas.sort(key=itemgetter(0))

    def _read_track(self, chunk: _Chunk, tick: int) -> None:
        """A wrong length alone, or a missing ending alone, loses nothing."""
        data, is_cut = chunk
        index, add = len(self.track_ends), self.messages.append
        position = event_start = running_status = 0
        end = tick
        try:
            while position < len(data):
                event_start = position
                delay = data[position]
                position += 1
                if delay > 127:
                    delay, position = _number(data, event_start)
                tick += delay
                status = data[position]
                if status > 127:
                    position += 1
                elif not (status := running_status):
                    raise _Unreadable
                if status >= SYSEX:
                    if _is_last(data, position - 1):
                        end, is_cut = tick, False
                        break
                    position = self._read_system(data, position, status, tick)
                else:
                    running_status, first, second = status, data[position], 0
                    position += 1
                    if status not in _ONE_DATA_BYTE:
                        second = data[position]
                        position += 1
                    if first > 127 or second > 127:
                        first, second = min(first, 127), min(second, 127)
                        self.losses.append("values above 127 were read as 127")
                    add((tick, index, status & 0xF0, status & 0x0F, first, second))
                end = tick
        except IndexError:
            is_cut = True
        except _Unreadable:
            lost, is_cut = len(data) - event_start, False
            self.losses.append(
                f"the last {lost:,} bytes of track {index + 1} make no sense,"
                " and were left out"
            )
        if is_cut:
            self.losses.append(f"track {index + 1} is cut short")
        self.track_ends.append(end)

    def _read_system(self, data: bytes, position: int, status: int, tick: int) -> int:
        """Read what follows a status byte of no channel, and return where it ends."""
        if status not in (SYSEX, _ESCAPE, _META):
            return position + _LIVE_DATA_BYTES.get(status, 0)
        meta_type = data[position] if status == _META else None
        length, start = _number(data, position + (status == _META))
        if start + length > len(data):
            raise _Unreadable if data.endswith(_TRACK_ENDING) else IndexError
        body, index = data[start : start + length], len(self.track_ends)
        if status == _ESCAPE:
            self._continue_sysex(body)
        elif meta_type is None:
            self._packets[len(self.metas)] = [body]
            self.metas.append(Meta(tick, index, SYSEX, body))
        elif meta_type in (_PORT, _DEVICE_NAME) and body:
            self._switches.append(
                (len(self.messages), Meta(tick, index, meta_type, body))
            )
        elif meta_type < 128:
            self.metas.append(Meta(tick, index, meta_type, body))
        return start + length

    def _route(self) -> None:
        """Give each message its port, by number or else by the name of its device.

        A track's first port holds from its start: some programs name it after the set-up.
        """
        numbered = [each for each in self._switches if each[1].type == _PORT]
        devices: dict[bytes, int] = {}
        routes: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for count, (tick, track, _, data, _) in numbered or self._switches:
            port = data[0] if numbered else devices.setdefault(data, len(devices))
            routes[track].append((count, tick, port))
        if not any(port for route in routes.values() for _, _, port in route):
            return

        def port_at(track: int, moment: int, by: int) -> int:
            route = routes.get(track) or [(0, 0, 0)]
            return route[max(bisect_right(route, moment, key=itemgetter(by)) - 1, 0)][2]

        self.messages = [
            (tick, track, kind, channel + CHANNELS * port_at(track, place, 0), a, b)
            for place, (tick, track, kind, channel, a, b) in enumerate(self.messages)
        ]
        self.metas = [m._replace(port=port_at(m.track, m.tick, 1)) for m in self.metas]

    def _continue_sysex(self, packet: bytes) -> None:
        """A long message comes in packets, of which only the last ends in F7."""
        packets = self._packets.get(len(self.metas) - 1)
        if packets and packets[-1].isascii():
            packets.append(packet)
        else:
            self.losses.append("raw bytes for a particular device were left out")


def _track_chunks(data: bytes, position: int, header_end: int) -> list[_Chunk]:
    """Where a chunk's length is wrong, the next track's name shows where it ends."""
    tracks: list[_Chunk] = []
    position = max(position, header_end) if _is_chunk(data, position) else header_end
    while True:
        while _is_chunk(data, position) and not data.startswith(b"MTrk", position):
            position = _chunk_end(data, position)
        position = data.find(b"MTrk", position)
        if position < 0:
            return tracks
        start, end = position + 8, _chunk_end(data, position)
        is_whole = end <= len(data) and data.endswith(_TRACK_ENDING, start, end)
        if not (is_whole or data.startswith(b"MTrk", end)):
            following = data.find(b"MTrk", start)
            end = len(data) if following < 0 else following
        tracks.append(_Chunk(data[start:end], end < _chunk_end(data, position)))
        position = end


def _is_chunk(data: bytes, position: int) -> bool:
    name = data[position : position + 4]
    return name.isalnum() and _chunk_end(data, position) <= len(data)


def _chunk_end(data: bytes, position: int) -> int:
    return position + 8 + int.from_bytes(data[position + 4 : position + 8])


def _is_last(data: bytes, position: int) -> bool:
    """Whether a track ends here. Of two endings in one chunk, the second counts."""
    if data[position] != _META or data[position + 1] != _END_OF_TRACK:
        return False
    return not data.endswith(_TRACK_ENDING, position + len(_TRACK_ENDING))


def _number(data: bytes, position: int) -> tuple[int, int]:
    """The variable-length number at `position`, and where it ends."""
    number = 0
    while True:
        byte = data[position]
        position += 1
        number = number << 7 | byte & 0x7F
        if number > LARGEST_NUMBER:
            raise _Unreadable
        if byte < 128:
            return number, position
