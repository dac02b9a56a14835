"""One track of the file that is being written."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from typing import TypeAlias

from runtime_lib.formats.midi import LARGEST_NUMBER, SYSEX, messages, text

Timed: TypeAlias = tuple[int, bytes]  # a tick and a message

_EMPTY_TEXT = messages.meta_text(text.TEXT, b"")
_LONGEST_WAIT = messages.variable_length(LARGEST_NUMBER) + _EMPTY_TEXT


class FileTrack:
    """Takes messages in any order of time. Within a tick, note-offs come out first.

    `index` is its place in the file, which is also its turn within a tick when a
    player merges the tracks. `note_offs` and `messages` are kept by port.
    """

    def __init__(self, index: int, name: str | None) -> None:
        self.index = index
        self.metas: list[Timed] = []
        self.note_offs: dict[int, list[Timed]] = defaultdict(list)
        self.messages: dict[int, list[Timed]] = defaultdict(list)
        self._name = (
            [(0, messages.meta_text(text.TRACK_NAME, text.encode(name)))]
            if name
            else []
        )

    def chunks(self, end: int, names_ports: bool) -> Iterator[bytes]:
        """A chunk for each port that it uses, since players give a track only one."""
        for place, port in enumerate(sorted(self.messages) or [0]):
            opening = [(0, messages.port(port))] if names_ports else []
            name = self._name if self.index or not place else []
            yield self._chunk(port, name + opening + ([] if place else self.metas), end)

    def chunk_for(self, port: int, end: int) -> bytes:
        """As it would be in a file that held one port alone."""
        return self._chunk(port, self.metas, end)

    def _chunk(self, port: int, metas: list[Timed], end: int) -> bytes:
        timed = self.note_offs.get(port, []) + metas + self.messages.get(port, [])
        timed.sort(key=itemgetter(0))
        timed.append((end, messages.END_OF_TRACK))
        variable_length = messages.variable_length
        data = bytearray()
        now = running_status = 0
        for tick, message in timed:
            delay, now = tick - now, tick
            if delay > LARGEST_NUMBER:
                waits, delay = divmod(delay, LARGEST_NUMBER)
                data += _LONGEST_WAIT * waits
                running_status = 0
            data += variable_length(delay)
            status = message[0]
            data += message[1:] if status == running_status else message
            running_status = status if status < SYSEX else 0
        return b"MTrk" + len(data).to_bytes(4) + data
